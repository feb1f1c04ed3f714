//! A huge JPEG that will be shown small is decoded at a half, a quarter or an eighth of its size,
//! so that 100 megapixels do not take 300 MB on their way to a 1080p frame.

use image::{DynamicImage, GrayImage, RgbImage};
use jpeg_decoder::{Decoder, PixelFormat};

use super::fit::{Placement, Span};

/// Below this many pixels, the usual decoder's memory does not matter, and it is faster.
pub(super) const WORTHWHILE_PIXELS: u64 = 40_000_000;

/// The smaller picture and its placement, or `None` to decode the file as usual.
pub(super) fn decode(jpeg: &[u8], place: &Placement) -> Option<(DynamicImage, Placement)> {
    // The last halving is left to the resampler, whose filter is better.
    let step = place.x.step().min(place.y.step());
    let divisor = [8, 4, 2u16].into_iter().find(|&divisor| step >= 2.0 * f64::from(divisor))?;

    let mut decoder = Decoder::new(jpeg);
    decoder.read_info().ok()?;
    let info = decoder.info()?;
    let wanted = (info.width.div_ceil(divisor), info.height.div_ceil(divisor));
    decoder.scale(wanted.0, wanted.1).ok().filter(|&size| size == wanted)?;
    let (width, height) = (wanted.0.into(), wanted.1.into());
    let pixels = match info.pixel_format {
        PixelFormat::RGB24 => RgbImage::from_raw(width, height, decoder.decode().ok()?)?.into(),
        PixelFormat::L8 => GrayImage::from_raw(width, height, decoder.decode().ok()?)?.into(),
        _ => return None,
    };
    let divided = |span: Span| Span {
        source_start: span.source_start / f64::from(divisor),
        source_length: span.source_length / f64::from(divisor),
        ..span
    };
    Some((pixels, Placement { x: divided(place.x), y: divided(place.y) }))
}

#[cfg(test)]
mod tests {
    use super::super::{Fit, resample};
    use super::*;
    use crate::size::Size;

    #[test]
    fn a_reduced_ramp_lands_where_the_whole_one_would() {
        let ramp = RgbImage::from_fn(253, 125, |x, y| image::Rgb([x as u8, 2 * y as u8, 90]));
        let mut jpeg = Vec::new();
        let encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut jpeg, 100);
        ramp.write_with_encoder(encoder).unwrap();

        for (side, reduced_width) in [(25, 127), (15, 64), (7, 32)] {
            let target = Size { width: side, height: side };
            let (pixels, place) = decode(&jpeg, &Fit::Cover.place((253, 125), target)).unwrap();
            assert_eq!(pixels.width(), reduced_width);
            // The middle pixel shows the source's middle.
            let middle = resample::colors(pixels, &place, target)[(side / 2, side / 2)];
            assert!(middle[0].abs_diff(126) <= 1 && middle[1].abs_diff(124) <= 1, "{middle:?}");
        }
    }
}
