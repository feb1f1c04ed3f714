//! The opaque pixels of the emission map, at which rays end.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::hit::Hit;
use crate::cpu::lanes::{LANES, load};
use crate::cpu::lighting::view::Map;
use crate::cpu::rows::Workers;
use crate::lighting::grid::{Point, UNIT, minus, plus};
use crate::lighting::probes::Probes;
use crate::lighting::view::View;

/// The rows of pixels that one row of marks stands for.
const STRIP: usize = 4;

pub(super) struct Cover<'a> {
    pub map: &'a Map,
    /// Turns local points into screen points.
    back: View,
    corner: Point,
    /// A bit for each column of each strip, set if any pixel there is opaque.
    marks: Vec<u64>,
    stride: usize,
}

impl<'a> Cover<'a> {
    /// `None` if no pixel is opaque.
    pub fn new(workers: Workers, map: &'a Map, target: &View, probes: &Probes) -> Option<Self> {
        let (width, height) = (map.size.width as usize, map.size.height as usize);
        let stride = width.div_ceil(64);
        let mut marks = vec![0; stride * height.div_ceil(STRIP)];
        workers.chunks(&mut marks, stride, map.size.area(), |strip, marks| {
            let top = strip as usize * STRIP;
            dispatch!(workers.level, simd => for y in top..height.min(top + STRIP) {
                for (place, pixels) in map.rows.row(y as u32)[..width].chunks(LANES).enumerate() {
                    marks[place / 4] |= (load(simd, pixels) >> 31_u32).simd_eq(1).to_bitmask() << (place % 4 * LANES);
                }
            });
        });
        let back = View { turn: [target.turn[0], -target.turn[1]], ..*target };
        marks.iter().any(|&word| word != 0).then_some(Self {
            map,
            back,
            corner: probes.corner,
            marks,
            stride,
        })
    }

    /// The pixel that shows a grid point.
    #[inline]
    pub fn pixel(&self, point: Point) -> Point {
        let local = plus(point, self.corner);
        if self.back.is_turned() { self.back.local(local) } else { local }
            .map(|along| along.div_euclid(UNIT))
    }

    #[inline]
    pub fn opaque(&self, [x, y]: Point) -> Option<Hit> {
        let is_inside = (x as u32) < self.map.size.width && (y as u32) < self.map.size.height;
        is_inside.then(|| self.map.rows.row(y as u32)[x as usize]).and_then(Hit::pixel)
    }

    /// False only if no ray that stays within `reach` of a grid point, along each axis, ends here.
    #[inline]
    pub fn is_near(&self, point: Point, reach: i32) -> bool {
        // A ray looks up to two pixels past a wall.
        let pixels = if self.back.is_turned() { reach * 3 / 2 } else { reach } / UNIT + 3;
        let middle = self.pixel(point);
        self.has_any(minus(middle, [pixels; 2]), plus(middle, [pixels; 2]))
    }

    #[inline]
    fn has_any(&self, [left, top]: Point, [right, bottom]: Point) -> bool {
        let (right, bottom) = (
            right.min(self.map.size.width as i32 - 1),
            bottom.min(self.map.size.height as i32 - 1),
        );
        let (left, top) = (left.max(0), top.max(0));
        if left > right || top > bottom {
            return false;
        }
        let (left, right) = (left as usize, right as usize);
        (left / 64..right / 64 + 1).any(|word| {
            let columns = (u64::MAX << left.saturating_sub(64 * word))
                & (u64::MAX >> (64 * word + 63).saturating_sub(right));
            (top as usize / STRIP..bottom as usize / STRIP + 1)
                .any(|strip| self.marks[strip * self.stride + word] & columns != 0)
        })
    }

    /// The first opaque pixel between two grid points. `wall` has the share of the way at which a
    /// wall stands, and how far past that the ray looks.
    pub fn march(&self, from: Point, to: Point, wall: Option<(f32, f32)>) -> Option<Hit> {
        let (mut here, end) = (self.pixel(from), self.pixel(to));
        let way = minus(end, here);
        let steps = way[0].abs().max(way[1].abs());
        let last = wall
            .filter(|_| steps > 0)
            .map_or(steps, |(share, peek)| (share * steps as f32 + peek) as i32);
        let beyond = (last - steps).max(0);
        if !self.has_any(
            [0, 1].map(|axis| here[axis].min(end[axis]) - beyond),
            [0, 1].map(|axis| here[axis].max(end[axis]) + beyond),
        ) {
            return None;
        }
        let mut remainders = [steps; 2];
        for _ in 0..last {
            let before = here;
            for axis in 0..2 {
                remainders[axis] += 2 * way[axis].abs();
                if remainders[axis] >= 2 * steps {
                    remainders[axis] -= 2 * steps;
                    here[axis] += way[axis].signum();
                }
            }
            if let Some(hit) = self.opaque(here) {
                return Some(hit);
            }
            if before[0] != here[0]
                && before[1] != here[1]
                && self.opaque([before[0], here[1]]).is_some()
                && let Some(hit) = self.opaque([here[0], before[1]])
            {
                return Some(hit);
            }
        }
        None
    }
}
