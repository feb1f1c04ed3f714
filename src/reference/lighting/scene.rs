//! Every lamp against every wall in its range, at every pixel.

use super::shadow::visibility;
use crate::color::{level_from_linear, linear_from_level};
use crate::error::finite;
use crate::frame::Node;
use crate::lighting::layout::{Bounds, Layout, Placed, Point, UNIT, dot, minus, sample_at, snap};
use crate::lighting::walls::Wall;
use crate::reference::blend::threshold;
use crate::size::Size;
use crate::{Color, Combine, Falloff, Image, MAX_SIDE, Result, Scene};

pub fn draw(base: &Image, normals: Option<&Image>, scene: &Scene) -> Image {
    let layout = Layout::on_target(scene, base.size());
    let walls = walls_by_lamp(&layout);
    Image::paint(base.size(), |x, y| {
        let point = [x, y].map(|pixel| sample_at(pixel as i32, scene.cell_size));
        let light =
            light(&layout, &walls, point, normals.map(|normals| normal_under(normals, point)));
        let color = base.at(x, y);
        let lit = |level: u8, light: f64| {
            let level = level_from_linear(f64::from(linear_from_level(level)) * light);
            (level + f64::from(threshold(x, y, scene.dither))) as u8
        };
        Color::rgba(lit(color.r, light[0]), lit(color.g, light[1]), lit(color.b, light[2]), color.a)
    })
}

impl Scene {
    /// The linear red, green and blue light at a world point, for game logic such as stealth.
    /// It is what the picture multiplies the base by there: 0 is dark, 1 leaves the base as it
    /// is, and it may be more.
    ///
    /// A normal map counts if it is an image and the point is on it, taken at its own size.
    ///
    /// # Errors
    /// A coordinate is NaN or infinite, or [`Self::frame`] would fail.
    pub fn light_at(&self, x: f32, y: f32) -> Result<[f32; 3]> {
        self.check()?;
        let world = [finite("x", x)?, finite("y", y)?];
        let mut camera = self.camera;
        let mut projected = camera.project(world.map(f64::from));
        // A point far from any target would fall off the grid, so the camera goes to it.
        let is_near =
            projected.iter().all(|along| along.abs() <= f64::from(2 * MAX_SIDE as i32 * UNIT));
        if !is_near {
            (camera.offset, projected) = (world, [0.0; 2]);
        }
        let point = match self.cell_size {
            1 => snap(projected),
            cell => {
                projected.map(|along| sample_at((along / f64::from(UNIT)).floor() as i32, cell))
            }
        };
        let normal = match self.normal_map.as_ref().map(|map| &map.0) {
            Some(Node::Color(color)) => Some(*color),
            Some(Node::Image(map)) if is_near => {
                let [x, y] = projected.map(|along| (along / f64::from(UNIT)).floor() as i32 as u32);
                map.pixel(x, y)
                    .map(|own| if self.cell_size == 1 { own } else { normal_under(map, point) })
            }
            _ => None,
        };
        let layout = Layout::new(self, camera, Bounds::of(point, point));
        Ok(light(&layout, &walls_by_lamp(&layout), point, normal)
            .map(|channel| channel.max(0.0) as f32))
    }
}

fn walls_by_lamp(layout: &Layout<'_>) -> Vec<Vec<Wall>> {
    let walls_of = |lamp: &Placed<'_>| {
        let in_range = layout.walls.all.iter().filter(|wall| wall.bounds().overlaps(lamp.range));
        in_range.filter(|wall| lamp.is_shaded_by(wall)).copied().collect()
    };
    layout.lamps.iter().map(walls_of).collect()
}

fn normal_under(normals: &Image, point: Point) -> Color {
    let [x, y] = pixel_under(point, normals.size());
    normals.at(x, y)
}

/// A cell that the target's edge cuts off may have its centre outside.
fn pixel_under([x, y]: Point, size: Size) -> [u32; 2] {
    [((x / UNIT) as u32).min(size.width - 1), ((y / UNIT) as u32).min(size.height - 1)]
}

