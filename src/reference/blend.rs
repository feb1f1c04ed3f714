//! The one rule behind every 8-bit blend.

use crate::Color;

/// `numerator / denominator`, with halves rounded up.
fn round(numerator: u32, denominator: u32) -> u8 {
    ((numerator + denominator / 2) / denominator) as u8
}

/// The weighted mean of two colours. The weights add up to the alpha, times 255.
fn mix(a: Color, weight_a: u32, b: Color, weight_b: u32) -> Color {
    let total = weight_a + weight_b;
    let mean = |a: u8, b: u8| round(u32::from(a) * weight_a + u32::from(b) * weight_b, total);
    Color::rgba(mean(a.r, b.r), mean(a.g, b.g), mean(a.b, b.b), round(total, 255))
}

pub(super) fn fade(from: Color, to: Color, alpha: u8) -> Color {
    let (stays, comes) = (u32::from(255 - alpha), u32::from(alpha));
    match (u32::from(from.a) * stays, u32::from(to.a) * comes) {
        (0, 0) => mix(from, stays, to, comes).with_alpha(0),
        (weight_from, weight_to) => mix(from, weight_from, to, weight_to),
    }
}

pub(super) fn halfway(from: Color, to: Color) -> Color {
    let mean = match (from.a.into(), to.a.into()) {
        (0, 0) => mix(from, 1, to, 1),
        (weight_from, weight_to) => mix(from, weight_from, to, weight_to),
    };
    mean.with_alpha(round(u32::from(from.a) + u32::from(to.a), 2))
}

pub(super) fn over(under: Color, top: Color) -> Color {
    match (u32::from(under.a) * u32::from(255 - top.a), u32::from(top.a) * 255) {
        (0, 0) => under,
        (weight_under, weight_top) => mix(under, weight_under, top, weight_top),
    }
}

/// What to add to a level before dropping its fraction: a half, or an 8x8 Bayer pattern.
pub(crate) fn threshold(x: u32, y: u32, dither: bool) -> f32 {
    let digit = |bit: u32| (((x ^ y) >> bit) & 1) * 2 + ((y >> bit) & 1);
    if dither { ((digit(0) * 16 + digit(1) * 4 + digit(2)) as f32 + 0.5) / 64.0 } else { 0.5 }
}
