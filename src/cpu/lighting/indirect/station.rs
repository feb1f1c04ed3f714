//! Where each probe stands, and which of its spots it can see from there.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;

use super::hit::Hit;
use super::trace::Tracer;
use crate::cpu::lanes::{LANES, apart};
use crate::cpu::lighting::face::{flip, sides};
use crate::cpu::lighting::vectors::Vectors;
use crate::lighting::borders::{Border, Stops};
use crate::lighting::faces::BIN_CELLS;
use crate::lighting::grid::{Point, plus};
use crate::lighting::probes::SPOTS;

#[derive(Clone, Copy)]
pub(super) struct Station {
    /// The spot that stands for it: in the open if any is, or else in a lit body.
    pub anchor: Option<u8>,
    /// A bit for each spot that the anchor sees.
    pub seen: u8,
    pub is_near_cover: bool,
    /// The share of light that gets one cell further.
    pub clearness: f32,
    /// What lies between each spot and the anchor, or the middle if there is none.
    pub homes: [Hit; SPOTS],
}

impl Station {
    pub const OPEN: Self = Self {
        anchor: Some(0),
        seen: (1 << SPOTS) - 1,
        is_near_cover: false,
        clearness: 1.0,
        homes: [Hit::NOTHING; SPOTS],
    };
    const BURIED: Self = Self { anchor: None, seen: 0, homes: [Hit::DARK; SPOTS], ..Self::OPEN };
}

/// What holds the spots of a bin's probes: a word for each spot, with a bit for each probe.
struct Ground {
    held: [u16; SPOTS],
    barred: [u16; SPOTS],
    /// The probes that have a spot exactly on a wall.
    touching: u16,
    clearness: [f32; LANES],
}

/// Fills the stations of one row of bins.
#[inline(always)]
pub(super) fn place<S: Simd>(simd: S, tracer: &Tracer<'_>, bin_row: u32, stations: &mut [Station]) {
    let (faces, probes, side) = (tracer.faces, &tracer.faces.probes, BIN_CELLS as usize);
    let width = probes.view.lattice.width as usize;
    for column in 0..faces.layout.count.width {
        let borders = faces.bins.of((bin_row * faces.layout.count.width + column) as usize);
        let corner = [column, bin_row].map(|bin| bin as i32 * faces.layout.side);
        let (left, half) = (column as usize * side, faces.layout.side / 2);
        let cover = tracer
            .cover
            .as_ref()
            .filter(|cover| cover.is_near(plus(corner, [half; 2]), half + probes.reach()));
        if borders.is_empty() && cover.is_none() {
            stations
                .chunks_mut(width)
                .for_each(|row| row[left..width.min(left + side)].fill(Station::OPEN));
            continue;
        }
        let ground = apart!(simd, ground(simd, tracer, borders, corner));
        for (down, row) in stations.chunks_mut(width).enumerate() {
            for (across, station) in row[left..].iter_mut().take(side).enumerate() {
                let (lane, [x, y]) =
                    (down * side + across, [left + across, bin_row as usize * side + down]);
                let middle = probes.middle([x as i32, y as i32]);
                let cover = cover.filter(|cover| cover.is_near(middle, probes.reach()));
                let is_free = |&spot: &usize| {
                    ground.barred[spot] >> lane & 1 == 0
                        && cover.is_none_or(|cover| {
                            cover.opaque(cover.pixel(plus(middle, probes.spots[spot]))).is_none()
                        })
                };
                let open =
                    (0..SPOTS).filter(|&spot| ground.held[spot] >> lane & 1 == 0).find(is_free);
                let Some(anchor) = open.or_else(|| (0..SPOTS).find(is_free)) else {
                    *station = Station { is_near_cover: cover.is_some(), ..Station::BURIED };
                    // No ray gets to the spots of any other.
                    if cover.is_some() || ground.touching >> lane & 1 == 1 {
                        look_round(simd, tracer, y * width + x, middle, 0, station);
                        station.homes = station
                            .homes
                            .map(|hit| if hit == Hit::NOTHING { Hit::DARK } else { hit });
                    }
                    continue;
                };
                let clearness = if open.is_some() { 1.0 } else { ground.clearness[lane] };
                *station = Station {
                    anchor: Some(anchor as u8),
                    is_near_cover: cover.is_some(),
                    clearness,
                    ..Station::OPEN
                };
                if cover.is_some() || !tracer.walls.of(y * width + x).is_empty() {
                    look_round(simd, tracer, y * width + x, middle, anchor, station);
                }
            }
        }
    }
}

