//! The indirect light on a block. Each probe spreads its light in a tent over the points that see it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};

use super::station::Station;
use super::trace::{Tracer, Wall, passes_between};
use crate::cpu::lanes::{LANES, apart, load};
use crate::cpu::lighting::face::sides;
use crate::cpu::lighting::vectors::Vectors;
use crate::cpu::lighting::view::{Block, Planes, ROWS};
use crate::lighting::borders::is_left;
use crate::lighting::grid::{Point, UNIT, minus, plus};

/// Red, green and blue, and a spare lane.
pub(super) type Light = [f32; 4];

pub struct Field<'a> {
    pub(super) tracer: Tracer<'a>,
    pub(super) stations: &'a [Station],
    pub(super) light: &'a [Light],
}

/// Red, green and blue, and the sum of their weights.
type Sum<S> = [f32x16<S>; 4];

#[inline(always)]
fn add<S: Simd>(sum: &mut Sum<S>, light: Light, weight: f32x16<S>) {
    for (sum, light) in sum.iter_mut().zip(light) {
        *sum = weight.mul_add(light, *sum);
    }
}

/// A probe's weight along one axis, times the pitch. The half keeps it above 0 all through a cell.
#[inline(always)]
fn tent<S: Simd>(along: i32x16<S>, middle: i32, pitch: i32) -> f32x16<S> {
    let offset: f32x16<S> = (along - middle).to_float();
    (pitch as f32 - (offset + 0.5).abs()).max(0.0)
}

