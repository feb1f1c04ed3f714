//! What sixteen short rays of one probe meet first.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use super::cover::Cover;
use super::hit::Hit;
use crate::Color;
use crate::cpu::lanes::LANES;
use crate::cpu::lighting::face::sides;
use crate::cpu::lighting::vectors::{NARROW, Vectors};
use crate::lighting::bins::{Layout, Lists};
use crate::lighting::borders::{Stops, runs};
use crate::lighting::faces::Faces;
use crate::lighting::grid::{Point, minus};
use crate::lighting::probes::{PEEK, TIE};

#[derive(Clone, Copy, Default)]
pub(super) struct Wall {
    pub ends: [Point; 2],
    hit: u32,
    pub stops_all: bool,
    /// Whether it is too long for products of 32 bits.
    pub is_wide: bool,
}

pub(super) struct Tracer<'a> {
    pub faces: &'a Faces,
    pub cover: Option<Cover<'a>>,
    strength: f32,
    /// For each probe, all that its rays may meet.
    pub walls: Lists<Wall>,
}

impl<'a> Tracer<'a> {
    pub fn new(faces: &'a Faces, cover: Option<Cover<'a>>, strength: f32) -> Self {
        let view = &faces.probes.view;
        let (layout, mut all) =
            (Layout { corner: [0, 0], side: view.pitch, count: view.lattice }, Vec::new());
        let slack = f64::from(faces.probes.reach() - view.pitch / 2 + 1);
        for border in faces.walls.iter().filter(|border| border.stops != Stops::Nothing) {
            let wall = Wall {
                ends: border.ends,
                hit: Hit::FIRST_SOLID + border.solid,
                stops_all: border.stops == Stops::All,
                is_wide: minus(border.ends[1], border.ends[0])
                    .iter()
                    .any(|along| f64::from(along.abs()) > NARROW),
            };
            runs(border.ends, &layout, view, slack, |run| all.push((run, wall)));
        }
        Self { faces, cover, strength, walls: Lists::new(view.lattice.area(), &all) }
    }

    /// What is seen there, and the share of light that it gives back.
    #[inline]
    pub fn look(&self, Hit(hit): Hit) -> [[f32; 3]; 2] {
        if hit >> 31 == 1 {
            return [
                Color::from(hit.to_le_bytes()).to_light().map(|channel| channel * self.strength),
                [0.0; 3],
            ];
        }
        let finish = self.faces.finishes.get(hit.wrapping_sub(Hit::FIRST_SOLID) as usize);
        finish.map_or([[0.0; 3]; 2], |finish| [finish.emission, finish.color])
    }

    /// A [`Hit`] for each ray. Only those in `marched` look at the emission map.
    #[inline(always)]
    pub fn trace<S: Simd>(
        &self,
        simd: S,
        walls: &[Wall],
        from: Vectors<S>,
        to: Vectors<S>,
        marched: u16,
    ) -> u32x16<S> {
        let (mut hits, mut nearest) =
            (u32x16::splat(simd, Hit::NOTHING.0), f32x16::splat(simd, 2.0));
        for wall in walls {
            let (start, was_inside) = sides(simd, wall.ends, from, wall.is_wide);
            let (end, is_inside) = sides(simd, wall.ends, to, wall.is_wide);
            let changes =
                if wall.stops_all { was_inside ^ is_inside } else { is_inside & !was_inside };
            if changes.any_true() {
                let share = start / (start - end);
                let is_first =
                    changes & passes_between(simd, wall, from, to) & share.simd_lt(nearest - TIE);
                nearest = is_first.select(share, nearest);
                hits = is_first.select(u32x16::splat(simd, wall.hit), hits);
            }
        }
        if marched == 0 {
            return hits;
        }
        let ends = [from.x.to_array(), from.y.to_array(), to.x.to_array(), to.y.to_array()];
        u32x16::load_array(simd, self.march(ends, hits.to_array(), nearest.to_array(), marched))
    }

    fn march(
        &self,
        ends: [[i32; LANES]; 4],
        mut hits: [u32; LANES],
        shares: [f32; LANES],
        marched: u16,
    ) -> [u32; LANES] {
        let Some(cover) = &self.cover else { return hits };
        for lane in (0..LANES).filter(|lane| marched >> lane & 1 == 1) {
            let finish =
                self.faces.finishes.get(hits[lane].wrapping_sub(Hit::FIRST_SOLID) as usize);
            let wall = finish.map(|finish| (shares[lane], PEEK[usize::from(!finish.is_closed)]));
            if let Some(hit) =
                cover.march([ends[0][lane], ends[1][lane]], [ends[2][lane], ends[3][lane]], wall)
            {
                hits[lane] = hit.0;
            }
        }
        hits
    }
}

/// Whether each ray's line passes between the wall's ends.
#[inline(always)]
pub(super) fn passes_between<S: Simd>(
    simd: S,
    wall: &Wall,
    from: Vectors<S>,
    to: Vectors<S>,
) -> mask32x16<S> {
    let way = to.minus(from);
    let ends_win_ties = way.y.simd_gt(0) | (way.y.simd_eq(0) & way.x.simd_lt(0));
    let limit = ends_win_ties.select(f32x16::splat(simd, -0.5), f32x16::splat(simd, 0.5));
    let first = way.cross(Vectors::splat(simd, wall.ends[0]).minus(from), wall.is_wide);
    let second = way.cross(Vectors::splat(simd, wall.ends[1]).minus(from), wall.is_wide);
    first.simd_gt(limit) ^ second.simd_gt(limit)
}
