//! A lamp's edges, sorted by their direction from it.
//!
//! A fan does not depend on the camera's place or turn, nor on the lamp's colour, so a lamp that
//! stands still keeps it until a wall near it changes.

use std::ops::Range;

use super::edges::{Edge, Edges, Matter};
use super::grid::{Area, Point, Spot, UNIT, cross, dot, gap_squared, minus, plus};
use super::placed::Placed;
use super::view::View;
use super::world::World;
use crate::cache::Identity;

/// A light's edges in lanes: the sectors round a lamp, or the strips along a sun's rays.
#[derive(Debug, Default)]
pub(crate) struct Lanes {
    pub edges: Edges,
    /// The edges from here on are glass. The others are in order.
    pub first_glass: u32,
    /// Lane `n` has the edges whose places are `entries[starts[n]..starts[n + 1]]`.
    pub starts: Vec<u32>,
    pub entries: Vec<u32>,
    /// A point's lane is its [`turn`], or its place across the rays, less `start` and times `density`.
    pub start: f32,
    pub density: f32,
    /// For each of a sun's lanes: no edge whose order is further on than this shades a point.
    pub spans: Vec<f32>,
    pub identity: Identity,
}

impl Lanes {
    pub fn count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn of(&self, lane: usize) -> &[u32] {
        &self.entries[self.starts[lane] as usize..self.starts[lane + 1] as usize]
    }

    /// Fills `count` lanes from each edge's range of them, which may go round past the last.
    /// `is_needed` is asked once for each edge in each lane, in order.
    pub(super) fn fill(
        &mut self,
        count: usize,
        ranges: &[Range<u32>],
        mut is_needed: impl FnMut(usize, usize) -> bool,
    ) {
        let mut pairs = Vec::with_capacity(ranges.iter().map(|range| range.len()).sum());
        self.starts = vec![0; count + 2];
        for (place, range) in ranges.iter().enumerate() {
            for lane in range.clone().map(|lane| lane as usize) {
                let lane = if lane < count { lane } else { lane - count };
                if is_needed(place, lane) {
                    pairs.push([lane as u32, place as u32]);
                    self.starts[lane + 2] += 1;
                }
            }
        }
        for lane in 2..count + 2 {
            self.starts[lane] += self.starts[lane - 1];
        }
        self.entries = vec![0; pairs.len()];
        for [lane, place] in pairs {
            let next = &mut self.starts[lane as usize + 1];
            self.entries[*next as usize] = place;
            *next += 1;
        }
        self.starts.pop();
    }
}

/// Stands for the angle of a vector, from 0 to 4 for a whole turn. It never grows faster than the
/// angle does in radians.
#[inline]
pub(crate) fn turn([x, y]: [f32; 2]) -> f32 {
    let share = x / (x.abs() + y.abs()).max(1e-9);
    if y < 0.0 { 3.0 + share } else { 1.0 - share }
}

/// How far past `start` a turn is.
#[inline]
pub(crate) fn turn_since(start: f32, turn: f32) -> f32 {
    if turn < start { turn - start + 4.0 } else { turn - start }
}

/// More than backends can differ by in a turn.
pub(crate) const TURN_SLACK: f32 = 4e-6;

/// A lamp that reaches further than this has a fan only for the part near the view.
const WHOLE_UP_TO: f32 = 1024.0 * UNIT as f32;

#[derive(Debug)]
pub(crate) struct Fan {
    /// How far the lamp is moved to be off any wall.
    pub step: Point,
    pub lanes: Lanes,
    /// The largest lamp that it serves, and where that may shine.
    radius: f32,
    source_radius: f32,
    lit: Area,
    /// Holds every wall that was looked at.
    pub range: Area,
}

impl Fan {
    pub fn serves(&self, lamp: &Placed<'_>, view: &View, shown: Area) -> bool {
        let lit = Area::at(lamp.spot(view)).grown(lamp.radius.into()).intersection(shown);
        lamp.radius <= self.radius
            && lamp.source_radius <= self.source_radius
            && self.lit.holds(lit)
    }

