//! What lies between each probe and its neighbours. Most probes are in the open or buried, and
//! keep no links.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};

use super::hit::Hit;
use super::station::Station;
use super::trace::Tracer;
use crate::cpu::lanes::LANES;
use crate::cpu::lighting::lamp::Lighter;
use crate::cpu::lighting::vectors::Vectors;
use crate::cpu::lighting::view::ROWS;
use crate::lighting::grid::{Point, plus};
use crate::lighting::probes::{PASSING_WEIGHT, Probes, SPOTS, WAYS};

/// A number for each of [`WAYS`].
type Ways = [f32; WAYS.len()];

/// A probe's rays, by spot and then by way, fill this many vectors.
const VECTORS: usize = (SPOTS * WAYS.len()).div_ceil(LANES);

#[derive(Clone, Copy, Default)]
pub(super) struct Links {
    pub through: Ways,
    pub emission: [Ways; 3],
    /// The share of the light at the probe that comes back along each.
    pub color: [Ways; 3],
    /// The light of lamps and suns at the probe.
    pub direct: [f32; 3],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    Open,
    Buried,
    Linked(u16),
}

#[derive(Default)]
pub(super) struct Row {
    pub slots: Vec<Slot>,
    pub links: Vec<Links>,
}

impl Row {
    #[inline]
    pub fn through(&self, x: usize) -> Ways {
        match self.slots[x] {
            Slot::Open => [1.0; 8],
            Slot::Buried => [0.0; 8],
            Slot::Linked(place) => self.links[usize::from(place)].through,
        }
    }

    #[inline(always)]
    pub fn link<S: Simd>(&mut self, simd: S, tracer: &Tracer<'_>, stations: &[Station], y: i32) {
        let probes = &tracer.faces.probes;
        let width = probes.view.lattice.width as usize;
        let mut starts = [Vectors::splat(simd, [0, 0]); VECTORS];
        for (vector, starts) in starts.iter_mut().enumerate() {
            let spot =
                |lane: usize| probes.spots[((vector * LANES + lane) / WAYS.len()).min(SPOTS - 1)];
            *starts = Vectors {
                x: i32x16::from_fn(simd, |lane| spot(lane)[0]),
                y: i32x16::from_fn(simd, |lane| spot(lane)[1]),
            };
        }
        let ways = Vectors {
            x: i32x16::from_fn(simd, |lane| WAYS[lane % WAYS.len()][0]) * probes.view.pitch,
            y: i32x16::from_fn(simd, |lane| WAYS[lane % WAYS.len()][1]) * probes.view.pitch,
        };
        self.slots.clear();
        self.links.clear();
        for (x, index) in (0..).zip(y as usize * width..(y as usize + 1) * width) {
            let (station, walls) = (&stations[index], tracer.walls.of(index));
            if station.anchor.is_none() {
                self.slots.push(Slot::Buried);
                continue;
            }
            let mut links = Links { through: [1.0; 8], ..Links::default() };
            if station.is_near_cover || !walls.is_empty() {
                let live = (0..SPOTS).fold(0, |live, spot| {
                    live | (u64::from(station.seen >> spot & 1) * 255) << (8 * spot)
                });
                let (homes, mut hits) =
                    (homes(probes, stations, [x, y]), [u32x16::splat(simd, 0); VECTORS]);
                for vector in 0..VECTORS {
                    let from = starts[vector].plus(Vectors::splat(simd, probes.middle([x, y])));
                    let marched =
                        if station.is_near_cover { (live >> (vector * LANES)) as u16 } else { 0 };
                    let own = tracer.trace(simd, walls, from, from.plus(ways), marched);
                    hits[vector] = own
                        .simd_eq(Hit::NOTHING.0)
                        .select(u32x16::from_slice(simd, &homes[vector * LANES..][..LANES]), own);
                }
                weigh(tracer, &hits, live, &mut links);
            }
            if station.clearness < 1.0 {
                let scales =
                    [station.clearness, libm::powf(station.clearness, std::f32::consts::SQRT_2)];
                for ways in
                    links.emission.iter_mut().chain(&mut links.color).chain([&mut links.through])
                {
                    *ways = std::array::from_fn(|way| ways[way] * scales[way % 2]);
                }
            }
            if links.through == [1.0; 8] {
                self.slots.push(Slot::Open);
            } else {
                self.slots.push(Slot::Linked(self.links.len() as u16));
                self.links.push(links);
            }
        }
    }
}

