//! Which occluders a point is inside.

use crate::lighting::grid::Point;
use crate::lighting::solids::Solid;
use crate::lighting::view::{SUBSAMPLES, View};
use crate::lighting::world::World;

/// A point at which shadows are sampled, and the solids that hold it.
pub(crate) struct Sample {
    pub point: Point,
    pub inside: Vec<Solid>,
}

pub(crate) fn samples(
    world: &mut World<'_>,
    view: &View,
    solids: &[(u32, Solid)],
    middle: Point,
    antialias: bool,
) -> Vec<Sample> {
    let offsets: &[Point] = if antialias { &SUBSAMPLES } else { &[[0, 0]] };
    let sample = |offset: &Point| {
        let point = [0, 1].map(|axis| middle[axis] + offset[axis] * view.pitch / 16);
        let holding = solids.iter().filter(|(index, _)| world.contains(*index, view.origin, point));
        Sample { point, inside: holding.map(|(_, solid)| *solid).collect() }
    };
    offsets.iter().map(sample).collect()
}
