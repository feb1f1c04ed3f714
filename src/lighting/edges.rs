//! Walls as one light sees them.

use std::collections::HashMap;

use super::grid::{
    Area, Point, Spot, clipped, cross, dot, length, minus, near_points, plus, snap, spot_cross,
    spot_dot,
};
use super::layers::Layers;
use super::occluder::Occluder;
use super::placed::{ENDLESS, Kind, Placed, scaled};
use super::view::View;
use super::world::{Role, Wall, World};

/// A shadow that a height or a sun's reach ends fades out over this share of its length. A sharper
/// end would magnify the backends' rounding differences.
pub(crate) const END_SHARE: f32 = 1.0 / 128.0;

/// Its ends are relative to a lamp, or local for a sun. Its inside is on its positive side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    /// What it is sorted by.
    pub order: i32,
    pub a: Point,
    pub b: Point,
    /// It stops only light that is on its way out.
    pub one_way: bool,
    /// Its place in the list of matters. 0 is [`Matter::PLAIN`].
    pub matter: u32,
}

/// What a body is made of, in grid units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matter {
    pub body: u32,
    pub height: f32,
    /// 0 if it has none.
    pub depth: f32,
    pub layers: Layers,
    /// What it lets through, if it is glass.
    pub tint: Option<[f32; 3]>,
}

impl Matter {
    pub const NO_BODY: u32 = u32::MAX;
    pub const PLAIN: Self =
        Self { body: Self::NO_BODY, height: ENDLESS, depth: 0.0, layers: Layers::ALL, tint: None };

    pub fn of(occluder: &Occluder, body: u32, scale: f64) -> Self {
        let depth = occluder.depth.filter(|_| occluder.has_inside());
        Self {
            body,
            height: occluder.height.map_or(ENDLESS, |height| scaled(height, scale)),
            depth: depth.map_or(0.0, |depth| scaled(depth, scale).max(1e-3)),
            layers: occluder.layers,
            tint: occluder.tint.map(crate::Color::to_linear),
        }
    }

    pub fn stops_everything(&self) -> bool {
        self.height == ENDLESS && self.tint.is_none() && self.layers == Layers::ALL
    }
}

#[derive(Debug, Default)]
pub(crate) struct Edges {
    pub list: Vec<Edge>,
    /// From 1 on.
    matters: Vec<Matter>,
    /// Each one's place in `matters`, by its body and whether it is that body's seals.
    places: HashMap<(u32, bool), u32>,
    /// Bodies matter only to glass, and to a point inside one. Finding them can take long.
    pub ignores_depth: bool,
}

/// Past this, a wall towards a sun is drawn nearer, where it casts the same shadow.
const FAR: f64 = (1 << 23) as f64;

impl Edges {
    pub fn matter(&self, place: u32) -> &Matter {
        place.checked_sub(1).map_or(&Matter::PLAIN, |place| &self.matters[place as usize])
    }

    pub fn matters(&self) -> impl Iterator<Item = &Matter> {
        std::iter::once(&Matter::PLAIN).chain(&self.matters)
    }

    /// Adds the walls in `area` that shade `light`, and that `keeps` accepts. It is told what each
    /// is made of, and whether a lamp is surely outside its well-wound occluder.
    pub fn gather(
        &mut self,
        world: &mut World<'_>,
        view: &View,
        light: &Placed<'_>,
        area: Area,
        mut keeps: impl FnMut(&mut Edge, &Matter, bool) -> bool,
    ) {
        let (is_sun, scale) = (light.kind == Kind::Sun, world.scale());
        let origin = if is_sun { view.origin } else { light.spot(view) };
        for index in world.near(area) {
            let occluder = &world.occluders[index as usize];
            if !light.is_shaded_by(occluder) {
                continue;
            }
            // A sun's light leaves what it has entered, and what a point is inside is known.
            let one_way = if is_sun { occluder.has_inside() } else { occluder.is_lit() };
            let is_outside = !is_sun
                && occluder.shape.is_well_wound()
                && !world.area_of(index).overlaps(Area::at(origin));
            let has_depth = occluder.depth.is_some() && !self.ignores_depth;
            let body = (has_depth || !occluder.stops_everything()).then(|| {
                match has_depth || occluder.tint.is_some() {
                    true => world.body(index),
                    false => index,
                }
            });
            let matter = body.map_or(Matter::PLAIN, |body| Matter::of(occluder, body, scale));
            let seal = Matter { body: Matter::NO_BODY, depth: 0.0, ..matter };
            let mut places = [None; 2];
            let mut add = |ends: [Spot; 2], is_seal: bool| {
                let Some([a, b]) = near_points(ends) else { return };
                let mut edge = Edge { order: 0, a, b, one_way: one_way && !is_seal, matter: 0 };
                let matter = if is_seal { &seal } else { &matter };
                // A line through a lamp casts nothing.
                if (is_sun || cross(a, b) != 0 || dot(a, b) > 0)
                    && keeps(&mut edge, matter, is_outside && !is_seal)
                {
                    if let Some(body) = body {
                        edge.matter = *places[usize::from(is_seal)]
                            .get_or_insert_with(|| self.place_of((body, is_seal), matter));
                    }
                    self.list.push(edge);
                }
            };
            world.walls(index, area, |&Wall { ends, role }| {
                let ends = [minus(ends[0], origin), minus(ends[1], origin)];
                match role {
                    Role::Inner => {}
                    _ if is_sun
                        && ends.as_flattened().iter().any(|along| along.abs() > FAR / 2.0) =>
                    {
                        drawn_nearer(ends, light, &matter)
                            .for_each(|ends| add(ends, role == Role::Seal));
                    }
                    _ => add(ends, role == Role::Seal),
                }
            });
        }
    }

