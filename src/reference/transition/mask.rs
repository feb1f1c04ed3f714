//! A wipe's mask, as 16-bit values, in whole numbers.

use crate::reference::source::taps;
use crate::transition::mask::{Field, MaskImage, Pattern};

pub(crate) fn value(field: &Field, image: Option<&MaskImage>, x: u32, y: u32) -> u16 {
    let [u, v] = coordinates(field, x, y);
    let value = match field.pattern {
        Pattern::Stripes => u & 65535,
        Pattern::Iris => 2 * ((u * u + v * v) as u32).isqrt() as i32,
        Pattern::Diamond => 2 * (u.abs() + v.abs()),
        Pattern::Clock => clock(u, v),
        Pattern::Checker => (u & 32767) + ((u ^ v) & 32768),
        Pattern::Clouds => clouds(u, v, field.seed),
        Pattern::Image => image.map_or(0, |image| stretched(image, field, x, y)),
    };
    value.clamp(0, 65535) as u16
}

fn coordinates(field: &Field, x: u32, y: u32) -> [i32; 2] {
    field.axes.map(|[per_x, per_y, start]| {
        (x as i32)
            .wrapping_mul(per_x)
            .wrapping_add((y as i32).wrapping_mul(per_y))
            .wrapping_add(start)
            >> 14
    })
}

/// The clockwise angle from straight up, where a turn is 65536.
fn clock(right: i32, up: i32) -> i32 {
    let (across, along) = (right.abs(), up.abs());
    let slope = (across.min(along) << 15) / across.max(along).max(1);
    // A cubic stands in for the arc tangent, to within a tenth of a degree.
    let bulge = (slope * (32768 - slope)) >> 15;
    let eighth = (slope >> 2) + ((bulge * (2552 + ((692 * slope) >> 15))) >> 15);
    let quarter = if across > along { 16384 - eighth } else { eighth };
    let half = if up < 0 { 32768 - quarter } else { quarter };
    if right < 0 { 65536 - half } else { half }
}

const OCTAVES: i32 = 5;

/// Octaves of value noise.
fn clouds(u: i32, v: i32, seed: u32) -> i32 {
    let mut sum = 0;
    for octave in 0..OCTAVES {
        let (row, down) = cell(v, octave);
        let (top, bottom) =
            (lattice_line(u, row, octave, seed), lattice_line(u, row + 1, octave, seed));
        sum += octave_share(top, bottom, down, octave);
    }
    spread(sum)
}

/// The cell of an octave's lattice that a coordinate is in, and the eased way through it.
fn cell(along: i32, octave: i32) -> (i32, i32) {
    // The offset keeps the octaves' lattices from lining up.
    let along = (along << octave) + 5923 * octave;
    (along >> 14, smooth((along & 16383) >> 4))
}

/// The noise on a horizontal line of an octave's lattice.
fn lattice_line(u: i32, row: i32, octave: i32, seed: u32) -> i32 {
    let ((col, across), seed) = (cell(u, octave), seed.wrapping_mul(5).wrapping_add(octave as u32));
    between(noise(col, row, seed), noise(col + 1, row, seed), across)
}

/// What an octave adds, between two lines of its lattice.
fn octave_share(top: i32, bottom: i32, down: i32, octave: i32) -> i32 {
    (between(top, bottom, down) - 32768) >> octave
}

/// Makes the octaves' sum fill the range.
fn spread(sum: i32) -> i32 {
    32768 + ((sum * 25) >> 5)
}

fn between(a: i32, b: i32, share: i32) -> i32 {
    a + (((b - a) * share) >> 14)
}

/// Smoothstep from 0..=1024 to 0..=16384.
fn smooth(t: i32) -> i32 {
    (t * t * (3072 - 2 * t)) >> 16
}

fn noise(x: i32, y: i32, seed: u32) -> i32 {
    let mut bits = (x as u32).wrapping_mul(0x9E37_79B1)
        ^ (y as u32).wrapping_mul(0x85EB_CA77)
        ^ seed.wrapping_mul(0xC2B2_AE3D);
    bits = (bits ^ (bits >> 15)).wrapping_add(1).wrapping_mul(0x2C1B_3C6D);
    ((bits ^ (bits >> 13)).wrapping_mul(0x297A_2D39) >> 16) as i32
}

fn stretched(image: &MaskImage, field: &Field, x: u32, y: u32) -> i32 {
    let (left, right, across) = taps(x, field.axes[0][0], image.size.width);
    let (top, bottom, down) = taps(y, field.axes[1][1], image.size.height);
    let at = |x: u32, y: u32| i32::from(image.values[(y * image.size.width + x) as usize]);
    let mix =
        |a: i32, b: i32, share: u8| (a * i32::from(255 - share) + b * i32::from(share) + 127) / 255;
    let row = |y| mix(at(left, y), at(right, y), across);
    mix(row(top), row(bottom), down)
}
