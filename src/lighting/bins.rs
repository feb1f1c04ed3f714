//! Sorts a scene's lamps into screen tiles, each with only the walls that can shade that tile.
//! The CPU and GPU backends both draw from this, so their cost follows the lit area and the
//! walls near each lamp.

use std::ops::Range;

use crate::lighting::layout::{Bounds, Layout, Placed, Point, UNIT, cross, dot, minus, sample_at};
use crate::size::Size;

/// The side of a tile, in pixels.
pub(crate) const TILE: u32 = 16;

/// Products of coordinates below this fit 32 bits, differences and sums included.
const NARROW: i32 = 16_000;

/// A wall, relative to one lamp. With hard shadows, the lamp is on its positive side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub a: Point,
    pub b: Point,
    /// It shades only points on its negative side.
    pub one_way: bool,
}

/// One lamp on one tile.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub lamp: u32,
    pub edges: Range<u32>,
}

/// Kept from frame to frame for its buffers.
#[derive(Default)]
pub(crate) struct Tiles {
    /// Tile `n` has `entries[starts[n]..starts[n + 1]]`.
    pub starts: Vec<u32>,
    pub entries: Vec<Entry>,
    pub edges: Vec<Edge>,
    /// Whether some product of coordinates may need more than 32 bits.
    pub wide: bool,
    unsorted: Vec<(u32, Entry)>,
    /// The candidates of each region on the way down, one run after another.
    stack: Vec<Edge>,
}

impl Tiles {
    pub fn fill(&mut self, layout: &Layout<'_>, size: Size) {
        let grid = size.in_cells(TILE);
        self.unsorted.clear();
        self.edges.clear();
        self.wide = layout.scene.longest_reach()
            >= f64::from(NARROW - 2 * UNIT * (TILE + layout.scene.cell_size) as i32);
        for (index, lamp) in (0..).zip(&layout.lamps) {
            self.gather(layout, lamp);
            let cell = layout.scene.cell_size;
            // A pixel takes its light up to half a cell away.
            let reach = lamp.radius.ceil() as i32 + (cell as i32 - 1) * UNIT;
            let span = |axis: usize, tiles: u32| {
                let tile = |along: i32| along.div_euclid(UNIT * TILE as i32);
                let clip = |tile: i32| tile.clamp(0, tiles as i32) as u32;
                clip(tile(lamp.at[axis] - reach))..clip(tile(lamp.at[axis] + reach) + 1)
            };
            let job = Job { index, lamp, grid, cell };
            self.descend(&job, span(0, grid.width), span(1, grid.height), 0);
        }
        self.sort(grid.area());
    }

    #[cfg(feature = "cpu")]
    pub fn on_tile(&self, tile: u32) -> &[Entry] {
        &self.entries[self.starts[tile as usize] as usize..self.starts[tile as usize + 1] as usize]
    }

    /// Starts the stack with the lamp's walls, nearest first, since those hide the most.
    fn gather(&mut self, layout: &Layout<'_>, lamp: &Placed<'_>) {
        self.stack.clear();
        if !lamp.lamp.shadows {
            return;
        }
        layout.walls.visit(lamp.range, |wall| {
            let (a, b) = (minus(wall.a, lamp.at), minus(wall.b, lamp.at));
            let side = side_of_body(a, b, lamp.source_radius.into());
            let is_outside = wall.convex.is_some_and(|shape| shape.nearest_to(lamp.at) != lamp.at);
            let edge = match side {
                _ if !lamp.is_shaded_by(wall) => return,
                -1 if wall.one_way => return,
                1 if is_outside && !wall.one_way => return,
                0 if lamp.source_radius == 0 => return,
                0 => Edge { a, b, one_way: wall.one_way },
                1 => Edge { a, b, one_way: true },
                _ => Edge { a: b, b: a, one_way: true },
            };
            self.stack.push(edge);
        });
        self.stack.sort_unstable_by_key(|edge| dot(edge.a, edge.a).min(dot(edge.b, edge.b)));
    }