impl Field<'_> {
    /// Unless a block `is_flat`, a surface map or cells have moved its points off their pixels.
    #[inline(never)]
    pub(in crate::cpu::lighting) fn gather<S: Simd>(
        &self,
        simd: S,
        block: &Block<S>,
        is_flat: bool,
        is_turned: bool,
        out: &mut Planes<S>,
    ) {
        if !(is_flat && !is_turned && apart!(simd, self.blend_open(simd, block, out))) {
            apart!(simd, self.spread(simd, block, is_flat && !is_turned, out));
        }
        apart!(simd, self.cover(simd, block, is_flat, out));
    }

    /// For points in rows and columns. It gives up if any of their probes has a wall near or no
    /// place to stand; otherwise the weights need no summing.
    #[inline(always)]
    fn blend_open<S: Simd>(&self, simd: S, block: &Block<S>, out: &mut Planes<S>) -> bool {
        let probes = &self.tracer.faces.probes;
        let (pitch, width) = (probes.view.pitch, probes.view.lattice.width as i32);
        let ([left, top], [right, bottom]) = (block.area.min, block.area.max);
        let (columns, top) = (
            self.span(left as i32 - probes.corner[0], right as i32 - probes.corner[0]),
            top as i32 - probes.corner[1],
        );
        let rows = self.span(top, bottom as i32 - probes.corner[1]);
        let run =
            |row: i32| (row * width + columns.start) as usize..(row * width + columns.end) as usize;
        let starts = &self.tracer.walls.starts;
        if rows.clone().map(run).any(|run| {
            starts[run.start] != starts[run.end]
                || self.stations[run].iter().any(|station| station.anchor.is_none())
        }) {
            return false;
        }
        let (x, per_pitch) = (block.rows[0].point.x - probes.corner[0], 1.0 / pitch as f32);
        let (mut above, mut line) = ([f32x16::splat(simd, 0.0); 3], 0);
        for row in rows {
            let mut below = [f32x16::splat(simd, 0.0); 3];
            for (column, light) in columns.clone().zip(&self.light[run(row)]) {
                let across = tent(x, probes.middle([column, 0])[0], pitch);
                for (below, light) in below.iter_mut().zip(light) {
                    *below = across.mul_add(light * per_pitch, *below);
                }
            }
            let to_row = |line: usize| probes.middle([0, row])[1] - top - line as i32 * UNIT;
            while line < block.count && to_row(line) > 0 {
                let share = (to_row(line) as f32 - 0.5) * per_pitch;
                for channel in 0..3 {
                    out[line][channel] =
                        (above[channel] - below[channel]).mul_add(share, below[channel]);
                }
                line += 1;
            }
            above = below;
        }
        true
    }

    #[inline(always)]
    fn spread<S: Simd>(&self, simd: S, block: &Block<S>, is_upright: bool, out: &mut Planes<S>) {
        let probes = &self.tracer.faces.probes;
        let (width, height) = probes.view.lattice.pair();
        let (first, last) = (
            probes.middle([0, 0]),
            minus(probes.middle([width as i32 - 1, height as i32 - 1]), [1, 1]),
        );
        let mut points = [Vectors::splat(simd, first); ROWS];
        for (points, surface) in points.iter_mut().zip(&block.rows[..block.count]) {
            let Vectors { x, y } = surface.point.minus(Vectors::splat(simd, probes.corner));
            *points = Vectors { x: x.max(first[0]).min(last[0]), y: y.max(first[1]).min(last[1]) };
        }
        let (points, mut sums) = (&points[..block.count], [[f32x16::splat(simd, 0.0); 4]; ROWS]);
        if is_upright {
            self.spread_upright(simd, points, &mut sums);
        } else {
            for (&points, sum) in points.iter().zip(&mut sums) {
                self.spread_anyhow(simd, points, sum);
            }
        }
        for (out, [red, green, blue, weight]) in out.iter_mut().zip(&sums) {
            let scale = 1.0 / weight.max(0.125);
            *out = [*red * scale, *green * scale, *blue * scale];
        }
    }

    /// The probes along one axis whose tents hold any of a span.
    #[inline(always)]
    fn span(&self, least: i32, most: i32) -> std::ops::Range<i32> {
        let pitch = self.tracer.faces.probes.view.pitch;
        (least - pitch / 2) / pitch..(most - pitch / 2) / pitch + 2
    }

    /// A probe's anchor, its light and its walls, if it has a place to stand.
    #[inline(always)]
    fn probe(&self, [column, row]: Point) -> Option<(Point, Light, &[Wall])> {
        let probes = &self.tracer.faces.probes;
        let index = (row * probes.view.lattice.width as i32 + column) as usize;
        let anchor = plus(
            probes.middle([column, row]),
            probes.spots[usize::from(self.stations[index].anchor?)],
        );
        Some((anchor, self.light[index], self.tracer.walls.of(index)))
    }

    /// For points in rows and columns, where the probes with no wall near can be summed row by row.
    #[inline(always)]
    fn spread_upright<S: Simd>(&self, simd: S, points: &[Vectors<S>], sums: &mut [Sum<S>; ROWS]) {
        let (probes, x) = (&self.tracer.faces.probes, points[0].x);
        let (pitch, top) = (probes.view.pitch, points[0].y.to_array()[0]);
        let columns = self.span(x.to_array()[0], x.to_array()[LANES - 1]);
        for row in self.span(top, top + (points.len() as i32 - 1) * UNIT) {
            let middle = probes.middle([0, row])[1];
            let place =
                |y: i32| ((y - top + UNIT - 1).div_euclid(UNIT).max(0) as usize).min(points.len());
            let reached = place(middle - pitch)..place(middle + pitch);
            let down = |line: usize| {
                pitch as f32 - ((top + line as i32 * UNIT - middle) as f32 + 0.5).abs()
            };
            let mut open = [f32x16::splat(simd, 0.0); 4];
            for column in columns.clone() {
                let Some((anchor, light, walls)) = self.probe([column, row]) else { continue };
                let across = tent(x, probes.middle([column, 0])[0], pitch);
                if walls.is_empty() {
                    add(&mut open, light, across);
                    continue;
                }
                for line in reached.clone() {
                    add(
                        &mut sums[line],
                        light,
                        unless_hidden(simd, walls, points[line], anchor, across * down(line)),
                    );
                }
            }
            for line in reached {
                for (sum, open) in sums[line].iter_mut().zip(open) {
                    *sum = open.mul_add(down(line), *sum);
                }
            }
        }
    }

    #[inline(always)]
    fn spread_anyhow<S: Simd>(&self, simd: S, points: Vectors<S>, sum: &mut Sum<S>) {
        let probes = &self.tracer.faces.probes;
        let [columns, rows] = [points.x.to_array(), points.y.to_array()].map(|lanes| {
            self.span(
                lanes.into_iter().fold(i32::MAX, i32::min),
                lanes.into_iter().fold(0, i32::max),
            )
        });
        for row in rows {
            let down = tent(points.y, probes.middle([0, row])[1], probes.view.pitch);
            if down.simd_gt(0.0).all_false() {
                continue;
            }
            for column in columns.clone() {
                if let Some((anchor, light, walls)) = self.probe([column, row]) {
                    let weight =
                        down * tent(points.x, probes.middle([column, 0])[0], probes.view.pitch);
                    add(sum, light, unless_hidden(simd, walls, points, anchor, weight));
                }
            }
        }
    }

    /// An opaque pixel of the emission map takes no indirect light.
    #[inline(always)]
    fn cover<S: Simd>(&self, simd: S, block: &Block<S>, is_flat: bool, out: &mut Planes<S>) {
        let Some(cover) = &self.tracer.cover else { return };
        for (surface, out) in block.rows[..block.count].iter().zip(out) {
            let is_covered = if is_flat {
                let [x, y] = [surface.screen.x.to_array()[0], surface.screen.y.to_array()[0]]
                    .map(|along| along / UNIT);
                (load(simd, &cover.map.rows.row(y as u32)[x as usize..]) >> 31_u32).simd_eq(1)
            } else {
                let (xs, ys, corner) = (
                    surface.point.x.to_array(),
                    surface.point.y.to_array(),
                    self.tracer.faces.probes.corner,
                );
                let is_opaque = |lane: usize| {
                    cover.opaque(cover.pixel(minus([xs[lane], ys[lane]], corner))).is_some()
                };
                mask32x16::from_bitmask(
                    simd,
                    (0..LANES).fold(0, |bits, lane| bits | u64::from(is_opaque(lane)) << lane),
                )
            };
            for channel in out {
                *channel = is_covered.select(f32x16::splat(simd, 0.0), *channel);
            }
        }
    }
}

/// `weight`, or 0 where a wall stands between a point and the anchor.
#[inline(always)]
fn unless_hidden<S: Simd>(
    simd: S,
    walls: &[Wall],
    points: Vectors<S>,
    anchor: Point,
    mut weight: f32x16<S>,
) -> f32x16<S> {
    for wall in walls {
        let is_inside = is_left(wall.ends, anchor);
        if is_inside || wall.stops_all {
            let was_inside = sides(simd, wall.ends, points, wall.is_wide).1;
            let changes = if is_inside { !was_inside } else { was_inside } & weight.simd_gt(0.0);
            if changes.any_true() {
                let is_hidden =
                    changes & passes_between(simd, wall, points, Vectors::splat(simd, anchor));
                weight = is_hidden.select(f32x16::splat(simd, 0.0), weight);
            }
        }
    }
    weight
}
