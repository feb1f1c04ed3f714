//! Stretching an image to its target.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};

use super::blend::fade;
use super::lanes::{LANES, Pixels, padded, store};
use super::rows::Workers;
use crate::size::Size;
use crate::{Canvas, Color, Image};

/// An image at the size that it was last drawn at, and the revision that was stretched.
#[derive(Default)]
pub(super) struct Stretched(Option<(Image, u64)>);

impl Stretched {
    pub fn get(&mut self, workers: Workers, image: &Image, size: Size) -> Image {
        let stretched = match self.0.take() {
            Some((kept, revision)) if kept.size() == size && revision == image.revision() => kept,
            _ => stretch(workers, image, size),
        };
        self.0.insert((stretched, image.revision())).0.clone()
    }
}

fn stretch(workers: Workers, image: &Image, size: Size) -> Image {
    let step = image.size().step_to(size);
    let columns = neighbours(size.width, step[0], image.width());
    let rows = neighbours(size.height, step[1], image.height());
    let mut stretched = Image::blank(size);
    workers.rows(&mut Canvas::from(&mut stretched), |y, out| {
        let (top, bottom, down) = rows[y as usize];
        dispatch!(workers.level, simd => for (out, columns) in out.chunks_mut(LANES).zip(columns.chunks(LANES)) {
            let columns = padded(columns);
            let (top, bottom) = (across(simd, image.row(top), &columns), across(simd, image.row(bottom), &columns));
            store(fade(top, bottom, u32x16::splat(simd, down.into())), out);
        });
    });
    stretched
}

/// For each of `count` target pixels, the source pixels on either side and the second one's weight.
pub(super) fn neighbours(count: u32, step: i32, side: u32) -> Vec<(u32, u32, u8)> {
    let (step, last) = (i64::from(step), side - 1);
    let positions = (0..count.into()).map(|pixel: i64| (2 * pixel + 1) * step / 2 - (1 << 15));
    positions
        .map(|position| position.clamp(0, i64::from(last) << 16) as u32)
        .map(|at| (at >> 16, last.min((at >> 16) + 1), ((at % 65536 * 255 + 32768) / 65536) as u8))
        .collect()
}

#[inline(always)]
fn across<S: Simd>(simd: S, row: &[Color], columns: &[(u32, u32, u8); LANES]) -> Pixels<S> {
    let at = |x: u32| u32::from_le_bytes(row[x as usize].into());
    let left = u32x16::from_fn(simd, |lane| at(columns[lane].0));
    let right = u32x16::from_fn(simd, |lane| at(columns[lane].1));
    fade(left, right, u32x16::from_fn(simd, |lane| columns[lane].2.into()))
}
