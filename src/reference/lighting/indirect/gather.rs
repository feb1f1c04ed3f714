//! The indirect light at a point: that of the four probes round it, less those behind a wall.

use super::link::Probe;
use super::trace::{Tracer, first_wall};
use crate::lighting::grid::{Point, minus, plus};

pub struct Field<'a> {
    pub(super) tracer: Tracer<'a>,
    pub(super) probes: Vec<Probe>,
    pub(super) light: Vec<[f64; 3]>,
}

impl Field<'_> {
    /// `local` is a point of the target's view.
    pub fn at(&self, local: Point) -> [f64; 3] {
        let (grid, point) = (self.tracer.probes, minus(local, self.tracer.probes.corner));
        if self.tracer.is_covered(point) {
            return [0.0; 3];
        }
        let (pitch, (width, height)) = (grid.view.pitch, grid.view.lattice.pair());
        // A tall sprite's feet can be off the grid.
        let (first, last) =
            (grid.middle([0, 0]), grid.middle([width as i32 - 1, height as i32 - 1]));
        let point = [0, 1].map(|axis| point[axis].clamp(first[axis], last[axis] - 1));
        let past = minus(point, first);
        let (mut sum, mut weights) = ([0.0; 3], 0.0);
        for corner in [[0, 0], [1, 0], [0, 1], [1, 1]] {
            let Some(index) = grid.index(plus(past.map(|along| along / pitch), corner)) else {
                continue;
            };
            let probe = &self.probes[index];
            if probe.anchor.is_some_and(|anchor| first_wall(&probe.walls, point, anchor).is_none())
            {
                // The half keeps every weight above 0.
                let share = |axis: usize| (f64::from(past[axis] % pitch) + 0.5) / f64::from(pitch);
                let [across, down] = [0, 1]
                    .map(|axis| if corner[axis] == 1 { share(axis) } else { 1.0 - share(axis) });
                sum = [0, 1, 2].map(|c| sum[c] + across * down * self.light[index][c]);
                weights += across * down;
            }
        }
        sum.map(|channel| if weights > 0.0 { channel / weights } else { 0.0 })
    }
}
