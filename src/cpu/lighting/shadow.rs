//! How much of a light reaches sixteen points. It follows `shadow.wgsl` step for step.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use super::cull::{Candidate, Candidates};
use super::solid::Held;
use super::vectors::{Vectors, saturate, smooth};
use super::view::Surface;
use crate::cpu::lanes::{Channels, apart};
use crate::lighting::edges::{END_SHARE, Matter};
use crate::lighting::placed::{Kind, Placed};
use crate::lighting::solids::Solid;

type Floats<S> = f32x16<S>;
type Mask<S> = mask32x16<S>;

/// One light's rays to a row of points.
pub(super) struct Rays<'a, S: Simd> {
    pub simd: S,
    pub light: &'a Placed<'a>,
    pub surface: &'a Surface<S>,
    /// The points as the edges are given, and the vectors from them to the light.
    pub from: Vectors<S>,
    pub to: Vectors<S>,
    pub row: usize,
    pub held: &'a [Held],
    pub solids: &'a [Solid],
}

/// What is worked out once for all edges.
#[derive(Clone, Copy)]
struct Way<S: Simd> {
    distance: Floats<S>,
    per_squared: Floats<S>,
    radius: Floats<S>,
    bend: Floats<S>,
    /// The ray's height at the light, less that at the point.
    rise: Floats<S>,
    far_height: Floats<S>,
    /// The body with a depth that each point is in, and how far light can fade in it.
    deep: u32x16<S>,
    deepest: Floats<S>,
}

/// An edge in the way of some of the rays.
struct Cover<S: Simd> {
    covers: Mask<S>,
    start: Floats<S>,
    end: Floats<S>,
    opacity: Floats<S>,
    is_deep: Mask<S>,
    entries: Floats<S>,
}

