//! One quarter's cascade, swept from its far end, so that only the last few columns of each level
//! are kept and the work stays in the cache.
//!
//! A ray is kept as its light less the sky's that it hides, and its opacity; a cone as its light
//! less the sky's. So all is zero beyond the grid.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::gather::Light;
use super::link::{Row, Slot};
use super::planes::{Columns, Entry, Shape};
use crate::cpu::lanes::{Channels, apart};
use crate::lighting::probes::{FAR_EDGE_SHARES, LINKED_LEVELS, Probes, Quarter};

/// Red, green, blue and opacity.
type Ray<S> = [f32x16<S>; 4];

/// The most rays that are chained at the top, and links in a ray.
const LONGEST_CHAIN: usize = 1 << LINKED_LEVELS;

#[derive(Default)]
pub(super) struct Sweep {
    /// Level 0 has the three links on from each probe, of which the outer two are its rays.
    rays: Vec<Columns<4>>,
    cones: Vec<Columns<3>>,
    /// The share of each cone's angle that its first half has. Level `n` starts at 2ⁿ.
    halves: Vec<f32>,
}

#[inline(always)]
fn then<S: Simd>(near: Ray<S>, far: Ray<S>) -> Ray<S> {
    let through = 1.0 - near[3];
    [
        through.mul_add(far[0], near[0]),
        through.mul_add(far[1], near[1]),
        through.mul_add(far[2], near[2]),
        through.mul_add(far[3], near[3]),
    ]
}

