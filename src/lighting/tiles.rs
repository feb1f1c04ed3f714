use std::sync::Arc;

use super::grid::{Area, Spot};
use crate::size::Size;
use crate::{Image, Result};

/// A grid of solid and open tiles: the shape of a tile map, or of a sprite, for
/// [`Occluder::tiles`](crate::Occluder::tiles).
///
/// Clones share their tiles, and changing one tile costs the same however large the map is.
///
/// ```
/// use veilfx::{Occluder, Tiles};
///
/// let rows = ["#####", "#...#", "##.##"];
/// let mut walls = Occluder::tiles(Tiles::from_rows(rows)?).tile_size(16.0).depth(24.0);
/// if let Some(tiles) = walls.as_tiles_mut() {
///     tiles.set(4, 1, false);
/// }
/// assert!(walls.as_tiles().is_some_and(|tiles| tiles.is_solid(0, 1) && !tiles.is_solid(4, 1)));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone)]
pub struct Tiles {
    size: Size,
    /// Rows of chunks. There is room past the last tiles, since a tile owns its top and left sides.
    bands: Arc<[Arc<[Chunk]>]>,
}

const SIDE: usize = 16;

/// The same bits both ways, so that the outline along either axis is a few operations a line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Chunk {
    rows: [u16; SIDE],
    columns: [u16; SIDE],
}

impl Tiles {
    /// A grid whose tiles are all open.
    ///
    /// # Errors
    /// A side is zero or longer than [`MAX_SIDE`](crate::MAX_SIDE).
    pub fn new(width: u32, height: u32) -> Result<Self> {
        Ok(Self::filled(Size::new(width, height)?, |_, _| false))
    }

    /// A grid whose tile at (x, y) is solid if `is_solid(x, y)`.
    ///
    /// # Errors
    /// The size is out of range.
    pub fn from_fn(
        width: u32,
        height: u32,
        is_solid: impl FnMut(u32, u32) -> bool,
    ) -> Result<Self> {
        Ok(Self::filled(Size::new(width, height)?, is_solid))
    }

    /// A grid from rows of text, where `.` and a space are open and anything else is solid. A row
    /// that is shorter than the others ends in open tiles.
    ///
    /// # Errors
    /// There are more rows, or more characters in one, than [`MAX_SIDE`](crate::MAX_SIDE).
    pub fn from_rows(rows: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let is_solid = |tile: char| tile != '.' && !tile.is_whitespace();
        let rows: Vec<Vec<_>> =
            rows.into_iter().map(|row| row.as_ref().chars().map(is_solid).collect()).collect();
        let side = |count: usize| u32::try_from(count.max(1)).unwrap_or(u32::MAX);
        let width = side(rows.iter().map(Vec::len).max().unwrap_or(0));
        Self::from_fn(width, side(rows.len()), |x, y| {
            rows.get(y as usize).and_then(|row| row.get(x as usize)) == Some(&true)
        })
    }

    /// The number of tiles across.
    pub fn width(&self) -> u32 {
        self.size.width
    }

    /// The number of tiles down.
    pub fn height(&self) -> u32 {
        self.size.height
    }

    /// Whether the tile at (x, y) is solid. Outside the grid, none is.
    pub fn is_solid(&self, x: u32, y: u32) -> bool {
        let (x, y) = (x as usize, y as usize);
        let chunk = self.bands.get(y / SIDE).and_then(|band| band.get(x / SIDE));
        chunk.is_some_and(|chunk| (chunk.rows[y % SIDE] >> (x % SIDE)) & 1 == 1)
    }

    /// Places or digs one tile, and returns whether that changed it. Outside the grid, it does not.
    pub fn set(&mut self, x: u32, y: u32, solid: bool) -> bool {
        let changes = x < self.width() && y < self.height() && self.is_solid(x, y) != solid;
        if changes {
            let band = &mut Arc::make_mut(&mut self.bands)[y as usize / SIDE];
            flip(Arc::make_mut(band), x, y);
        }
        changes
    }

    fn filled(size: Size, mut is_solid: impl FnMut(u32, u32) -> bool) -> Self {
        let band = |top: u32| {
            let mut band = vec![Chunk::default(); size.width as usize / SIDE + 1];
            for y in top..size.height.min(top + SIDE as u32) {
                (0..size.width).filter(|&x| is_solid(x, y)).for_each(|x| flip(&mut band, x, y));
            }
            Arc::from(band)
        };
        Self { size, bands: (0..=size.height).step_by(SIDE).map(band).collect() }
    }

    pub(super) fn area(&self) -> Area {
        Area { min: [0.0; 2], max: [self.width().into(), self.height().into()] }
    }

