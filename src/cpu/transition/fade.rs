use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, u8x64, u32x16};

use super::linear_words::{self, spread};
use crate::cpu::blend::{OPAQUE, fade, halfway, have_equal_alphas, over};
use crate::cpu::lanes::{Pixels, channel, channels, pack, thresholds, whole, zip};
use crate::cpu::rows::{Rows, Workers};
use crate::transition::fade::FineFade;
use crate::{Canvas, Color};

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
    // Chosen for the whole frame: the two ways may differ by a level, which would show as seams.
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = workers.level.as_avx512()
        && fine.linear
        && from.is_opaque()
        && to.is_opaque()
    {
        return super::linear_tables::draw(workers, simd, canvas, [from, to], fine);
    }
    workers.rows(canvas, |y, out| {
        dispatch!(workers.level, simd => {
            let progress = f32x16::splat(simd, fine.progress);
            let threshold = thresholds(simd, y, fine.dither);
            match fine.linear {
                true => linear_row(out, from.row(y), to.row(y), progress, threshold),
                false => encoded_row(out, from.row(y), to.row(y), progress, threshold),
            }
        });
    });
}

#[inline(always)]
fn linear_row<S: Simd>(
    out: &mut [Color],
    from: &[Color],
    to: &[Color],
    progress: f32x16<S>,
    threshold: f32x16<S>,
) {
    let (even, thresholds) = (spread(progress, 65535.0), spread(threshold, 256.0));
    zip(
        progress.simd,
        out,
        from,
        to,
        #[inline(always)]
        |_, from, to| {
            let (alpha, shares) = match weigh(from, to, progress) {
                Some((alpha, share)) => (alpha, spread(share, 65535.0)),
                None => (from & OPAQUE, even),
            };
            keep_unchanged(from, to, alpha | linear_words::blend(from, to, shares, thresholds))
        },
    );
}

#[inline(always)]
fn encoded_row<S: Simd>(
    out: &mut [Color],
    from: &[Color],
    to: &[Color],
    progress: f32x16<S>,
    threshold: f32x16<S>,
) {
    zip(
        progress.simd,
        out,
        from,
        to,
        #[inline(always)]
        |_, from, to| {
            let (alpha, share) = weigh(from, to, progress).unwrap_or((from & OPAQUE, progress));
            let mut mixed = channels(from);
            for (mixed, end) in mixed.iter_mut().zip(channels(to)) {
                *mixed = (end - *mixed).mul_add(share, *mixed);
            }
            keep_unchanged(from, to, alpha | pack(mixed, threshold))
        },
    );
}

/// The alpha byte and the share of `to` in the colour, unless the alphas are equal.
#[inline(always)]
fn weigh<S: Simd>(
    from: Pixels<S>,
    to: Pixels<S>,
    progress: f32x16<S>,
) -> Option<(Pixels<S>, f32x16<S>)> {
    if have_equal_alphas(from, to) {
        return None;
    }
    let weight_to = channel(to, 3) * progress;
    let alpha = channel(from, 3).mul_add(1.0 - progress, weight_to);
    Some((whole(alpha + 0.5) << 24, alpha.simd_gt(0.0).select(weight_to / alpha, progress)))
}

/// The curves are approximate, but a channel that does not change must not be dithered.
#[inline(always)]
fn keep_unchanged<S: Simd>(from: Pixels<S>, to: Pixels<S>, mixed: Pixels<S>) -> Pixels<S> {
    let (from, to): (u8x64<S>, u8x64<S>) = (from.bitcast(), to.bitcast());
    from.simd_eq(to).select(from, mixed.bitcast()).bitcast()
}
