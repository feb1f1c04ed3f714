//! Push and slide, which are copies.

use crate::Canvas;
use crate::cpu::rows::{Rows, Workers};
use crate::transition::shift::Shift;

pub(super) fn draw(workers: Workers, canvas: &mut Canvas<'_>, sources: &[Rows; 2], shift: Shift) {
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
