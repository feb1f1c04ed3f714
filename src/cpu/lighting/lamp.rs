//! Sums the light on a block. A row of a block is one vector.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};

use super::cull::Candidates;
use super::indirect::gather::Field;
use super::shadow::Rays;
use super::solid::{self, Held};
use super::vectors::{Vectors, saturate, smooth};
use super::view::{Block, Map, Planes, ROWS, Surface};
use crate::cpu::lanes::{LANES, apart};
use crate::lighting::grid::{Point, minus};
use crate::lighting::placed::{Kind, Placed};
use crate::lighting::plan::Plan;
use crate::lighting::stage::Maps;
use crate::lighting::view::sample_offsets;
use crate::{Combine, Falloff, Image};

/// Lights blocks one after another, with the same buffers.
pub(super) struct Lighter<'a, S: Simd> {
    plan: &'a Plan<'a>,
    maps: &'a Maps<Map>,
    field: Option<&'a Field<'a>>,
    block: Block<S>,
    bins: Vec<[u32; 2]>,
    lights: Vec<u32>,
    candidates: Candidates<'a>,
    /// Each sample's offset, and the solids that hold its points.
    samples: Vec<(Point, Vec<Held>)>,
    dark: Planes<S>,
    indirect: Planes<S>,
    /// The results: all the light, and what sight multiplies by.
    pub light: Planes<S>,
    pub sight: Planes<S>,
}

impl<'a, S: Simd> Lighter<'a, S> {
    #[inline(always)]
    pub fn new(
        simd: S,
        plan: &'a Plan<'a>,
        maps: &'a Maps<Map>,
        field: Option<&'a Field<'a>>,
    ) -> Self {
        let offsets = sample_offsets(plan.settings.antialias);
        let cell = plan.settings.cell_size as i32;
        let ones = [[f32x16::splat(simd, 1.0); 3]; ROWS];
        Self {
            plan,
            maps,
            field,
            block: Block::blank(simd),
            bins: Vec::new(),
            lights: Vec::new(),
            candidates: Candidates::default(),
            samples: offsets
                .iter()
                .map(|offset| (offset.map(|along| along * cell), Vec::new()))
                .collect(),
            dark: ones,
            indirect: [[f32x16::splat(simd, 0.0); 3]; ROWS],
            light: ones,
            sight: ones,
        }
    }

    /// Lights the block that starts at a place of the lattice.
    #[inline(always)]
    pub fn light(&mut self, simd: S, start: [u32; 2]) {
        let Plan { view, settings, .. } = self.plan;
        self.block.go_to(simd, view, settings, self.maps, start);
        if let Some(field) = self.field {
            let is_flat = !view.has_cells() && self.maps.surface.is_none();
            field.gather(simd, &self.block, is_flat, view.is_turned(), &mut self.indirect);
        }
        self.sum_apart(simd);
    }

    /// The same, with each point moved across and down within its cell.
    #[inline(always)]
    pub fn light_nudged(&mut self, simd: S, start: [u32; 2], nudges: &[[[i32; LANES]; 2]; ROWS]) {
        let Plan { view, settings, .. } = self.plan;
        self.block.go_to(simd, view, settings, self.maps, start);
        for (surface, &[x, y]) in self.block.rows.iter_mut().zip(nudges) {
            surface.point = surface
                .point
                .plus(Vectors { x: i32x16::load_array(simd, x), y: i32x16::load_array(simd, y) });
        }
        self.block.area = self.block.area.grown(f64::from(view.pitch / 2));
        self.sum_apart(simd);
    }

    #[inline(never)]
    fn sum_apart(&mut self, simd: S) {
        apart!(simd, self.sum(simd));
    }

