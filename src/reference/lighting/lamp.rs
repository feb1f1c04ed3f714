//! The light of lamps and suns on a surface.

use super::shadow::through;
use super::solid::Sample;
use super::view::Surface;
use crate::lighting::edges::Edges;
use crate::lighting::grid::{Point, dot, length, minus};
use crate::lighting::placed::{Kind, Placed};
use crate::lighting::stage::Settings;
use crate::{Combine, Falloff, Image};

/// One light's red, green and blue.
pub(crate) fn light(
    lamp: &Placed<'_>,
    edges: &Edges,
    surface: &Surface,
    samples: &[Sample],
) -> [f64; 3] {
    let open = unshaded(lamp, surface);
    if open == [0.0; 3] {
        return open;
    }
    let mut sum = [0.0; 3];
    for sample in samples {
        let through = through(lamp, edges, surface, sample);
        sum = [0, 1, 2].map(|channel| sum[channel] + through[channel]);
    }
    [0, 1, 2].map(|channel| open[channel] * sum[channel] / samples.len() as f64)
}

/// The same if nothing were in its way.
pub(crate) fn unshaded(lamp: &Placed<'_>, surface: &Surface) -> [f64; 3] {
    let offset = minus(if lamp.kind == Kind::Sun { [0, 0] } else { surface.point }, lamp.at);
    let mut amount = falloff(lamp, offset);
    if amount == 0.0 || !lamp.layers.contains(surface.layer) {
        return [0.0; 3];
    }
    amount *= cone(lamp, offset);
    amount *= surface
        .normal
        .filter(|_| lamp.kind != Kind::Eye)
        .map_or(1.0, |normal| facing(lamp, offset, normal));
    let tint = lamp.texture.map_or([1.0; 3], |texture| tint(lamp, texture, offset));
    [0, 1, 2].map(|channel| f64::from(lamp.color[channel] * tint[channel]) * amount)
}

/// Ambient light, `indirect` and `lights` together.
pub(crate) fn sum(
    settings: &Settings,
    indirect: [f64; 3],
    lights: impl Iterator<Item = [f64; 3]>,
) -> [f64; 3] {
    let (mut bright, mut dark) = ([0.0_f64; 3], [0.0_f64; 3]);
    for light in lights {
        for channel in 0..3 {
            match settings.combine {
                Combine::Add => bright[channel] += light[channel],
                Combine::Max => {
                    bright[channel] = bright[channel].max(light[channel]);
                    dark[channel] = dark[channel].min(light[channel]);
                }
            }
        }
    }
    let ambient = settings.ambient.to_linear();
    [0, 1, 2].map(|channel| {
        (f64::from(ambient[channel]) + indirect[channel] + bright[channel] + dark[channel]).max(0.0)
    })
}

fn falloff(lamp: &Placed<'_>, offset: Point) -> f64 {
    let squared = dot(offset, offset);
    let distance = match i64::from(lamp.ring) {
        0 => (squared as f64).sqrt(),
        ring => ((squared.isqrt() / ring) as f64 + 0.5) * ring as f64,
    };
    let s = (distance / f64::from(lamp.radius)).min(1.0);
    match lamp.falloff {
        Falloff::Smooth => (1.0 - s * s).powi(2),
        Falloff::Linear => 1.0 - s,
        Falloff::Flat => ((1.0 - s) * 64.0).min(1.0),
    }
}

/// The chord from the axis stands for the angle: unlike the cosine, it is precise for narrow beams.
fn cone(lamp: &Placed<'_>, offset: Point) -> f64 {
    let Some([outer, sharpness]) = lamp.cone.filter(|_| offset != [0, 0]) else { return 1.0 };
    let distance = length(offset);
    let [x, y] = [0, 1].map(|axis| f64::from(offset[axis]) / distance - f64::from(lamp.axis[axis]));
    let t = ((f64::from(outer) - (x * x + y * y).sqrt()) * f64::from(sharpness)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// Lambert's cosine.
fn facing(lamp: &Placed<'_>, offset: Point, [right, down, out]: [f64; 3]) -> f64 {
    let ([x, y], height) = (offset.map(f64::from), f64::from(lamp.height));
    ((out * height - right * x - down * y) / (x * x + y * y + height * height).sqrt()).max(0.0)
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
