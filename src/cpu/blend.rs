//! The exact 8-bit blends.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u16x32, u32x16};

use super::lanes::{Pixels, channel, float, whole};

pub(super) const OPAQUE: u32 = 0xFF00_0000;

/// Equal alphas cancel out of a fade's weights.
#[inline(always)]
pub(super) fn have_equal_alphas<S: Simd>(from: Pixels<S>, to: Pixels<S>) -> bool {
    (from ^ to).simd_lt(1 << 24).all_true()
}

/// `alpha` holds each pixel's weight for `to`, from 0 to 255.
#[inline(always)]
pub(super) fn fade<S: Simd>(from: Pixels<S>, to: Pixels<S>, alpha: u32x16<S>) -> Pixels<S> {
    if have_equal_alphas(from, to) {
        return lerp(from, to, alpha);
    }
    let (comes, stays) = (float(alpha), float(alpha ^ 255));
    let (weight_from, weight_to) = (channel(from, 3) * stays, channel(to, 3) * comes);
    let total = weight_from + weight_to;
    let is_clear = total.simd_eq(0.0);
    mix(from, is_clear.select(stays, weight_from), to, is_clear.select(comes, weight_to))
        | coverage(total)
}

#[inline(always)]
pub(super) fn halfway<S: Simd>(from: Pixels<S>, to: Pixels<S>) -> Pixels<S> {
    if have_equal_alphas(from, to) {
        return (from | to) - (((from ^ to) >> 1) & 0x7F7F_7F7F);
    }
    let (weight_from, weight_to) = (channel(from, 3), channel(to, 3));
    let is_clear = (weight_from + weight_to).simd_eq(0.0);
    let spare = is_clear.select(weight_from + 1.0, f32x16::splat(from.simd, 0.0));
    mix(from, weight_from + spare, to, weight_to + spare)
        | (((from >> 24) + (to >> 24) + 1) >> 1) << 24
}

#[inline(always)]
pub(super) fn over<S: Simd>(under: Pixels<S>, top: Pixels<S>) -> Pixels<S> {
    if under.simd_ge(OPAQUE).all_true() {
        return lerp(under, top | OPAQUE, top >> 24);
    }
    let alpha = channel(top, 3);
    let (weight_under, weight_top) = (channel(under, 3) * (255.0 - alpha), alpha * 255.0);
    let total = weight_under + weight_top;
    // With no weight at all, the least weight for `under` gives its colour back.
    let weight_under = total.simd_eq(0.0).select(weight_under + 1.0, weight_under);
    mix(under, weight_under, top, weight_top) | coverage(total)
}

/// `round((a * (255 - alpha) + b * alpha) / 255)` in all four channels, two to a lane.
#[inline(always)]
pub(super) fn lerp<S: Simd>(a: Pixels<S>, b: Pixels<S>, alpha: u32x16<S>) -> Pixels<S> {
    let comes: u16x32<S> = (alpha | (alpha << 16)).bitcast();
    let stays = comes ^ 255;
    let (a, b): (u16x32<S>, u16x32<S>) = (a.bitcast(), b.bitcast());
    let low = (a & 255) * stays + (b & 255) * comes + 128;
    let high = (a >> 8) * stays + (b >> 8) * comes + 128;
    (((low + (low >> 8)) >> 8) | ((high + (high >> 8)) & 0xFF00)).bitcast()
}

/// The rounded weighted mean of red, green and blue. Every sum and product is a whole number
/// below 2^24, so floats hold it exactly.
#[inline(always)]
fn mix<S: Simd>(a: Pixels<S>, weight_a: f32x16<S>, b: Pixels<S>, weight_b: f32x16<S>) -> Pixels<S> {
    let total = weight_a + weight_b;
    let half = float(whole(total) >> 1);
    // A little low, so that the quotient is right or one short, and the remainder tells which.
    let reciprocal = 0.999_999 / total;
    let mut mixed = u32x16::splat(a.simd, 0);
    for index in 0..3 {
        let sum = channel(a, index).mul_add(weight_a, channel(b, index).mul_add(weight_b, half));
        let guess = whole(sum * reciprocal);
        let is_short = float(guess).mul_add(total, total).simd_le(sum);
        mixed |= is_short.select(guess + 1, guess) << (8 * index);
    }
    mixed
}

/// The alpha byte for a total weight. No 255th lies near enough to a half for a float to miss.
#[inline(always)]
fn coverage<S: Simd>(total: f32x16<S>) -> Pixels<S> {
    whole(total.mul_add(1.0 / 255.0, 0.5)) << 24
}