    /// The grid lines along one axis that `area` touches.
    fn lines(&self, area: Area, axis: usize) -> std::ops::Range<usize> {
        let end = [self.width(), self.height()][axis] as i32 + 1;
        // A line's tile may be the one that the area starts in.
        let line = |along: f64| (along as i32).clamp(0, end) as usize;
        line(area.min[axis] - 1.0)..line(area.max[axis] + 1.0)
    }

    /// Calls `visit` with each chunk that may have an edge in `area`.
    pub(super) fn pieces(&self, area: Area, mut visit: impl FnMut(u32)) {
        let [columns, rows] = [0, 1].map(|axis| self.lines(area, axis));
        for y in rows.start / SIDE..rows.end.div_ceil(SIDE) {
            (columns.start / SIDE..columns.end.div_ceil(SIDE))
                .for_each(|x| visit((y << 16 | x) as u32));
        }
    }

    /// Calls `visit` with at least those of a chunk's edges that touch `area`.
    pub(super) fn edges(&self, piece: u32, area: Area, visit: &mut impl FnMut(Spot, Spot)) {
        let (x, y) = (piece as usize & 0xFFFF, piece as usize >> 16);
        let (chunk, corner) = (&self.bands[y][x], [x * SIDE, y * SIDE]);
        let above = y.checked_sub(1).map_or(0, |y| self.bands[y][x].rows[SIDE - 1]);
        let left = x.checked_sub(1).map_or(0, |x| self.bands[y][x].columns[SIDE - 1]);
        let wanted = [0, 1].map(|axis| {
            let (lines, start) = (self.lines(area, axis), corner[axis]);
            lines.start.saturating_sub(start).min(SIDE)..lines.end.saturating_sub(start).min(SIDE)
        });
        for (along, lines, before) in [(0, &chunk.rows, above), (1, &chunk.columns, left)] {
            let in_area =
                (1_u32 << wanted[along].end) - (1 << wanted[along].start.min(wanted[along].end));
            for line in wanted[1 - along].clone() {
                let (here, there) =
                    (lines[line], line.checked_sub(1).map_or(before, |line| lines[line]));
                if u32::from(here ^ there) & in_area == 0 {
                    continue;
                }
                let spot = |step: u32| {
                    let (step, line) =
                        (f64::from(corner[along] as u32 + step), (corner[1 - along] + line) as f64);
                    if along == 0 { [step, line] } else { [line, step] }
                };
                for (sides, is_forward) in
                    [(here & !there, along == 0), (there & !here, along == 1)]
                {
                    let mut sides = u32::from(sides);
                    while sides & in_area != 0 {
                        let start = sides.trailing_zeros();
                        let end = start + (sides >> start).trailing_ones();
                        sides &= u32::MAX << end;
                        if (in_area & !(u32::MAX << end)) == 0 {
                            continue;
                        }
                        let (a, b) = if is_forward { (start, end) } else { (end, start) };
                        visit(spot(a), spot(b));
                    }
                }
            }
        }
    }

    /// Calls `visit` with the area of each chunk that differs. False if the sizes do.
    pub(super) fn changes_since(&self, old: &Self, mut visit: impl FnMut(Area)) -> bool {
        let bands = self.bands.iter().zip(old.bands.iter()).enumerate();
        for (y, (band, old_band)) in bands.filter(|(_, (new, old))| !Arc::ptr_eq(new, old)) {
            for x in (0..band.len().min(old_band.len())).filter(|&x| band[x] != old_band[x]) {
                let min = [x, y].map(|chunk| (chunk * SIDE) as f64);
                visit(Area { min, max: min.map(|start| start + SIDE as f64) });
            }
        }
        self.size == old.size
    }
}

fn flip(band: &mut [Chunk], x: u32, y: u32) {
    let (chunk, x, y) = (&mut band[x as usize / SIDE], x as usize % SIDE, y as usize % SIDE);
    chunk.rows[y] ^= 1 << x;
    chunk.columns[x] ^= 1 << y;
}

/// A tile for each pixel, solid where its alpha is 128 or more.
impl From<&Image> for Tiles {
    fn from(image: &Image) -> Self {
        Self::filled(image.size(), |x, y| image.at(x, y).a >= 128)
    }
}

impl PartialEq for Tiles {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&Arc<[Chunk]>, &Arc<[Chunk]>)| Arc::ptr_eq(a, b) || a == b;
        Arc::ptr_eq(&self.bands, &other.bands)
            || (self.size == other.size && self.bands.iter().zip(other.bands.iter()).all(same))
    }
}

impl Eq for Tiles {}

impl std::fmt::Debug for Tiles {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Tiles({}x{})", self.width(), self.height())
    }
}
