//! The light that the user holds: a classic glow over a picture, or the dungeon's lantern.

use std::f32::consts::TAU;

use veilfx::{Color, Cone, Frame, Light, Result};

use super::art::Dungeon;
use super::chapter::Lighting;

const COLORS: [(&str, Color); 5] = [
    ("candle", Color::rgb(255, 226, 170)),
    ("ice", Color::rgb(110, 215, 255)),
    ("rose", Color::rgb(255, 110, 180)),
    ("lime", Color::rgb(170, 255, 120)),
    ("white", Color::WHITE),
];

const FIRST_INTENSITY: f32 = 235.0;

pub struct Lamplight {
    /// The user's, and two that circle it.
    lights: [Light; 3],
    color: usize,
    first_fadeoff: f32,
    canvas: [f32; 2],
    /// Without a mouse the light wanders.
    pub mouse: Option<(i32, i32)>,
    /// Whether the dungeon has indirect light.
    pub bounces: bool,
}

impl Lamplight {
    pub fn new((width, height): (u32, u32)) -> Result<Self> {
        let fadeoff = 900.0 / width.min(height) as f32;
        let light =
            |color: usize, size: f32| Light::new(FIRST_INTENSITY, fadeoff / size, COLORS[color].1);
        let lights = [light(0, 1.0)?, light(1, 0.6)?, light(2, 0.6)?];
        let (first_fadeoff, canvas) = (lights[0].fadeoff(), [width as f32, height as f32]);
        Ok(Self { lights, color: 0, first_fadeoff, canvas, mouse: None, bounces: false })
    }

    pub fn next_color(&mut self) {
        self.color = (self.color + 1) % COLORS.len();
        self.lights[0].set_color(COLORS[self.color].1);
    }

    pub fn toggle(&mut self) {
        self.lights[0].toggle();
    }

    pub fn add_intensity(&mut self, levels: f32) -> Result<()> {
        self.lights[0].set_intensity(self.lights[0].intensity() + levels).map(drop)
    }

    pub fn scale_fadeoff(&mut self, factor: f32) -> Result<()> {
        self.lights[0].set_fadeoff(self.lights[0].fadeoff() * factor).map(drop)
    }

    pub fn describe(&self) -> String {
        let (light, color) = (&self.lights[0], COLORS[self.color].0);
        match light.is_on() {
            true => format!(
                "{color}, intensity {:.0}, fadeoff {:.2}",
                light.intensity(),
                light.fadeoff()
            ),
            false => "off".into(),
        }
    }

    /// `count` glows over `base`, at `time` in seconds.
    pub fn glows(&mut self, base: Frame, count: usize, time: f32) -> Frame {
        let [width, height] = self.canvas;
        let wandering =
            (width * (0.5 + 0.25 * (0.8 * time).sin()), height * (0.5 + 0.14 * (1.3 * time).cos()));
        let (x, y) = self.mouse.map_or(wandering, |(x, y)| (x as f32, y as f32));
        self.lights[..count].iter_mut().enumerate().rev().fold(base, |base, (index, light)| {
            let orbit = if index == 0 { 0.0 } else { 0.27 * width.min(height) };
            let (sin, cos) = (1.5 * time + index as f32 * TAU / 2.0).sin_cos();
            light.set_position((x + 1.3 * orbit * cos) as i32, (y + 0.8 * orbit * sin) as i32);
            light.frame(base)
        })
    }

    /// The dungeon at `time`, with a lantern that takes after the classic light's settings.
    pub fn dungeon(&self, dungeon: &Dungeon, lighting: Lighting, time: f32) -> Result<Frame> {
        let (mut scene, light) = (dungeon.scene(time), &self.lights[0]);
        let mut lantern = dungeon.lantern(self.mouse, time).color(light.color());
        lantern.strength *= light.intensity() / FIRST_INTENSITY;
        lantern.radius *= (self.first_fadeoff / light.fadeoff()).min(4.0);
        match lighting {
            Lighting::Soft => {}
            Lighting::Hard => {
                scene
                    .lamps
                    .iter_mut()
                    .chain([&mut lantern])
                    .for_each(|lamp| lamp.source_radius = 0.0);
            }
            Lighting::Spot => {
                (lantern.radius, lantern.strength) = (1.6 * lantern.radius, 3.0 * lantern.strength);
                lantern = lantern.cone(Cone::new(0.22, 0.45)).direction(0.9 * time % TAU);
            }
            Lighting::Flat => {
                // With no normal map, no light is lost to its slant.
                scene.normal_map = None;
                let casting = scene.lamps.iter_mut().filter(|lamp| lamp.shadows);
                casting.chain([&mut lantern]).for_each(|lamp| lamp.strength *= 0.3);
            }
            Lighting::PixelArt => {
                (scene.bands, scene.cell_size) = (6, (6.0 * scene.camera.zoom).max(2.0) as u32);
            }
        }
        if self.bounces {
            dungeon.add_indirect(&mut scene);
        }
        dungeon.frame(scene, light.is_on().then_some(lantern))
    }
}
