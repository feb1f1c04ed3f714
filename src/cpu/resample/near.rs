//! The same filter for an opaque source at half its size or more, which is what a slow zoom asks
//! for at every frame.
//!
//! A row of column sums is kept as three planes of 16 bits. Four target pixels then lie within
//! eight columns, so one shuffle gathers two taps of each, and one instruction weighs and adds them.

use fearless_simd::prelude::*;
use fearless_simd::{i16x8, i16x16, i32x8, u8x32, u16x16, u32x8};

use crate::resample::{Taps, WEIGHT_BITS};
use crate::{Color, Image};

const HALF: i32 = 1 << (WEIGHT_BITS - 1);
/// Sums go up to 255 x 255, and are kept less this, since the multiplier takes signed numbers.
const BIAS: i32 = 1 << 15;
/// The columns that are summed in one step.
const STRIDE: usize = 16;
/// The columns that the two loads of four target pixels reach.
const REACH: usize = 10;

/// One step's sums of one channel. A store that straddled two cache lines would take twice as long.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(32))]
pub(super) struct Sums([i16; STRIDE]);

/// Eight target pixels.
struct Group {
    /// The first column of each four.
    starts: [usize; 2],
    /// The bytes of each pixel's two columns, from that start.
    shuffle: [u8; 32],
    /// Of each pixel's first two taps, and of its next two.
    weights: [[i16; 16]; 2],
}

pub(super) struct Near {
    groups: Vec<Group>,
    columns: std::ops::Range<usize>,
    has_third_tap: bool,
}

impl Near {
    /// `None` if the source shrinks too much, or is too narrow.
    pub fn plan(across: &Taps, down: &Taps) -> Option<Self> {
        let columns = across.span().start as usize..across.span().end as usize;
        if across.count.max(down.count) > 4 || columns.len() < STRIDE {
            return None;
        }
        let width = across.firsts.len();
        let group = |left: usize| {
            let taps = |pixel: usize| across.of((left + pixel).min(width - 1) as u32);
            let starts = [0, 4].map(|pixel| taps(pixel).0 as usize - columns.start);
            let mut group = Group { starts, shuffle: [0; 32], weights: [[0; 16]; 2] };
            for (pixel, bytes) in group.shuffle.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let (first, weights) = taps(pixel);
                let offset = Some(first - taps(pixel & 4).0).filter(|&offset| offset <= 6)?;
                *bytes = [0, 1, 2, 3].map(|byte| 2 * offset as u8 + byte);
                for (tap, &weight) in weights.iter().enumerate() {
                    group.weights[tap / 2][2 * pixel + tap % 2] = weight as i16;
                }
            }
            Some(group)
        };
        let groups = (0..width).step_by(8).map(group).collect::<Option<_>>()?;
        Some(Self { groups, columns, has_third_tap: across.count > 2 })
    }

    /// Room for [`Self::draw_row`] to work in.
    pub fn planes(&self) -> Vec<Sums> {
        vec![Sums([0; STRIDE]); 3 * (self.columns.len() + REACH).div_ceil(STRIDE)]
    }

    #[inline(always)]
    pub fn draw_row<S: Simd>(
        &self,
        simd: S,
        source: &Image,
        (first, weights): (u32, &[u16]),
        planes: &mut [Sums],
        out: &mut [Color],
    ) {
        let planes: &mut [i16] = bytemuck::cast_slice_mut(planes);
        let row = |y: u32| bytemuck::cast_slice(&source.row(y)[self.columns.clone()]);
        let mut taps = [(row(first), 0); 4];
        let weighted = (first..).zip(weights).filter(|(_, weight)| **weight > 0);
        for (tap, (y, &weight)) in taps.iter_mut().zip(weighted) {
            *tap = (row(y), weight);
        }
        match taps {
            [a, b, (_, 0), _] => sum_columns(simd, [a, b], planes),
            [a, b, c, (_, 0)] => sum_columns(simd, [a, b, c], planes),
            all => sum_columns(simd, all, planes),
        }
        match self.has_third_tap {
            true => self.sum_row::<S, 2>(simd, planes, out),
            false => self.sum_row::<S, 1>(simd, planes, out),
        }
    }

    #[inline(always)]
    fn sum_row<S: Simd, const PAIRS: usize>(&self, simd: S, planes: &[i16], out: &mut [Color]) {
        let length = planes.len() / 3;
        let planes =
            [&planes[..length], &planes[length..][..length], &planes[2 * length..][..length]];
        let (whole, rest) = bytemuck::cast_slice_mut::<_, u8>(out).as_chunks_mut::<32>();
        for (out, group) in whole.iter_mut().zip(&self.groups) {
            group.pixels::<S, PAIRS>(simd, planes).store_slice(out);
        }
        if let Some(group) = self.groups.get(whole.len()) {
            rest.copy_from_slice(&group.pixels::<S, PAIRS>(simd, planes).as_slice()[..rest.len()]);
        }
    }
}

