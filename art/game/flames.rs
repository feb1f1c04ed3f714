//! Fire and lava, which glow.

use std::f32::consts::TAU;

use veilfx::{Color, Lamp};

use super::super::brush::{chance, hex, noise};
use super::place::Thing;
use super::sprite::{Sprite, Texel, shade};

const HEAT: [u32; 6] = [0x7c1410, 0xc42c10, 0xf05c14, 0xff9424, 0xffcc50, 0xfff4b8];

/// `size` is its half width, and `phase` goes once round from 0 to 1.
fn flame(x: f32, up: f32, size: f32, phase: f32) -> Option<Texel> {
    let (rise, turn) = (up / (3.4 * size), TAU * phase);
    let sway = 0.55 * size * rise * (turn - 5.0 * rise).sin();
    let width =
        size * (3.0 * rise + 0.4).clamp(0.0, 1.0) * (1.25 - rise + 0.15 * (2.0 * turn).sin());
    let heat = (1.0 - (x - sway).abs() / width.max(0.01)) * (1.25 - rise);
    ((0.0..1.2).contains(&rise) && heat > 0.05).then(|| Texel::unlit(shade(&HEAT[2..], 1.3 * heat)))
}

fn burning(size: [i32; 2], paint: impl Fn(f32, f32, f32) -> Option<Texel>) -> Thing {
    let frame = |frame: u8| Sprite::standing(size, 3, |x, up| paint(x, up, f32::from(frame) / 6.0));
    Thing::new((0..6).map(frame))
}

/// It is placed at the foot of its wall.
pub fn torch() -> Thing {
    burning([12, 32], |x, up, phase| match (x.abs(), up) {
        (..3.0, 16.0..18.0) | (..2.0, 15.0..16.0) | (..2.0, 10.0..12.0) => {
            Some(Texel::lit(hex(0x383040)))
        }
        (..1.0, 8.0..15.0) => Some(Texel::lit(hex(0x7c4c2c))),
        _ => flame(x, up - 18.0, 2.8, phase),
    })
}

pub fn campfire() -> Thing {
    burning([20, 18], |x, up, phase| {
        let ring = (x / 8.5).hypot(up / 3.2);
        let stone = (0.7..1.05).contains(&ring).then(|| {
            Texel::lit(shade(&[0x585468, 0x787488, 0x9c98a4], chance((x / 2.0) as i32, up as i32)))
        });
        let log = (ring < 0.7).then(|| Texel::lit(hex(0x4c2c20)));
        stone.filter(|_| up < 0.0).or(flame(x, up + 1.0, 4.2, phase)).or(stone).or(log)
    })
}

/// The light of a fire at `time`, in seconds.
pub fn firelight(at: [f32; 2], radius: f32, time: f32) -> Lamp {
    let waver = |speed: f32| noise(time * speed, at[0] + at[1]) - 0.5;
    let strength = 1.7 * (1.0 + 0.28 * waver(6.0) + 0.14 * waver(17.0));
    Lamp::new(at, radius).color(Color::rgb(255, 182, 112)).strength(strength).source_radius(2.5)
}

pub const LAVA_FRAMES: u8 = 18;

/// `depth` runs from 0 at the bank to 1. Crust drifts down the screen as `phase` goes round.
pub fn lava(x: f32, y: f32, depth: f32, phase: f32) -> Texel {
    let swirl = noise(x / 9.0, y / 11.0);
    let wave = (TAU * (y / 34.0 + 1.9 * swirl - phase)).sin();
    let crust = noise(x / 4.0 + 9.0 + 0.3 * wave, y / 5.0);
    let heat = 0.1 + depth.min(1.0).sqrt() * (0.46 + 0.16 * wave) - 1.5 * (crust - 0.55).max(0.0);
    Texel::unlit(shade(&HEAT, heat))
}

/// Lava that pours down a wall.
pub fn lava_fall(x: f32, y: f32, phase: f32) -> Texel {
    let streak = (TAU * (y / 14.0 + 3.0 * chance(x as i32, 5) - 3.0 * phase)).sin();
    Texel::unlit(shade(&HEAT, 0.58 + 0.17 * streak))
}
