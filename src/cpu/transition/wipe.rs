use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};

use super::mask::Values;
use crate::Canvas;
use crate::cpu::blend::fade;
use crate::cpu::lanes::{widen, zip};
use crate::cpu::rows::{Rows, Workers};
use crate::transition::wipe::Ramp;

pub(super) fn draw(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    [from, to]: &[Rows; 2],
    mask: Values<'_>,
    ramp: Ramp,
) {
    workers.rows(canvas, |y, out| {
        // A row that the edge does not touch is a copy. Skipping a source for less than a row
        // is slower than reading it: the processor stops fetching ahead.
        let range = &mask.ranges[y as usize];
        let [first, last] = [range.start(), range.end()].map(|&value| u32::from(value) ^ ramp.flip);
        if first.min(last) >= ramp.edge {
            return out.copy_from_slice(from.row(y));
        } else if first.max(last) + ramp.width <= ramp.edge {
            return out.copy_from_slice(to.row(y));
        }
        let mask = &mask.values[y as usize * out.len()..];
        dispatch!(workers.level, simd => {
            let edge = u32x16::splat(simd, ramp.edge);
            zip(simd, out, from.row(y), to.row(y), #[inline(always)] |x, from, to| {
                let behind_edge = edge - (widen(simd, &mask[x..]) ^ ramp.flip).min(edge);
                if behind_edge.simd_eq(0).all_true() {
                    return from;
                } else if behind_edge.simd_ge(ramp.width).all_true() {
                    return to;
                }
                let t = (behind_edge.min(ramp.width) * ramp.gain) >> 20;
                let smooth = (t * t * (3072 - (t << 1))) >> 14;
                fade(from, to, ((smooth << 8) - smooth + 32768) >> 16)
            });
        });
    });
}
