//! The grid of probes that indirect light is worked out on. It has the world's axes and is fixed
//! to the world, so the light does not swim as the camera moves.
//!
//! A probe is linked to its eight neighbours, and only those short links are traced. Every longer
//! ray is a chain of links, so none can get through a wall. `docs/architecture.md` has the method.

use super::grid::{Point, UNIT, minus, plus};
use super::indirect::Indirect;
use super::stage::Settings;
use super::view::{TURN_BITS, View};
use crate::size::Size;
use crate::{Error, Result};

/// The steps to a probe's neighbours, clockwise from the x axis.
pub(crate) const WAYS: [Point; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

/// A link is this many parallel rays, so that light changes smoothly as an edge moves across it.
pub(crate) const SPOTS: usize = 5;

/// A chain of links wavers about its line, and so finds things a little wider than they are. To make
/// up for that, a ray that gets through counts this many times as much as one that does not.
pub(crate) const PASSING_WEIGHT: u32 = 3;

/// Of two walls whose distances differ by less than this share of a ray, the first in order wins.
/// It is no round number, so that none of the backends' rounding errors decides a tie.
pub(crate) const TIE: f32 = 1.37e-4;

/// How many pixels past a closed occluder's face, and past a line, a ray still sees the emission
/// map. A sprite that is both glows. They are not round either.
pub(crate) const PEEK: [f32; 2] = [1.4937, -0.4937];

/// The intervals of this level and those below it are chains of links. Higher ones are merged.
pub(crate) const LINKED_LEVELS: u32 = 2;

/// The share of a cone's light that comes along the further edge of the cone above it, for the
/// lowest levels. With none, a faint cross shows round each emitter.
pub(crate) const FAR_EDGE_SHARES: [f32; 4] = [0.25, 0.1, 0.1, 0.1];

/// A quarter of all directions: those within 45 degrees of one axis. In it, `u` counts probes along
/// that axis, and `v` across it, clockwise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quarter {
    /// How many quarter turns it is from the x axis.
    pub turns: usize,
    pub length: i32,
    pub rows: i32,
    /// The world's `u` of the first probe. Level `n` has those whose world `u` is a multiple of 2ⁿ.
    pub phase: i32,
    /// The highest level, whose rays are chained until they leave the grid.
    pub top: u32,
}

impl Quarter {
    /// The probe's column and row.
    #[inline]
    pub fn probe(&self, u: i32, v: i32) -> Point {
        let (back_u, back_v) = (self.length - 1 - u, self.rows - 1 - v);
        [[u, v], [back_v, u], [back_u, back_v], [v, back_u]][self.turns]
    }

    /// The place in [`WAYS`] of one step on, and `rise` across.
    #[inline]
    pub fn way(&self, rise: i32) -> usize {
        (2 * self.turns as i32 + rise).rem_euclid(8) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Probes {
    /// Its cells are the probes', and its local points are called *grid* points here.
    pub view: View,
    /// The target's local point at which the first cell starts.
    pub corner: Point,
    /// As many as any turn of the camera needs.
    pub room: Size,
    pub quarters: [Quarter; 4],
    /// Where a link's rays start, from the probe's middle. Seen along any link, they are evenly spaced.
    pub spots: [Point; SPOTS],
}

impl Probes {
    pub fn new(target: &View, indirect: Indirect) -> Self {
        let (pitch, margin) = (indirect.cell_size as i32 * UNIT, indirect.margin as i32 * UNIT);
        let (shown, side) = (target.shown().grown(margin.into()), f64::from(pitch));
        let corner = [0, 1].map(|axis| {
            let start = shown.min[axis] - side / 2.0;
            (start - (target.origin[axis] % side + start).rem_euclid(side)) as i32
        });
        let [width, height] =
            minus(shown.max, shown.min).map(|along| (along / side).ceil() as i32 + 2);
        let (lattice, room) =
            (Size { width: width as u32, height: height as u32 }, room(target, indirect));
        let origin = plus(target.origin, corner.map(f64::from));
        let [left, top] = origin.map(|along| (along / side).round().rem_euclid(65536.0) as i32);
        let quarters = std::array::from_fn(|turns| Quarter {
            turns,
            length: [width, height][turns % 2],
            rows: [height, width][turns % 2],
            phase: [left, top, 1 - left - width, 1 - top - height][turns],
            // A chain of three loses nothing that shows, and saves the two most wasteful levels.
            top: ([room.width, room.height][turns % 2] * 2)
                .div_ceil(5)
                .next_power_of_two()
                .ilog2()
                .max(LINKED_LEVELS),
        });
        let view = View {
            size: lattice,
            scale: target.scale,
            origin,
            turn: [1 << TURN_BITS, 0],
            pitch,
            lattice,
            first_cell: [0, 0],
            lean: 0,
            screen: [[0, 0], [width * pitch, height * pitch]],
        };
        let (near, far) = ((pitch + 2) / 5, (2 * pitch + 2) / 5);
        let spots = [[0, 0], [near, far], [far, -near], [-near, -far], [-far, near]];
        Self { view, corner, room, quarters, spots }
    }

    /// A probe's grid point.
    #[inline]
    pub fn middle(&self, probe: Point) -> Point {
        probe.map(|along| along * self.view.pitch + self.view.pitch / 2)
    }

    /// A probe's place in a list of all, row by row, if it is on the grid.
    #[inline]
    pub fn index(&self, [column, row]: Point) -> Option<usize> {
        let Size { width, height } = self.view.lattice;
        ((column as u32) < width && (row as u32) < height)
            .then(|| (row * width as i32 + column) as usize)
    }

    /// No ray of a probe, nor one from a pixel to it, is further from its middle along either axis.
    pub fn reach(&self) -> i32 {
        self.view.pitch + self.spots[1][1]
    }
}

fn room(target: &View, indirect: Indirect) -> Size {
    let Size { width, height } = target.size;
    let diagonal = libm::hypot(width.into(), height.into()) as u32 + 2;
    let sides = if target.is_turned() { [diagonal; 2] } else { [width, height] };
    let [width, height] =
        sides.map(|side| (side + 2 * indirect.margin).div_ceil(indirect.cell_size) + 2);
    Size { width, height }
}

/// Refuses a grid that would take too much memory.
pub(super) fn check_cells(settings: &Settings, size: Size) -> Result<()> {
    let Some(indirect) = settings.indirect else { return Ok(()) };
    let target = View::new(settings, size);
    let cells = |cell_size: u32| room(&target, indirect.cell_size(cell_size)).area();
    let mut sizes = indirect.cell_size..=Indirect::MAX_CELL_SIZE;
    match sizes.find(|&cell_size| cells(cell_size) <= Indirect::MAX_CELLS as usize) {
        Some(fitting) if fitting == indirect.cell_size => Ok(()),
        fitting => Err(Error::invalid(
            "indirect.cell_size",
            format_args!("{}, which makes {} cells", indirect.cell_size, cells(indirect.cell_size)),
            format_args!(
                "at least {} on this target, to make at most {}",
                fitting.unwrap_or(Indirect::MAX_CELL_SIZE),
                Indirect::MAX_CELLS
            ),
        )),
    }
}