fn light(
    layout: &Layout<'_>,
    walls: &[Vec<Wall>],
    point: Point,
    normal: Option<Color>,
) -> [f64; 3] {
    let (mut bright, mut dark) = ([0.0_f64; 3], [0.0_f64; 3]);
    for (lamp, walls) in layout.lamps.iter().zip(walls) {
        let offset = minus(point, lamp.at);
        let mut amount = falloff(lamp, offset);
        if amount == 0.0 {
            continue;
        }
        amount *= cone(lamp, offset) * visibility(lamp, walls, offset);
        amount *=
            normal.map_or(1.0, |normal| facing(lamp, offset, normal, layout.scene.green_down));
        let tint =
            lamp.lamp.texture.as_ref().map_or([1.0; 3], |texture| tint(lamp, texture, offset));
        for channel in 0..3 {
            let light = f64::from(lamp.color[channel] * tint[channel]) * amount;
            match layout.scene.combine {
                Combine::Add => bright[channel] += light,
                Combine::Max => {
                    bright[channel] = bright[channel].max(light);
                    dark[channel] = dark[channel].min(light);
                }
            }
        }
    }
    [0, 1, 2].map(|channel| f64::from(layout.ambient[channel]) + bright[channel] + dark[channel])
}

fn falloff(lamp: &Placed<'_>, offset: Point) -> f64 {
    let squared = dot(offset, offset);
    let distance = match i64::from(lamp.ring) {
        0 => (squared as f64).sqrt(),
        ring => ((squared.isqrt() / ring) as f64 + 0.5) * ring as f64,
    };
    let s = (distance / f64::from(lamp.radius)).min(1.0);
    match lamp.falloff() {
        Falloff::Smooth => (1.0 - s * s).powi(2),
        Falloff::Linear => 1.0 - s,
        Falloff::Flat => ((1.0 - s) * 64.0).min(1.0),
    }
}

/// The chord from the axis stands for the angle: unlike the cosine, it is precise for narrow beams.
fn cone(lamp: &Placed<'_>, offset: Point) -> f64 {
    let Some([outer, sharpness]) = lamp.cone.filter(|_| offset != [0, 0]) else { return 1.0 };
    let distance = (dot(offset, offset) as f64).sqrt();
    let [x, y] = [0, 1].map(|axis| f64::from(offset[axis]) / distance - f64::from(lamp.axis[axis]));
    let t = ((f64::from(outer) - x.hypot(y)) * f64::from(sharpness)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// Lambert's cosine.
fn facing(lamp: &Placed<'_>, offset: Point, normal: Color, green_down: bool) -> f64 {
    let [right, green, out] = [normal.r, normal.g, normal.b].map(|level| f64::from(level) - 128.0);
    let normal = [right, if green_down { green } else { -green }, out];
    let to_lamp = [-f64::from(offset[0]), -f64::from(offset[1]), f64::from(lamp.height)];
    let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    (dot(normal, to_lamp) / (dot(normal, normal).max(1.0) * dot(to_lamp, to_lamp)).sqrt()).max(0.0)
}

/// The lamp's texture, filtered in linear light.
fn tint(lamp: &Placed<'_>, texture: &Image, offset: Point) -> [f32; 3] {
    let ([cos, sin], [x, y]) = (lamp.axis, offset.map(|along| along as f32 / lamp.radius));
    let taps = |along: f32, side: u32| {
        let position = ((along * 0.5 + 0.5) * side as f32 - 0.5).clamp(0.0, (side - 1) as f32);
        let first = position as u32;
        (first, (first + 1).min(side - 1), position - first as f32)
    };
    let (left, right, across) = taps(x * cos + y * sin, texture.width());
    let (top, bottom, down) = taps(y * cos - x * sin, texture.height());
    let between =
        |a: [f32; 3], b: [f32; 3], share: f32| [0, 1, 2].map(|c| a[c] + (b[c] - a[c]) * share);
    let row = |y| between(texture.at(left, y).to_light(), texture.at(right, y).to_light(), across);
    between(row(top), row(bottom), down)
}
