//! The occluders' edges on the grid, with an index to find those near a lamp.

use std::ops::Range;

use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::layout::{Bounds, Point, cross, dot, minus, snap};
use super::occluder::Occluder;
use super::scene::Camera;

/// Edges are cut off here, so that the difference of two coordinates is exact in an `f32`.
const WORLD_EDGE: f64 = 8_000_000.0;

/// Snapping moves two things that touch at most this far apart, in grid units.
const TOUCHING: f64 = 1.5;

/// The most walls in a run.
const RUN: usize = 4;

/// One edge. A closed shape's inside is where `cross(b - a, p - a)` is positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub a: Point,
    pub b: Point,
    pub group: Option<u64>,
    /// It stops only light that is on its way out, which leaves the shape's face lit.
    pub one_way: bool,
    /// The box of its shape, if that is convex: from outside it, the near walls hide the far ones.
    pub convex: Option<Bounds>,
}

impl Wall {
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.a, self.b)
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        let (along, from_a, from_b) =
            (minus(self.b, self.a), minus(point, self.a), minus(point, self.b));
        let length = |vector| (dot(vector, vector) as f64).sqrt();
        if dot(along, from_a) <= 0 {
            length(from_a)
        } else if dot(along, from_b) >= 0 {
            length(from_b)
        } else {
            cross(along, from_a).abs() as f64 / length(along)
        }
    }

    /// Where to draw a wall from `corner` to close the gap to this one, if they all but touch.
    fn seal_from(&self, corner: Point) -> Option<Point> {
        if !self.bounds().grown(2).overlaps(Bounds::of(corner, corner)) {
            return None;
        }
        let distance = self.distance_to(corner);
        if distance == 0.0 || distance > TOUCHING {
            return None;
        }
        let near_end = [self.a, self.b]
            .into_iter()
            .find(|&end| dot(minus(end, corner), minus(end, corner)) <= 16);
        let along = minus(self.b, self.a);
        let side = cross(along, minus(corner, self.a)).signum() as i32;
        Some(near_end.unwrap_or(match along[0].abs() >= along[1].abs() {
            true => [corner[0], corner[1] - 3 * side * along[0].signum()],
            false => [corner[0] + 3 * side * along[1].signum(), corner[1]],
        }))
    }
}

#[derive(Default)]
pub(crate) struct Walls {
    pub all: Vec<Wall>,
    runs: Vec<Run>,
    index: Option<StaticAABB2DIndex<i32>>,
}

/// A few walls in a row of one outline, which lie close together: one entry of the index.
struct Run {
    walls: Range<usize>,
    occluder: usize,
    bounds: Bounds,
}

impl Walls {
    /// The walls of `occluders` that touch `range`.
    pub fn new(occluders: &[Occluder], camera: Camera, range: Bounds) -> Self {
        // Wide enough that a seal at the border has both its walls.
        let range = range.grown(8);
        let (mut walls, mut corners) = (Self::default(), Vec::new());
        for (number, occluder) in occluders.iter().enumerate() {
            let centre = camera.project(occluder.position.map(f64::from));
            let reach = occluder.reach() * camera.scale() + 1.0;
            let within = |axis: usize| {
                centre[axis] + reach >= range.min[axis].into()
                    && centre[axis] - reach <= range.max[axis].into()
            };
            if within(0) && within(1) {
                corners.clear();
                occluder.corners(camera.zoom, |corner| corners.push(camera.project(corner)));
                add_outline(occluder, &mut corners, range, &mut walls.all);
                walls.close_runs(number);
            }
        }
        walls.build_index();
        let seals = walls.seals();
        if !seals.is_empty() {
            for seal in seals {
                walls.all.push(seal);
                walls.close_runs(usize::MAX);
            }
            walls.build_index();
        }
        walls
    }

    /// Calls `visit` with each wall whose box touches `bounds`.
    pub fn visit(&self, bounds: Bounds, mut visit: impl FnMut(&Wall)) {
        self.visit_runs(bounds, &mut Vec::new(), |run| {
            self.of(run).iter().filter(|wall| wall.bounds().overlaps(bounds)).for_each(&mut visit);
        });
    }

    fn visit_runs(
        &self,
        Bounds { min, max }: Bounds,
        stack: &mut Vec<usize>,
        mut visit: impl FnMut(&Run),
    ) {
        if let Some(index) = &self.index {
            index.visit_query_with_stack(
                min[0],
                min[1],
                max[0],
                max[1],
                &mut |run: usize| visit(&self.runs[run]),
                stack,
            );
        }
    }

    fn of(&self, run: &Run) -> &[Wall] {
        &self.all[run.walls.clone()]
    }

    /// Puts the walls that are in no run yet into runs of their own.
    fn close_runs(&mut self, occluder: usize) {
        let first = self.runs.last().map_or(0, |run| run.walls.end);
        for (start, walls) in (first..).step_by(RUN).zip(self.all[first..].chunks(RUN)) {
            self.runs.extend(bounds_of(walls).map(|bounds| Run {
                walls: start..start + walls.len(),
                occluder,
                bounds,
            }));
        }
    }

