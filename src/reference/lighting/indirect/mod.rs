//! Indirect light, one round for each bounce.

mod cascade;
mod gather;
mod link;
mod trace;

pub(super) use self::gather::Field;
pub(super) use self::trace::Tracer;
use crate::Indirect;
use crate::lighting::faces::Finish;
use crate::lighting::grid::Point;
use crate::lighting::world::World;

/// `direct` gives the light of lamps and suns at a grid point.
pub(super) fn field<'a>(
    tracer: Tracer<'a>,
    world: &mut World<'_>,
    finishes: &[(u32, Finish)],
    indirect: Indirect,
    mut direct: impl FnMut(&mut World<'_>, Point) -> [f64; 3],
) -> Field<'a> {
    let anchors = link::anchors(&tracer, world, finishes);
    let links = link::links(&tracer, &anchors);
    let direct: Vec<_> = anchors
        .iter()
        .map(|probe| {
            probe
                .anchor
                .filter(|_| indirect.bounces > 0 && !probe.walls.is_empty())
                .map_or([0.0; 3], |anchor| direct(world, anchor))
        })
        .collect();
    let sky = indirect.sky.to_linear().map(f64::from);
    let solve = |outside: &[[f64; 3]]| {
        let lit: Vec<_> = links
            .iter()
            .zip(outside)
            .map(|(links, light)| links.map(|link| link.under(*light)))
            .collect();
        cascade::light(tracer.probes, &lit, sky)
    };
    let mut light = solve(&vec![[0.0; 3]; links.len()]);
    for _ in 0..indirect.bounces {
        let outside: Vec<_> = light
            .iter()
            .zip(&direct)
            .map(|(own, direct)| [0, 1, 2].map(|c| own[c] + direct[c]))
            .collect();
        light = solve(&outside);
    }
    Field { tracer, probes: anchors, light }
}
