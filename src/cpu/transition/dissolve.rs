use fearless_simd::prelude::*;
use fearless_simd::{dispatch, mask32x16};

use crate::cache::Cache;
use crate::cpu::blend::{OPAQUE, over};
use crate::cpu::lanes::{LANES, Pixels, zip};
use crate::cpu::rows::{Rows, Workers};
use crate::size::Size;
use crate::transition::dissolve::Reach;
use crate::{Blend, Canvas, Color, Dissolve};

/// One bit for each pixel across each row of blocks: small enough to stay in the cache, and
/// ready to use as vector masks whatever the block size.
#[derive(Default)]
pub(super) struct Shown {
    masks: Vec<u16>,
    block_size: u32,
    /// How many blocks of the order are set.
    blocks: usize,
    /// The stamps that the last frame showed.
    stamps: u32,
}

impl Shown {
    /// Flips only the blocks between the last frame and this one, forwards or backwards.
    fn seek(&mut self, order: &[u32], shown: usize, grid: Size, block_size: u32) {
        let stride = masks_per_row(grid, block_size);
        if self.block_size != block_size {
            *self = Self {
                masks: vec![0; stride * grid.height as usize],
                block_size,
                ..Self::default()
            };
        }
        let masks = &mut self.masks[..];
        for &block in &order[shown.min(self.blocks)..shown.max(self.blocks)] {
            let (row, col) = (block / grid.width, block % grid.width);
            let mut bit = row as usize * stride * LANES + (col * block_size) as usize;
            let end = bit + block_size as usize;
            while bit < end {
                let run = (LANES - bit % LANES).min(end - bit);
                masks[bit / LANES] ^= (u16::MAX >> (LANES - run)) << (bit % LANES);
                bit += run;
            }
        }
        self.blocks = shown;
    }
}

fn masks_per_row(grid: Size, block_size: u32) -> usize {
    ((grid.width * block_size) as usize).div_ceil(LANES)
}

pub(super) fn draw(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    sources: &[Rows; 2],
    dissolve: &Dissolve,
    reach: Reach,
    cache: &mut Cache<Shown>,
) {
    let (grid, block_size) = (dissolve.grid(canvas.size), dissolve.block_size);
    let stride = masks_per_row(grid, block_size);
    let Some(count) = dissolve.stamp_count(grid, reach) else {
        let all = vec![u16::MAX; stride];
        return composite(workers, canvas, sources, dissolve.blend, |_| &all);
    };
    let stamps = dissolve.stamps(grid);
    cache.with(&stamps.identity, |shown| {
        stamps.read(count, |order, count| shown.seek(order, count, grid, block_size));
        // Stamps come one after another, so the next frame's are drawn beside this one's pixels.
        let step = count.saturating_sub(std::mem::replace(&mut shown.stamps, count));
        let masks_of_row = |y: u32| &shown.masks[(y / block_size) as usize * stride..];
        let mut draw = || composite(workers, canvas, sources, dissolve.blend, masks_of_row);
        if workers.parallel && LOOKAHEAD.contains(&step) {
            rayon::join(|| stamps.read(count.saturating_add(step), |_, _| ()), draw);
        } else {
            draw();
        }
    });
}

/// Fewer stamps a frame are not worth a thread, and more are a seek.
const LOOKAHEAD: std::ops::Range<u32> = 4096..1 << 20;

#[expect(clippy::redundant_closure, reason = "only a closure can be forced inline here")]
fn composite<'a>(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    [from, to]: &[Rows; 2],
    blend: Blend,
    masks_of_row: impl Fn(u32) -> &'a [u16] + Sync,
) {
    workers.rows(canvas, |y, out| {
        let (rows, masks) = ([from.row(y), to.row(y)], masks_of_row(y));
        dispatch!(workers.level, simd => match blend {
            Blend::Pset => stamp_row(simd, out, rows, masks, #[inline(always)] |_, to| to),
            Blend::Trans => stamp_row(simd, out, rows, masks, #[inline(always)] |from, to| skip_key(from, to)),
            Blend::Alpha => stamp_row(simd, out, rows, masks, #[inline(always)] |from, to| over(from, to)),
        });
    });
}

#[inline(always)]
fn stamp_row<S: Simd>(
    simd: S,
    out: &mut [Color],
    [from, to]: [&[Color]; 2],
    masks: &[u16],
    stamp: impl Fn(Pixels<S>, Pixels<S>) -> Pixels<S>,
) {
    zip(
        simd,
        out,
        from,
        to,
        #[inline(always)]
        |x, from, to| {
            mask32x16::from_bitmask(simd, masks[x / LANES].into()).select(stamp(from, to), from)
        },
    );
}

#[inline(always)]
fn skip_key<S: Simd>(from: Pixels<S>, to: Pixels<S>) -> Pixels<S> {
    (to | OPAQUE).simd_eq(u32::from_le_bytes(Color::MAGENTA.into())).select(from, to)
}
