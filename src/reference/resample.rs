//! Filters a window of a source: down each column, and then along each row.

use crate::resample::{WEIGHT_BITS, Window};
use crate::size::Size;
use crate::{Color, Image};

pub(super) fn draw(source: &Image, window: Window, size: Size) -> Image {
    let [across, down] = window.taps(source.size(), size);
    let mut columns = Vec::new();
    Image::paint(size, |x, y| {
        if x == 0 {
            let column = |x| mean(down.of(y), |y| premultiplied(source.at(x, y)));
            columns = (0..source.width()).map(column).collect();
        }
        let [r, g, b, a] = mean(across.of(x), |x| columns[x as usize]);
        let level = |sum: u32| ((sum * 255 + a / 2) / a.max(1)) as u8;
        Color::rgba(level(r), level(g), level(b), ((a + 127) / 255) as u8)
    })
}

/// Out of 255 x 255. A transparent pixel lends no colour.
fn premultiplied(color: Color) -> [u32; 4] {
    [color.r, color.g, color.b, 255].map(|level| u32::from(level) * u32::from(color.a))
}

fn mean((first, weights): (u32, &[u16]), at: impl Fn(u32) -> [u32; 4]) -> [u32; 4] {
    let mut sums = [1 << (WEIGHT_BITS - 1); 4];
    for (pixel, &weight) in (first..).zip(weights) {
        for (sum, value) in sums.iter_mut().zip(at(pixel)) {
            *sum += value * u32::from(weight);
        }
    }
    sums.map(|sum| sum >> WEIGHT_BITS)
}