#[inline(always)]
fn chain<S: Simd>(simd: S, parts: &[Entry<'_, 4>], v: usize) -> Ray<S> {
    let mut ray = parts[0].load(simd, v);
    for part in &parts[1..] {
        ray = then(ray, part.load(simd, v));
    }
    ray
}

#[inline(always)]
fn add<S: Simd>(sum: &mut Channels<S>, light: &[f32x16<S>], weight: f32x16<S>) {
    for channel in 0..3 {
        sum[channel] = light[channel].mul_add(weight, sum[channel]);
    }
}

impl Sweep {
    /// `outside` has the light at each probe in the round before, if there was one.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        quarter: &Quarter,
        rows: &[Row],
        outside: Option<&[Light]>,
        sky: [f32; 3],
    ) {
        self.reshape(quarter);
        for u in (0..quarter.length).rev() {
            self.read_links(quarter, u, rows, outside, sky);
            let highest = (u + quarter.phase).trailing_zeros().min(quarter.top);
            for level in 1..=highest {
                apart!(simd, self.join(simd, level, u));
            }
            for level in (0..=highest).rev() {
                let (span, is_top) = (1 << level, level == quarter.top);
                match (is_top, level < highest) {
                    (true, _) => apart!(
                        simd,
                        self.top(simd, level, u, (quarter.length - u + span - 1) / span)
                    ),
                    (_, true) => apart!(simd, self.narrow::<S, true>(simd, level, u)),
                    (_, false) => apart!(simd, self.narrow::<S, false>(simd, level, u)),
                }
            }
        }
    }

    fn reshape(&mut self, &Quarter { length, rows, top, .. }: &Quarter) {
        self.rays.resize_with(top as usize + 1, Columns::default);
        self.cones.resize_with(top as usize + 1, Columns::default);
        for (level, (rays, cones)) in (0..).zip(self.rays.iter_mut().zip(&mut self.cones)) {
            let shape = Shape { level, kept: 2, entries: 1 << level, length, rows };
            let kept = if level == 0 || level == top { LONGEST_CHAIN } else { 2 };
            rays.reshape(Shape { kept, entries: shape.entries.max(2) + 1, ..shape });
            // The result is kept whole.
            cones.reshape(if level == 0 {
                Shape { kept: (length as usize).next_power_of_two(), ..shape }
            } else {
                shape
            });
        }
        for place in self.halves.len()..2 << top {
            let span = 1 << place.max(1).ilog2();
            let angle = |half: usize| {
                libm::atan((2 * (place.max(1) - span) + half) as f64 / span as f64 - 1.0)
            };
            self.halves.push(((angle(1) - angle(0)) / (angle(2) - angle(0))) as f32);
        }
    }

    fn read_links(
        &mut self,
        quarter: &Quarter,
        u: i32,
        rows: &[Row],
        outside: Option<&[Light]>,
        sky: [f32; 3],
    ) {
        let (stride, ways) = (
            Shape { rows: quarter.rows, ..Shape::default() }.stride(),
            [-1, 0, 1].map(|rise| quarter.way(rise)),
        );
        let planes = &mut self.rays[0].planes_mut(u, 0)[..12 * stride];
        planes.fill(0.0);
        let ([mut x, mut y], [next_x, next_y]) = (quarter.probe(u, 0), quarter.probe(u, 1));
        let step = [next_x - x, next_y - y];
        for v in 0..quarter.rows as usize {
            let row = &rows[y as usize];
            let mut put = |rise: usize, light: [f32; 3], opacity: f32| {
                for channel in 0..3 {
                    planes[(4 * rise + channel) * stride + v] =
                        light[channel] - opacity * sky[channel];
                }
                planes[(4 * rise + 3) * stride + v] = opacity;
            };
            match row.slots[x as usize] {
                Slot::Open => {}
                Slot::Buried => (0..3).for_each(|rise| put(rise, [0.0; 3], 1.0)),
                Slot::Linked(place) => {
                    let links = &row.links[usize::from(place)];
                    let light = outside.map_or([0.0; 3], |all| {
                        let own = all[y as usize * row.slots.len() + x as usize];
                        [0, 1, 2].map(|channel| own[channel] + links.direct[channel])
                    });
                    for (rise, way) in ways.into_iter().enumerate() {
                        let seen = [0, 1, 2].map(|channel| {
                            links.emission[channel][way]
                                + links.color[channel][way] * light[channel]
                        });
                        put(rise, seen, 1.0 - links.through[way]);
                    }
                }
            }
            (x, y) = (x + step[0], y + step[1]);
        }
    }

    /// Makes a column's rays from links, or from the rays of the level below.
    #[inline(always)]
    fn join<S: Simd>(&mut self, simd: S, level: u32, u: i32) {
        let (lower, own) = self.rays.split_at_mut(level as usize);
        let (links, below, span, half) =
            (&lower[0], &lower[level as usize - 1], 1_i32 << level, 1 << (level - 1));
        for k in 0..=span {
            if level <= LINKED_LEVELS {
                let rise = 2 * k - span;
                let row =
                    |step: i32| rise.signum() * ((rise.abs() * step + (span - 1) / 2) >> level);
                let mut parts = [links.entry(u, 0, 0); LONGEST_CHAIN];
                for step in 0..span {
                    parts[step as usize] =
                        links.entry(u + step, 1 + row(step + 1) - row(step), row(step));
                }
                own[0].fill(
                    simd,
                    u,
                    k,
                    #[inline(always)]
                    |v| chain(simd, &parts[..span as usize], v),
                );
                continue;
            }
            let (a, b) = (k / 2, k - k / 2);
            let one = [below.entry(u, a, 0), below.entry(u + half, b, 2 * a - half)];
            if a == b {
                own[0].fill(
                    simd,
                    u,
                    k,
                    #[inline(always)]
                    |v| chain(simd, &one, v),
                );
                continue;
            }
            let other = [below.entry(u, b, 0), below.entry(u + half, a, 2 * b - half)];
            own[0].fill(
                simd,
                u,
                k,
                #[inline(always)]
                |v| {
                    let (mut one, other) = (chain(simd, &one, v), chain(simd, &other, v));
                    for (one, other) in one.iter_mut().zip(other) {
                        *one = (*one + other) * 0.5;
                    }
                    one
                },
            );
        }
    }

    /// The weights of a cone's two halves, along each of its two edges.
    #[inline(always)]
    fn weights(halves: &[f32], level: u32, cone: i32) -> [[f32; 2]; 2] {
        let (first, far) = (
            halves[(1 << level) + cone as usize],
            FAR_EDGE_SHARES.get(level as usize).copied().unwrap_or(0.0),
        );
        [[first * (1.0 - far), (1.0 - first) * far], [first * far, (1.0 - first) * (1.0 - far)]]
    }

    #[inline(always)]
    fn top<S: Simd>(&mut self, simd: S, level: u32, u: i32, steps: i32) {
        let (span, rays) = (1 << level, &self.rays[level as usize]);
        for cone in 0..span {
            let (weights, mut edges) = (
                Self::weights(&self.halves, level, cone),
                [[rays.entry(u, 0, 0); LONGEST_CHAIN]; 2],
            );
            for (k, parts) in (cone..).zip(&mut edges) {
                for step in 0..steps {
                    parts[step as usize] = rays.entry(u + step * span, k, step * (2 * k - span));
                }
            }
            self.cones[level as usize].fill(
                simd,
                u,
                cone,
                #[inline(always)]
                |v| {
                    let mut sum = [f32x16::splat(simd, 0.0); 3];
                    for (parts, [first, second]) in edges.iter().zip(weights) {
                        add(
                            &mut sum,
                            &chain(simd, &parts[..steps as usize], v),
                            f32x16::splat(simd, first + second),
                        );
                    }
                    sum
                },
            );
        }
    }

    /// Makes a column's cones from those of the level above, which has this column too if `SHARED`.
    #[inline(always)]
    fn narrow<S: Simd, const SHARED: bool>(&mut self, simd: S, level: u32, u: i32) {
        let (own, upper) = self.cones.split_at_mut(level as usize + 1);
        let (span, rays, above) = (1 << level, &self.rays[level as usize], &upper[0]);
        let (steps, scale, spacing) =
            (1 + i32::from(SHARED), if SHARED { 0.5 } else { 1.0 }, 1 + i32::from(level == 0));
        let has_far_edges = (level as usize) < FAR_EDGE_SHARES.len();
        for cone in 0..span {
            let weights = Self::weights(&self.halves, level, cone);
            let edge = |edge: i32| {
                let (k, rise) = (cone + edge, 2 * (cone + edge) - span);
                let (end, first) = (u + steps * span, 2 * cone);
                (
                    [rays.entry(u, spacing * k, 0), rays.entry(u + span, spacing * k, rise)],
                    [
                        above.entry(end, first + edge, steps * rise),
                        above.entry(end, first + 1 - edge, steps * rise),
                    ],
                )
            };
            let edges = [edge(0), edge(1)];
            let here = [above.entry(u, 2 * cone, 0), above.entry(u, 2 * cone + 1, 0)];
            own[level as usize].fill(
                simd,
                u,
                cone,
                #[inline(always)]
                |v| {
                    let mut sum = [f32x16::splat(simd, 0.0); 3];
                    for (edge, (parts, [near, far])) in edges.iter().enumerate() {
                        let (ray, weights_on_edge) =
                            (chain(simd, &parts[..steps as usize], v), weights[edge]);
                        let through = (1.0 - ray[3]) * scale;
                        add(
                            &mut sum,
                            &ray,
                            f32x16::splat(simd, (weights_on_edge[0] + weights_on_edge[1]) * scale),
                        );
                        add(&mut sum, &near.load(simd, v), through * weights_on_edge[edge]);
                        if has_far_edges {
                            add(&mut sum, &far.load(simd, v), through * weights_on_edge[1 - edge]);
                        }
                        if SHARED {
                            add(
                                &mut sum,
                                &here[edge].load(simd, v),
                                f32x16::splat(simd, (weights[0][edge] + weights[1][edge]) * scale),
                            );
                        }
                    }
                    sum
                },
            );
        }
    }
}

