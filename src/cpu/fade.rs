use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, u8x64, u32x16};

use super::blend::{OPAQUE, fade, halfway, over};
use super::lanes::{Pixels, QUICK, channel, channels, pack, thresholds, whole, zip};
use super::rows::{Rows, Workers};
use crate::Canvas;
use crate::effect::transition::fade::FineFade;

pub(super) fn draw(workers: Workers, canvas: &mut Canvas<'_>, [from, to]: &[Rows; 2], alpha: u8) {
    workers.rows(canvas, |y, out| {
        dispatch!(workers.level, simd => {
            let alpha = u32x16::splat(simd, alpha.into());
            zip(simd, out, from.row(y), to.row(y), #[inline(always)] |_, from, to| fade(from, to, alpha));
        });
    });
}

pub(super) fn draw_halfway(workers: Workers, canvas: &mut Canvas<'_>, [from, to]: &[Rows; 2]) {
    workers.rows(canvas, |y, out| {
        dispatch!(workers.level, simd => {
            zip(simd, out, from.row(y), to.row(y), #[inline(always)] |_, from, to| halfway(from, to));
        });
    });
}

pub(super) fn draw_over(workers: Workers, canvas: &mut Canvas<'_>, [under, top]: &[Rows; 2]) {
    workers.rows(canvas, |y, out| {
        dispatch!(workers.level, simd => {
            zip(simd, out, under.row(y), top.row(y), #[inline(always)] |_, under, top| over(under, top));
        });
    });
}

pub(super) fn draw_fine(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    [from, to]: &[Rows; 2],
    fine: FineFade,
) {
    workers.rows(canvas, |y, out| {
        dispatch!(workers.level, simd => {
            let (progress, threshold) = (f32x16::splat(simd, fine.progress), thresholds(simd, y, fine.dither));
            let (from, to) = (from.row(y), to.row(y));
            match fine.linear {
                true => zip(simd, out, from, to, #[inline(always)] |_, a, b| fade_finely::<_, true>(a, b, progress, threshold)),
                false => zip(simd, out, from, to, #[inline(always)] |_, a, b| fade_finely::<_, false>(a, b, progress, threshold)),
            }
        });
    });
}

#[inline(always)]
fn fade_finely<S: Simd, const LINEAR: bool>(
    from: Pixels<S>,
    to: Pixels<S>,
    progress: f32x16<S>,
    threshold: f32x16<S>,
) -> Pixels<S> {
    let (mut mixed, mut share) = (from & OPAQUE, progress);
    if !(from ^ to).simd_lt(1 << 24).all_true() {
        let weight_to = channel(to, 3) * progress;
        let alpha = channel(from, 3).mul_add(1.0 - progress, weight_to);
        share = alpha.simd_gt(0.0).select(weight_to / alpha, progress);
        mixed = whole(alpha + 0.5) << 24;
    }
    let (mut between, mut end) = (channels(from), channels(to));
    if LINEAR {
        (between, end) = (QUICK.decode(between), QUICK.decode(end));
    }
    for (between, end) in between.iter_mut().zip(end) {
        *between = (end - *between).mul_add(share, *between);
    }
    mixed |= pack(if LINEAR { QUICK.encode(between) } else { between }, threshold);
    // The curves are approximate, but a channel that does not change must not be dithered.
    let (from, to): (u8x64<S>, u8x64<S>) = (from.bitcast(), to.bitcast());
    from.simd_eq(to).select(from, mixed.bitcast()).bitcast()
}