    fn place_of(&mut self, key: (u32, bool), matter: &Matter) -> u32 {
        // Most lights meet one kind of matter, and a map would cost them more than all else.
        if self.matters.len() == 1 && self.places.is_empty() && self.matters[0] == *matter {
            return 1;
        } else if self.matters.is_empty() {
            self.matters.push(*matter);
            return 1;
        }
        *self.places.entry(key).or_insert_with(|| match self.matters[0] == *matter {
            true => 1,
            false => {
                self.matters.push(*matter);
                self.matters.len() as u32
            }
        })
    }

    /// Sorts the edges, with glass last and body by body, and drops those that stand twice.
    /// Returns where the glass starts.
    pub fn sort(&mut self) -> usize {
        let mut list = std::mem::take(&mut self.list);
        list.sort_unstable();
        list.dedup();
        let pane =
            |edge: &Edge| self.matter(edge.matter).tint.map(|_| self.matter(edge.matter).body);
        if self.matters.iter().any(|matter| matter.tint.is_some()) {
            list.sort_by_key(pane);
        }
        let glass = list.partition_point(|edge| pane(edge).is_none());
        self.list = list;
        glass
    }
}

/// Directions along and across a sun's rays.
#[derive(Clone, Copy)]
pub(crate) struct Rays {
    /// Towards the sun.
    pub unit: Spot,
    /// How much wider the rays to its rim get per unit.
    pub spread: f64,
    /// How much higher a ray gets per unit.
    rise: f64,
    length: f64,
}

impl Rays {
    pub fn of(sun: &Placed<'_>) -> Self {
        let per_distance = 1.0 / length(sun.at);
        Self {
            unit: sun.at.map(|along| f64::from(along) * per_distance),
            spread: f64::from(sun.source_radius) * per_distance,
            rise: f64::from(sun.height) * per_distance,
            length: sun.shadow_length.into(),
        }
    }

    /// How far across the rays a local point is, and how far towards the sun.
    #[inline]
    pub fn place(&self, spot: Spot) -> Spot {
        [spot_cross(self.unit, spot), spot_dot(self.unit, spot)]
    }

    pub fn spot(&self, [across, along]: Spot) -> Spot {
        let [x, y] = self.unit;
        [along * x - across * y, along * y + across * x]
    }

    /// No point further than this from a wall of `matter` is shaded by it.
    pub fn reach(&self, matter: &Matter) -> f64 {
        let slack = 1.0 + 2.0 * f64::from(END_SHARE);
        let by_height = f64::from(matter.height) * slack / (self.rise - self.spread).max(0.0);
        self.length.max(f64::from(matter.depth) * slack).min(by_height)
    }

    /// Holds the rays from a local area, as [`Self::place`] gives it, between two distances.
    pub fn area(&self, view: &View, from: Area, [near, far]: [f64; 2]) -> Area {
        let sides = |along: f64| {
            let wider = self.spread * (along - from.min[1]).max(0.0) + 2.0;
            [[from.min[0] - wider, along], [from.max[0] + wider, along]]
        };
        Area::around(
            [sides(near - 2.0), sides(far + 2.0)]
                .as_flattened()
                .iter()
                .map(|&place| plus(view.origin, self.spot(place))),
        )
    }
}

/// The near part of a wall, and its far part moved within range along the rays that it stops.
fn drawn_nearer(
    ends: [Spot; 2],
    sun: &Placed<'_>,
    matter: &Matter,
) -> impl Iterator<Item = [Spot; 2]> {
    let rays = Rays::of(sun);
    let far = clipped(ends, rays.unit.map(|along| -along), -FAR)
        .and_then(|ends| clipped(ends, rays.unit, rays.reach(matter).max(FAR) + FAR / 8.0));
    let nearer = |spot: Spot| {
        let [across, along] = rays.place(spot);
        let moved = FAR * (2.0 - FAR / along);
        // Only a soft sun's rays draw together towards the view.
        let width = |along: f64| rays.spread * along + 4096.0;
        snap(rays.spot([across * width(moved) / width(along), moved]))
    };
    let near = clipped(ends, rays.unit, FAR).map(|ends| ends.map(snap));
    near.into_iter().chain(far.map(|ends| ends.map(nearer)))
}

/// How far the greatest depth of any occluder reaches.
pub(crate) fn deepest(occluders: &[Occluder], scale: f64) -> f64 {
    let depth = occluders.iter().filter_map(|occluder| occluder.depth).fold(0.0, f32::max);
    f64::from(scaled(depth, scale) * (1.0 + 2.0 * END_SHARE))
}
