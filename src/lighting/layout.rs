//! A scene in target coordinates, snapped to a grid of 1/16 pixel.
//!
//! On that grid, whether an edge hides a lamp is a matter of whole numbers, so every backend
//! gives the same answer. Everything else about a lamp changes smoothly from pixel to pixel.

use super::lamp::{Falloff, Lamp};
use super::scene::{Camera, Scene};
use super::walls::{Wall, Walls};
use crate::size::Size;

/// Grid units per pixel.
pub(crate) const UNIT: i32 = 16;

/// A cone's edge is at least this wide, as a chord of the unit circle. A sharper one would
/// magnify the backends' rounding differences.
const MIN_CONE_EDGE: f64 = 0.004;

pub(crate) type Point = [i32; 2];

/// A box of grid points, ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub fn of(a: Point, b: Point) -> Self {
        Self { min: [a[0].min(b[0]), a[1].min(b[1])], max: [a[0].max(b[0]), a[1].max(b[1])] }
    }

    pub fn grown(self, by: i32) -> Self {
        Self { min: self.min.map(|v| v - by), max: self.max.map(|v| v + by) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: Self::of(self.min, other.min).min, max: Self::of(self.max, other.max).max }
    }

    pub fn overlaps(self, other: Self) -> bool {
        let on =
            |axis: usize| (self.min[axis] <= other.max[axis]) & (other.min[axis] <= self.max[axis]);
        on(0) & on(1)
    }

    pub fn nearest_to(self, [x, y]: Point) -> Point {
        [x.clamp(self.min[0], self.max[0]), y.clamp(self.min[1], self.max[1])]
    }
}

pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn cross(a: Point, b: Point) -> i64 {
    i64::from(a[0]) * i64::from(b[1]) - i64::from(a[1]) * i64::from(b[0])
}

pub(crate) fn dot(a: Point, b: Point) -> i64 {
    i64::from(a[0]) * i64::from(b[0]) + i64::from(a[1]) * i64::from(b[1])
}

/// The grid coordinate that a pixel's light is taken at: the centre of its cell.
pub(crate) fn sample_at(pixel: i32, cell_size: u32) -> i32 {
    let cell = cell_size as i32;
    pixel.div_euclid(cell) * cell * UNIT + cell * UNIT / 2
}

impl Camera {
    /// A world point in grid units, not yet snapped.
    pub(crate) fn project(self, world: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (world[axis] - f64::from(self.offset[axis])) * self.scale())
    }

    pub(crate) fn scale(self) -> f64 {
        f64::from(self.zoom) * f64::from(UNIT)
    }
}

/// Rounds halves up, so that a shape keeps its form wherever it lies.
pub(crate) fn snap(point: [f64; 2]) -> Point {
    point.map(|coordinate| (coordinate + 0.5).floor() as i32)
}

/// The lamps that reach a view, and the walls that can shade them there.
pub(crate) struct Layout<'a> {
    pub scene: &'a Scene,
    pub ambient: [f32; 3],
    pub lamps: Vec<Placed<'a>>,
    pub walls: Walls,
}

/// A lamp in grid units.
pub(crate) struct Placed<'a> {
    pub lamp: &'a Lamp,
    pub at: Point,
    pub radius: f32,
    /// With bands, the width of each ring. The radius is a whole number of them.
    pub ring: i32,
    /// Small enough to touch no wall. 0 means hard shadows.
    pub source_radius: i32,
    pub height: f32,
    /// In linear light, times the strength.
    pub color: [f32; 3],
    pub axis: [f32; 2],
    /// The chord from the axis at which a spot's light ends, and 1 over the width of its edge.
    pub cone: Option<[f32; 2]>,
    /// Holds every wall that can shade the view from this lamp.
    pub range: Bounds,
}

impl<'a> Layout<'a> {
    pub fn on_target(scene: &'a Scene, size: Size) -> Self {
        let last =
            [size.width, size.height].map(|side| sample_at(side as i32 - 1, scene.cell_size));
        Self::new(scene, scene.camera, Bounds { min: [0, 0], max: last })
    }

    pub fn new(scene: &'a Scene, camera: Camera, view: Bounds) -> Self {
        let place = |lamp| Placed::new(lamp, camera, scene.bands, view);
        let mut lamps: Vec<_> = scene.lamps.iter().filter_map(place).collect();
        let casting = lamps.iter().filter(|placed| placed.lamp.shadows);
        let walls = match casting.map(|placed| placed.range).reduce(Bounds::union) {
            Some(range) => Walls::new(&scene.occluders, camera, range),
            None => Walls::default(),
        };
        for placed in lamps.iter_mut().filter(|placed| placed.source_radius > 0) {
            let mut clear = f64::from(placed.source_radius);
            walls.visit(Bounds::of(placed.at, placed.at).grown(placed.source_radius), |wall| {
                if placed.is_shaded_by(wall) {
                    clear = clear.min(wall.distance_to(placed.at));
                }
            });
            placed.source_radius = clear as i32;
        }
        Self { scene, ambient: scene.ambient.to_linear(), lamps, walls }
    }
}

impl<'a> Placed<'a> {
    /// `None` if the lamp gives the view no light.
    fn new(lamp: &'a Lamp, camera: Camera, bands: u32, view: Bounds) -> Option<Self> {
        let scaled = |length: f32| f64::from(length) * camera.scale();
        let mut radius = scaled(lamp.radius);
        let mut ring = 0.0;
        if bands > 0 {
            // Rings under a pixel wide would not show, and rounding them would change the radius.
            let rings = (radius / f64::from(UNIT)).floor().clamp(1.0, bands.into());
            ring = (radius / rings).round();
            radius = ring * rings;
        }
        let at = snap(camera.project(lamp.position.map(f64::from)));
        let nearest = view.nearest_to(at);
        let gap = [0, 1].map(|axis| f64::from(at[axis]) - f64::from(nearest[axis]));
        if radius < 0.5
            || lamp.strength == 0.0
            || gap[0] * gap[0] + gap[1] * gap[1] >= radius * radius
        {
            return None;
        }
        let source_radius =
            if lamp.shadows { scaled(lamp.source_radius).min(radius).round() as i32 } else { 0 };
        let disc = Bounds::of(at, at).grown(radius.ceil() as i32);
        let lit = Bounds { min: view.nearest_to(disc.min), max: view.nearest_to(disc.max) };
        let (sin, cos) =
            if lamp.direction == 0.0 { (0.0, 1.0) } else { libm::sincosf(lamp.direction) };
        let cone = lamp.cone.map(|cone| {
            let [inner, outer] =
                [cone.inner, cone.outer].map(|angle| 2.0 * libm::sin(f64::from(angle) / 2.0));
            let edge = (outer - inner).max(MIN_CONE_EDGE);
            [(inner + edge) as f32, (1.0 / edge) as f32]
        });
        Some(Self {
            lamp,
            at,
            radius: radius as f32,
            ring: ring as i32,
            source_radius,
            // Kept above zero so that there is a direction at the lamp's own pixel.
            height: lamp.height.map_or(radius / 4.0, scaled).clamp(0.01, 1e12) as f32,
            color: lamp.color.to_linear().map(|channel| channel * lamp.strength),
            axis: [cos, sin],
            cone,
            range: lit.union(Bounds::of(at, at).grown(source_radius)),
        })
    }

    pub fn is_shaded_by(&self, wall: &Wall) -> bool {
        self.lamp.shadows && !wall.group.is_some_and(|group| self.lamp.ignores.contains(&group))
    }

    pub fn falloff(&self) -> Falloff {
        self.lamp.falloff
    }
}
