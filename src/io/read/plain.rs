//! PNG, BMP, WebP, TGA and GIF, which the `image` crate decodes.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::cicp::Cicp;
use super::decoded::{CUT_OFF, Colors, Header, Reason, field};
use super::limits::MAX_PIXELS;

/// The size in the header, for the formats whose decoder would word a huge one as an overflow.
pub(super) fn claimed_size(format: ImageFormat, bytes: &[u8]) -> Option<(u32, u32)> {
    match format {
        ImageFormat::Png if bytes.get(12..16)? == b"IHDR" => {
            let side = |at| field(bytes, at).map(u32::from_be_bytes);
            side(16).zip(side(20))
        }
        ImageFormat::Bmp if *bytes.get(14)? >= 40 => {
            let side = |at| field(bytes, at).map(|s| i32::from_le_bytes(s).unsigned_abs());
            side(18).zip(side(22))
        }
        _ => None,
    }
}

pub(super) fn header(format: ImageFormat, bytes: &[u8]) -> Result<Header, Reason> {
    if is_cut_off(format, bytes) {
        return Err(CUT_OFF.into());
    }
    let mut decoder = decoder(format, bytes)?;
    // Viewers show a picture whose metadata is broken, and so do we.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    // PNG ranks its code points above a profile.
    let colors = match (format == ImageFormat::Png).then(|| png_code_points(bytes)).flatten() {
        Some(code_points) => Colors::Cicp(code_points),
        None => Colors::icc(decoder.icc_profile().ok().flatten()),
    };
    Ok(Header { size: decoder.dimensions(), orientation, colors })
}

pub(super) fn decode(format: ImageFormat, bytes: &[u8]) -> Result<DynamicImage, Reason> {
    let mut pixels = DynamicImage::from_decoder(decoder(format, bytes)?).map_err(reason)?;
    // A 32-bit TGA that declares no alpha bits may hold alpha all the same, or only zeros.
    if let Some(rgba) = pixels.as_mut_rgba8()
        && format == ImageFormat::Tga
        && bytes[17] & 0x0f == 0
        && rgba.pixels().all(|pixel| pixel[3] == 0)
    {
        rgba.pixels_mut().for_each(|pixel| pixel[3] = 255);
    }
    Ok(pixels)
}

fn decoder(format: ImageFormat, bytes: &[u8]) -> Result<impl ImageDecoder + '_, Reason> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(MAX_PIXELS * 4);
    reader.limits(limits);
    reader.into_decoder().map_err(reason)
}

fn reason(error: ImageError) -> Reason {
    let cause = std::error::Error::source(&error);
    let words = cause.map_or_else(|| error.to_string(), ToString::to_string);
    let ended_early = match &error {
        ImageError::IoError(error) => error.kind() == std::io::ErrorKind::UnexpectedEof,
        _ => words.to_lowercase().contains("end of file"),
    };
    if ended_early { CUT_OFF } else { words.trim() }.into()
}

/// Whether the file ends before its container does. Decoders would fill the rest with grey.
fn is_cut_off(format: ImageFormat, bytes: &[u8]) -> bool {
    match format {
        ImageFormat::Png => png_chunks(bytes).all(|(name, _)| name != *b"IEND"),
        ImageFormat::WebP => field(bytes, 4)
            .is_none_or(|length| u64::from(u32::from_le_bytes(length)) + 7 > bytes.len() as u64),
        _ => false,
    }
}

fn png_code_points(bytes: &[u8]) -> Option<Cicp> {
    let mut before_pixels = png_chunks(bytes).take_while(|(name, _)| name != b"IDAT");
    let [primaries, transfer, _, range] =
        field(before_pixels.find(|(name, _)| name == b"cICP")?.1, 0)?;
    Cicp::new(primaries.into(), transfer.into(), range != 0)
}

/// The name and the content of each chunk that is whole.
fn png_chunks(bytes: &[u8]) -> impl Iterator<Item = ([u8; 4], &[u8])> {
    let mut rest = bytes.get(8..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (length, name) = (u32::from_be_bytes(field(rest, 0)?), field(rest, 4)?);
        let (content, after) = rest[8..].split_at_checked(length as usize)?;
        rest = after.get(4..)?;
        Some((name, content))
    })
}