    /// `grows` says that the lamp has outgrown a fan before, as one that flickers does.
    pub fn new(
        world: &mut World<'_>,
        lamp: &Placed<'_>,
        view: &View,
        shown: Area,
        grows: bool,
    ) -> Self {
        let room = if grows { 1.2 } else { 1.0 };
        let (radius, source_radius, spot) =
            (lamp.radius * room, lamp.source_radius * room, lamp.spot(view));
        let mut lit = Area::at(spot).grown(radius.into());
        if radius > WHOLE_UP_TO {
            lit = lit.intersection(shown.grown(f64::from(256 * UNIT)));
        }
        // Antialiasing takes samples up to half a cell away.
        let body = f64::from(source_radius) + f64::from(view.pitch);
        let range = lit.union(Area::at(spot)).grown(body + 8.0);
        let step = world.way_off_walls(spot, |occluder| lamp.is_shaded_by(occluder));
        let lamp = &Placed { at: plus(lamp.at, step), ..lamp.clone() };

        let mut lanes = Lanes::default();
        let furthest = (f64::from(radius) + body).powi(2);
        lanes.edges.gather(world, view, lamp, range, |edge, matter, is_outside| {
            let nearest = [0, 1].map(|axis| {
                0.clamp(edge.a[axis].min(edge.b[axis]), edge.a[axis].max(edge.b[axis]))
            });
            edge.order = nearest[0].abs().max(nearest[1].abs());
            let is_simple = matter.depth == 0.0 && matter.stops_everything();
            // Light that only enters by an edge, or has met a nearer one, is not changed by it.
            let is_idle = match side_of_body(edge, source_radius) {
                -1 => edge.one_way,
                1 => is_outside && !edge.one_way,
                _ => false,
            };
            (dot(nearest, nearest) as f64) < furthest && !(is_simple && is_idle)
        });
        lanes.first_glass = lanes.edges.sort() as u32;
        if !lanes.edges.list.is_empty() {
            let local = lit.moved(minus([0.0; 2], lamp.spot(view))).grown(body + 8.0);
            sort_by_turn(&mut lanes, local, radius, source_radius);
        }
        Self { step, lanes, radius, source_radius, lit, range }
    }
}

/// The side of an edge's line that all the light of a body starts on, or 0 if it is on both.
pub(crate) fn side_of_body(edge: &Edge, source_radius: f32) -> i64 {
    let (side, along) = (cross(edge.a, edge.b), minus(edge.b, edge.a));
    let clearance = 2.25 * f64::from(source_radius).powi(2) * dot(along, along) as f64;
    if (side as f64).powi(2) > clearance { side.signum() } else { 0 }
}

/// The turn at which an area that is relative to a lamp starts, and how far round it goes.
pub(crate) fn turns_of(area: Area) -> (f32, f32) {
    let nearest = area.nearest_to([0.0; 2]);
    if nearest == [0.0; 2] {
        return (0.0, 4.0);
    }
    let of = |spot: Spot| turn(spot.map(|along| along as f32));
    let middle = of(nearest);
    let offsets = area
        .corners()
        .map(|corner| turn_since(middle, of(corner)))
        .map(|past| if past > 2.0 { past - 4.0 } else { past });
    let (least, most) = offsets
        .iter()
        .fold((0.0_f32, 0.0_f32), |(least, most), &past| (least.min(past), most.max(past)));
    let start = middle + least - TURN_SLACK;
    (if start < 0.0 { start + 4.0 } else { start }, most - least + 2.0 * TURN_SLACK)
}