impl<S: Simd> Rays<'_, S> {
    #[inline(always)]
    fn splat(&self, value: f32) -> Floats<S> {
        f32x16::splat(self.simd, value)
    }

    #[inline(always)]
    fn mask(&self, is_set: bool) -> Mask<S> {
        mask32x16::from_bitmask(self.simd, if is_set { 0xFFFF } else { 0 })
    }

    #[inline(always)]
    fn on_layers(&self, matter: &Matter) -> Mask<S> {
        !(self.surface.layer & matter.layers.bits()).simd_eq(0)
    }

    /// The points that a solid holds, and shades for this light.
    #[inline(always)]
    fn shaded_by(&self, held: &Held, far_height: Floats<S>) -> Mask<S> {
        let Solid { matter, group } = &self.solids[held.solid as usize];
        let is_ignored = group.is_some_and(|group| self.light.ignores.contains(&group));
        let bits = if is_ignored { 0 } else { held.rows[self.row] };
        // Light from above comes into an unlit body through its top, where there is no edge.
        let is_reached = far_height.simd_gt(matter.height)
            | self.mask(matter.depth > 0.0 || self.light.kind == Kind::Sun);
        mask32x16::from_bitmask(self.simd, bits.into())
            & self.on_layers(matter)
            & self.surface.height.simd_lt(matter.height)
            & is_reached
    }

    /// The share of the light that reaches each point. Lanes that are not `lit` may hold anything.
    #[inline(never)]
    pub fn through(&self, edges: &Candidates<'_>, lit: Mask<S>) -> Channels<S> {
        let (way, buried) = apart!(self.simd, self.start());
        apart!(self.simd, self.past_edges(edges, lit, &way, buried))
    }

    /// The way to the light, and what the solids that hold the points let through before any edge.
    #[inline(always)]
    fn start(&self) -> (Way<S>, Channels<S>) {
        let (zero, one, light) = (self.splat(0.0), self.splat(1.0), self.light);
        let (is_sun, height) = (light.kind == Kind::Sun, self.surface.height);
        let squared = self.to.dot(self.to).max(1e-6);
        let distance = squared.sqrt();
        let rise = match light.kind {
            Kind::Lamp => light.height - height,
            Kind::Eye => zero,
            Kind::Sun => self.splat(light.height),
        };
        let radius = distance.min(light.source_radius);
        let mut way = Way {
            distance,
            per_squared: 1.0 / squared,
            radius,
            bend: if is_sun { self.splat(1e30) } else { (1.0 - radius / distance).max(0.5) },
            rise,
            far_height: if light.kind == Kind::Lamp {
                self.splat(light.height)
            } else {
                height + rise
            },
            deep: u32x16::splat(self.simd, Matter::NO_BODY - 1),
            deepest: zero,
        };
        let mut buried = [one; 3];
        for held in self.held {
            let (matter, is_shaded) =
                (&self.solids[held.solid as usize].matter, self.shaded_by(held, way.far_height));
            if matter.depth > 0.0 {
                let share = ((matter.height - height) / rise.max(1e-6)).min(if is_sun {
                    1e24
                } else {
                    1.0
                });
                way.deep = is_shaded.select(u32x16::splat(self.simd, matter.body), way.deep);
                way.deepest =
                    is_shaded.select((share * distance / matter.depth).min(1.0), way.deepest);
            } else {
                for (channel, tint) in buried.iter_mut().zip(matter.tint.unwrap_or_default()) {
                    *channel = is_shaded.select(*channel * tint, *channel);
                }
            }
        }

        (way, buried)
    }

    #[inline(always)]
    fn past_edges(
        &self,
        edges: &Candidates<'_>,
        lit: Mask<S>,
        way: &Way<S>,
        buried: Channels<S>,
    ) -> Channels<S> {
        let (zero, one) = (self.splat(0.0), self.splat(1.0));
        let (mut left, mut right, mut sum) = (-one, one, [zero; 3]);
        let mut open = lit & (buried[0] + buried[1] + buried[2]).simd_gt(0.0);
        while open.any_true() {
            let (start, mut next, mut island_start, mut island_end, mut islands) =
                (left, one, one + 1.0, -one, zero);
            let (mut opacity, mut faded, mut entries, mut is_sheer) =
                (zero, zero, zero, self.mask(false));
            let (mut passed, mut pane, mut pane_opacity) = ([one; 3], None::<&Matter>, zero);
            for edge in &edges.list {
                let Some(cover) = self.cover(edge, way, edges.is_wide, open, [left, right]) else {
                    continue;
                };
                let is_at_left = cover.start.simd_le(left);
                let mut stops = cover.covers;
                if let Some(matter) = edge.matter {
                    let is_glass = self.mask(matter.tint.is_some()) & !cover.is_deep;
                    let is_partial = cover.covers & (is_glass | cover.opacity.simd_lt(1.0));
                    (stops, is_sheer) = (cover.covers & !is_partial, is_sheer | is_partial);
                    next = is_partial
                        .select(next.min(is_at_left.select(cover.end, cover.start)), next);
                    let applies = is_partial & is_at_left;
                    faded = (applies & cover.is_deep).select(faded.max(cover.opacity), faded);
                    entries = (applies & cover.is_deep).select(entries + cover.entries, entries);
                    opacity = (applies & !cover.is_deep & !is_glass)
                        .select(opacity.max(cover.opacity), opacity);
                    if matter.tint.is_some() && pane.is_none_or(|pane| pane.body != matter.body) {
                        passed = tinted(passed, pane, pane_opacity);
                        (pane, pane_opacity) = (Some(matter), zero);
                    }
                    pane_opacity =
                        (applies & is_glass).select(pane_opacity.max(cover.opacity), pane_opacity);
                }
                let (at_left, at_right) = (stops & is_at_left, stops & cover.end.simd_ge(right));
                let is_island = stops & !(at_left | at_right);
                let is_first = is_island & cover.start.simd_lt(island_start);
                (island_start, island_end) = (
                    is_first.select(cover.start, island_start),
                    is_first.select(cover.end, island_end),
                );
                islands = is_island.select(islands + 1.0, islands);
                (left, right) =
                    (at_left.select(cover.end, left), at_right.select(cover.start, right));
                open &= left.simd_lt(right);
                if open.all_false() {
                    break;
                }
            }
            // What is partly see-through was weighed at the old left end, so it must be met again.
            let is_settled = open & !(is_sheer & left.simd_gt(start));
            let is_last = is_settled & !is_sheer & islands.simd_lt(2.0);
            let mut share = brightness(left, next.min(island_start).min(right));
            left = is_settled
                .select(island_start.simd_le(next).select(left.max(island_end), next), left);
            share += is_last.select(brightness(left, right), zero);
            let faded = (faded + (1.0 - saturate(entries)) * way.deepest).min(way.deepest);
            let share = is_settled.select(share * (1.0 - opacity.max(faded)), zero);
            for (sum, passed) in sum.iter_mut().zip(tinted(passed, pane, pane_opacity)) {
                *sum = passed.mul_add(share, *sum);
            }
            open &= !is_last & left.simd_lt(right);
        }
        [sum[0] * buried[0], sum[1] * buried[1], sum[2] * buried[2]]
    }

    /// `None` if the edge covers nothing of what is left of any `open` lane.
    #[inline(always)]
    fn cover(
        &self,
        edge: &Candidate<'_>,
        way: &Way<S>,
        is_wide: bool,
        open: Mask<S>,
        [left, right]: [Floats<S>; 2],
    ) -> Option<Cover<S>> {
        let (simd, light, one, height) =
            (self.simd, self.light, self.splat(1.0), self.surface.height);
        let ends = [Vectors::splat(simd, edge.a), Vectors::splat(simd, edge.b)];
        let (a, b, is_sun) =
            (ends[0].minus(self.from), ends[1].minus(self.from), light.kind == Kind::Sun);
        let (side, across) =
            (a.cross(b, is_wide), [self.to.cross(a, is_wide), self.to.cross(b, is_wide)]);
        let (mut is_deep, mut is_two_way, mut counts) =
            (self.mask(false), self.mask(!edge.one_way), open);
        if let Some(matter) = edge.matter {
            is_deep = way.deep.simd_eq(matter.body);
            is_two_way |= is_deep | height.simd_ge(matter.height);
            counts &= self.on_layers(matter);
            let is_own = |held: &&Held| {
                matter.depth == 0.0 && self.solids[held.solid as usize].matter.body == matter.body
            };
            for held in self.held.iter().filter(is_own) {
                counts &= !self.shaded_by(held, way.far_height);
            }
        }
        let (is_behind, is_inside) =
            (side.simd_lt(0.0), side.simd_gt(0.0) | (side.simd_eq(0.0) & is_deep));
        let faces_point = is_behind | (is_inside & is_two_way);
        let is_hard = light.source_radius == 0.0;
        if is_hard {
            let is_between = match edge.light_side {
                0 => return None,
                1 => is_behind,
                _ => is_inside,
            };
            let is_met =
                across[0].min(across[1]).simd_le(0.0) & across[0].max(across[1]).simd_ge(0.0);
            let is_met_once = across[0].simd_ge(0.0) ^ across[1].simd_ge(0.0);
            counts &= faces_point & is_between & ((is_deep & is_met_once) | (!is_deep & is_met));
            if counts.all_false() {
                return None;
            }
        }
        let mut cover =
            Cover { covers: counts, start: -one, end: one, opacity: one, is_deep, entries: one };
        if is_hard && edge.matter.is_none() {
            return Some(cover);
        }
        let along = [self.to.dot(a) * way.per_squared, self.to.dot(b) * way.per_squared];
        if !is_hard {
            let faces_light = match edge.light_side {
                0 => self.mask(false),
                1 => self.mask(true),
                _ => is_two_way,
            };
            let scale = -1.0 / (way.distance * way.radius);
            let (mut start, mut end, mut is_before_light) = (one, -one, self.mask(is_sun));
            for (index, outwards) in [-2.0, 2.0].into_iter().enumerate() {
                let (is_near, remaining) =
                    (along[index].simd_lt(way.bend), self.from.dot(ends[index]) * way.per_squared);
                let width = is_near.select(along[index], remaining * way.bend / (1.0 - way.bend));
                let beside = is_near
                    .select(is_behind.select(one, -one), self.splat(edge.light_side as f32))
                    * outwards;
                let place = width.simd_gt(0.0).select(across[index] * scale / width, beside);
                let faces = (is_near & faces_point) | (!is_near & faces_light);
                (start, end) =
                    (faces.select(start.min(place), start), faces.select(end.max(place), end));
                is_before_light |= remaining.simd_gt(0.0);
            }
            let is_bent = along[0].simd_lt(way.bend) ^ along[1].simd_lt(way.bend);
            if is_bent.any_true() {
                let place = (across[1] - across[0])
                    .mul_add((way.bend - along[0]) / (along[1] - along[0]), across[0])
                    * scale
                    / way.bend;
                (start, end) =
                    (is_bent.select(start.min(place), start), is_bent.select(end.max(place), end));
            }
            (cover.start, cover.end) = (start.max(-1.0), end.min(1.0));
            cover.covers &= is_before_light
                & along[0].max(along[1]).simd_gt(0.0)
                & cover.start.max(left).simd_lt(cover.end.min(right));
            if cover.covers.all_false() {
                return None;
            }
        }
        let Some(matter) = edge.matter else { return Some(cover) };

        apart!(simd, self.weigh(&mut cover, matter, way, side, across, along));
        Some(cover)
    }

    /// How much of the light an edge stops, by its height, its depth and a sun's reach.
    #[inline(always)]
    fn weigh(
        &self,
        cover: &mut Cover<S>,
        matter: &Matter,
        way: &Way<S>,
        side: Floats<S>,
        across: [Floats<S>; 2],
        along: [Floats<S>; 2],
    ) {
        let (light, one, height, is_deep) =
            (self.light, self.splat(1.0), self.surface.height, cover.is_deep);
        let (is_sun, is_behind) = (light.kind == Kind::Sun, side.simd_lt(0.0));
        // The whole span takes after the ray in its middle.
        let slant = (cover.start + cover.end) * 0.5 * way.radius * way.distance;
        let sweep = slant.mul_add(along[0] - along[1], across[0] - across[1]).abs().max(1e-9);
        let share = (side.abs() / sweep).max(along[0].min(along[1])).min(along[0].max(along[1]));
        let share = share.max(0.0).min(if is_sun { 1e24 } else { 1.0 });
        let (travelled, top) = (share * way.distance, matter.height);
        let ramp = share.mul_add(2.0 * light.source_radius, top * END_SHARE + 1e-6);
        let below = smooth((top - share.mul_add(way.rise, height)) / ramp + 0.5);
        let is_under = height.simd_lt(top) & way.far_height.simd_le(top) & self.mask(!is_sun);
        let is_over = height.simd_ge(top) & way.far_height.simd_ge(top);
        let reach = is_deep.select(
            self.splat(light.shadow_length.max(matter.depth * (1.0 + 2.0 * END_SHARE))),
            self.splat(light.shadow_length),
        );
        let weight =
            is_under.select(one, below) * smooth((1.0 - travelled / reach) * (1.0 / END_SHARE));
        cover.covers &= !is_over & weight.simd_gt(0.0);
        cover.opacity =
            is_deep.select(((travelled / matter.depth).min(1.0) * weight).min(way.deepest), weight);
        cover.entries = is_behind.select(-weight, weight);
    }
}

#[inline(always)]
fn tinted<S: Simd>(
    mut passed: Channels<S>,
    pane: Option<&Matter>,
    opacity: Floats<S>,
) -> Channels<S> {
    if let Some(tint) = pane.and_then(|pane| pane.tint) {
        for (channel, tint) in passed.iter_mut().zip(tint) {
            *channel *= opacity.mul_add(tint - 1.0, 1.0);
        }
    }
    passed
}

/// The light from the body between two places, or none if they are the wrong way round.
#[inline(always)]
fn brightness<S: Simd>(start: Floats<S>, end: Floats<S>) -> Floats<S> {
    (end - start).max(0.0) * (0.75 - (start * start + start * end + end * end) * 0.25)
}
