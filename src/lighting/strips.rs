//! A sun's edges, sorted into strips along its rays.
//!
//! The search goes from the view towards the sun, and stops where walls have closed every way, so
//! a cave costs the same however much of the world lies beyond it.

use std::ops::Range;

use super::edges::{END_SHARE, Edge, Rays};
use super::fan::Lanes;
use super::grid::{Area, Point, UNIT, minus};
use super::placed::Placed;
use super::view::View;
use super::world::World;

/// How far the first step beyond the view goes. Each later one goes twice as far.
const FIRST_STEP: f64 = (384 * UNIT) as f64;

/// More than backends can differ by in a place.
pub(crate) const SLACK: f64 = 16.0;

/// `deepest` is how far any occluder's depth reaches.
pub(super) fn lanes(world: &mut World<'_>, sun: &Placed<'_>, view: &View, deepest: f64) -> Lanes {
    let (rays, [min, max]) = (Rays::of(sun), view.screen);
    let corners = [min, [max[0], min[1]], max, [min[0], max[1]]];
    let shown = Area::around(corners.map(|corner| rays.place(view.local(corner).map(f64::from))))
        .grown(SLACK);
    let (nearest, length) = (shown.min[1], f64::from(sun.shadow_length));
    // Only between these does a wall leave every point behind it in full shadow.
    let screens = shown.max[1] + deepest..nearest + length * f64::from(1.0 - END_SHARE);
    let end = shown.max[1] + length.max(deepest);

    let mut lanes = Lanes::default();
    let (mut near, mut far, mut step) = (nearest, screens.start.min(end), FIRST_STEP);
    // Where rays from the view may still be, across, at `near`.
    let mut open = vec![shown.min[0]..shown.max[0]];
    let mut walls = Vec::new();
    while let (Some(first), Some(last)) = (open.first(), open.last()) {
        let from = Area { min: [first.start, near], max: [last.end, near] };
        let wider = rays.spread * (far - near) + SLACK;
        lanes.edges.gather(
            world,
            view,
            sun,
            rays.area(view, from, [near, far]),
            |edge, matter, _| {
                let [a, b] = [edge.a, edge.b].map(|end| rays.place(end.map(f64::from)));
                let (Area { min, max }, [across, along]) = (Area::around([a, b]), minus(a, b));
                let may_be_left = across > -rays.spread * along.abs() - 1.0;
                let is_open = open
                    .get(open.partition_point(|way| way.end + wider < min[0]))
                    .is_some_and(|way| way.start - wider <= max[0]);
                // What is drawn nearer seems to be where the search has already been.
                let is_kept = (may_be_left || !edge.one_way || matter.depth > 0.0)
                    && (near > 4e6 || (is_open && max[1] >= near && min[1] <= far))
                    && min[1] - shown.max[1] <= rays.reach(matter);
                let is_screen =
                    matter.stops_everything() && (across > 0.0 || !edge.one_way) && near < 4e6;
                if is_kept && is_screen && screens.contains(&min[1]) && screens.contains(&max[1]) {
                    let (start, end) =
                        if across > 0.0 { (edge.b, edge.a) } else { (edge.a, edge.b) };
                    let drift = rays.spread * (max[1] - near).max(near - min[1]) + 1.0;
                    walls.push(Chain { across: min[0]..max[0], ends: [start, end], drift });
                }
                edge.order = max[1] as i32;
                is_kept
            },
        );
        close(&mut open, &mut walls, rays.spread * (far - near));
        if far >= end {
            break;
        }
        (near, far, step) = (far, (far + step).min(end), 2.0 * step);
    }
    lanes.first_glass = lanes.edges.sort() as u32;
    if !lanes.edges.list.is_empty() {
        sort_across(&mut lanes, rays, shown, view.pitch);
    }
    lanes
}

/// Edges end to end, which no ray passes between.
struct Chain {
    across: Range<f64>,
    ends: [Point; 2],
    /// How far across a ray can move on its way to the chain.
    drift: f64,
}

/// Takes what `walls` stop out of the open ways, and then widens those that are left.
fn close(open: &mut Vec<Range<f64>>, walls: &mut Vec<Chain>, wider: f64) {
    walls.sort_unstable_by(|a, b| {
        a.across.start.total_cmp(&b.across.start).then(a.across.end.total_cmp(&b.across.end))
    });
    let (mut chains, mut stopped): (Vec<Chain>, Vec<Range<f64>>) = (Vec::new(), Vec::new());
    let mut finish = |chain: Chain| {
        stopped.push(chain.across.start + chain.drift..chain.across.end - chain.drift)
    };
    for wall in walls.drain(..) {
        chains.extract_if(.., |chain| chain.across.end < wall.across.start).for_each(&mut finish);
        // Among many, a chain is not worth the search.
        let has_room = chains.len() < 64;
        match chains.iter_mut().rev().take(32).find(|chain| chain.ends[1] == wall.ends[0]) {
            Some(chain) => {
                (chain.across.end, chain.ends[1], chain.drift) =
                    (wall.across.end, wall.ends[1], chain.drift.max(wall.drift))
            }
            None if has_room => chains.push(wall),
            None => finish(wall),
        }
    }
    chains.into_iter().for_each(finish);
    stopped.retain(|range| !range.is_empty());
    stopped.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));

    let (mut stopped, mut reached) = (stopped.into_iter().peekable(), f64::NEG_INFINITY);
    let mut left: Vec<Range<f64>> = Vec::new();
    let mut keep = |start: f64, end: f64| match left.last_mut() {
        _ if start > end => {}
        Some(last) if last.end >= start - wider => last.end = end + wider,
        _ => left.push(start - wider..end + wider),
    };
    for way in open.iter() {
        while let Some(range) = stopped.next_if(|range| range.start <= way.end) {
            keep(way.start.max(reached), range.start);
            reached = reached.max(range.end);
        }
        keep(way.start.max(reached), way.end);
    }
    *open = left;
}

fn sort_across(lanes: &mut Lanes, rays: Rays, shown: Area, pitch: i32) {
    let extent = |edge: &Edge| {
        let Area { min, max } =
            Area::around([edge.a, edge.b].map(|end| rays.place(end.map(f64::from))));
        let reach = rays.reach(lanes.edges.matter(edge.matter));
        let wider = rays.spread * (max[1] - shown.min[1]).min(reach).max(0.0) + SLACK;
        let clip = |across: f64| across.clamp(shown.min[0], shown.max[0]) - shown.min[0];
        (clip(min[0] - wider), clip(max[0] + wider), (max[1] - min[1] + reach + 2.0 * SLACK) as f32)
    };
    let extents: Vec<_> = lanes.edges.list.iter().map(extent).collect();
    // Narrower strips would all list the same.
    let mean =
        extents.iter().map(|(start, end, _)| end - start).sum::<f64>() / extents.len() as f64;
    let width = (mean / 4.0).max(f64::from(8 * pitch));
    let count = ((shown.max[0] - shown.min[0]) / width) as usize + 1;
    let ranges: Vec<_> = extents
        .iter()
        .map(|(start, end, _)| (start / width) as u32..(end / width) as u32 + 1)
        .collect();
    let mut spans = vec![0.0_f32; count];
    lanes.fill(count, &ranges, |place, lane| {
        spans[lane] = spans[lane].max(extents[place].2);
        true
    });
    (lanes.start, lanes.density, lanes.spans) = (shown.min[0] as f32, (1.0 / width) as f32, spans);
}
