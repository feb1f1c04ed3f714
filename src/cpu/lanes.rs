//! Sixteen pixels at a time. Everything here is inlined into a function that `dispatch!` has
//! compiled for one vector level.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u8x64, u32x16};

use crate::Color;

pub(super) const LANES: usize = 16;

/// A pixel in each lane, with red in the lowest byte.
pub(super) type Pixels<S> = u32x16<S>;

/// The first sixteen of `items`, with zeros where there are fewer.
#[inline(always)]
pub(super) fn padded<T: Copy + Default>(items: &[T]) -> [T; LANES] {
    match items.first_chunk() {
        Some(chunk) => *chunk,
        None => {
            let mut chunk = [T::default(); LANES];
            chunk[..items.len()].copy_from_slice(items);
            chunk
        }
    }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, pixels: &[Color]) -> Pixels<S> {
    match pixels.first_chunk::<LANES>() {
        Some(chunk) => u8x64::load_array_ref(simd, bytemuck::cast_ref(chunk)).bitcast(),
        None => u8x64::load_array(simd, bytemuck::cast(padded(pixels))).bitcast(),
    }
}

/// Stores as many lanes as `out` has room for.
#[inline(always)]
pub(super) fn store<S: Simd>(pixels: Pixels<S>, out: &mut [Color]) {
    let bytes: u8x64<S> = pixels.bitcast();
    match out.first_chunk_mut::<LANES>() {
        Some(chunk) => bytes.store_array(bytemuck::cast_mut(chunk)),
        None => {
            let chunk: [Color; LANES] = bytemuck::cast(bytes.to_array());
            out.copy_from_slice(&chunk[..out.len()]);
        }
    }
}

/// Fills `out` with `kernel(x, a, b)`, where x is that of the first lane.
#[inline(always)]
pub(super) fn zip<S: Simd>(
    simd: S,
    out: &mut [Color],
    a: &[Color],
    b: &[Color],
    mut kernel: impl FnMut(usize, Pixels<S>, Pixels<S>) -> Pixels<S>,
) {
    let (chunks, rest) = out.as_chunks_mut::<LANES>();
    let whole = chunks.len() * LANES;
    let inputs = a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0);
    for (index, (out, (a, b))) in chunks.iter_mut().zip(inputs).enumerate() {
        store(kernel(index * LANES, load(simd, a), load(simd, b)), out);
    }
    if !rest.is_empty() {
        store(kernel(whole, load(simd, &a[whole..]), load(simd, &b[whole..])), rest);
    }
}

/// Small whole numbers, one to a lane.
#[inline(always)]
pub(super) fn widen<S: Simd, T: Copy + Default + Into<u32>>(simd: S, values: &[T]) -> u32x16<S> {
    let narrow = padded(values);
    let mut wide = [0; LANES];
    for (wide, narrow) in wide.iter_mut().zip(narrow) {
        *wide = narrow.into();
    }
    u32x16::load_array(simd, wide)
}

/// For values below 2^31, where the signed conversion is the faster.
#[inline(always)]
pub(super) fn float<S: Simd>(values: u32x16<S>) -> f32x16<S> {
    values.bitcast::<i32x16<S>>().to_float()
}

/// Drops the fraction of values from 0 to 2^31.
#[inline(always)]
pub(super) fn whole<S: Simd>(values: f32x16<S>) -> u32x16<S> {
    values.to_int::<i32x16<S>>().bitcast()
}

#[inline(always)]
pub(super) fn channel<S: Simd>(pixels: Pixels<S>, index: u32) -> f32x16<S> {
    float((pixels >> (8 * index)) & 255)
}

/// Red, green and blue.
pub(super) type Channels<S> = [f32x16<S>; 3];

#[inline(always)]
pub(super) fn channels<S: Simd>(pixels: Pixels<S>) -> Channels<S> {
    [channel(pixels, 0), channel(pixels, 1), channel(pixels, 2)]
}