    #[inline(always)]
    fn sum(&mut self, simd: S) {
        let (plan, settings, zero) = (self.plan, &self.plan.settings, f32x16::splat(simd, 0.0));
        self.find_lights();
        if !self.lights.is_empty() && !plan.solids.list.is_empty() {
            for (offset, held) in &mut self.samples {
                solid::find(simd, plan, &self.block, &self.bins, *offset, held);
            }
        }
        let is_max = settings.combine == Combine::Max;
        let ambient = settings.ambient.to_linear();
        if self.lights.is_empty() && plan.unseen.is_none() {
            for (light, indirect) in self.light.iter_mut().zip(&self.indirect) {
                for channel in 0..3 {
                    light[channel] = indirect[channel] + ambient[channel];
                }
            }
            return;
        }
        self.light = [[zero; 3]; ROWS];
        if is_max {
            self.dark = self.light;
        }
        if plan.unseen.is_some() {
            self.sight = self.light;
        }
        for index in 0..self.lights.len() {
            self.add(simd, self.lights[index] as usize);
        }
        for ((light, dark), indirect) in self.light.iter_mut().zip(&self.dark).zip(&self.indirect) {
            for channel in 0..3 {
                light[channel] = (light[channel] + ambient[channel] + indirect[channel]
                    - if is_max { dark[channel] } else { zero })
                .max(0.0);
            }
        }
        if let Some(unseen) = plan.unseen {
            for (channel, unseen) in unseen.into_iter().enumerate() {
                for row in &mut self.sight {
                    row[channel] = (1.0 - row[channel]).mul_add(unseen - 1.0, 1.0);
                }
            }
        }
    }

    fn find_lights(&mut self) {
        let (Plan { layout, bins, eye, .. }, screen) = (self.plan, self.block.screen);
        let [columns, rows] =
            [0, 1].map(|axis| layout.span(axis, screen.min[axis], screen.max[axis]));
        self.bins.clear();
        self.bins.extend(rows.flat_map(|row| columns.clone().map(move |column| [column, row])));
        self.lights.clear();
        for [column, row] in &self.bins {
            self.lights.extend_from_slice(bins.of((row * layout.count.width + column) as usize));
        }
        if self.bins.len() > 1 {
            self.lights.sort_unstable();
            self.lights.dedup();
        }
        self.lights.extend(eye);
    }

    #[inline(always)]
    fn add(&mut self, simd: S, place: usize) {
        let Self { plan, block, candidates, samples, .. } = self;
        let (light, settings) = (&plan.lights[place], &plan.settings);
        let (is_sun, at) = (light.kind == Kind::Sun, light.at.map(f64::from));
        let [x, y] = minus(block.area.nearest_to(at), at);
        if x * x + y * y >= f64::from(light.radius).powi(2) {
            return;
        }
        let solids = &plan.solids.list[..];
        let mut held = samples.iter().flat_map(|(_, held)| held);
        let has_solids = light.shadows && held.clone().next().is_some();
        let has_depth = held.any(|held| solids[held.solid as usize].matter.depth > 0.0);
        let area = block.area.grown(if settings.antialias {
            f64::from(plan.view.pitch) / 2.0
        } else {
            0.0
        });
        candidates.list.clear();
        if plan.shades[place]
            .as_ref()
            .is_some_and(|shade| !candidates.pick(light, shade.lanes(), area, has_depth))
        {
            return;
        }
        let is_shaded = has_solids || !candidates.list.is_empty();
        let is_max = settings.combine == Combine::Max;
        let sums = match light.kind {
            Kind::Eye => &mut self.sight,
            _ if is_max && light.color.iter().any(|&channel| channel < 0.0) => &mut self.dark,
            _ => &mut self.light,
        };
        let (at, has_normals) = (
            Vectors::splat(simd, light.at),
            self.maps.normals.is_some() && light.kind != Kind::Eye,
        );
        let origin = Vectors::splat(simd, [0, 0]);
        for (row, (surface, sums)) in block.rows[..block.count].iter().zip(sums).enumerate() {
            let offset = if is_sun { origin } else { surface.point }.minus(at);
            let amount = apart!(simd, unshaded(light, surface, offset, has_normals));
            let mut color =
                [amount * light.color[0], amount * light.color[1], amount * light.color[2]];
            if let Some(texture) = light.texture {
                let (xs, ys) = (offset.x.to_array(), offset.y.to_array());
                let tints = tints(light, texture, xs, ys);
                for (channel, tints) in color.iter_mut().zip(tints) {
                    *channel *= f32x16::load_array(simd, tints);
                }
            }
            let lit = amount.simd_gt(0.0);
            if is_shaded && lit.any_true() {
                let mut through = [f32x16::splat(simd, 0.0); 3];
                for (nudge, held) in samples.iter() {
                    let from = if is_sun { surface.point } else { offset }
                        .plus(Vectors::splat(simd, *nudge));
                    let to = if is_sun { at } else { origin.minus(from) };
                    let sample = Rays { simd, light, surface, from, to, row, held, solids }
                        .through(candidates, lit);
                    through =
                        [through[0] + sample[0], through[1] + sample[1], through[2] + sample[2]];
                }
                for (channel, through) in color.iter_mut().zip(through) {
                    *channel *= through * (1.0 / samples.len() as f32);
                }
            }
            for (sum, color) in sums.iter_mut().zip(color) {
                *sum = if is_max { sum.max(color.abs()) } else { *sum + color };
            }
        }
    }
}

