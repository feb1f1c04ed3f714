//! The last few columns of one level of a cascade, as planes of floats with zeros all round.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use crate::cpu::lanes::LANES;

/// Each column has some entries, which are rays or cones, of `N` planes each.
#[derive(Default)]
pub(super) struct Columns<const N: usize> {
    shape: Shape,
    values: Vec<f32>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Shape {
    pub level: u32,
    /// How many columns are kept: a power of two.
    pub kept: usize,
    pub entries: usize,
    pub length: i32,
    pub rows: i32,
}

impl Shape {
    /// The floats from one plane to the next: a vector of zeros, and then the rows.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        LANES + (self.rows as usize).next_multiple_of(LANES)
    }
}

/// One entry of a column, moved by some rows.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a, const N: usize> {
    /// The planes, and the vector of zeros after them.
    values: &'a [f32],
    stride: u32,
    shift: i32,
}

impl<'a, const N: usize> Entry<'a, N> {
    /// The rows of one plane, unmoved.
    #[inline(always)]
    pub fn plane(&self, number: usize) -> &'a [f32] {
        &self.values[number * self.stride as usize + LANES..]
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, v: usize) -> [f32x16<S>; N] {
        let (start, stride) = (
            (((v + LANES) as i32 + self.shift).max(0) as u32).min(self.stride) as usize,
            self.stride as usize,
        );
        let window = &self.values[start..start + (N - 1) * stride + LANES];
        let mut values = [f32x16::splat(simd, 0.0); N];
        for (number, values) in values.iter_mut().enumerate() {
            *values = f32x16::from_slice(simd, &window[number * stride..number * stride + LANES]);
        }
        values
    }
}

impl<const N: usize> Columns<N> {
    pub fn reshape(&mut self, shape: Shape) {
        if self.shape != shape {
            self.shape = shape;
            self.values.clear();
            // The first entry stays zero, for all that is beyond the grid.
            self.values.resize((1 + shape.kept * shape.entries) * N * shape.stride() + LANES, 0.0);
        }
    }

    /// A level's columns are evenly spaced, so the few that are kept never share a place.
    #[inline(always)]
    fn start(&self, u: i32, entry: i32) -> usize {
        let Shape { level, kept, entries, length, .. } = self.shape;
        let place = 1 + ((u as usize >> level) & (kept - 1)) * entries + entry as usize;
        if u < length { place * N * self.shape.stride() } else { 0 }
    }

    #[inline(always)]
    pub fn entry(&self, u: i32, entry: i32, shift: i32) -> Entry<'_, N> {
        let (start, stride) = (self.start(u, entry), self.shape.stride());
        Entry {
            values: &self.values[start..start + N * stride + LANES],
            stride: stride as u32,
            shift,
        }
    }

    /// The planes of an entry and those after it, from the first row on.
    #[inline(always)]
    pub fn planes_mut(&mut self, u: i32, entry: i32) -> &mut [f32] {
        let start = self.start(u, entry);
        &mut self.values[start + LANES..]
    }

    /// Fills an entry with `value(v)`, sixteen rows at a time.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        u: i32,
        entry: i32,
        value: impl Fn(usize) -> [f32x16<S>; N],
    ) {
        let (rows, stride) = (self.shape.rows as usize, self.shape.stride());
        let planes = &mut self.planes_mut(u, entry)[..N * stride];
        for v in (0..rows).step_by(LANES) {
            for (number, values) in value(v).into_iter().enumerate() {
                values.store_slice(&mut planes[number * stride + v..][..LANES]);
            }
        }
        for number in 0..N {
            f32x16::splat(simd, 0.0).store_slice(&mut planes[number * stride + rows..][..LANES]);
        }
    }
}