/// Rounds levels down into the colour bytes of a pixel.
#[inline(always)]
pub(super) fn pack<S: Simd>([red, green, blue]: Channels<S>, threshold: f32x16<S>) -> Pixels<S> {
    whole((red + threshold).min(255.0))
        | whole((green + threshold).min(255.0)) << 8
        | whole((blue + threshold).min(255.0)) << 16
}

/// White in linear light. In these units the straight foot of the sRGB curve needs no arithmetic.
pub(super) const WHITE: f32 = 255.0 * 12.92;

/// Levels to linear light, by a minimax polynomial that is good to 0.05 of a level.
#[inline(always)]
pub(super) fn decode<S: Simd>(levels: Channels<S>) -> Channels<S> {
    let curve = [-8.990818e-8, 1.0408325e-4, 2.8472973e-2, 3.6277956e-1, 3.5043895e0];
    above_foot(levels, polynomial(levels, curve))
}

/// Linear light, up to about [`WHITE`], to levels that are good to 0.09 and not yet rounded.
#[inline(always)]
pub(super) fn encode<S: Simd>(linear: Channels<S>) -> Channels<S> {
    let curve =
        [2.1174043e-7, -3.8146612e-5, 2.7396402e-3, -1.0857544e-1, 6.7437286e0, -1.0228163e1];
    let roots = [linear[0].sqrt(), linear[1].sqrt(), linear[2].sqrt()];
    above_foot(linear, polynomial(roots, curve))
}

#[inline(always)]
fn above_foot<S: Simd>(mut values: Channels<S>, curve: Channels<S>) -> Channels<S> {
    for (value, curve) in values.iter_mut().zip(curve) {
        *value = value.simd_gt(10.314_75).select(curve, *value);
    }
    values
}

/// The channels take each step together, so that one's latency hides behind the others.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: Channels<S>, highest_first: [f32; N]) -> Channels<S> {
    let mut sums = [f32x16::splat(x[0].simd, highest_first[0]); 3];
    for &term in &highest_first[1..] {
        sums =
            [sums[0].mul_add(x[0], term), sums[1].mul_add(x[1], term), sums[2].mul_add(x[2], term)];
    }
    sums
}

/// The square root, rounded down, in a form that the compiler vectorises: a float guesses it, and
/// whole numbers make it exact.
#[inline(always)]
pub(super) fn floor_sqrt(square: u32) -> u32 {
    let guess = (square as f32).sqrt() as u32;
    guess - u32::from(guess * guess > square) + u32::from((guess + 1) * (guess + 1) <= square)
}

/// What to add to a level before dropping its fraction: a half, or an ordered dither.
#[inline(always)]
pub(super) fn threshold(x: u32, y: u32, dither: bool) -> f32 {
    const BAYER: [[u8; 8]; 8] = [
        [0, 32, 8, 40, 2, 34, 10, 42],
        [48, 16, 56, 24, 50, 18, 58, 26],
        [12, 44, 4, 36, 14, 46, 6, 38],
        [60, 28, 52, 20, 62, 30, 54, 22],
        [3, 35, 11, 43, 1, 33, 9, 41],
        [51, 19, 59, 27, 49, 17, 57, 25],
        [15, 47, 7, 39, 13, 45, 5, 37],
        [63, 31, 55, 23, 61, 29, 53, 21],
    ];
    if dither { (f32::from(BAYER[y as usize % 8][x as usize % 8]) + 0.5) / 64.0 } else { 0.5 }
}

/// The thresholds of row `y`, which repeat every eight pixels.
#[inline(always)]
pub(super) fn thresholds<S: Simd>(simd: S, y: u32, dither: bool) -> f32x16<S> {
    f32x16::from_fn(simd, |x| threshold(x as u32, y, dither))
}

/// Compiles a block as a function of its own, for the level of `simd`. One function with all of a
/// large kernel inlined takes minutes to optimise, and overflows the stack if it is not optimised.
macro_rules! apart {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            || $body,
        )
    };
}
pub(super) use apart;
