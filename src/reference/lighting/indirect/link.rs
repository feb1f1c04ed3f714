//! Where each probe stands, and what lies between it and its neighbours.

use super::cascade::Interval;
use super::trace::{Hit, Tracer, Wall, is_on_a_wall};
use crate::lighting::faces::Finish;
use crate::lighting::grid::{Point, plus};
use crate::lighting::probes::{PASSING_WEIGHT, WAYS};
use crate::lighting::world::World;

pub(super) struct Probe {
    middle: Point,
    /// The spot that stands for it: in the open if any is, or else in a lit body.
    pub(super) anchor: Option<Point>,
    /// The share of light that gets one cell further.
    clearness: f64,
    pub(super) walls: Vec<Wall>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    own: Interval,
    /// The share of the light at the probe that comes back along it.
    color: [f64; 3],
}

impl Link {
    pub fn under(self, light: [f64; 3]) -> Interval {
        Interval {
            light: [0, 1, 2].map(|c| self.own.light[c] + self.color[c] * light[c]),
            ..self.own
        }
    }
}

pub(super) fn anchors(
    tracer: &Tracer<'_>,
    world: &mut World<'_>,
    finishes: &[(u32, Finish)],
) -> Vec<Probe> {
    let (probes, (width, height)) = (tracer.probes, tracer.probes.view.lattice.pair());
    let all = (0..height as i32).flat_map(|row| (0..width as i32).map(move |column| [column, row]));
    all.map(|probe| {
        let middle = probes.middle(probe);
        let (walls, mut clearness) = (tracer.walls_near(middle), 1.0_f32);
        let (mut open, mut inside) = (None, None);
        for spot in probes.spots.map(|spot| plus(middle, spot)) {
            let holders: Vec<_> = finishes
                .iter()
                .filter(|(index, _)| world.contains(*index, probes.view.origin, spot))
                .map(|(_, finish)| finish)
                .collect();
            clearness = holders.iter().fold(clearness, |least, finish| least.min(finish.clearness));
            // A lamp on either side of a wall lights a point that is exactly on it.
            if holders.iter().all(|finish| finish.is_lit)
                && !tracer.is_covered(spot)
                && !is_on_a_wall(&walls, spot)
            {
                if holders.is_empty() { &mut open } else { &mut inside }.get_or_insert(spot);
            }
        }
        Probe {
            middle,
            anchor: open.or(inside),
            clearness: if open.is_some() { 1.0 } else { clearness.into() },
            walls,
        }
    })
    .collect()
}

pub(super) fn links(tracer: &Tracer<'_>, probes: &[Probe]) -> Vec<[Link; 8]> {
    probes.iter().map(|probe| WAYS.map(|way| link(tracer, probes, probe, way))).collect()
}

/// Each ray runs from the anchor to a spot, on to the same spot of the neighbour, and to its anchor.
fn link(tracer: &Tracer<'_>, probes: &[Probe], probe: &Probe, way: Point) -> Link {
    let Some(anchor) = probe.anchor else { return Link::default() };
    let (pitch, trace) =
        (tracer.probes.view.pitch, |from, to| tracer.trace(&probe.walls, from, to));
    let neighbour = tracer
        .probes
        .index(plus(probe.middle.map(|along| along / pitch), way))
        .map(|index| &probes[index]);
    let (mut link, mut weights) = (Link::default(), 0.0);
    for from in tracer.probes.spots.map(|spot| plus(probe.middle, spot)) {
        if trace(anchor, from).is_some() {
            continue;
        }
        let to = plus(from, way.map(|along| along * pitch));
        let home = || match *neighbour? {
            Probe { anchor: Some(anchor), .. } => trace(to, anchor),
            // The spot is exactly on the wall that buries it.
            Probe { middle, .. } => trace(to, middle).or(Some(Hit::default())),
        };
        match trace(from, to).or_else(home) {
            Some(Hit { emission, color }) => {
                weights += 1.0;
                for c in 0..3 {
                    link.own.light[c] += f64::from(emission[c]);
                    link.color[c] += f64::from(color[c]);
                }
            }
            None => {
                weights += f64::from(PASSING_WEIGHT);
                link.own.through += f64::from(PASSING_WEIGHT);
            }
        }
    }
    let scale = probe.clearness.powf(f64::from(way[0]).hypot(way[1].into())) / weights;
    Link {
        own: Interval {
            light: link.own.light.map(|sum| sum * scale),
            through: link.own.through * scale,
        },
        color: link.color.map(|sum| sum * scale),
    }
}
