//! Where a block of 16x16 pixels or cells takes its light, and what the maps say of it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};

use super::vectors::Vectors;
use crate::cpu::lanes::{Channels, LANES, Pixels, apart, channel, load};
use crate::cpu::rows::Rows;
use crate::lighting::bins::BLOCK;
use crate::lighting::grid::{Area, UNIT};
use crate::lighting::placed::scaled;
use crate::lighting::stage::{Maps, Settings};
use crate::lighting::view::{LONGEST_DROP, TURN_BITS, View};
use crate::size::Size;

pub(super) const ROWS: usize = BLOCK as usize;
const _: () = assert!(ROWS == LANES);

/// Red, green and blue for each row of a block.
pub(super) type Planes<S> = [Channels<S>; ROWS];

/// A map, at a size of its own.
pub struct Map {
    pub rows: Rows,
    pub size: Size,
}

/// One row of a block.
#[derive(Clone, Copy)]
pub(super) struct Surface<S: Simd> {
    pub point: Vectors<S>,
    pub screen: Vectors<S>,
    pub height: f32x16<S>,
    /// One bit is set.
    pub layer: u32x16<S>,
    pub normal: Channels<S>,
}

pub(super) struct Block<S: Simd> {
    pub rows: [Surface<S>; ROWS],
    pub count: usize,
    /// These hold its local points, and its screen points.
    pub area: Area,
    pub screen: Area,
}

/// Turns by a cosine and a sine, as [`View::local`] does, in halves that fit 32 bits.
#[inline(always)]
pub(super) fn turned<S: Simd>(Vectors { x, y }: Vectors<S>, [cos, sin]: [i32; 2]) -> Vectors<S> {
    const HALF: u32 = TURN_BITS / 2;
    let (high, low) =
        ([cos >> HALF, sin >> HALF], [cos & ((1 << HALF) - 1), sin & ((1 << HALF) - 1)]);
    let rounding = 1 << (TURN_BITS - 1);
    Vectors {
        x: (x * high[0] - y * high[1] + ((x * low[0] - y * low[1] + rounding) >> HALF)) >> HALF,
        y: (x * high[1] + y * high[0] + ((x * low[1] + y * low[0] + rounding) >> HALF)) >> HALF,
    }
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    pub fn blank(simd: S) -> Self {
        let (zero, point) = (f32x16::splat(simd, 0.0), Vectors::splat(simd, [0, 0]));
        let row = Surface {
            point,
            screen: point,
            height: zero,
            layer: u32x16::splat(simd, 1),
            normal: [zero; 3],
        };
        Self { rows: [row; ROWS], count: 0, area: Area::NOWHERE, screen: Area::NOWHERE }
    }

    /// Moves to the block that starts at a place of the lattice.
    #[inline(never)]
    pub fn go_to(
        &mut self,
        simd: S,
        view: &View,
        settings: &Settings,
        maps: &Maps<Map>,
        start: [u32; 2],
    ) {
        apart!(simd, self.fill(simd, view, settings, maps, start));
    }

    #[inline(always)]
    fn fill(
        &mut self,
        simd: S,
        view: &View,
        settings: &Settings,
        maps: &Maps<Map>,
        [left, top]: [u32; 2],
    ) {
        let Size { width, height } = view.lattice;
        let columns =
            (i32x16::from_fn(simd, |lane| lane as i32) + left as i32).min(width as i32 - 1);
        let (is_turned, [cos, sin]) = (view.is_turned(), view.turn);
        self.count = ROWS.min((height - top) as usize);
        if !is_turned && maps.normals.is_none() && maps.surface.is_none() {
            return self.fill_plainly(simd, view, columns, top as i32);
        }
        let mut least = [Vectors::splat(simd, [i32::MAX; 2]); 2];
        let mut most = [Vectors::splat(simd, [i32::MIN; 2]); 2];
        for (row, surface) in (top as i32..).zip(&mut self.rows[..self.count]) {
            let middle =
                Vectors { x: columns * view.pitch, y: i32x16::splat(simd, row * view.pitch) }.plus(
                    Vectors::splat(simd, view.first_cell.map(|start| start + view.pitch / 2)),
                );
            let other = if is_turned {
                turned(middle, [cos, if view.has_cells() { -sin } else { sin }])
            } else {
                middle
            };
            (surface.point, surface.screen) =
                if view.has_cells() { (middle, other) } else { (other, middle) };
            let screen = surface.screen;
            if let Some(map) = &maps.normals {
                surface.normal =
                    unit_normals(under(simd, view, map, screen), view, settings.green_down);
            }
            if let Some(map) = &maps.surface {
                let data = under(simd, view, map, screen);
                let levels: i32x16<S> = (data & 255).bitcast();
                let drop = Vectors {
                    x: i32x16::splat(simd, 0),
                    y: ((levels * view.lean + 128) >> 8).min(LONGEST_DROP),
                };
                surface.point = surface.point.plus(turned(drop, view.turn));
                surface.screen = screen.plus(drop);
                surface.height = channel(data, 0) * scaled(1.0, view.scale);
                let layers = ((data >> 8) & 255).min(31).to_array();
                surface.layer = u32x16::from_fn(simd, |lane| 1 << layers[lane]);
            }
            for (index, at) in [surface.point, surface.screen].into_iter().enumerate() {
                least[index] = Vectors { x: least[index].x.min(at.x), y: least[index].y.min(at.y) };
                most[index] = Vectors { x: most[index].x.max(at.x), y: most[index].y.max(at.y) };
            }
        }
        self.area = area(
            [least[0].x.to_array(), least[0].y.to_array()],
            [most[0].x.to_array(), most[0].y.to_array()],
        );
        self.screen = area(
            [least[1].x.to_array(), least[1].y.to_array()],
            [most[1].x.to_array(), most[1].y.to_array()],
        );
    }

    /// Where its points are in rows and columns, its corners bound them.
    #[inline(always)]
    fn fill_plainly(&mut self, simd: S, view: &View, columns: i32x16<S>, top: i32) {
        let x = columns * view.pitch + (view.first_cell[0] + view.pitch / 2);
        let y = |row: usize| (top + row as i32) * view.pitch + view.first_cell[1] + view.pitch / 2;
        for (row, surface) in self.rows[..self.count].iter_mut().enumerate() {
            let point = Vectors { x, y: i32x16::splat(simd, y(row)) };
            (surface.point, surface.screen) = (point, point);
        }
        let [left, .., right] = x.to_array();
        self.area =
            Area { min: [left.into(), y(0).into()], max: [right.into(), y(self.count - 1).into()] };
        self.screen = self.area;
    }
}

