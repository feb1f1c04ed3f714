//! JPEG, as libjpeg-turbo reads it.
//!
//! Its Rust port gives the same bytes, and notices a scan that ends early. It refuses two rare
//! layouts, which `jpeg-decoder` reads: colour sampled finer than brightness, and a sequential
//! scan of some of the channels.

mod outline;

use image::metadata::Orientation;
use image::{GrayImage, ImageBuffer, RgbImage};
use libjpeg_turbo_rs::{Decoder, JpegError, PixelFormat, ScalingFactor};

use self::outline::Outline;
use super::decoded::{CUT_OFF, Colors, Header, Pixels, Reason};

const END: &[u8] = b"\xff\xd9";

pub(super) fn claimed_size(bytes: &[u8]) -> Option<(u32, u32)> {
    Outline::of(bytes).size
}

/// Adds the end marker, if that is all that the file lacks.
pub(super) fn header(bytes: &mut Vec<u8>) -> Result<Header, Reason> {
    let outline = Outline::of(bytes);
    if outline.lacks_scans() || bytes.len() < outline.least_length() {
        return Err(CUT_OFF.into());
    }
    if outline.end.is_none() {
        bytes.extend(END);
    }
    let decoder = Decoder::new(bytes).map_err(reason)?;
    Ok(Header {
        size: outline.size.ok_or("it is of a kind that is not read, such as hierarchical")?,
        orientation: outline.orientation.unwrap_or(Orientation::NoTransforms),
        colors: Colors::icc(decoder.icc_profile().ok().flatten()),
    })
}

/// The picture with each side divided by 1, 2, 4 or 8 and rounded up, which saves time and memory.
pub(super) fn decode(bytes: &[u8], divisor: u32) -> Result<(Pixels, u32), Reason> {
    let mut decoder = Decoder::new(bytes).map_err(reason)?;
    let divisor = if decoder.header().is_lossless { 1 } else { divisor };
    let format = match decoder.header().components.len() {
        1 => PixelFormat::Grayscale,
        3 => PixelFormat::Rgb,
        4 => PixelFormat::Cmyk,
        count => return Err(format!("it has {count} channels, which stand for no known colours")),
    };
    decoder.set_output_format(format);
    decoder.set_block_smoothing(true);
    decoder.set_scale(ScalingFactor::try_new(1, divisor).map_err(reason)?);
    let mut image = match decoder.decode_image() {
        Ok(image) => image,
        Err(error) if has_finer_color(&decoder) || Outline::of(bytes).has_scan_of_two => {
            return decode_rare_layout(bytes).unwrap_or_else(|| Err(reason(error))).map(|p| (p, 1));
        }
        Err(error) => return Err(reason(error)),
    };
    let (width, height) = (image.width as u32, image.height as u32);
    let pixels = match format {
        PixelFormat::Grayscale => {
            GrayImage::from_raw(width, height, image.data).map(|grey| Pixels::Light(grey.into()))
        }
        PixelFormat::Rgb => {
            RgbImage::from_raw(width, height, image.data).map(|rgb| Pixels::Light(rgb.into()))
        }
        _ => {
            // Adobe stores inks inverted, and every other writer follows it.
            image.data.iter_mut().for_each(|ink| *ink = !*ink);
            ImageBuffer::from_raw(width, height, image.data).map(Pixels::Inks)
        }
    };
    Ok((pixels.ok_or(CUT_OFF)?, divisor))
}

fn has_finer_color(decoder: &Decoder<'_>) -> bool {
    let [luma, blue, red] = &decoder.header().components[..] else { return false };
    [blue, red].iter().any(|color| {
        color.horizontal_sampling > luma.horizontal_sampling
            || color.vertical_sampling > luma.vertical_sampling
    })
}

/// `None` if this decoder cannot read it either.
fn decode_rare_layout(bytes: &[u8]) -> Option<Result<Pixels, Reason>> {
    let scans = &bytes[..Outline::of(bytes).end?];
    let followed_by = |filler: &[u8]| {
        let padded = [scans, filler, END].concat();
        let mut decoder = jpeg_decoder::Decoder::new(&padded[..]);
        let pixels = decoder.decode().ok()?;
        let info = decoder.info().filter(|i| i.pixel_format == jpeg_decoder::PixelFormat::RGB24)?;
        RgbImage::from_raw(info.width.into(), info.height.into(), pixels)
    };
    // It makes up what a scan lacks, so a picture that depends on what follows is not whole.
    let pixels = followed_by(&[])?;
    Some(match followed_by(&[0xb6; 64]).is_some_and(|again| again == pixels) {
        true => Ok(Pixels::Light(pixels.into())),
        false => Err(CUT_OFF.into()),
    })
}

fn reason(error: JpegError) -> Reason {
    match error {
        JpegError::UnexpectedEof => CUT_OFF.into(),
        JpegError::Unsupported(what) => format!("it uses a rare feature that is not read ({what})"),
        JpegError::CorruptData(what) => {
            format!("it is damaged, or laid out in a rare way ({what})")
        }
        other => format!("it is damaged ({other})"),
    }
}
