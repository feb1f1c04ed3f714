//! A grid point in each lane, and a colour in each lane.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};

use crate::lighting::grid::Point;

/// Products of coordinates below this fit 32 bits, differences and sums included.
pub(super) const NARROW: f64 = 16_000.0;

#[derive(Clone, Copy)]
pub(super) struct Vectors<S: Simd> {
    pub x: i32x16<S>,
    pub y: i32x16<S>,
}

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    pub fn splat(simd: S, [x, y]: Point) -> Self {
        Self { x: i32x16::splat(simd, x), y: i32x16::splat(simd, y) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    #[inline(always)]
    pub fn floats(self) -> [f32x16<S>; 2] {
        [self.x.to_float(), self.y.to_float()]
    }

    /// Exact, but for its rounding to a float. If the terms may pass 32 bits, a rough product tells
    /// how often the exact one has wrapped.
    #[inline(always)]
    pub fn cross(self, other: Self, is_wide: bool) -> f32x16<S> {
        const WRAP: f32 = 4_294_967_296.0;
        // Adding this to a small float, and taking it off again, rounds it to a whole number.
        const ROUNDER: f32 = 12_582_912.0;
        let low: f32x16<S> = (self.x * other.y - self.y * other.x).to_float();
        if !is_wide {
            return low;
        }
        let ([x, y], [other_x, other_y]) = (self.floats(), other.floats());
        let wraps = (x * other_y - y * other_x - low) * (1.0 / WRAP);
        ((wraps + ROUNDER) - ROUNDER) * WRAP + low
    }

    /// Not exact.
    #[inline(always)]
    pub fn dot(self, other: Self) -> f32x16<S> {
        let ([x, y], [other_x, other_y]) = (self.floats(), other.floats());
        x.mul_add(other_x, y * other_y)
    }
}

#[inline(always)]
pub(super) fn saturate<S: Simd>(values: f32x16<S>) -> f32x16<S> {
    values.max(0.0).min(1.0)
}

#[inline(always)]
pub(super) fn smooth<S: Simd>(t: f32x16<S>) -> f32x16<S> {
    let t = saturate(t);
    t * t * (3.0 - t - t)
}
