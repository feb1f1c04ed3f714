//! Push, slide and pixelate, which are copies and fills.

use super::rows::{Rows, Workers};
use crate::Canvas;
use crate::effect::transition::motion::{Shift, block_phase};
use crate::reference::blend::fade;
use crate::reference::pixelate::block_middle;

pub(super) fn shift(workers: Workers, canvas: &mut Canvas<'_>, sources: &[Rows; 2], shift: Shift) {
    let (offsets, height) = (shift.offsets(canvas.size), canvas.size.height);
    workers.rows(canvas, |y, out| {
        for (source, [dx, dy]) in sources.iter().zip(offsets) {
            if let Some(y) = y.checked_add_signed(dy).filter(|&y| y < height) {
                let length = out.len() - dx.unsigned_abs() as usize;
                out[(-dx).max(0) as usize..][..length]
                    .copy_from_slice(&source.row(y)[dx.max(0) as usize..][..length]);
            }
        }
    });
}

pub(super) fn pixelate(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    sources: &[Rows; 2],
    block: u32,
    alpha: u8,
) {
    if block == 1 {
        return super::fade::draw(workers, canvas, sources, alpha);
    }
    let (size, [phase_x, phase_y]) = (canvas.size, block_phase(canvas.size, block));
    workers.rows(canvas, |y, out| {
        let [from, to] =
            sources.each_ref().map(|rows| rows.row(block_middle(y, phase_y, block, size.height)));
        let (mut left, mut right) = (0, block - phase_x % block);
        while left < size.width {
            let x = block_middle(left, phase_x, block, size.width) as usize;
            out[left as usize..right.min(size.width) as usize].fill(fade(from[x], to[x], alpha));
            (left, right) = (right, right + block);
        }
    });
}