/// The mean of the four quarters, for the rows of probes from `top` on. The spare lane is 1.
pub(super) fn mean(
    sweeps: &[Sweep; 4],
    probes: &Probes,
    sky: [f32; 3],
    top: usize,
    sums: &mut [Light],
) {
    let (width, height) = (probes.view.lattice.width as usize, probes.view.lattice.height as usize);
    let column = |turns: usize, u: usize| {
        let entry = sweeps[turns].cones[0].entry(u as i32, 0, 0);
        [entry.plane(0), entry.plane(1), entry.plane(2)]
    };
    for (y, sums) in (top..).zip(sums.chunks_mut(width)) {
        let (down, up) = (column(1, y), column(3, height - 1 - y));
        for (x, sum) in sums.iter_mut().enumerate() {
            let both = |channel: usize| down[channel][width - 1 - x] + up[channel][x];
            *sum = [both(0), both(1), both(2), 1.0];
        }
    }
    let count = sums.len() / width;
    for x in 0..width {
        let (right, left) = (column(0, x), column(2, width - 1 - x));
        for row in 0..count {
            let (y, sum) = (top + row, &mut sums[row * width + x]);
            for channel in 0..3 {
                let all = sum[channel] + right[channel][y] + left[channel][height - 1 - y];
                sum[channel] = (sky[channel] + all / 4.0).max(0.0);
            }
        }
    }
}
