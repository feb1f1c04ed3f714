//! Picks the edges of a light's lanes that can shade one block.

use std::ops::RangeInclusive;

use super::vectors::NARROW;
use crate::lighting::edges::{END_SHARE, Edge, Matter, Rays};
use crate::lighting::fan::{Lanes, side_of_body, turn_since, turns_of};
use crate::lighting::grid::{Area, Point, Spot, cross, minus};
use crate::lighting::placed::{Kind, Placed};

pub(super) struct Candidate<'a> {
    pub a: Point,
    pub b: Point,
    pub one_way: bool,
    /// The side of the edge that the light is on.
    pub light_side: i32,
    /// `None` if it simply stops every ray of the block that meets it.
    pub matter: Option<&'a Matter>,
}

#[derive(Default)]
pub(super) struct Candidates<'a> {
    pub list: Vec<Candidate<'a>>,
    /// Whether some product of coordinates may need more than 32 bits.
    pub is_wide: bool,
    /// A bit for each of the light's edges, all clear between uses.
    marks: Vec<u64>,
}

impl<'a> Candidates<'a> {
    /// For the local points in `area`. False if one edge puts them all in full shadow.
    pub fn pick(
        &mut self,
        light: &Placed<'_>,
        lanes: &'a Lanes,
        area: Area,
        has_depth: bool,
    ) -> bool {
        self.list.clear();
        let edges = &lanes.edges.list;
        self.marks.resize(self.marks.len().max(edges.len() / 64 + 1), 0);
        let beam = if light.kind == Kind::Sun {
            Beam::of_sun(light, area)
        } else {
            Beam::of_lamp(light, area)
        };
        let (mut first, mut last) = (usize::MAX, 0);
        for lane in beam.lanes(lanes).into_iter().flatten().flatten() {
            let (entries, orders) = (lanes.of(lane), beam.orders(lanes, lane));
            let (opaque, glass) =
                entries.split_at(entries.partition_point(|&place| place < lanes.first_glass));
            let order = |place: &u32| f64::from(edges[*place as usize].order);
            let ahead = &opaque[opaque.partition_point(|place| order(place) < *orders.start())..];
            for &place in
                ahead.iter().take_while(|place| order(place) <= *orders.end()).chain(glass)
            {
                let word = place as usize / 64;
                self.marks[word] |= 1 << (place % 64);
                (first, last) = (first.min(word), last.max(word));
            }
        }
        let (mut is_open, mut longest) = (
            true,
            beam.area
                .min
                .iter()
                .chain(&beam.area.max)
                .fold(0.0, |most, along| along.abs().max(most)),
        );
        for word in first..=last {
            let mut bits = std::mem::take(&mut self.marks[word]);
            while bits != 0 && is_open {
                let edge = &edges[word * 64 + bits.trailing_zeros() as usize];
                bits &= bits - 1;
                let matter = lanes.edges.matter(edge.matter);
                let is_simple = matter.stops_everything() && !(has_depth && matter.depth > 0.0);
                if let Some(meeting) = beam.meet(edge, matter) {
                    let is_plain = is_simple && meeting.is_within_reach;
                    is_open = !(is_plain && meeting.covers_all);
                    let light_side = if light.kind == Kind::Sun {
                        cross(minus(edge.b, edge.a), light.at)
                    } else {
                        cross(edge.a, edge.b)
                    };
                    let Edge { a, b, one_way, .. } = *edge;
                    longest = [a, b]
                        .as_flattened()
                        .iter()
                        .fold(longest, |most, along| most.max(along.abs().into()));
                    self.list.push(Candidate {
                        a,
                        b,
                        one_way,
                        light_side: light_side.signum() as i32,
                        matter: (!is_plain).then_some(matter),
                    });
                }
            }
        }
        self.is_wide = longest >= NARROW || light.kind == Kind::Sun;
        is_open
    }
}

/// All the rays from a light's body to an area.
struct Beam {
    /// As the edges are given.
    area: Area,
    radius: f64,
    /// For a sun, its rays, and the area as they place it.
    sun: Option<(Rays, Area, f64)>,
    /// The outermost corners as a lamp sees them, each with the room that the body adds. They are
    /// zero, and rule nothing out, if the lamp is in the area.
    flanks: [(Spot, f64); 2],
}

struct Meeting {
    covers_all: bool,
    is_within_reach: bool,
}

fn spot_cross(a: Spot, b: Spot) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn length([x, y]: Spot) -> f64 {
    (x * x + y * y).sqrt()
}

impl Beam {
    fn of_sun(sun: &Placed<'_>, area: Area) -> Self {
        let rays = Rays::of(sun);
        let placed = Area::around(area.corners().map(|corner| rays.place(corner))).grown(1.0);
        let full_length = f64::from(sun.shadow_length * (1.0 - END_SHARE));
        Self {
            area,
            radius: 0.0,
            sun: Some((rays, placed, full_length)),
            flanks: Default::default(),
        }
    }

