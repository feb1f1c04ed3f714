use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};

use super::falloff::fill;
use crate::cpu::blend::{OPAQUE, lerp, over};
use crate::cpu::lanes::{LANES, Pixels, load, store, widen};
use crate::cpu::rows::Workers;
use crate::lighting::glow::{FalloffRule, Glow};
use crate::{Canvas, Color};

/// A light's alphas: its lower half, in whole rows.
#[derive(Default)]
pub struct Sprite {
    rule: Option<FalloffRule>,
    alphas: Vec<u8>,
}

impl Sprite {
    fn render(&mut self, workers: Workers, glow: &Glow) {
        let reserved = (2 * glow.quadrant as usize - 1) * glow.quadrant as usize;
        if self.alphas.len() != reserved {
            *self = Self { rule: None, alphas: vec![0; reserved] };
        }
        if self.rule.replace(glow.falloff) == Some(glow.falloff) {
            return;
        }
        let extent = glow.falloff.extent() as usize;
        let (width, area) = (2 * extent - 1, (2 * extent - 1) * extent);
        workers.chunks(&mut self.alphas[..area], width, area, |dy, row| {
            let (left, right) = row.split_at_mut(extent - 1);
            fill(workers, right, glow.falloff, 0, dy);
            left.iter_mut().rev().zip(&right[1..]).for_each(|(left, right)| *left = *right);
        });
    }
}

pub fn draw(workers: Workers, canvas: &mut Canvas<'_>, glow: &Glow, sprite: &mut Sprite) {
    let Some([cols, rows]) = glow.bounds(canvas.size) else { return };
    let extent = glow.falloff.extent();
    let is_cached = extent <= glow.quadrant;
    if is_cached {
        sprite.render(workers, glow);
    }
    workers.rows_in(canvas, rows, cols.len() as u32, |y, row| {
        let dy = (y as i32).abs_diff(glow.position.1);
        // Only the chord of the disc can be lit. The spare pixel covers the rule's rounding.
        let half = ((extent + 1).pow(2) - dy.pow(2)).isqrt() as i32;
        let left = (cols.start as i32).max(glow.position.0 - half);
        let right = (cols.end as i32).min(glow.position.0 + half + 1);
        if left >= right {
            return;
        }
        let (row, dx) = (&mut row[left as usize..right as usize], left - glow.position.0);
        if is_cached {
            let middle = dy * (2 * extent - 1) + extent - 1;
            paint(
                workers,
                row,
                &sprite.alphas[middle.wrapping_add_signed(dx) as usize..],
                glow.color,
            );
        } else {
            let mut alphas = [0; 1024];
            for (dx, run) in (dx..).step_by(alphas.len()).zip(row.chunks_mut(alphas.len())) {
                fill(workers, &mut alphas[..run.len()], glow.falloff, dx, dy);
                paint(workers, run, &alphas, glow.color);
            }
        }
    });
}

fn paint(workers: Workers, row: &mut [Color], alphas: &[u8], color: Color) {
    dispatch!(workers.level, simd => {
        let color = u32x16::splat(simd, u32::from_le_bytes(color.into()));
        let (chunks, rest) = row.as_chunks_mut::<LANES>();
        let rest_alphas = &alphas[chunks.len() * LANES..];
        for (pixels, alphas) in chunks.iter_mut().zip(alphas.as_chunks::<LANES>().0) {
            store(glow(load(simd, pixels), color, widen(simd, alphas)), pixels);
        }
        if !rest.is_empty() {
            store(glow(load(simd, rest), color, widen(simd, rest_alphas)), rest);
        }
    });
}

#[inline(always)]
fn glow<S: Simd>(under: Pixels<S>, color: Pixels<S>, alpha: u32x16<S>) -> Pixels<S> {
    match under.simd_ge(OPAQUE).all_true() {
        true => lerp(under, color, alpha),
        false => over(under, (color ^ OPAQUE) | (alpha << 24)),
    }
}
