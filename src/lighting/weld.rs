//! Makes a piece of an occluder fit its neighbours.
//!
//! Snapping can open a slit where two occluders touch. Those that are one body are welded: they
//! get the same corners along their seam, and the walls inside the body are marked. Between others,
//! a short wall seals the slit.

use super::grid::{Area, Spot, TOUCHING, gap_squared, minus, snap, spot_cross, spot_dot, touches};
use super::occluder::Occluder;
use super::places::{Places, Posed, SLACK};

/// An edge on the grid. Its occluder's inside is where `cross(b - a, p - a)` is positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wall {
    pub ends: [Spot; 2],
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Outer,
    /// It closes its occluder's outline, but lies inside the body, and casts nothing.
    Inner,
    /// It is no part of the outline.
    Seal,
}

pub(super) fn walls_of(
    occluders: &[Occluder],
    places: &Places,
    scale: f64,
    own: u32,
    piece: u32,
) -> Vec<Wall> {
    let posed = Posed::new(&occluders[own as usize], scale);
    let mut plain = Vec::new();
    posed.edges_of(piece, Area::EVERYWHERE, &mut |ends| {
        plain.push(Wall { ends, role: Role::Outer })
    });
    if plain.is_empty() {
        return plain;
    }
    let area = Area::around(plain.iter().flat_map(|wall| wall.ends)).grown(SLACK);
    let (mut body, mut strangers) = (Body::default(), Vec::new());
    for other in places.neighbours(own, area) {
        let other = Posed::new(&occluders[other as usize], scale);
        if other.occluder.merges_with(posed.occluder) {
            other.edges(area, |ends| body.edges.push(ends));
            body.others.push(other);
        } else if other.occluder.tint.is_none() {
            other.edges(area, |ends| strangers.push(ends));
        }
    }
    // A closed outline cannot leak through itself, but a line can end on itself.
    if !posed.occluder.has_inside() {
        posed.edges(area, |ends| strangers.push(ends));
    }
    let mut walls = match body.others.is_empty() {
        true => plain,
        false => body.welded(&plain),
    };
    if posed.occluder.tint.is_none() && !strangers.is_empty() {
        walls.extend(seals(&walls, &strangers, !posed.occluder.has_inside()));
    }
    walls
}

/// The neighbours that are one body with a piece, and their edges near it.
#[derive(Default)]
struct Body<'a> {
    others: Vec<Posed<'a>>,
    edges: Vec<[Spot; 2]>,
}

impl Body<'_> {
    fn welded(&self, plain: &[Wall]) -> Vec<Wall> {
        let (mut walls, mut near, mut stops) = (Vec::new(), Vec::<[Spot; 2]>::new(), Vec::new());
        for &Wall { ends, .. } in plain {
            let area = Area::around(ends).grown(SLACK);
            near.clear();
            near.extend(self.edges.iter().filter(|&&other| Area::around(other).overlaps(area)));
            // Of corners that touch, all go to the same one.
            let weld = |corner: Spot| {
                let is_close = |other: &Spot| {
                    spot_dot(minus(*other, corner), minus(*other, corner)) <= TOUCHING * TOUCHING
                };
                let corners = near.iter().flatten().chain(&ends).copied().filter(is_close);
                corners.fold(corner, |least, other| if other < least { other } else { least })
            };
            let ([a, b], along) = (ends.map(weld), minus(ends[1], ends[0]));
            stops.clear();
            for &other in &near {
                stops.extend(other.into_iter().filter(|&corner| touches(ends, corner)).map(weld));
                stops.extend(crossing(ends, other));
            }
            let way = |stop: &Spot| spot_dot(minus(*stop, a), along);
            stops.retain(|stop| way(stop) > 0.0 && way(stop) < way(&b));
            stops.sort_by(|p, q| {
                way(p)
                    .total_cmp(&way(q))
                    .then(p.partial_cmp(q).unwrap_or(std::cmp::Ordering::Equal))
            });
            stops.push(b);
            // These keep the outline closed even if the next piece has welded differently.
            let bridges = [[ends[0], a], [b, ends[1]]].into_iter().filter(|[from, to]| from != to);
            walls.extend(bridges.map(|ends| Wall { ends, role: Role::Inner }));
            let mut last = a;
            for &stop in &stops {
                let ends = [std::mem::replace(&mut last, stop), stop];
                if ends[0] != ends[1] {
                    walls.push(Wall { ends, role: self.role_of(ends, along, &near) });
                }
            }
        }
        walls
    }

    /// For a part of an edge that runs `along`, which no neighbour's edge crosses.
    fn role_of(&self, [a, b]: [Spot; 2], along: Spot, near: &[[Spot; 2]]) -> Role {
        let mut is_flush = false;
        for &other in near.iter().filter(|&&other| touches(other, a) && touches(other, b)) {
            let way = minus(other[1], other[0]);
            let agreement = spot_dot(way, along);
            if agreement.abs() > spot_cross(way, along).abs() {
                if agreement < 0.0 {
                    return Role::Inner;
                }
                is_flush = true;
            }
        }
        let middle = [a[0].midpoint(b[0]), a[1].midpoint(b[1])];
        let is_covered = |other: &Posed<'_>| {
            let mut is_beside = false;
            if is_flush {
                other.edges(Area::at(middle).grown(TOUCHING), |edge| {
                    is_beside |= touches(edge, middle)
                });
            }
            !is_beside && other.contains(middle)
        };
        if self.others.iter().any(is_covered) { Role::Inner } else { Role::Outer }
    }
}

