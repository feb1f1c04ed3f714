use fearless_simd::prelude::*;
use fearless_simd::{dispatch, mask32x16};

use super::blend::{OPAQUE, over};
use super::lanes::{Pixels, zip};
use super::rows::{Rows, Workers};
use crate::cache::Cache;
use crate::effect::transition::dissolve::Reach;
use crate::size::Size;
use crate::{Blend, Canvas, Color, Dissolve};

/// One bit for each pixel across each row of blocks: small enough to stay in the cache, and
/// ready to use as a vector mask whatever the block size.
#[derive(Default)]
pub(super) struct Shown {
    bits: Vec<u8>,
    /// The width and block size that the bits are laid out for.
    layout: (u32, u32),
    /// How many blocks of the order are set.
    blocks: usize,
}

impl Shown {
    /// Flips only the blocks between the last frame and this one, forwards or backwards.
    fn seek(&mut self, order: &[u32], shown: usize, grid: Size, width: u32, block_size: u32) {
        if self.layout != (width, block_size) {
            // Spare bytes let the last pixels read a whole word.
            let bits = vec![0; (width as usize * grid.height as usize).div_ceil(8) + 4];
            *self = Self { bits, layout: (width, block_size), blocks: 0 };
        }
        let changed = &order[shown.min(self.blocks)..shown.max(self.blocks)];
        let bits = &mut self.bits[..];
        if block_size == 1 {
            changed.iter().for_each(|&block| bits[block as usize / 8] ^= 1 << (block % 8));
        } else {
            for &block in changed {
                let (row, left) = (block / grid.width * width, block % grid.width * block_size);
                let (mut bit, end) = (row + left, row + width.min(left + block_size));
                while bit < end {
                    let run = (8 - bit % 8).min(end - bit);
                    bits[bit as usize / 8] ^= (u8::MAX >> (8 - run)) << (bit % 8);
                    bit += run;
                }
            }
        }
        self.blocks = shown;
    }
}

pub(super) fn draw(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    sources: &[Rows; 2],
    dissolve: &Dissolve,
    reach: Reach,
    cache: &mut Cache<Shown>,
) {
    let (width, grid) = (canvas.size.width, dissolve.grid(canvas.size));
    let Some(count) = dissolve.stamp_count(grid, reach) else {
        return composite(workers, canvas, sources, dissolve.blend, |_| |_| u32::MAX);
    };
    let stamps = dissolve.stamps(grid);
    cache.with(&stamps.identity, |shown| {
        stamps
            .read(count, |order, count| shown.seek(order, count, grid, width, dissolve.block_size));
        composite(workers, canvas, sources, dissolve.blend, |y| {
            let first = (y / dissolve.block_size * width) as usize;
            let (bytes, shift) = (&shown.bits[first / 8..], first % 8);
            move |x| {
                bytes[x / 8..].first_chunk().map_or(0, |&word| u32::from_le_bytes(word) >> shift)
            }
        });
    });
}

/// `shown(y)(x)` has a bit for each of the sixteen pixels from (x, y) on.
fn composite<Bits: Fn(usize) -> u32>(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    [from, to]: &[Rows; 2],
    blend: Blend,
    shown: impl Fn(u32) -> Bits + Sync,
) {
    workers.rows(canvas, |y, out| {
        let shown = shown(y);
        dispatch!(workers.level, simd => zip(simd, out, from.row(y), to.row(y), #[inline(always)] |x, from, to| {
            mask32x16::from_bitmask(simd, shown(x).into()).select(stamp(from, to, blend), from)
        }));
    });
}

#[inline(always)]
fn stamp<S: Simd>(from: Pixels<S>, to: Pixels<S>, blend: Blend) -> Pixels<S> {
    match blend {
        Blend::Pset => to,
        Blend::Trans => {
            (to | OPAQUE).simd_eq(u32::from_le_bytes(Color::MAGENTA.into())).select(from, to)
        }
        Blend::Alpha => over(from, to),
    }
}