fn sort_by_turn(lanes: &mut Lanes, lit: Area, radius: f32, source_radius: f32) {
    let (start, extent) = turns_of(lit);
    let furthest = lit
        .corners()
        .iter()
        .map(|[x, y]| x.abs().max(y.abs()) as f32)
        .fold(0.0, f32::max)
        .min(radius);
    // Sectors much narrower than a lamp's body, or than a few pixels, would all list the same.
    let narrowest = (1.2 * source_radius).max(8.0 * UNIT as f32) / furthest;
    let count = ((extent / narrowest) as usize).min(4 * lanes.edges.list.len()).clamp(1, 1024);
    let density = count as f32 / extent;
    (lanes.start, lanes.density) = (start, density);

    let (whole, last) = (0..count as u32, count as f32);
    let mut ranges = Vec::with_capacity(lanes.edges.list.len());
    // For each edge that is a screen to all behind it: the lanes that it fills, and where it ends.
    let mut screens = Vec::with_capacity(ranges.capacity());
    for edge in &lanes.edges.list {
        let [first, second] =
            if cross(edge.a, edge.b) < 0 { [edge.b, edge.a] } else { [edge.a, edge.b] };
        let (from, to) = (first.map(|along| along as f32), second.map(|along| along as f32));
        // No less than the angle that the body adds at an end.
        let pad = |[x, y]: [f32; 2]| {
            let sine = source_radius / (x * x + y * y).sqrt();
            sine * (1.0 + 0.6 * sine * sine) + TURN_SLACK
        };
        let (before, after) = (pad(from), pad(to));
        let first_turn = turn(from);
        let mut width = turn_since(first_turn, turn(to));
        // Rounding can put the ends of an edge that points at the lamp the wrong way round.
        if width > 3.0 {
            width = 0.0;
        }
        let (low, high) = ((-before).min(width - after), (width + after).max(before));
        let begin = turn_since(-low, turn_since(start, first_turn)).max(0.0);
        let end = begin + high - low;
        let is_close = edge.order as f32 <= source_radius + 1.0
            && gap_squared([first, second].map(|end| end.map(f64::from)), [0.0; 2])
                <= f64::from(source_radius + 1.0).powi(2);
        let lane = |turn: f32| (turn * density).min(last) as u32;
        ranges.push(match (begin < extent, end > 4.0) {
            _ if is_close => whole.clone(),
            (true, false) => lane(begin).min(whole.end - 1)..whole.end.min(lane(end) + 1),
            (false, true) => 0..whole.end.min(lane(end - 4.0) + 1),
            (true, true) => {
                let first = lane(begin).min(whole.end - 1);
                first..(whole.end + lane(end - 4.0) + 1).min(first + whole.end)
            }
            (false, false) => 0..0,
        });
        let (matter, side) = (lanes.edges.matter(edge.matter), side_of_body(edge, source_radius));
        let is_screen = matter.stops_everything() && (side == 1 || (side == -1 && !edge.one_way));
        let inner = begin - low + before;
        screens.push(match is_screen && width > before + after {
            true => Screen {
                lanes: inner * density..(inner + width - before - after) * density,
                end: end_of(edge, matter, source_radius),
            },
            false => Screen { lanes: 0.0..0.0, end: i32::MAX },
        });
    }
    let orders: Vec<_> = lanes.edges.list.iter().map(|edge| edge.order).collect();
    let (mut dark_from, round) = (vec![i32::MAX; count], 4.0 * density);
    lanes.fill(count, &ranges, |place, lane| {
        let Screen { lanes, end } = &screens[place];
        let fills = |lane: f32| lanes.start <= lane && lane + 1.0 <= lanes.end;
        let is_needed = orders[place] <= dark_from[lane];
        if is_needed && (fills(lane as f32) || fills(lane as f32 + round)) {
            dark_from[lane] = dark_from[lane].min(*end);
        }
        is_needed
    });
}

struct Screen {
    lanes: Range<f32>,
    end: i32,
}

/// An edge whose order is past this shades only points that this one leaves in full shadow.
fn end_of(edge: &Edge, matter: &Matter, source_radius: f32) -> i32 {
    let far = [edge.a, edge.b].as_flattened().iter().fold(0, |far, along| along.abs().max(far));
    far.saturating_add((1.1 * matter.depth + 4.0 * source_radius + 2.0) as i32)
}