/// Where two edges cross, unless a corner of one touches the other. Both get the same answer.
fn crossing(first: [Spot; 2], second: [Spot; 2]) -> Option<Spot> {
    let [edge, other] = if first < second { [first, second] } else { [second, first] };
    let sides =
        |[a, b]: [Spot; 2], of: [Spot; 2]| of.map(|end| spot_cross(minus(b, a), minus(end, a)));
    let ([from, to], [left, right]) = (sides(other, edge), sides(edge, other));
    let is_clear = |of: [Spot; 2], to: [Spot; 2]| !of.iter().any(|&corner| touches(to, corner));
    (from * to < 0.0 && left * right < 0.0 && is_clear(edge, other) && is_clear(other, edge)).then(
        || {
            snap(
                [0, 1].map(|axis| {
                    edge[0][axis] + (edge[1][axis] - edge[0][axis]) * from / (from - to)
                }),
            )
        },
    )
}

/// A wall from each corner that all but touches one of `others`, to close the gap.
fn seals(walls: &[Wall], others: &[[Spot; 2]], may_be_own: bool) -> Vec<Wall> {
    let mut seals = Vec::new();
    let areas: Vec<_> = others.iter().map(|&other| Area::around(other).grown(TOUCHING)).collect();
    for wall in walls.iter().filter(|wall| wall.role == Role::Outer) {
        let is_joined =
            |other: &[Spot; 2]| may_be_own && other.iter().any(|end| wall.ends.contains(end));
        for corner in wall.ends {
            let near =
                others.iter().zip(&areas).filter(|(_, area)| area.overlaps(Area::at(corner)));
            seals.extend(
                near.filter(|(other, _)| !is_joined(other))
                    .filter_map(|(&other, _)| seal(corner, other)),
            );
        }
    }
    seals.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    seals.dedup();
    seals.into_iter().map(|ends| Wall { ends, role: Role::Seal }).collect()
}

fn seal(corner: Spot, other: [Spot; 2]) -> Option<[Spot; 2]> {
    let gap = gap_squared(other, corner);
    if gap == 0.0 || gap > TOUCHING * TOUCHING {
        return None;
    }
    let near_end =
        other.into_iter().find(|&end| spot_dot(minus(end, corner), minus(end, corner)) <= 16.0);
    let along = minus(other[1], other[0]);
    let across = 3.0 * spot_cross(along, minus(corner, other[0])).signum();
    let past = match along[0].abs() >= along[1].abs() {
        true => [corner[0], corner[1] - across * along[0].signum()],
        false => [corner[0] + across * along[1].signum(), corner[1]],
    };
    Some([corner, near_end.unwrap_or(past)])
}

/// Whether two occluders touch or overlap within `area`.
pub(super) fn meet(first: &Posed<'_>, second: &Posed<'_>, area: Area) -> bool {
    let [mut ours, mut theirs] = [Vec::new(), Vec::new()];
    first.edges(area, |ends| ours.push(ends));
    second.edges(area, |ends| theirs.push(ends));
    let rests_on =
        |edge: [Spot; 2], other: [Spot; 2]| edge.iter().any(|&corner| touches(other, corner));
    let is_met = |&edge: &[Spot; 2]| {
        let area = Area::around(edge).grown(TOUCHING);
        let mut near = theirs.iter().filter(|&&other| Area::around(other).overlaps(area));
        second.contains(edge[0])
            || near.any(|&other| {
                rests_on(edge, other) || rests_on(other, edge) || crossing(edge, other).is_some()
            })
    };
    ours.iter().any(is_met) || theirs.iter().any(|edge| first.contains(edge[0]))
}