#[inline(always)]
fn area(least: [[i32; LANES]; 2], most: [[i32; LANES]; 2]) -> Area {
    Area {
        min: least.map(|lanes| lanes.into_iter().fold(i32::MAX, i32::min).into()),
        max: most.map(|lanes| lanes.into_iter().fold(i32::MIN, i32::max).into()),
    }
}

/// The pixels of a map under some screen points, or the nearest on its edge.
#[inline(always)]
fn under<S: Simd>(simd: S, view: &View, map: &Map, screen: Vectors<S>) -> Pixels<S> {
    let (xs, ys) = (screen.x.to_array(), screen.y.to_array());
    if !view.has_cells() && map.size == view.size {
        return load(simd, &map.rows.row((ys[0] / UNIT) as u32)[(xs[0] / UNIT) as usize..]);
    }
    let own = |along: i32, own: u32, target: u32| match (along / UNIT).clamp(0, target as i32 - 1)
        as u32
    {
        pixel if own == target => pixel,
        pixel => (pixel * own + own / 2) / target,
    };
    u32x16::from_fn(simd, |lane| {
        let row = map.rows.row(own(ys[lane], map.size.height, view.size.height));
        u32::from_le_bytes(row[own(xs[lane], map.size.width, view.size.width) as usize].into())
    })
}

/// In the world's axes. What is transparent is flat.
#[inline(always)]
fn unit_normals<S: Simd>(pixels: Pixels<S>, view: &View, green_down: bool) -> Channels<S> {
    let share = channel(pixels, 3) * (1.0 / 255.0);
    let (right, green) =
        ((channel(pixels, 0) - 128.0) * share, (channel(pixels, 1) - 128.0) * share);
    let out = (channel(pixels, 2) - 255.0).mul_add(share, 127.0);
    let per_length = 1.0 / (right * right + green * green + out * out).max(1.0).sqrt();
    let (right, down) = (right * per_length, if green_down { green } else { -green } * per_length);
    let [cos, sin] = view.turn.map(|part| part as f32 / (1 << TURN_BITS) as f32);
    [right * cos - down * sin, right * sin + down * cos, out * per_length]
}
