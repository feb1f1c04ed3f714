//! The fade in linear light between opaque pictures, by tables that fit in AVX-512's registers.
//! That takes half the time of `linear_words`, which every other case uses.

use std::arch::x86_64::*;
use std::array::from_fn;
use std::sync::LazyLock;

use bytemuck::Pod;
use fearless_simd::prelude::*;
use fearless_simd::{Avx512, kernel, u8x64};

use crate::color::{level_from_linear, linear_from_level};
use crate::cpu::lanes::{threshold, zip};
use crate::cpu::rows::{Rows, Workers};
use crate::transition::fade::FineFade;
use crate::{Canvas, Color};

pub(super) fn draw(
    workers: Workers,
    simd: Avx512,
    canvas: &mut Canvas<'_>,
    [from, to]: [&Rows; 2],
    fine: FineFade,
) {
    let lights = [1.0 - fine.progress, fine.progress].map(Light::new);
    let thresholds: [[u8; 64]; 8] = from_fn(|y| {
        from_fn(|byte| (threshold(byte as u32 / 4, y as u32, fine.dither) * 256.0) as u8)
    });
    workers.rows(canvas, |y, out| {
        fade_row(simd, out, [from.row(y), to.row(y)], &lights, &thresholds[y as usize % 8]);
    });
}

/// White in linear light. Two shares of it, each rounded up, still fit in a word.
const WHITE: f32 = 65534.0;

/// Each level's light times one picture's share, as two bytes.
struct Light {
    low: [u8; 256],
    high: [u8; 256],
}

impl Light {
    fn new(share: f32) -> Self {
        let words: [u16; 256] =
            from_fn(|level| (linear_from_level(level as u8) * share * WHITE + 0.5) as u16);
        Self { low: words.map(|word| word as u8), high: words.map(|word| (word >> 8) as u8) }
    }
}

/// Light becomes a step along the sRGB curve, with short steps where that bends most: the least
/// of the light itself and each `(light >> shift) + offset`.
const MIDDLE: (u32, i16) = (2, 1536);
const BRIGHT: (u32, i16) = (4, 3840);

/// The curve as chords of 128 steps, good to 0.15 of a level. Both tables are in 256ths of one.
struct Chords {
    starts: [u16; 64],
    rises: [u16; 64],
}

static CHORDS: LazyLock<Chords> = LazyLock::new(|| {
    let start = |chord: usize| {
        // A step stands for the most light in it, which makes up for the chords' sag.
        let next = chord as i32 * 128 + 1;
        let light_at = |(shift, offset): (u32, i16)| (next - i32::from(offset)) << shift;
        let light = next.max(light_at(MIDDLE)).max(light_at(BRIGHT)) - 1;
        (level_from_linear(f64::from(light) / f64::from(WHITE)) * 256.0).round() as u16
    };
    Chords { starts: from_fn(start), rises: from_fn(|chord| start(chord + 1) - start(chord)) }
});

kernel!(
    fn fade_row(
        simd: Avx512,
        out: &mut [Color],
        sources: [&[Color]; 2],
        lights: &[Light; 2],
        thresholds: &[u8; 64],
    ) {
        let words = |low, high| [_mm512_unpacklo_epi8(low, high), _mm512_unpackhi_epi8(low, high)];
        let look_up = |table: [__m512i; 4], levels| {
            let dark = _mm512_permutex2var_epi8(table[0], levels, table[1]);
            let bright = _mm512_permutex2var_epi8(table[2], levels, table[3]);
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(levels), dark, bright)
        };
        let decode =
            |[low, high]: [_; 2], levels| words(look_up(low, levels), look_up(high, levels));

        let [starts, rises]: [[_; 2]; 2] =
            [vectors(simd, &CHORDS.starts), vectors(simd, &CHORDS.rises)];
        let encode = |light, threshold| {
            let middle = _mm512_srli_epi16::<{ MIDDLE.0 }>(light);
            let bright = _mm512_srli_epi16::<{ BRIGHT.0 }>(light);
            let middle = _mm512_add_epi16(middle, _mm512_set1_epi16(MIDDLE.1));
            let bright = _mm512_add_epi16(bright, _mm512_set1_epi16(BRIGHT.1));
            let step = _mm512_min_epu16(light, _mm512_min_epu16(middle, bright));
            let (chord, along) = (_mm512_srli_epi16::<7>(step), _mm512_slli_epi16::<9>(step));
            let start = _mm512_permutex2var_epi16(starts[0], chord, starts[1]);
            let rise = _mm512_permutex2var_epi16(rises[0], chord, rises[1]);
            let level = _mm512_add_epi16(start, _mm512_mulhi_epu16(rise, along));
            _mm512_srli_epi16::<8>(_mm512_add_epi16(level, threshold))
        };

        let [stays, comes] =
            lights.each_ref().map(|light| [vectors(simd, &light.low), vectors(simd, &light.high)]);
        let [thresholds] = vectors(simd, thresholds);
        let thresholds = words(thresholds, _mm512_setzero_si512());
        zip(simd, out, sources[0], sources[1], |_, from, to| {
            let (from, to) = (from.into(), to.into());
            let (old, new) = (decode(stays, from), decode(comes, to));
            let left = encode(_mm512_add_epi16(old[0], new[0]), thresholds[0]);
            let right = encode(_mm512_add_epi16(old[1], new[1]), thresholds[1]);
            let mixed = _mm512_packus_epi16(left, right);
            // This keeps the alpha, and keeps dither off a channel that does not change.
            _mm512_mask_blend_epi8(_mm512_cmpeq_epi8_mask(from, to), mixed, from).simd_into(simd)
        });
    }
);

#[inline(always)]
fn vectors<const N: usize>(simd: Avx512, table: &impl Pod) -> [__m512i; N] {
    from_fn(|index| u8x64::from_slice(simd, &bytemuck::bytes_of(table)[index * 64..][..64]).into())
}