/// What each ray meets between its end and the neighbour's anchor.
#[inline(always)]
fn homes(probes: &Probes, stations: &[Station], probe: Point) -> [u32; VECTORS * LANES] {
    let mut homes = [Hit::NOTHING.0; VECTORS * LANES];
    for (number, way) in WAYS.into_iter().enumerate() {
        if let Some(index) = probes.index(plus(probe, way)) {
            for (spot, hit) in stations[index].homes.into_iter().enumerate() {
                homes[spot * WAYS.len() + number] = hit.0;
            }
        }
    }
    homes
}

/// Takes the mean of each way's rays, of those that have a bit in `live`.
#[inline(always)]
fn weigh<S: Simd>(tracer: &Tracer<'_>, hits: &[u32x16<S>; VECTORS], live: u64, links: &mut Links) {
    let passing = rays_that_meet(hits, Hit::NOTHING) & live;
    if passing == live {
        return;
    }
    let (passed, all, mut left) =
        (per_way(passing), live.count_ones() as f32 / 8.0, live & !passing);
    let scales: Ways = passed.map(|passed| 1.0 / (all + (PASSING_WEIGHT - 1) as f32 * passed));
    links.through = std::array::from_fn(|way| PASSING_WEIGHT as f32 * passed[way] * scales[way]);
    while left != 0 {
        let ray = left.trailing_zeros() as usize;
        let hit = Hit(hits[ray / LANES].to_array()[ray % LANES]);
        let same = rays_that_meet(hits, hit) & left;
        left ^= same;
        let (counts, [emission, color]) = (per_way(same), tracer.look(hit));
        for channel in 0..3 {
            for way in 0..WAYS.len() {
                links.emission[channel][way] += counts[way] * scales[way] * emission[channel];
                links.color[channel][way] += counts[way] * scales[way] * color[channel];
            }
        }
    }
}

#[inline(always)]
fn rays_that_meet<S: Simd>(hits: &[u32x16<S>; VECTORS], hit: Hit) -> u64 {
    let mut rays = 0;
    for (vector, hits) in hits.iter().enumerate() {
        rays |= hits.simd_eq(hit.0).to_bitmask() << (vector * LANES);
    }
    rays
}

#[inline(always)]
fn per_way(rays: u64) -> Ways {
    // The product adds one bit of each byte into the top byte.
    const BYTES: u64 = u64::MAX / 255;
    std::array::from_fn(|way| f32::from(((rays >> way & BYTES).wrapping_mul(BYTES) >> 56) as u8))
}

/// Finds the light of lamps and suns at the linked probes of a band of rows.
#[inline(always)]
pub(super) fn shine<S: Simd>(
    simd: S,
    lighter: &mut Lighter<'_, S>,
    probes: &Probes,
    stations: &[Station],
    top: u32,
    rows: &mut [Row],
) {
    let width = probes.view.lattice.width as usize;
    for left in (0..width).step_by(LANES) {
        let columns = left..width.min(left + LANES);
        if !rows.iter().any(|row| {
            row.slots[columns.clone()].iter().any(|slot| matches!(slot, Slot::Linked(_)))
        }) {
            continue;
        }
        let mut nudges = [[[0; LANES]; 2]; ROWS];
        for (y, [across, down]) in (top as usize..).zip(&mut nudges[..rows.len()]) {
            for (lane, station) in stations[y * width..][columns.clone()].iter().enumerate() {
                [across[lane], down[lane]] = probes.spots[usize::from(station.anchor.unwrap_or(0))];
            }
        }
        lighter.light_nudged(simd, [left as u32, top], &nudges);
        for (row, [red, green, blue]) in rows.iter_mut().zip(&lighter.light) {
            let light = [red.to_array(), green.to_array(), blue.to_array()];
            for (lane, slot) in row.slots[columns.clone()].iter().enumerate() {
                if let Slot::Linked(place) = *slot {
                    row.links[usize::from(place)].direct =
                        [light[0][lane], light[1][lane], light[2][lane]];
                }
            }
        }
    }
}