    /// Bins a rectangle of tiles, whose candidate edges are the stack from `from` on.
    fn descend(&mut self, job: &Job<'_>, cols: Range<u32>, rows: Range<u32>, from: usize) {
        let end = self.stack.len();
        if from == end {
            for row in rows {
                let lit =
                    cols.clone().filter(|&col| job.reaches(job.region(col..col + 1, row..row + 1)));
                let entry = Entry { lamp: job.index, edges: 0..0 };
                self.unsorted.extend(lit.map(|col| (row * job.grid.width + col, entry.clone())));
            }
            return;
        }
        let region = job.region(cols.clone(), rows.clone());
        if cols.is_empty() || rows.is_empty() || !job.reaches(region) {
            return;
        }
        let beam = Beam::new(region, job.lamp.source_radius);
        for index in from..end {
            let edge = self.stack[index];
            if beam.meets(edge) {
                if beam.is_cut_by(edge) {
                    return self.stack.truncate(end);
                }
                self.stack.push(edge);
            }
        }
        if cols.len() == 1 && rows.len() == 1 {
            let first = self.edges.len() as u32;
            self.edges.extend_from_slice(&self.stack[end..]);
            let entry = Entry { lamp: job.index, edges: first..self.edges.len() as u32 };
            self.unsorted.push((rows.start * job.grid.width + cols.start, entry));
        } else if cols.len() > rows.len() {
            let middle = cols.start.midpoint(cols.end);
            self.descend(job, cols.start..middle, rows.clone(), end);
            self.descend(job, middle..cols.end, rows, end);
        } else {
            let middle = rows.start.midpoint(rows.end);
            self.descend(job, cols.clone(), rows.start..middle, end);
            self.descend(job, cols, middle..rows.end, end);
        }
        self.stack.truncate(end);
    }

    /// A counting sort by tile.
    fn sort(&mut self, tiles: usize) {
        self.starts.clear();
        self.starts.resize(tiles + 2, 0);
        for &(tile, _) in &self.unsorted {
            self.starts[tile as usize + 2] += 1;
        }
        for tile in 2..tiles + 2 {
            self.starts[tile] += self.starts[tile - 1];
        }
        self.entries.resize(self.unsorted.len(), Entry::default());
        for (tile, entry) in self.unsorted.drain(..) {
            let next = &mut self.starts[tile as usize + 1];
            self.entries[*next as usize] = entry;
            *next += 1;
        }
        self.starts.pop();
    }
}

struct Job<'a> {
    index: u32,
    lamp: &'a Placed<'a>,
    grid: Size,
    cell: u32,
}

impl Job<'_> {
    /// The points at which some tiles take their light, relative to the lamp.
    fn region(&self, cols: Range<u32>, rows: Range<u32>) -> Bounds {
        let sample = |pixel: [i32; 2]| match self.cell {
            1 => minus(pixel.map(|pixel| pixel * UNIT + UNIT / 2), self.lamp.at),
            cell => minus(pixel.map(|pixel| sample_at(pixel, cell)), self.lamp.at),
        };
        Bounds {
            min: sample([cols.start, rows.start].map(|tile| (tile * TILE) as i32)),
            max: sample([cols.end, rows.end].map(|tile| (tile * TILE) as i32 - 1)),
        }
    }

    /// False only if the radius or the cone misses the whole region.
    fn reaches(&self, region: Bounds) -> bool {
        let nearest = region.nearest_to([0, 0]);
        let gap_squared = dot(nearest, nearest) as f64;
        if gap_squared >= f64::from(self.lamp.radius).powi(2) {
            return false;
        }
        let Some([outer, _]) = self.lamp.cone.filter(|_| gap_squared > 0.0) else { return true };
        let middle = [0, 1].map(|axis| f64::from(region.min[axis] + region.max[axis]) / 2.0);
        let distance = (middle[0] * middle[0] + middle[1] * middle[1]).sqrt();
        let [x, y] = [0, 1].map(|axis| middle[axis] / distance - f64::from(self.lamp.axis[axis]));
        // The direction cannot turn faster across the region than it does at its nearest point.
        let turn = length(minus(region.max, region.min)) / 2.0 / gap_squared.sqrt();
        (x * x + y * y).sqrt() - turn <= f64::from(outer)
    }
}

