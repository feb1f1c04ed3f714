//! Stretching a source to its target.

use super::blend::fade;
use crate::size::Size;
use crate::{Color, Image};

pub(super) fn stretch(image: &Image, size: Size) -> Image {
    let step = image.size().step_to(size);
    match image.size() == size {
        true => image.clone(),
        false => Image::paint(size, |x, y| stretched(image, step, x, y)),
    }
}

/// Bilinear, as three fades, so that a transparent pixel lends no colour.
fn stretched(image: &Image, step: [i32; 2], x: u32, y: u32) -> Color {
    let (left, right, across) = taps(x, step[0], image.width());
    let (top, bottom, down) = taps(y, step[1], image.height());
    let row = |y| fade(image.at(left, y), image.at(right, y), across);
    fade(row(top), row(bottom), down)
}

/// The two source pixels on either side of a target pixel, and the second one's weight.
pub(super) fn taps(pixel: u32, step: i32, side: u32) -> (u32, u32, u8) {
    let position =
        (pixel as i32 * step + step / 2 - 32768).clamp(0, (side as i32 - 1) << 16) as u32;
    let first = position >> 16;
    (first, (first + 1).min(side - 1), (((position & 65535) * 255 + 32768) >> 16) as u8)
}