    fn of_lamp(lamp: &Placed<'_>, area: Area) -> Self {
        let (area, radius) =
            (area.moved(lamp.at.map(|along| -f64::from(along))), f64::from(lamp.source_radius));
        let Area { min, max } = area;
        // Each side of the area that faces the lamp has one of the two at each end.
        let [x, y] =
            area.nearest_to([0.0; 2]).map(|along| i32::from(along > 0.0) - i32::from(along < 0.0));
        let corner = |right: bool, low: bool| {
            [if right { max[0] } else { min[0] }, if low { max[1] } else { min[1] }]
        };
        let outermost = |way: i32| match (x, y) {
            (0, 0) => [0.0; 2],
            (_, 0) => corner(x < 0, x * way > 0),
            (0, _) => corner(y * way < 0, y < 0),
            _ => corner(y * way < 0, x * way > 0),
        };
        let flanks = [outermost(-1), outermost(1)].map(|corner| (corner, radius * length(corner)));
        Self { area, radius, sun: None, flanks }
    }

    fn lanes(&self, lanes: &Lanes) -> [Option<RangeInclusive<usize>>; 2] {
        let last = lanes.count() - 1;
        let between = |from: f32, to: f32| {
            (from * lanes.density) as usize..=last.min((to * lanes.density) as usize)
        };
        if let Some((_, Area { min, max }, _)) = self.sun {
            return [Some(between(min[0] as f32 - lanes.start, max[0] as f32 - lanes.start)), None];
        }
        let (start, extent) = turns_of(self.area);
        let from = turn_since(lanes.start, start);
        [
            Some(between(from, from + extent)),
            (from + extent > 4.0).then(|| between(0.0, from + extent - 4.0)),
        ]
    }

    /// No edge with another order can shade the area.
    fn orders(&self, lanes: &Lanes, lane: usize) -> RangeInclusive<f64> {
        match self.sun {
            Some((_, Area { min, max }, _)) => min[1] - 1.0..=max[1] + f64::from(lanes.spans[lane]),
            None => {
                0.0..=self
                    .area
                    .min
                    .iter()
                    .chain(&self.area.max)
                    .fold(0.0, |most, along| along.abs().max(most))
                    + self.radius
            }
        }
    }

    /// `None` only if the edge shades no point of the area.
    fn meet(&self, edge: &Edge, matter: &Matter) -> Option<Meeting> {
        let [a, b] = [edge.a, edge.b].map(|end| end.map(f64::from));
        if let Some((rays, Area { min, max }, full_length)) = self.sun {
            let ends = [rays.place(a), rays.place(b)];
            let (own, [across, along]) = (Area::around(ends), minus(ends[0], ends[1]));
            let wider = rays.spread * (own.max[1] - min[1]).max(0.0);
            let side =
                if across.abs() > rays.spread * along.abs() + 1.0 { across.signum() } else { 0.0 };
            let meets = own.max[1] >= min[1]
                && own.min[1] - max[1] <= rays.reach(matter)
                && own.min[0] - wider <= max[0]
                && own.max[0] + wider >= min[0];
            return (meets && self.sides(a, b, side)[0] <= 0.0).then(|| Meeting {
                covers_all: self.is_behind(edge, [a, b], side)
                    && own.min[0] + wider <= min[0]
                    && own.max[0] - wider >= max[0],
                is_within_reach: own.max[1] - min[1] < full_length,
            });
        }
        let [(first, before), (last, after)] = self.flanks;
        let meets = (spot_cross(first, a).max(spot_cross(first, b)) >= -before)
            & (spot_cross(last, a).min(spot_cross(last, b)) <= after)
            & self.area.union(Area::at([0.0; 2])).grown(self.radius).overlaps(Area::around([a, b]));
        let side = if meets { side_of_body(edge, self.radius as f32) as f64 } else { return None };
        (self.sides(a, b, side)[0] <= 0.0).then(|| {
            let in_umbra = |corner: Spot| {
                side * spot_cross(a, corner) >= self.radius * length(minus(corner, a))
                    && side * spot_cross(corner, b) >= self.radius * length(minus(corner, b))
            };
            Meeting {
                covers_all: self.is_behind(edge, [a, b], side)
                    && self.area.corners().into_iter().all(in_umbra),
                is_within_reach: true,
            }
        })
    }

    /// The least and the greatest side of an edge that the area has, times `sign`.
    fn sides(&self, a: Spot, b: Spot, sign: f64) -> [f64; 2] {
        let sides =
            self.area.corners().map(|corner| sign * spot_cross(minus(b, a), minus(corner, a)));
        [
            sides.into_iter().fold(f64::INFINITY, f64::min),
            sides.into_iter().fold(f64::NEG_INFINITY, f64::max),
        ]
    }

    /// Whether the edge's line stops all light from `side` of it on its way to the area.
    fn is_behind(&self, edge: &Edge, [a, b]: [Spot; 2], side: f64) -> bool {
        (side > 0.0 || !edge.one_way) && self.sides(a, b, side)[1] < 0.0
    }
}