impl Group {
    #[inline(always)]
    fn pixels<S: Simd, const PAIRS: usize>(&self, simd: S, planes: [&[i16]; 3]) -> u8x32<S> {
        let red = self.levels::<S, PAIRS>(simd, planes[0]);
        let green = self.levels::<S, PAIRS>(simd, planes[1]);
        let blue = self.levels::<S, PAIRS>(simd, planes[2]);
        (red | green << 8 | blue << 16 | 0xff00_0000).bitcast()
    }

    #[inline(always)]
    fn levels<S: Simd, const PAIRS: usize>(&self, simd: S, plane: &[i16]) -> u32x8<S> {
        let [low, high] = self.starts;
        let (low, high) = (&plane[low..low + REACH], &plane[high..high + REACH]);
        let mut sum = i32x8::splat(simd, HALF + ((BIAS + 127) << WEIGHT_BITS));
        for pair in 0..PAIRS {
            let columns = i16x8::from_slice(simd, &low[2 * pair..][..8])
                .combine(i16x8::from_slice(simd, &high[2 * pair..][..8]))
                .swizzle_dyn_within_blocks(u8x32::from_slice(simd, &self.shuffle));
            sum += columns.pairwise_dot_product(i16x16::from_slice(simd, &self.weights[pair]));
        }
        // This divides 16 bits by 255 exactly.
        ((sum.bitcast::<u32x8<S>>() >> WEIGHT_BITS) * 32897) >> 23
    }
}

/// The bytes of a source row, and its weight.
type Tap<'a> = (&'a [u8], u16);

#[inline(always)]
fn sum_columns<S: Simd, const ROWS: usize>(simd: S, rows: [Tap<'_>; ROWS], planes: &mut [i16]) {
    let (length, plane_length) = (rows[0].0.len() / 4, planes.len() / 3);
    for step in 0..length.div_ceil(STRIDE) {
        // The last step overlaps the one before.
        let at = (step * STRIDE).min(length - STRIDE);
        let (left, right) = (sum_eight(simd, &rows, at), sum_eight(simd, &rows, at + 8));
        for channel in 0..3 {
            let sums = left[channel].saturating_narrow(right[channel]);
            sums.store_slice(&mut planes[channel * plane_length + at..][..STRIDE]);
        }
    }
}

#[inline(always)]
fn sum_eight<S: Simd>(simd: S, rows: &[Tap<'_>], at: usize) -> [i32x8<S>; 3] {
    let mut sums = [i32x8::splat(simd, 0); 3];
    for pair in rows.chunks(2) {
        let upper: u32x8<S> = u8x32::from_slice(simd, &pair[0].0[4 * at..4 * at + 32]).bitcast();
        // A row without a partner leaves whatever it has in the upper halves, which weigh nothing.
        let (red_green, blue, below) = match pair.get(1) {
            Some(&(lower, weight)) => {
                let lower: u32x8<S> =
                    u8x32::from_slice(simd, &lower[4 * at..4 * at + 32]).bitcast();
                (upper & 0xffff | lower << 16, upper >> 16 | lower & 0xffff_0000, weight)
            }
            None => (upper, upper >> 16, 0),
        };
        let weights = u32x8::splat(simd, u32::from(pair[0].1) | u32::from(below) << 16);
        let (red_green, blue): (u16x16<S>, u16x16<S>) = (red_green.bitcast(), blue.bitcast());
        for (sum, levels) in sums.iter_mut().zip([red_green & 0xff, red_green >> 8, blue & 0xff]) {
            *sum +=
                levels.bitcast::<i16x16<S>>().pairwise_dot_product(weights.bitcast::<i16x16<S>>());
        }
    }
    for sum in &mut sums {
        *sum = (*sum * 255 + (HALF - (BIAS << WEIGHT_BITS))) >> WEIGHT_BITS;
    }
    sums
}
