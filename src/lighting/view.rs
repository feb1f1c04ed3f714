//! Where a target's pixels take their light.
//!
//! A *screen* point is in 1/16 pixel from the target's corner. A *local* one is on the world's
//! grid, counted from that same corner. They differ only under a camera that is turned.

use super::grid::{Area, Point, Spot, UNIT, minus, plus, snap};
use super::stage::Settings;
use crate::size::Size;

/// The fraction bits of a camera's cosine and sine.
pub(crate) const TURN_BITS: u32 = 20;

/// No pixel takes its light from further below it than this: 4,096 pixels.
pub(crate) const LONGEST_DROP: i32 = 4096 * UNIT;

/// Where antialiasing takes its samples, in sixteenths of a cell from its centre.
pub(crate) const SUBSAMPLES: [Point; 4] = [[-2, -6], [6, -2], [-6, 2], [2, 6]];

#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub size: Size,
    /// Grid units per world unit.
    pub scale: f64,
    /// The target's top left corner, on the grid.
    pub origin: Spot,
    /// The camera's cosine and sine.
    pub turn: [i32; 2],
    /// The side of a cell. Above [`UNIT`], light is taken at cells that are fixed to the world.
    pub pitch: i32,
    /// How many places light is taken at: pixels, or cells.
    pub lattice: Size,
    /// The local point where the first cell starts.
    pub first_cell: Point,
    /// How far below a pixel each unit of its height puts its feet, in 1/256 grid unit.
    pub lean: i32,
    /// Holds every screen point that takes light.
    pub screen: [Point; 2],
}

impl View {
    pub fn new(settings: &Settings, size: Size) -> Self {
        let camera = settings.camera;
        let scale = f64::from(camera.zoom) * f64::from(UNIT);
        let (sin, cos) =
            if camera.rotation == 0.0 { (0.0, 1.0) } else { libm::sincos(camera.rotation.into()) };
        let extent = [size.width, size.height].map(|side| side as i32 * UNIT);
        let mut view = Self {
            size,
            scale,
            origin: snap(camera.offset.map(|along| f64::from(along) * scale)),
            turn: snap([cos, sin].map(|part| part * f64::from(1 << TURN_BITS)))
                .map(|part| part as i32),
            pitch: settings.cell_size as i32 * UNIT,
            lattice: size,
            first_cell: [0, 0],
            lean: (f64::from(settings.lean) * scale * 256.0 + 0.5).min(f64::from(1 << 23)) as i32,
            screen: [[0, 0], extent],
        };
        if view.has_cells() {
            let (shown, pitch) = (view.shown(), f64::from(view.pitch));
            let first = |axis: usize| {
                shown.min[axis] - (view.origin[axis] % pitch + shown.min[axis]).rem_euclid(pitch)
            };
            // As many as any scroll needs, so that their texture stays as it is.
            let count =
                |axis: usize| ((shown.max[axis] - shown.min[axis]) / pitch).ceil() as u32 + 1;
            view.first_cell = [first(0) as i32, first(1) as i32];
            view.lattice = Size { width: count(0), height: count(1) };
            let margin = [2 * view.pitch; 2];
            view.screen = match view.is_turned() {
                true => [minus([0, 0], margin), plus(extent, margin)],
                false => [view.first_cell, plus(extent, margin)],
            };
        }
        view.screen[1][1] += view.drop(settings.tallest);
        view
    }

    pub fn has_cells(&self) -> bool {
        self.pitch > UNIT
    }

    pub fn is_turned(&self) -> bool {
        self.turn != [1 << TURN_BITS, 0]
    }

    /// How far below a pixel of this height its feet are.
    pub fn drop(&self, height: u8) -> i32 {
        ((i32::from(height) * self.lean + 128) >> 8).min(LONGEST_DROP)
    }

    pub fn local(&self, screen: Point) -> Point {
        let ([x, y], [cos, sin]) = (screen.map(i64::from), self.turn.map(i64::from));
        [x * cos - y * sin, x * sin + y * cos]
            .map(|along| ((along + (1 << (TURN_BITS - 1))) >> TURN_BITS) as i32)
    }

    /// The inverse of [`Self::local`], to within a unit or two.
    pub fn on_screen(&self, [x, y]: Point) -> Spot {
        let ([x, y], [cos, sin]) = ([x, y].map(f64::from), self.turn.map(f64::from));
        [x * cos + y * sin, y * cos - x * sin]
            .map(|along| along * (1.0 / f64::from(1 << TURN_BITS)))
    }

    /// Holds the target's local points.
    pub fn shown(&self) -> Area {
        self.local_area([
            [0, 0],
            [self.size.width, self.size.height].map(|side| side as i32 * UNIT),
        ])
    }

    fn local_area(&self, [min, max]: [Point; 2]) -> Area {
        let corners = [min, [max[0], min[1]], max, [min[0], max[1]]];
        Area::around(corners.map(|corner| self.local(corner).map(f64::from)))
    }

    /// Holds every point that takes light, on the grid.
    pub fn area(&self) -> Area {
        self.local_area(self.screen).grown(4.0).moved(self.origin)
    }

    /// Where in its pattern the dither starts, so that it scrolls with the world.
    pub fn dither_phase(&self) -> [u32; 2] {
        self.origin.map(|along| (along.rem_euclid(f64::from(8 * UNIT)) / f64::from(UNIT)) as u32)
    }
}

/// Where a pixel is sampled, from its middle.
pub(crate) fn sample_offsets(antialias: bool) -> &'static [Point] {
    if antialias { &SUBSAMPLES } else { &[[0, 0]] }
}
