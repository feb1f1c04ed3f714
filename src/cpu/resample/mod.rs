//! Filters a window of a source: down each column, and then along each row.

mod near;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x4};

use self::near::Near;
use super::rows::Workers;
use crate::resample::{Taps, WEIGHT_BITS, Window};
use crate::size::Size;
use crate::{Canvas, Color, Image};

/// How an image was last filtered, and the result once it has been asked for twice. A window that
/// moves at every frame is not worth a copy.
#[derive(Default)]
pub(super) struct Kept {
    request: Option<(Window, Size, u64)>,
    result: Option<Image>,
}

impl Kept {
    pub fn draw(
        &mut self,
        workers: Workers,
        canvas: &mut Canvas<'_>,
        image: &Image,
        window: Window,
    ) {
        let request = (window, canvas.size, image.revision());
        if self.request.replace(request) != Some(request) {
            self.result = None;
            return draw(workers, canvas, image, window);
        }
        let result = self.result.get_or_insert_with(|| {
            let mut result = Image::blank(canvas.size);
            draw(workers, &mut Canvas::from(&mut result), image, window);
            result
        });
        workers.rows(canvas, |y, row| row.copy_from_slice(result.row(y)));
    }
}

const HALF: u32 = 1 << (WEIGHT_BITS - 1);

pub(super) fn draw(workers: Workers, canvas: &mut Canvas<'_>, source: &Image, window: Window) {
    let [across, down] = window.taps(source.size(), canvas.size);
    let (span, is_opaque, height) = (across.span(), source.is_opaque(), canvas.size.height);
    let cost = canvas.size.area() + span.len() * (height * down.count) as usize;
    if is_opaque && let Some(near) = Near::plan(&across, &down) {
        return workers.bands(canvas, 0..height, 32, cost, |top, band| {
            let mut planes = near.planes();
            for y in 0..band.size.height {
                let (taps, row) = (down.of(top + y), band.row(y));
                dispatch!(workers.level, simd => near.draw_row(simd, source, taps, &mut planes, row));
            }
        });
    }
    workers.bands(canvas, 0..height, 16, cost, |top, band| {
        let mut sums = vec![[0; 4]; span.len()];
        for y in 0..band.size.height {
            dispatch!(workers.level, simd => {
                let (first, weights) = down.of(top + y);
                sums.fill([HALF; 4]);
                for (row, &weight) in (first..).zip(weights).filter(|(_, weight)| **weight > 0) {
                    add_row(&mut sums, &source.row(row)[span.start as usize..], weight, is_opaque);
                }
                sums.as_flattened_mut().iter_mut().for_each(|sum| *sum >>= WEIGHT_BITS);
                filter_row(simd, band.row(y), &sums, &across, is_opaque);
            });
        }
    });
}

/// The sums are premultiplied, so that a transparent pixel lends no colour.
#[inline(always)]
fn add_row(sums: &mut [[u32; 4]], row: &[Color], weight: u16, is_opaque: bool) {
    if is_opaque {
        let weight = u32::from(weight) * 255;
        for (sum, &level) in
            sums.as_flattened_mut().iter_mut().zip(bytemuck::cast_slice::<_, u8>(row))
        {
            *sum += u32::from(level) * weight;
        }
        return;
    }
    for (sums, pixel) in sums.iter_mut().zip(row) {
        let weight = u32::from(weight) * u32::from(pixel.a);
        for (sum, level) in sums.iter_mut().zip([pixel.r, pixel.g, pixel.b, 255]) {
            *sum += u32::from(level) * weight;
        }
    }
}

#[inline(always)]
fn filter_row<S: Simd>(
    simd: S,
    out: &mut [Color],
    columns: &[[u32; 4]],
    taps: &Taps,
    is_opaque: bool,
) {
    let left = taps.span().start;
    for (x, out) in (0..).zip(out) {
        let (first, weights) = taps.of(x);
        let mut sum = u32x4::splat(simd, HALF);
        for (column, &weight) in columns[(first - left) as usize..].iter().zip(weights) {
            sum += u32x4::load_array_ref(simd, column) * u32::from(weight);
        }
        let sums = (sum >> WEIGHT_BITS).to_array();
        let mut levels = sums.map(|sum| ((sum + 127) / 255) as u8);
        if !is_opaque {
            for (level, sum) in levels[..3].iter_mut().zip(sums) {
                *level = (sum * 255 + sums[3] / 2).checked_div(sums[3]).unwrap_or(0) as u8;
            }
        }
        *out = levels.into();
    }
}
