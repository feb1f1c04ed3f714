//! Lights a scene tile by tile. A row of a tile is one vector.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, i32x16, u32x16};

use super::shadow::{self, Vectors};
use crate::cpu::blend::OPAQUE;
use crate::cpu::lanes::{
    Channels, LANES, Pixels, WHITE, channel, channels, decode, encode, load, pack, store,
    thresholds,
};
use crate::cpu::rows::{Rows, Workers};
use crate::lighting::bins::{Edge, TILE, Tiles};
use crate::lighting::layout::{Layout, Placed, sample_at};
use crate::size::Size;
use crate::{Canvas, Combine, Falloff, Scene};

const ROWS: usize = TILE as usize;
const _: () = assert!(ROWS == LANES);

/// Red, green and blue, or x, y and z, for each row of a tile.
type Planes<S> = [Channels<S>; ROWS];

struct Job<'a> {
    layout: &'a Layout<'a>,
    tiles: &'a Tiles,
    normals: Option<&'a Rows>,
    size: Size,
    /// Where each column of pixels takes its light, padded to whole tiles.
    columns: &'a [i32],
}

/// Multiplies the light into the canvas.
pub fn draw(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    normals: Option<&Rows>,
    scene: &Scene,
    tiles: &mut Tiles,
) {
    let size = canvas.size;
    let layout = &Layout::on_target(scene, size);
    tiles.fill(layout, size);
    let columns: Vec<_> = (0..size.width.next_multiple_of(TILE))
        .map(|x| sample_at(x as i32, scene.cell_size))
        .collect();
    let job = Job { layout, tiles, normals, size, columns: &columns };
    workers.bands(canvas, 0..size.height, TILE, 8 * size.area(), |top, band| {
        match job.tiles.wide {
            true => dispatch!(workers.level, simd => light_band::<_, true>(simd, &job, top, band)),
            false => {
                dispatch!(workers.level, simd => light_band::<_, false>(simd, &job, top, band))
            }
        }
    });
}

#[inline(always)]
fn light_band<S: Simd, const WIDE: bool>(simd: S, job: &Job<'_>, top: u32, band: &mut Canvas<'_>) {
    let Layout { scene, ambient, lamps, .. } = job.layout;
    let zero = f32x16::splat(simd, 0.0);
    let (mut ys, mut rounding) = ([0; ROWS], [zero; ROWS]);
    for row in 0..ROWS {
        ys[row] = sample_at((top + row as u32) as i32, scene.cell_size);
        rounding[row] = thresholds(simd, top + row as u32, scene.dither);
    }
    let ys = &ys[..band.size.height as usize];
    let (mut dark, mut normals): (Planes<S>, Planes<S>) = ([[zero; 3]; ROWS], [[zero; 3]; ROWS]);
    let first_tile = top / TILE * job.size.width.div_ceil(TILE);
    for (column, xs) in job.columns.as_chunks::<LANES>().0.iter().enumerate() {
        let entries = job.tiles.on_tile(first_tile + column as u32);
        let mut bright: Planes<S> = [[zero; 3]; ROWS];
        if let Some(map) = job.normals.filter(|_| !entries.is_empty()) {
            for (normal, &y) in normals.iter_mut().zip(ys) {
                *normal = unit_normals(simd, job, map, xs, y);
            }
        }
        for entry in entries {
            let lamp = &lamps[entry.lamp as usize];
            let edges = &job.tiles.edges[entry.edges.start as usize..entry.edges.end as usize];
            let x = i32x16::load_array_ref(simd, xs) - lamp.at[0];
            let is_max = scene.combine == Combine::Max;
            let sums = if is_max && lamp.lamp.strength < 0.0 { &mut dark } else { &mut bright };
            let is_plain = edges.is_empty() && lamp.cone.is_none() && job.normals.is_none();
            let (per_radius, falloff_kind) = (1.0 / lamp.radius, lamp.falloff());
            for (row, &y) in ys.iter().enumerate() {
                let point = Vectors::<S, WIDE> { x, y: i32x16::splat(simd, y - lamp.at[1]) };
                let mut amount = falloff(point, lamp.ring, per_radius, falloff_kind);
                if !is_plain {
                    amount =
                        shade(simd, amount, lamp, point, edges, job.normals.map(|_| &normals[row]));
                }
                let mut light =
                    [amount * lamp.color[0], amount * lamp.color[1], amount * lamp.color[2]];
                if let Some(texture) = &lamp.lamp.texture {
                    let tints = xs.map(|x| tint(lamp, texture, [x - lamp.at[0], y - lamp.at[1]]));
                    for (index, light) in light.iter_mut().enumerate() {
                        *light *= f32x16::from_fn(simd, |lane| tints[lane][index]);
                    }
                }
                for (sum, light) in sums[row].iter_mut().zip(light) {
                    *sum = if is_max { sum.max(light.abs()) } else { *sum + light };
                }
            }
        }
        for row in 0..ys.len() {
            let out = &mut band.row(row as u32)[column * LANES..];
            let base = load(simd, out);
            let mut light = bright[row];
            for (index, light) in light.iter_mut().enumerate() {
                *light += ambient[index] - std::mem::replace(&mut dark[row][index], zero);
            }
            store(multiply(base, light, rounding[row]), out);
        }
    }
}