/// The falloff, dimmed by the cone and the normals.
#[inline(always)]
fn unshaded<S: Simd>(
    light: &Placed<'_>,
    surface: &Surface<S>,
    offset: Vectors<S>,
    has_normals: bool,
) -> f32x16<S> {
    let ([x, y], per_radius) = (offset.floats(), 1.0 / light.radius);
    let squared = x.mul_add(x, y * y);
    let mut banded = squared;
    if light.ring > 0 {
        // A float finds the nearest border between rings, and whole numbers say which side this is.
        let border = (squared.sqrt() / light.ring as f32 + 0.5)
            .to_int::<fearless_simd::i32x16<S>>()
            * light.ring;
        let beyond = Vectors { x: offset.x - border, y: offset.y }
            .cross(Vectors { x: -offset.y, y: offset.x + border }, true);
        let (border, half): (f32x16<S>, f32) = (border.to_float(), light.ring as f32 / 2.0);
        let middle = beyond.simd_ge(0.0).select(border + half, border - half);
        banded = middle * middle;
    }
    let mut amount = match light.falloff {
        Falloff::Smooth => {
            let left = banded.mul_add(-per_radius * per_radius, 1.0).max(0.0);
            left * left
        }
        Falloff::Linear => banded.sqrt().mul_add(-per_radius, 1.0).max(0.0),
        Falloff::Flat => saturate(banded.sqrt().mul_add(-64.0 * per_radius, 64.0)),
    };
    if let Some([outer, sharpness]) = light.cone {
        let per_distance = 1.0 / squared.max(1.0).sqrt();
        let (dx, dy) = (x * per_distance - light.axis[0], y * per_distance - light.axis[1]);
        amount = squared
            .simd_gt(0.0)
            .select(amount * smooth((outer - dx.mul_add(dx, dy * dy).sqrt()) * sharpness), amount);
    }
    if has_normals {
        let [right, down, out] = surface.normal;
        let along = out * light.height - right * x - down * y;
        amount *= (along / (squared + light.height * light.height).sqrt()).max(0.0);
    }
    match light.layers.bits() {
        u32::MAX => amount,
        layers => (surface.layer & layers).simd_eq(0).select(amount * 0.0, amount),
    }
}

/// The red, green and blue of a lamp's texture at some offsets from it, filtered in linear light.
fn tints(
    lamp: &Placed<'_>,
    texture: &Image,
    xs: [i32; LANES],
    ys: [i32; LANES],
) -> [[f32; LANES]; 3] {
    let [cos, sin] = lamp.axis.map(|along| along * 0.5 / lamp.radius);
    let (width, height) = (texture.width() as f32, texture.height() as f32);
    let mut tints = [[0.0; LANES]; 3];
    for lane in 0..LANES {
        let (x, y) = (xs[lane] as f32, ys[lane] as f32);
        let u = ((x * cos + y * sin + 0.5) * width - 0.5).clamp(0.0, width - 1.0);
        let v = ((y * cos - x * sin + 0.5) * height - 0.5).clamp(0.0, height - 1.0);
        let (left, top) = (u as u32, v as u32);
        let (across, down) = (u - left as f32, v - top as f32);
        for (row, row_share) in [(top, 1.0 - down), (top + u32::from(down > 0.0), down)] {
            for (column, share) in [(left, 1.0 - across), (left + u32::from(across > 0.0), across)]
            {
                for (tints, light) in tints.iter_mut().zip(texture.at(column, row).to_light()) {
                    tints[lane] += light * share * row_share;
                }
            }
        }
    }
    tints
}
