//! Which side of an occluder's faces some grid points are on.

use fearless_simd::mask32x16;
use fearless_simd::prelude::*;

use super::vectors::Vectors;
use crate::lighting::borders::{Border, is_left, wins_ties};
use crate::lighting::grid::{Point, minus};

/// Positive on the inner side of a wall. Unless `is_wide`, the points must be near both its ends.
#[inline(always)]
pub(super) fn sides<S: Simd>(
    simd: S,
    [a, b]: [Point; 2],
    points: Vectors<S>,
    is_wide: bool,
) -> (fearless_simd::f32x16<S>, mask32x16<S>) {
    let along = minus(b, a);
    let sides = Vectors::splat(simd, along).cross(points.minus(Vectors::splat(simd, a)), is_wide);
    // Each is a whole number.
    (sides, sides.simd_gt(if wins_ties(along) { -0.5 } else { 0.5 }))
}

/// Flips a bit for each point whose way from its bin's corner, down and then across, crosses an
/// outline's border. Most borders span few rows, and cost the others next to nothing.
#[inline(always)]
pub(super) fn flip<S: Simd>(
    simd: S,
    border: &Border,
    corner: Point,
    rows: &[Vectors<S>],
    bits: &mut [u16],
) {
    let ends @ [a, b] = border.ends;
    if !border.encloses {
        return;
    }
    let spans_column = (a[0] > corner[0]) != (b[0] > corner[0]);
    let at_corner = if is_left(ends, corner) { u16::MAX } else { 0 };
    for (&points, bits) in rows.iter().zip(bits) {
        let spans_row = (points.y.simd_lt(a[1]) ^ points.y.simd_lt(b[1])).to_bitmask() as u16;
        if spans_column || spans_row != 0 {
            let bend = Vectors { y: points.y, ..Vectors::splat(simd, corner) };
            let at_bend = sides(simd, ends, bend, true).1.to_bitmask() as u16;
            let at_point = sides(simd, ends, points, true).1.to_bitmask() as u16;
            *bits ^= (spans_row & (at_bend ^ at_point))
                ^ if spans_column { at_bend ^ at_corner } else { 0 };
        }
    }
}
