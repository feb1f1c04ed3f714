//! Holographic radiance cascades (Freeman, Sannikov and Margel, 2025): from the links, the mean of
//! what each probe sees.
//!
//! At level n, with s = 2ⁿ, every sth column has s + 1 rays, and the s cones between them. Ray k
//! runs s columns on and 2k - s rows across. Rays are joined upwards, and cones summed downwards.

use crate::lighting::grid::plus;
use crate::lighting::probes::{FAR_EDGE_SHARES, LINKED_LEVELS, Probes, Quarter, WAYS};

/// A stretch of a ray.
#[derive(Clone, Copy, Default)]
pub(super) struct Interval {
    pub light: [f64; 3],
    pub through: f64,
}

impl Interval {
    const EMPTY: Self = Self { light: [0.0; 3], through: 1.0 };

    fn before(self, light: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|c| self.light[c] + self.through * light[c])
    }

    fn then(self, next: Self) -> Self {
        Self { light: self.before(next.light), through: self.through * next.through }
    }
}

fn mean(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|c| a[c].midpoint(b[c]))
}

/// The rays or the cones of one level, by `u`, then by their number, then by `v`.
struct Level<T>(Vec<Vec<Vec<T>>>);

impl<T: Copy> Level<T> {
    fn new(quarter: &Quarter, span: i32, count: i32, value: impl Fn(i32, i32, i32) -> T) -> Self {
        let column = |u: i32| {
            let count = if (u + quarter.phase) % span == 0 { count } else { 0 };
            (0..count).map(|k| (0..quarter.rows).map(|v| value(u, v, k)).collect()).collect()
        };
        Self((0..quarter.length).map(column).collect())
    }

    /// `None` outside the grid.
    fn get(&self, u: i32, v: i32, number: i32) -> Option<T> {
        self.0.get(u as usize)?[number as usize].get(v as usize).copied()
    }
}

pub(super) fn light(probes: &Probes, links: &[[Interval; 8]], sky: [f64; 3]) -> Vec<[f64; 3]> {
    let mut sums = vec![[0.0; 3]; links.len()];
    for quarter in &probes.quarters {
        let link = |u: i32, v: i32, rise: i32| {
            probes
                .index(quarter.probe(u, v))
                .map_or(Interval::EMPTY, |index| links[index][quarter.way(rise)])
        };
        let cones = cones(quarter, &rays(quarter, link), sky);
        for (u, v) in (0..quarter.length).flat_map(|u| (0..quarter.rows).map(move |v| (u, v))) {
            if let Some((index, cone)) = probes.index(quarter.probe(u, v)).zip(cones.get(u, v, 0)) {
                sums[index] = [0, 1, 2].map(|c| sums[index][c] + cone[c] / 4.0);
            }
        }
    }
    blurred(probes, links, &sums)
}

fn rays(quarter: &Quarter, link: impl Fn(i32, i32, i32) -> Interval) -> Vec<Level<Interval>> {
    let mut levels: Vec<Level<Interval>> = Vec::new();
    for level in 0..=quarter.top {
        let (span, half) = (1_i32 << level, (1 << level) / 2);
        let linked = |u: i32, v: i32, k: i32| {
            let rise = 2 * k - span;
            let row = |step: i32| rise.signum() * ((rise.abs() * step + (span - 1) / 2) / span);
            let links =
                (0..span).map(|step| link(u + step, v + row(step), row(step + 1) - row(step)));
            links.fold(Interval::EMPTY, Interval::then)
        };
        let merged = |u: i32, v: i32, k: i32| {
            let below =
                |u, v, k| levels[level as usize - 1].get(u, v, k).unwrap_or(Interval::EMPTY);
            let bent = |first: i32, second: i32| {
                below(u, v, first).then(below(u + half, v + 2 * first - half, second))
            };
            let (one, other) = (bent(k / 2, k - k / 2), bent(k - k / 2, k / 2));
            Interval {
                light: mean(one.light, other.light),
                through: one.through.midpoint(other.through),
            }
        };
        let rays = match level <= LINKED_LEVELS {
            true => Level::new(quarter, span, span + 1, linked),
            false => Level::new(quarter, span, span + 1, merged),
        };
        levels.push(rays);
    }
    levels
}

/// Those of level 0. Each holds the mean of the light in it.
fn cones(quarter: &Quarter, rays: &[Level<Interval>], sky: [f64; 3]) -> Level<[f64; 3]> {
    let mut above = Level(Vec::new());
    for (level, rays) in rays.iter().enumerate().rev() {
        let (span, is_top) = (1 << level, level as u32 == quarter.top);
        let far_share = f64::from(FAR_EDGE_SHARES.get(level).copied().unwrap_or(0.0));
        let angle = |half: i32| (f64::from(half - span) / f64::from(span)).atan();
        let cone = |u: i32, v: i32, i: i32| {
            let is_shared = !is_top && (u + quarter.phase) % (2 * span) == 0;
            let steps = if is_top {
                (quarter.length - u + span - 1) / span
            } else {
                1 + i32::from(is_shared)
            };
            let mut sum = [0.0; 3];
            for (half, k) in [(2 * i, i), (2 * i, i + 1), (2 * i + 1, i), (2 * i + 1, i + 1)] {
                let at = |step: i32| (u + step * span, v + step * (2 * k - span));
                let beyond = |(u, v)| above.get(u, v, half).unwrap_or(sky);
                let ray =
                    (0..steps).map(at).map(|(u, v)| rays.get(u, v, k).unwrap_or(Interval::EMPTY));
                let mut light = ray.fold(Interval::EMPTY, Interval::then).before(beyond(at(steps)));
                if is_shared {
                    light = mean(light, beyond(at(0)));
                }
                let weight = (angle(half + 1) - angle(half)) / (angle(2 * i + 2) - angle(2 * i))
                    * if half - i == k { 1.0 - far_share } else { far_share };
                sum = [0, 1, 2].map(|c| sum[c] + weight * light[c]);
            }
            sum
        };
        above = Level::new(quarter, span, span, cone);
    }
    above
}

/// Odd and even rows see by different rays, which would show as a checkerboard.
fn blurred(probes: &Probes, links: &[[Interval; 8]], light: &[[f64; 3]]) -> Vec<[f64; 3]> {
    let width = probes.view.lattice.width as usize;
    let blur = |index: usize| {
        let (mut sum, mut weights) = (light[index].map(|channel| 4.0 * channel), 4.0);
        for (number, way) in WAYS.into_iter().enumerate() {
            if let Some(other) =
                probes.index(plus([index % width, index / width].map(|along| along as i32), way))
            {
                let weight = links[index][number].through * [2.0, 1.0][number % 2];
                (sum, weights) =
                    ([0, 1, 2].map(|c| sum[c] + weight * light[other][c]), weights + weight);
            }
        }
        sum.map(|channel| channel / weights)
    };
    (0..light.len()).map(blur).collect()
}
