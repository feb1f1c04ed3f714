//! The glow of occluders' own pixels.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};

use super::face::flip;
use super::vectors::Vectors;
use super::view::{Planes, ROWS, turned};
use crate::cpu::lanes::apart;
use crate::lighting::faces::Faces;
use crate::lighting::grid::{Area, UNIT, minus};
use crate::lighting::plan::Plan;
use crate::lighting::view::sample_offsets;

/// Fills `glow` for the block of pixels at `start`, or returns `None` if nothing in it glows.
#[inline(never)]
pub(super) fn glow<'a, S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    faces: &Faces,
    start: [u32; 2],
    glow: &'a mut Planes<S>,
) -> Option<&'a Planes<S>> {
    apart!(simd, fill(simd, plan, faces, start, glow)).then_some(glow)
}

#[inline(always)]
fn fill<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    faces: &Faces,
    start: [u32; 2],
    glow: &mut Planes<S>,
) -> bool {
    let (view, layout, side) = (&plan.view, &faces.layout, ROWS as i32 * UNIT);
    let [left, top] = start.map(|pixel| pixel as i32 * UNIT);
    let corners = [[left, top], [left + side, top], [left, top + side], [left + side, top + side]];
    let area = Area::around(
        corners.map(|corner| minus(view.local(corner), faces.probes.corner).map(f64::from)),
    );
    let area = area.grown(if view.is_turned() { 4.0 } else { -1.0 });
    let [columns, rows] = [0, 1].map(|axis| layout.span(axis, area.min[axis], area.max[axis]));
    let offsets = sample_offsets(plan.settings.antialias);
    let glows = |solid: u32| faces.finishes[solid as usize].glows();
    let borders_of =
        |column: u32, row: u32| faces.bins.of((row * layout.count.width + column) as usize);
    let bins = rows.flat_map(|row| columns.clone().map(move |column| (column, row)));
    let bins = bins.filter(|&(column, row)| {
        borders_of(column, row).first().is_some_and(|first| glows(first.solid))
    });
    if bins.clone().next().is_none() {
        return false;
    }

    *glow = [[f32x16::splat(simd, 0.0); 3]; ROWS];
    let x = i32x16::from_fn(simd, |lane| left + lane as i32 * UNIT + UNIT / 2);
    let mut points = [Vectors { x, y: x }; ROWS];
    for &offset in offsets {
        for (row, points) in (0..).zip(&mut points) {
            let screen = Vectors { x, y: i32x16::splat(simd, top + row * UNIT + UNIT / 2) };
            let local = if view.is_turned() { turned(screen, view.turn) } else { screen };
            *points = local.plus(Vectors::splat(simd, minus(offset, faces.probes.corner)));
        }
        for (column, row) in bins.clone() {
            let corner @ [left, top] = [column, row].map(|bin| bin as i32 * layout.side);
            // The points in this bin that no occluder has yet been found to hold.
            let mut free = [0; ROWS];
            for (free, Vectors { x, y }) in free.iter_mut().zip(&points) {
                let (across, down) = (
                    x.simd_ge(left) & x.simd_lt(left + layout.side),
                    y.simd_ge(top) & y.simd_lt(top + layout.side),
                );
                *free = (across & down).to_bitmask() as u16;
            }
            let Some((first, last)) = free
                .iter()
                .position(|&bits| bits != 0)
                .zip(free.iter().rposition(|&bits| bits != 0))
            else {
                continue;
            };
            for own in borders_of(column, row)
                .split_inclusive(|border| border.is_last)
                .take_while(|own| glows(own[0].solid))
            {
                let mut held = [if own[0].starts_inside { u16::MAX } else { 0 }; ROWS];
                for border in own {
                    flip(simd, border, corner, &points[first..=last], &mut held[first..]);
                }
                let emission = faces.finishes[own[0].solid as usize]
                    .emission
                    .map(|channel| channel / offsets.len() as f32);
                for row in first..=last {
                    let is_held = mask32x16::from_bitmask(simd, (held[row] & free[row]).into());
                    free[row] &= !held[row];
                    for (sum, emission) in glow[row].iter_mut().zip(emission) {
                        *sum = is_held.select(*sum + emission, *sum);
                    }
                }
            }
        }
    }
    true
}