#[inline(always)]
fn multiply<S: Simd>(base: Pixels<S>, light: Channels<S>, threshold: f32x16<S>) -> Pixels<S> {
    let levels = channels(base);
    let mut linear = decode(levels);
    for (linear, light) in linear.iter_mut().zip(light) {
        *linear = (*linear * light).max(0.0).min(WHITE);
    }
    let mut lit = encode(linear);
    // The curves are approximate, but daylight must not be dithered.
    for index in 0..3 {
        lit[index] = light[index].simd_eq(1.0).select(levels[index], lit[index]);
    }
    pack(lit, threshold) | (base & OPAQUE)
}

#[inline(always)]
fn falloff<S: Simd, const WIDE: bool>(
    point: Vectors<S, WIDE>,
    ring: i32,
    per_radius: f32,
    kind: Falloff,
) -> f32x16<S> {
    let (x, y): (f32x16<S>, f32x16<S>) = (point.x.to_float(), point.y.to_float());
    let mut squared = x.mul_add(x, y * y);
    if ring > 0 {
        // A float finds the nearest border between rings, and whole numbers say which side this is.
        let border: i32x16<S> = (squared.sqrt() / ring as f32 + 0.5).to_int::<i32x16<S>>() * ring;
        let beyond = Vectors::<S, WIDE> { x: point.x - border, y: point.y }
            .dot(Vectors { x: point.x + border, y: point.y });
        let (border, half): (f32x16<S>, f32) = (border.to_float(), ring as f32 / 2.0);
        let middle = beyond.simd_ge(0.0).select(border + half, border - half);
        squared = middle * middle;
    }
    match kind {
        Falloff::Smooth => {
            let left = squared.mul_add(-per_radius * per_radius, 1.0).max(0.0);
            left * left
        }
        Falloff::Linear => squared.sqrt().mul_add(-per_radius, 1.0).max(0.0),
        Falloff::Flat => squared.sqrt().mul_add(-64.0 * per_radius, 64.0).max(0.0).min(1.0),
    }
}

/// `amount` dimmed by the cone, the normals and the shadows.
#[inline(always)]
fn shade<S: Simd, const WIDE: bool>(
    simd: S,
    mut amount: f32x16<S>,
    lamp: &Placed<'_>,
    point: Vectors<S, WIDE>,
    edges: &[Edge],
    normal: Option<&[f32x16<S>; 3]>,
) -> f32x16<S> {
    let (x, y): (f32x16<S>, f32x16<S>) = (point.x.to_float(), point.y.to_float());
    let squared = x.mul_add(x, y * y);
    if let Some([outer, sharpness]) = lamp.cone {
        let per_distance = 1.0 / squared.max(1.0).sqrt();
        let (dx, dy) = (x * per_distance - lamp.axis[0], y * per_distance - lamp.axis[1]);
        let t = ((outer - dx.mul_add(dx, dy * dy).sqrt()) * sharpness).max(0.0).min(1.0);
        amount = squared.simd_gt(0.0).select(amount * t * t * (3.0 - t - t), amount);
    }
    if let Some(&[right, down, out]) = normal {
        let along = out * lamp.height - right * x - down * y;
        amount *= (along / (squared + lamp.height * lamp.height).sqrt()).max(0.0);
    }
    let lit = amount.simd_gt(0.0);
    match lamp.source_radius {
        _ if edges.is_empty() || lit.all_false() => amount,
        0 => amount * shadow::hard(simd, point, edges, lit),
        radius => amount * shadow::soft(simd, point, edges, lit, radius as f32),
    }
}

#[inline(always)]
fn unit_normals<S: Simd>(
    simd: S,
    job: &Job<'_>,
    map: &Rows,
    xs: &[i32; LANES],
    y: i32,
) -> [f32x16<S>; 3] {
    let [left, y] = pixel_under([xs[0], y], job.size);
    let row = map.row(y);
    let pixels = match job.layout.scene.cell_size {
        1 => load(simd, &row[left as usize..]),
        _ => u32x16::from_fn(simd, |lane| {
            u32::from_le_bytes(row[pixel_under([xs[lane], 0], job.size)[0] as usize].into())
        }),
    };
    let (right, green, out) =
        (channel(pixels, 0) - 128.0, channel(pixels, 1) - 128.0, channel(pixels, 2) - 128.0);
    let per_length = 1.0 / (right * right + green * green + out * out).max(1.0).sqrt();
    let down = if job.layout.scene.green_down { green } else { -green };
    [right * per_length, down * per_length, out * per_length]
}

/// A cell that the target's edge cuts off may have its centre outside.
fn pixel_under([x, y]: [i32; 2], size: Size) -> [u32; 2] {
    [((x / 16) as u32).min(size.width - 1), ((y / 16) as u32).min(size.height - 1)]
}

/// The lamp's texture, filtered in linear light.
fn tint(lamp: &Placed<'_>, texture: &crate::Image, offset: [i32; 2]) -> [f32; 3] {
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