/// All the rays from a lamp's body to a region.
struct Beam {
    region: Bounds,
    radius: f64,
    bounds: Bounds,
    /// The outermost corners as the lamp sees them, each with the room that the body adds.
    /// They are zero, and rule nothing out, if the lamp is in the region.
    flanks: [(Point, i64); 2],
}

impl Beam {
    fn new(region: Bounds, source_radius: i32) -> Self {
        let (Bounds { min, max }, radius) = (region, f64::from(source_radius));
        // Each side of the region that faces the lamp has one of the two at each end.
        let [x, y] = region.nearest_to([0, 0]).map(i32::signum);
        let corner = |right: bool, low: bool| {
            [if right { max[0] } else { min[0] }, if low { max[1] } else { min[1] }]
        };
        let outermost = |way: i32| match (x, y) {
            (0, 0) => [0, 0],
            (_, 0) => corner(x < 0, x * way > 0),
            (0, _) => corner(y * way < 0, y < 0),
            _ => corner(y * way < 0, x * way > 0),
        };
        let room =
            |corner| if source_radius == 0 { 0 } else { (radius * length(corner)) as i64 + 1 };
        let flanks = [outermost(-1), outermost(1)].map(|corner| (corner, room(corner)));
        let body = Bounds::of([0, 0], [0, 0]).grown(source_radius);
        Self { region, radius, bounds: region.union(body), flanks }
    }

    /// False only if the edge shades no point of the region.
    fn meets(&self, Edge { a, b, one_way }: Edge) -> bool {
        let [(first, before), (last, after)] = self.flanks;
        // The outcomes are hard to predict, so this does not short-circuit.
        (cross(first, a).max(cross(first, b)) >= -before)
            & (cross(last, a).min(cross(last, b)) <= after)
            & self.bounds.overlaps(Bounds::of(a, b))
            && (!one_way || cross(a, b) + self.least_cross(minus(b, a)) < 0)
    }

    /// True only if the edge alone puts the whole region in full shadow.
    fn is_cut_by(&self, Edge { a, b, .. }: Edge) -> bool {
        let Bounds { min, max } = self.region;
        let in_umbra = |corner: Point| {
            cross(a, corner) as f64 >= self.radius * length(minus(corner, a))
                && cross(corner, b) as f64 >= self.radius * length(minus(corner, b))
        };
        self.least_cross(a).min(self.least_cross(minus([0, 0], b))) >= 0
            && cross(a, b) < self.least_cross(minus(a, b))
            && (self.radius == 0.0
                || (side_of_body(a, b, self.radius) == 1
                    && [min, [max[0], min[1]], max, [min[0], max[1]]].into_iter().all(in_umbra)))
    }

    /// The least `cross(along, point)` over the region.
    fn least_cross(&self, along: Point) -> i64 {
        let Bounds { min, max } = self.region;
        cross(
            along,
            [
                if along[1] > 0 { max[0] } else { min[0] },
                if along[0] > 0 { min[1] } else { max[1] },
            ],
        )
    }
}

/// The side of the line through `a` and `b` that a lamp's whole body is on, or 0 if it touches it.
fn side_of_body(a: Point, b: Point, radius: f64) -> i64 {
    let side = cross(a, b);
    if radius == 0.0 || side.abs() as f64 > radius * length(minus(b, a)) {
        side.signum()
    } else {
        0
    }
}

fn length(vector: Point) -> f64 {
    (dot(vector, vector) as f64).sqrt()
}
