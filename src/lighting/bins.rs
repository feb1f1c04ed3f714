//! Cuts the screen into square bins, and lists the lights that reach each, so that a pixel's cost
//! follows the lights near it.

use std::ops::Range;

use super::grid::{Area, Point, Spot, minus};
use super::placed::{Kind, Placed};
use super::view::View;
use crate::size::Size;

/// The side of the smallest bin, in cells or pixels.
pub(crate) const BLOCK: i32 = 16;

/// More than a sample's screen point can be off from its local one, apart from antialiasing.
const SLACK: f64 = 8.0;

/// Bins grow until they hold no more entries than this, or than a few for each light. Listing them
/// takes the host's time, which no GPU shortens.
const ENTRIES: f64 = 24_000.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// The screen point at which the first bin starts.
    pub corner: Point,
    pub side: i32,
    pub count: Size,
}

impl Layout {
    pub fn new(view: &View, lights: &[Placed<'_>]) -> Self {
        let [corner, end] = view.screen;
        let extent = minus(end, corner);
        let entries = |side: i32| {
            let across = |radius: f32, axis: usize| {
                (2.0 * f64::from(radius)).min(extent[axis].into()) / f64::from(side) + 1.0
            };
            lights
                .iter()
                .map(|light| across(light.radius, 0) * across(light.radius, 1))
                .sum::<f64>()
                + 2.0 * across(f32::MAX, 0) * across(f32::MAX, 1)
        };
        let mut side = BLOCK * view.pitch;
        while entries(side) > ENTRIES + 16.0 * lights.len() as f64 {
            side *= 2;
        }
        let [width, height] = extent.map(|along| (along as u32).div_ceil(side as u32));
        Self { corner, side, count: Size { width, height } }
    }

    /// The columns, or the rows, that a span of the screen touches.
    #[inline]
    pub fn span(&self, axis: usize, from: f64, to: f64) -> Range<u32> {
        let (count, per_side) =
            ([self.count.width, self.count.height][axis], 1.0 / f64::from(self.side));
        let bin = |along: f64| (along - f64::from(self.corner[axis])) * per_side;
        (bin(from) as u32).min(count)..((bin(to) + 1.0) as u32).min(count)
    }

    /// The screen points of a bin.
    pub fn area(&self, column: u32, row: u32) -> Area {
        let min = [0, 1].map(|axis| {
            f64::from(self.corner[axis]) + f64::from([column, row][axis]) * f64::from(self.side)
        });
        Area { min, max: min.map(|start| start + f64::from(self.side)) }
    }
}

/// A list for each bin.
#[derive(Debug, Default)]
pub(crate) struct Lists<T> {
    /// Bin `n` has `entries[starts[n]..starts[n + 1]]`.
    pub starts: Vec<u32>,
    pub entries: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Puts each item in a run of bins. A bin's items stay in order.
    pub fn new(bins: usize, runs: &[(Range<u32>, T)]) -> Self {
        let mut starts = vec![0_u32; bins + 2];
        for (run, _) in runs {
            starts[run.start as usize + 2..run.end as usize + 2]
                .iter_mut()
                .for_each(|count| *count += 1);
        }
        for bin in 2..bins + 2 {
            starts[bin] += starts[bin - 1];
        }
        let mut entries = vec![T::default(); starts[bins + 1] as usize];
        for (run, item) in runs {
            for next in &mut starts[run.start as usize + 1..run.end as usize + 1] {
                entries[*next as usize] = *item;
                *next += 1;
            }
        }
        starts.pop();
        Self { starts, entries }
    }

    pub fn of(&self, bin: usize) -> &[T] {
        self.starts
            .get(bin..bin + 2)
            .map_or(&[], |ends| &self.entries[ends[0] as usize..ends[1] as usize])
    }
}

/// The places in `lights` of those that reach each bin, and the screen area that any reaches.
pub(super) fn lights_by_bin(
    layout: &Layout,
    view: &View,
    lights: &[Placed<'_>],
) -> (Lists<u32>, Area) {
    let (mut runs, mut lit) = (Vec::new(), Area::NOWHERE);
    for (place, light) in (0..).zip(lights) {
        let [x, y] = if light.kind == Kind::Sun { [0.0; 2] } else { view.on_screen(light.at) };
        let radius = f64::from(light.radius) * 1.00001 + SLACK;
        lit = lit.union(Area::at([x, y]).grown(radius));
        for row in layout.span(1, y - radius, y + radius) {
            let gap = layout.area(0, row).nearest_to([x, y])[1] - y;
            let half = (radius * radius - gap * gap).max(0.0).sqrt();
            let mut columns = layout.span(0, x - half, x + half);
            if let Some([outer, _]) = light.cone {
                let axis = view
                    .on_screen(light.axis.map(|along| (along * 1e6) as i32))
                    .map(|along| along / 1e6);
                let is_in_beam = |&column: &u32| {
                    meets_cone(layout.area(column, row).moved([-x, -y]).grown(SLACK), axis, outer)
                };
                let first = columns.clone().find(is_in_beam).unwrap_or(columns.end);
                columns =
                    first..(first..columns.end).rfind(is_in_beam).map_or(first, |last| last + 1);
            }
            if !columns.is_empty() {
                runs.push((
                    row * layout.count.width + columns.start
                        ..row * layout.count.width + columns.end,
                    place,
                ));
            }
        }
    }
    (Lists::new(layout.count.area(), &runs), lit)
}

/// False only if no point of `area`, which is relative to a spot, is in its beam.
fn meets_cone(area: Area, axis: Spot, outer: f32) -> bool {
    let length = |[x, y]: Spot| (x * x + y * y).sqrt();
    let (gap, middle) = (
        length(area.nearest_to([0.0; 2])),
        [0, 1].map(|axis| area.min[axis].midpoint(area.max[axis])),
    );
    // The direction cannot turn faster across the area than it does at its nearest point.
    let turn = length(minus(area.max, area.min)) / 2.0 / gap;
    gap == 0.0
        || length(minus(middle.map(|along| along / length(middle)), axis)) - turn
            <= f64::from(outer) + 1e-4
}
