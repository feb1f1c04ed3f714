//! The fade in linear light, in 16-bit words: twice the lanes of floats, and no square root.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u8x32, u16x8, u16x16, u32x8};

use crate::cpu::lanes::{Pixels, whole};

/// The 48 colour channels of sixteen pixels: red and blue of the first eight, those of the last
/// eight, and all the greens.
pub(super) type Words<S> = [u16x16<S>; 3];

/// A share from 0 to 1 for each pixel, as a word beside each of its channels.
#[inline(always)]
pub(super) fn spread<S: Simd>(shares: f32x16<S>, one: f32) -> Words<S> {
    let (first, last) = whole(shares.mul_add(one, 0.5)).split();
    [(first | first << 16).bitcast(), (last | last << 16).bitcast(), (first | last << 16).bitcast()]
}

/// The colour bytes, good to 0.2 of a level before rounding. The shares of `to` are out of 65535,
/// and the thresholds out of 256.
#[inline(always)]
pub(super) fn blend<S: Simd>(
    from: Pixels<S>,
    to: Pixels<S>,
    shares: Words<S>,
    thresholds: Words<S>,
) -> Pixels<S> {
    let (from, to) = (unpack(from), unpack(to));
    // Written out, since the compiler would not unroll a loop this long.
    let light = [
        mix(from[0], to[0], shares[0]),
        mix(from[1], to[1], shares[1]),
        mix(from[2], to[2], shares[2]),
    ];
    pack([
        encode(light[0]).saturating_add(thresholds[0]),
        encode(light[1]).saturating_add(thresholds[1]),
        encode(light[2]).saturating_add(thresholds[2]),
    ])
}

#[inline(always)]
fn mix<S: Simd>(from: u16x16<S>, to: u16x16<S>, share: u16x16<S>) -> u16x16<S> {
    // The 1 makes up for what the two products drop.
    high(decode(from), !share) + high(decode(to), share) + 1
}

/// Levels in 256ths.
#[inline(always)]
fn unpack<S: Simd>(pixels: Pixels<S>) -> Words<S> {
    let (first, last) = pixels.split();
    let greens = (first & 0xFF00) | (last & 0xFF00) << 16;
    [first.bitcast::<u16x16<S>>() << 8, last.bitcast::<u16x16<S>>() << 8, greens.bitcast()]
}

#[inline(always)]
fn pack<S: Simd>([first, last, greens]: Words<S>) -> Pixels<S> {
    let [first, last, greens]: [u32x8<S>; 3] =
        [(first >> 8).bitcast(), (last >> 8).bitcast(), greens.bitcast()];
    (first | (greens & 0xFF00)).combine(last | (greens >> 16 & 0xFF00))
}

/// To light, with 19 to a level on the curve's straight foot, and so 62,597 for white.
/// Above the foot a minimax polynomial is added.
#[inline(always)]
fn decode<S: Simd>(level: u16x16<S>) -> u16x16<S> {
    let word = |value: u16| u16x16::splat(level.simd, value);
    let above = level.saturating_sub(2672);
    let bend = word(39233) + high(above, word(32195) - high(above, word(7349)));
    high(level, word(19 * 256)) + high(above, high(above, bend))
}

/// Back to 256ths of a level, by a minimax parabola for each octave of the light plus 256.
#[inline(always)]
fn encode<S: Simd>(light: u16x16<S>) -> u16x16<S> {
    const STARTS: [u16; 8] = [0, 3397, 7433, 12094, 17953, 25561, 35581, 48862];
    const SLOPES: [u16; 8] = [3552, 5271, 5769, 7116, 9163, 12022, 15913, 21247];
    const BENDS: [u16; 8] = [160, 1274, 1140, 1292, 1598, 2057, 2697, 3705];
    // Each shifts its octave's leading bit out.
    const SCALES: [u16; 8] = [256, 128, 64, 32, 16, 8, 4, 2];
    const BY_TOP_NIBBLE: [u8; 16] = [0, 4, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7];
    const BY_NEXT_NIBBLE: [u8; 16] = [0, 0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3];

    let raised = light + 256;
    let octave = bytes_at(bytemuck::cast(BY_TOP_NIBBLE), raised >> 12)
        .max(bytes_at(bytemuck::cast(BY_NEXT_NIBBLE), raised >> 8 & 15));
    let both_bytes = octave * 0x0202 + 0x0100;
    let along = raised * bytes_at(SCALES, both_bytes);
    let slope = bytes_at(SLOPES, both_bytes) - high(along, bytes_at(BENDS, both_bytes));
    bytes_at(STARTS, both_bytes) + high(along, slope)
}

/// Each byte of `indices` picks one of the table's sixteen.
#[inline(always)]
fn bytes_at<S: Simd>(table: [u16; 8], indices: u16x16<S>) -> u16x16<S> {
    let table = u16x16::block_splat(u16x8::load_array(indices.simd, table));
    table.swizzle_dyn_within_blocks(indices.bitcast::<u8x32<S>>())
}

/// The high word of the product.
#[inline(always)]
fn high<S: Simd>(a: u16x16<S>, b: u16x16<S>) -> u16x16<S> {
    let (first, last) = a.widening_mul(b);
    first.bitcast::<u16x16<S>>().unzip_high(last.bitcast::<u16x16<S>>())
}
