//! Fills each block with the fade of its middle pixel.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};

use crate::cpu::blend::fade;
use crate::cpu::lanes::{LANES, load, store};
use crate::cpu::rows::{Rows, Workers};
use crate::transition::pixelate::block_phase;
use crate::{Canvas, Color};

pub(super) fn draw(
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
    let (columns, rows) = (blocks(size.width, block, phase_x), blocks(size.height, block, phase_y));
    workers.rows(canvas, |y, out| {
        let (_, middle) = rows[rows.partition_point(|(pixels, _)| pixels.end <= y as usize)];
        let [from, to] = sources.each_ref().map(|rows| rows.row(middle as u32));
        for columns in columns.chunks(LANES) {
            let [mut colors, mut ends] = [[Color::BLACK; LANES]; 2];
            for (lane, &(_, x)) in columns.iter().enumerate() {
                (colors[lane], ends[lane]) = (from[x], to[x]);
            }
            dispatch!(workers.level, simd => {
                let alpha = u32x16::splat(simd, alpha.into());
                store(fade(load(simd, &colors), load(simd, &ends), alpha), &mut colors);
            });
            for ((pixels, _), color) in columns.iter().zip(colors) {
                out[pixels.clone()].fill(color);
            }
        }
    });
}

/// The pixels of each block along a side, and its middle one.
fn blocks(side: u32, block: u32, phase: u32) -> Vec<(Range<usize>, usize)> {
    let (side, block) = (side as i32, block as i32);
    let clip = |pixel: i32, end: i32| pixel.clamp(0, end) as usize;
    (-(phase as i32 % block)..side)
        .step_by(block as usize)
        .map(|start| {
            (clip(start, side)..clip(start + block, side), clip(start + block / 2, side - 1))
        })
        .collect()
}
