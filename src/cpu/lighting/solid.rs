//! Which occluders a block's points are inside.

use fearless_simd::mask32x16;
use fearless_simd::prelude::*;

use super::face::sides;
use super::vectors::Vectors;
use super::view::{Block, ROWS};
use crate::cpu::lanes::apart;
use crate::lighting::borders::{Border, corner_of, is_left};
use crate::lighting::grid::{Point, minus};
use crate::lighting::plan::Plan;

/// A solid, and a bit for each point of each row that it holds.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub solid: u32,
    pub rows: [u16; ROWS],
}

/// Fills `held` for the block's points moved by `offset`. A point is held by at most one solid with
/// a depth: the first.
#[inline(never)]
pub(super) fn find<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    block: &Block<S>,
    bins: &[[u32; 2]],
    offset: Point,
    held: &mut Vec<Held>,
) {
    apart!(simd, find_in_bins(simd, plan, block, bins, offset, held));
}

#[inline(always)]
fn find_in_bins<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    block: &Block<S>,
    bins: &[[u32; 2]],
    offset: Point,
    held: &mut Vec<Held>,
) {
    held.clear();
    for &[column, row] in bins {
        let borders = plan.solids.borders.of((row * plan.layout.count.width + column) as usize);
        if borders.is_empty() {
            continue;
        }
        let (corner, area) =
            (corner_of(&plan.layout, &plan.view, column, row), plan.layout.area(column, row));
        let mut in_bin = [u16::MAX; ROWS];
        for (bits, surface) in in_bin.iter_mut().zip(&block.rows).filter(|_| bins.len() > 1) {
            let (Vectors { x, y }, [left, top], [right, bottom]) = (
                surface.screen,
                area.min.map(|side| side as i32),
                area.max.map(|side| side as i32),
            );
            *bits = (x.simd_ge(left) & x.simd_lt(right) & y.simd_ge(top) & y.simd_lt(bottom))
                .to_bitmask() as u16;
        }
        for own in borders.split_inclusive(|border| border.is_last) {
            let mut rows = [if own[0].starts_inside { u16::MAX } else { 0 }; ROWS];
            for border in own.iter().filter(|border| border.ends[0] != border.ends[1]) {
                for (bits, surface) in rows.iter_mut().zip(&block.rows[..block.count]) {
                    *bits ^= lies_between(
                        simd,
                        border,
                        corner,
                        surface.point.plus(Vectors::splat(simd, offset)),
                    )
                    .to_bitmask() as u16;
                }
            }
            rows.iter_mut().zip(in_bin).for_each(|(bits, in_bin)| *bits &= in_bin);
            if rows != [0; ROWS] {
                held.push(Held { solid: own[0].solid, rows });
            }
        }
    }
    held.sort_by_key(|held| held.solid);
    let mut deep = [0; ROWS];
    for held in
        held.iter_mut().filter(|held| plan.solids.list[held.solid as usize].matter.depth > 0.0)
    {
        for (bits, deep) in held.rows.iter_mut().zip(&mut deep) {
            (*bits, *deep) = (*bits & !*deep, *bits | *deep);
        }
    }
}

/// Whether a border crosses the way from `corner` to each point. Ties go as if both were a little
/// to the right, and still less below.
#[inline(always)]
fn lies_between<S: Simd>(
    simd: S,
    border: &Border,
    corner: Point,
    points: Vectors<S>,
) -> mask32x16<S> {
    let [a, b] = border.ends;
    let way = points.minus(Vectors::splat(simd, corner));
    let (_, are_left) = sides(simd, border.ends, points, true);
    let has_changed = if is_left(border.ends, corner) { !are_left } else { are_left };
    if has_changed.all_false() {
        return has_changed;
    }
    let ends_win_ties = way.y.simd_gt(0) | (way.y.simd_eq(0) & way.x.simd_lt(0));
    let (first, second) = (
        way.cross(Vectors::splat(simd, minus(a, corner)), true),
        way.cross(Vectors::splat(simd, minus(b, corner)), true),
    );
    has_changed
        & ((first.simd_gt(0.0) | (first.simd_eq(0.0) & ends_win_ties))
            ^ (second.simd_gt(0.0) | (second.simd_eq(0.0) & ends_win_ties)))
}
