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

/// sRGB levels to linear light, within 0.05 of a level. The polynomials are minimax fits.
#[inline(always)]
pub(super) fn decode<S: Simd>(level: f32x16<S>) -> f32x16<S> {
    const SCALE: f32 = 1.0 / 255.0;
    let curve = level
        .mul_add(
            -0.115_387_09 * SCALE * SCALE * SCALE * SCALE,
            0.523_840_06 * SCALE * SCALE * SCALE,
        )
        .mul_add(level, 0.561_966_6 * SCALE * SCALE)
        .mul_add(level, 0.028_078_914 * SCALE)
        .mul_add(level, 0.001_063_676_8);
    level.simd_le(10.0).select(level * (SCALE / 12.92), curve)
}

/// Linear light from 0 to 1 to sRGB levels, within 0.09 of a level and not yet rounded.
#[inline(always)]
pub(super) fn encode<S: Simd>(linear: f32x16<S>) -> f32x16<S> {
    let root = linear.sqrt();
    let curve = root
        .mul_add(131.919_97, -414.058_17)
        .mul_add(root, 518.080_9)
        .mul_add(root, -357.712_65)
        .mul_add(root, 387.080_63)
        .mul_add(root, -10.228_163);
    linear.simd_le(0.003_130_8).select(linear * (255.0 * 12.92), curve)
}

/// The rounding thresholds of row `y`, which repeat every eight pixels.
#[inline(always)]
pub(super) fn thresholds<S: Simd>(simd: S, y: u32, dither: bool) -> f32x16<S> {
    f32x16::from_fn(simd, |x| crate::reference::blend::threshold(x as u32, y, dither))
}