#[inline(always)]
fn ground<S: Simd>(simd: S, tracer: &Tracer<'_>, borders: &[Border], corner: Point) -> Ground {
    let (probes, side) = (&tracer.faces.probes, BIN_CELLS as usize);
    let middles = Vectors {
        x: i32x16::from_fn(simd, |lane| (lane % side) as i32) * probes.view.pitch,
        y: i32x16::from_fn(simd, |lane| (lane / side) as i32) * probes.view.pitch,
    };
    let mut spots = [middles; SPOTS];
    for (spots, spot) in spots.iter_mut().zip(probes.spots) {
        *spots =
            middles.plus(Vectors::splat(simd, plus(plus(corner, probes.middle([0, 0])), spot)));
    }
    let mut ground =
        Ground { held: [0; SPOTS], barred: [0; SPOTS], touching: 0, clearness: [1.0; LANES] };
    for own in borders.split_inclusive(|border| border.is_last) {
        let mut held = [if own[0].starts_inside { u16::MAX } else { 0 }; SPOTS];
        for border in own {
            flip(simd, border, corner, &spots, &mut held);
            if border.stops != Stops::Nothing {
                for (barred, &spots) in ground.barred.iter_mut().zip(&spots) {
                    let touching = on_wall(simd, border.ends, spots);
                    *barred |= touching;
                    ground.touching |= touching;
                }
            }
        }
        let (finish, mut any) = (&tracer.faces.finishes[own[0].solid as usize], 0);
        for (spot, held) in held.into_iter().enumerate() {
            ground.held[spot] |= held;
            ground.barred[spot] |= if finish.is_lit { 0 } else { held };
            any |= held;
        }
        for lane in (0..LANES).filter(|lane| finish.clearness < 1.0 && any >> lane & 1 == 1) {
            ground.clearness[lane] = ground.clearness[lane].min(finish.clearness);
        }
    }
    ground
}

#[inline(always)]
fn on_wall<S: Simd>(
    simd: S,
    ends @ [a, b]: [Point; 2],
    points @ Vectors { x, y }: Vectors<S>,
) -> u16 {
    let is_within = x.simd_ge(a[0].min(b[0]))
        & x.simd_le(a[0].max(b[0]))
        & y.simd_ge(a[1].min(b[1]))
        & y.simd_le(a[1].max(b[1]));
    if is_within.all_false() {
        return 0;
    }
    (is_within & sides(simd, ends, points, true).0.simd_eq(0.0)).to_bitmask() as u16
}

/// Traces from the anchor to each spot in the first eight lanes, and back in the others.
#[inline(always)]
fn look_round<S: Simd>(
    simd: S,
    tracer: &Tracer<'_>,
    index: usize,
    middle: Point,
    anchor: usize,
    station: &mut Station,
) {
    const BACK: usize = LANES / 2;
    let spots = tracer.faces.probes.spots;
    let mut ends = [[spots[anchor][0]; LANES], [spots[anchor][1]; LANES]].map(|own| [own; 2]);
    for (lane, spot) in spots.into_iter().enumerate() {
        for (axis, [from, to]) in ends.iter_mut().enumerate() {
            (to[lane], from[BACK + lane]) = (spot[axis], spot[axis]);
        }
    }
    let [[from_x, to_x], [from_y, to_y]] = ends;
    let middle = Vectors::splat(simd, middle);
    let from = Vectors { x: i32x16::load_array(simd, from_x), y: i32x16::load_array(simd, from_y) }
        .plus(middle);
    let to = Vectors { x: i32x16::load_array(simd, to_x), y: i32x16::load_array(simd, to_y) }
        .plus(middle);
    let all = u16::from(Station::OPEN.seen);
    let hits = tracer.trace(
        simd,
        tracer.walls.of(index),
        from,
        to,
        if station.is_near_cover { all | all << BACK } else { 0 },
    );
    station.seen &= hits.simd_eq(Hit::NOTHING.0).to_bitmask() as u8;
    let hits = hits.to_array();
    station.homes = std::array::from_fn(|spot| Hit(hits[BACK + spot]));
}
