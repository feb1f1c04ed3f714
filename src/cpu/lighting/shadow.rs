//! How much of a lamp sixteen points can see. It follows `shadow.wgsl` step for step.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};

use crate::lighting::bins::Edge;
use crate::lighting::layout::Point;

/// A vector in each lane, in grid units. `WIDE` says that its products may not fit 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Vectors<S: Simd, const WIDE: bool> {
    pub x: i32x16<S>,
    pub y: i32x16<S>,
}

impl<S: Simd, const WIDE: bool> Vectors<S, WIDE> {
    #[inline(always)]
    fn splat(simd: S, [x, y]: Point) -> Self {
        Self { x: i32x16::splat(simd, x), y: i32x16::splat(simd, y) }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    /// Exact in sign. Where the result is small, the 32-bit sum is right even if its terms wrapped.
    #[inline(always)]
    pub fn cross(self, other: Self) -> f32x16<S> {
        let exact: f32x16<S> = (self.x * other.y - self.y * other.x).to_float();
        if !WIDE {
            return exact;
        }
        let rough = self.x.to_float::<f32x16<S>>() * other.y.to_float::<f32x16<S>>()
            - self.y.to_float::<f32x16<S>>() * other.x.to_float::<f32x16<S>>();
        rough.abs().simd_lt(1e9).select(exact, rough)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f32x16<S> {
        self.cross(Self { x: -other.y, y: other.x })
    }
}

/// 1 where no edge hides the lamp, and 0 elsewhere. Lanes that are not `lit` may be either.
#[inline(always)]
pub(super) fn hard<S: Simd, const WIDE: bool>(
    simd: S,
    point: Vectors<S, WIDE>,
    edges: &[Edge],
    mut lit: mask32x16<S>,
) -> f32x16<S> {
    for edge in edges {
        let (a, b) = (Vectors::splat(simd, edge.a), Vectors::splat(simd, edge.b));
        lit &= a.cross(point).min(point.cross(b)).simd_lt(0.0)
            | a.minus(point).cross(b.minus(point)).simd_ge(0.0);
        if lit.all_false() {
            break;
        }
    }
    lit.select(f32x16::splat(simd, 1.0), f32x16::splat(simd, 0.0))
}

/// The share of the lamp's body that shows.
#[inline(always)]
pub(super) fn soft<S: Simd, const WIDE: bool>(
    simd: S,
    point: Vectors<S, WIDE>,
    edges: &[Edge],
    lit: mask32x16<S>,
    source_radius: f32,
) -> f32x16<S> {
    let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
    let squared = point.dot(point);
    let scale = squared.sqrt() / source_radius;
    let is_outside = scale.simd_gt(1.0);
    let (mut left, mut right, mut visible) = (-one, one, zero);
    let mut open = lit & is_outside;
    while open.any_true() {
        let (mut first_start, mut first_end, mut islands) = (one + 1.0, -one, zero);
        for edge in edges {
            let (hides, start, end) = hidden_span(simd, point, edge, squared, scale);
            let hides = hides & open & start.max(left).simd_lt(end.min(right));
            let (at_left, at_right) = (hides & start.simd_le(left), hides & end.simd_ge(right));
            let is_island = hides & !(at_left | at_right);
            let is_first = is_island & start.simd_lt(first_start);
            (first_start, first_end) =
                (is_first.select(start, first_start), is_first.select(end, first_end));
            islands = is_island.select(islands + 1.0, islands);
            (left, right) = (at_left.select(end, left), at_right.select(start, right));
            open &= left.simd_lt(right);
            if open.all_false() {
                break;
            }
        }
        visible += open.select(brightness(left, first_start.min(right)), zero);
        left = left.max(first_end);
        visible += (open & islands.simd_eq(1.0)).select(brightness(left, right), zero);
        open &= islands.simd_gt(1.0) & left.simd_lt(right);
    }
    is_outside.select(visible, one)
}

/// Whether the edge hides anything, and where on the lamp's body that starts and ends.
#[inline(always)]
fn hidden_span<S: Simd, const WIDE: bool>(
    simd: S,
    point: Vectors<S, WIDE>,
    edge: &Edge,
    squared: f32x16<S>,
    scale: f32x16<S>,
) -> (mask32x16<S>, f32x16<S>, f32x16<S>) {
    let (a, b) = (Vectors::splat(simd, edge.a), Vectors::splat(simd, edge.b));
    let (from_a, from_b) = (point.minus(a), point.minus(b));
    let side = from_a.cross(from_b);
    let (depth_a, depth_b) = (from_a.dot(point), from_b.dot(point));
    let (near, far) = (depth_a.min(depth_b), depth_a.max(depth_b));
    let is_behind = side.simd_lt(0.0);
    let faces = if edge.one_way { is_behind } else { !side.simd_eq(0.0) };
    let is_between =
        (side * crate::lighting::layout::cross(edge.a, edge.b).signum() as f32).simd_lt(0.0);
    let hides =
        faces & far.simd_gt(0.0) & near.simd_lt(squared) & (is_between | far.simd_le(squared));
    let beside = is_behind.select(f32x16::splat(simd, -1.0), f32x16::splat(simd, 1.0));
    let place_a = depth_a.simd_gt(0.0).select(point.cross(a) * scale / depth_a, beside);
    let place_b = depth_b.simd_gt(0.0).select(point.cross(b) * scale / depth_b, -beside);
    (hides, is_behind.select(place_a, place_b), is_behind.select(place_b, place_a))
}

/// The light from the body between two places, or none if they are the wrong way round.
#[inline(always)]
fn brightness<S: Simd>(start: f32x16<S>, end: f32x16<S>) -> f32x16<S> {
    (end - start).max(0.0) * (0.75 - (start * start + start * end + end * end) * 0.25)
}