    fn build_index(&mut self) {
        let mut builder = StaticAABB2DIndexBuilder::new(self.runs.len());
        for Run { bounds: Bounds { min, max }, .. } in &self.runs {
            builder.add(min[0], min[1], max[0], max[1]);
        }
        self.index = builder.build().ok();
    }

    /// Snapping can open a slit where a corner rests on another occluder. These close them.
    fn seals(&self) -> Vec<Wall> {
        let (mut seals, mut stack) = (Vec::new(), Vec::new());
        for run in &self.runs {
            self.visit_runs(run.bounds.grown(2), &mut stack, |near| {
                let is_own = near.occluder == run.occluder;
                // A closed outline cannot leak through itself, but a line can end on itself.
                for wall in self
                    .of(run)
                    .iter()
                    .filter(|wall| !(is_own && (wall.one_way || wall.convex.is_some())))
                {
                    let is_joined = |other: &Wall| {
                        is_own
                            && [other.a, other.b].iter().any(|end| [wall.a, wall.b].contains(end))
                    };
                    for other in self.of(near).iter().filter(|other| !is_joined(other)) {
                        for a in [wall.a, wall.b] {
                            seals.extend(other.seal_from(a).map(|b| Wall {
                                a,
                                b,
                                group: wall.group,
                                one_way: false,
                                convex: None,
                            }));
                        }
                    }
                }
            });
        }
        seals.sort_unstable_by_key(|seal| (seal.a, seal.b, seal.group));
        seals.dedup_by_key(|seal| (seal.a, seal.b, seal.group));
        seals
    }
}

fn bounds_of(walls: &[Wall]) -> Option<Bounds> {
    walls.iter().map(Wall::bounds).reduce(Bounds::union)
}

fn add_outline(
    occluder: &Occluder,
    corners: &mut [[f64; 2]],
    range: Bounds,
    walls: &mut Vec<Wall>,
) {
    let count = corners.len();
    let area = if occluder.is_closed() { twice_area(corners) } else { 0.0 };
    if area < 0.0 {
        corners.reverse();
    }
    let start = walls.len();
    let sides = if occluder.is_closed() { count } else { count.saturating_sub(1) };
    for side in 0..sides {
        let Some([a, b]) =
            clip(corners[side], corners[(side + 1) % count]).map(|ends| ends.map(snap))
        else {
            continue;
        };
        if a != b {
            walls.push(Wall {
                a,
                b,
                group: occluder.group,
                one_way: occluder.lit && area != 0.0,
                convex: None,
            });
        }
    }
    let outline = &walls[start..];
    let convex = bounds_of(outline).filter(|_| area != 0.0 && is_convex(outline));
    let mut kept = start;
    for index in start..walls.len() {
        if walls[index].bounds().overlaps(range) {
            walls[kept] = Wall { convex, ..walls[index] };
            kept += 1;
        }
    }
    walls.truncate(kept);
}

fn twice_area(corners: &[[f64; 2]]) -> f64 {
    let Some(&[x, y]) = corners.first() else { return 0.0 };
    corners.windows(2).map(|w| (w[0][0] - x) * (w[1][1] - y) - (w[0][1] - y) * (w[1][0] - x)).sum()
}

/// Whether the snapped outline is closed, turns only one way and goes round only once.
fn is_convex(outline: &[Wall]) -> bool {
    let heads_down = |along: Point| (along[1], along[0]) > (0, 0);
    let mut reversals = 0;
    let turns_one_way = outline.iter().zip(outline.iter().cycle().skip(1)).all(|(wall, next)| {
        let (along, onward) = (minus(wall.b, wall.a), minus(next.b, next.a));
        reversals += u32::from(heads_down(along) != heads_down(onward));
        wall.b == next.a && (cross(along, onward), dot(along, onward)) > (0, 0)
    });
    turns_one_way && reversals == 2
}

/// The part of an edge within [`WORLD_EDGE`]. An end that is inside stays exactly as it is.
fn clip(a: [f64; 2], b: [f64; 2]) -> Option<[[f64; 2]; 2]> {
    let mut ends = [a, b];
    for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
        let (outside, inside) = match ends.map(|end| end[axis] * sign > WORLD_EDGE) {
            [false, false] => continue,
            [true, true] => return None,
            [true, false] => (0, ends[1]),
            [false, true] => (1, ends[0]),
        };
        let share = (WORLD_EDGE * sign - inside[axis]) / (ends[outside][axis] - inside[axis]);
        ends[outside][1 - axis] =
            inside[1 - axis] + share * (ends[outside][1 - axis] - inside[1 - axis]);
        ends[outside][axis] = WORLD_EDGE * sign;
    }
    Some(ends)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An entry that spanned two distant occluders would make every query visit it.
    #[test]
    fn each_entry_of_the_index_is_no_larger_than_its_occluder() {
        let triangle = |index: i32| {
            let position = [index * 37 % 100, index * 61 % 100].map(|cell| cell as f32 * 10.0);
            Occluder::polygon([[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]).position(position)
        };
        let occluders: Vec<_> = (0..100).map(triangle).collect();
        let walls = Walls::new(&occluders, Camera::default(), Bounds::of([0, 0], [16_000, 16_000]));
        assert_eq!(walls.all.len(), 300);
        assert!(walls.runs.iter().all(|run| minus(run.bounds.max, run.bounds.min) == [32, 32]));
    }
}
