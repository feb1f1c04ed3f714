//! TIFF: its first page, from a scanner, an editor or a print shop.

use std::borrow::Cow;
use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, Luma, LumaA, Rgb, Rgba};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use super::decoded::{CUT_OFF, Colors, Header, Pixels, Reason};
use super::limits::MAX_PIXELS;

const DNG_VERSION: Tag = Tag::Unknown(50706);
/// Values of the photometric interpretation.
const GREY: u8 = 1;
const PALETTE: u8 = 3;

type File<'a> = Decoder<Cursor<&'a [u8]>>;

/// A raw file is a TIFF whose first picture is a thumbnail, which must not pass for the photo.
pub(super) fn is_camera_raw(bytes: &[u8]) -> bool {
    let has_signs = |mut file: File<'_>| {
        let is_reduced = number(&mut file, Tag::NewSubfileType).is_some_and(|kind| kind & 1 == 1);
        is_reduced || matches!(file.find_tag(DNG_VERSION), Ok(Some(_)))
    };
    bytes.get(8..11) == Some(b"CR\x02") || open(bytes).is_ok_and(has_signs)
}

pub(super) fn header(bytes: &[u8]) -> Result<Header, Reason> {
    let mut file = open(bytes)?;
    let orientation = number(&mut file, Tag::Orientation).and_then(Orientation::from_exif);
    Ok(Header {
        size: file.dimensions().map_err(reason)?,
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        colors: Colors::icc(file.get_tag_u8_vec(Tag::IccProfile).ok()),
    })
}

pub(super) fn decode(bytes: &[u8]) -> Result<Pixels, Reason> {
    let mut file = open(bytes)?;
    let has_palette = number(&mut file, Tag::PhotometricInterpretation) == Some(PALETTE);
    let palette = has_palette.then(|| file.get_tag_u16_vec(Tag::ColorMap)).transpose();
    let palette = palette.map_err(reason)?;
    let bytes = match palette {
        Some(_) => Cow::Owned(palette_as_grey(bytes, &mut file).ok_or("its palette is damaged")?),
        None => Cow::Borrowed(bytes),
    };

    let mut file = open(&bytes)?;
    let (size, color) = (file.dimensions().map_err(reason)?, file.colortype().map_err(reason)?);
    let extra = file.find_tag_unsigned_vec::<u16>(Tag::ExtraSamples).ok().flatten();
    let is_premultiplied = extra.is_some_and(|kinds| kinds.first() == Some(&1));
    let mut samples = DecodingResult::U8(Vec::new());
    let layout = file.read_image_to_buffer(&mut samples).map_err(reason)?;
    let rare = || format!("its pixels are of a rare kind that is not read ({color:?})");
    let (channels, bits) = match color {
        ColorType::Gray(bits) => (1, bits),
        ColorType::GrayA(bits) | ColorType::Multiband { bit_depth: bits, num_samples: 2 } => {
            (2, bits)
        }
        ColorType::RGB(bits) | ColorType::YCbCr(bits @ 8) => (3, bits),
        ColorType::RGBA(bits) | ColorType::CMYK(bits) => (4, bits),
        _ => return Err(rare()),
    };
    let shape = Shape { size, channels, is_planar: layout.planes > 1 };

    let pixels = match (samples, palette) {
        (DecodingResult::U8(packed), palette) if channels == 1 && matches!(bits, 1 | 2 | 4 | 8) => {
            let values = unpacked(&packed, size.0, bits);
            let top = ((1u32 << bits) - 1) as u8;
            match palette {
                Some(palette) => looked_up(values, &palette, top)
                    .and_then(|rgb| Shape { channels: 3, ..shape }.image(rgb)),
                None => shape.image(values.map(|value| value * (255 / top)).collect()),
            }
        }
        (DecodingResult::U8(samples), None) if bits == 8 => shape.image(samples),
        (DecodingResult::U16(samples), None) if bits == 16 => shape.image(samples),
        (DecodingResult::F32(samples), None) => {
            shape.image(samples.into_iter().map(|level| (level * 65535.0 + 0.5) as u16).collect())
        }
        _ => None,
    };
    let pixels = pixels.ok_or_else(rare)?;
    Ok(match color {
        ColorType::CMYK(_) => Pixels::Inks(pixels.into_rgba8()),
        ColorType::YCbCr(_) => Pixels::Light(from_ycbcr(pixels)),
        _ if is_premultiplied => Pixels::Light(straightened(pixels)),
        _ => Pixels::Light(pixels),
    })
}

fn open(bytes: &[u8]) -> Result<File<'_>, Reason> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = usize::try_from(MAX_PIXELS * 8).unwrap_or(usize::MAX);
    limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(bytes.len());
    limits.ifd_value_size = 1 << 28;
    Decoder::new(Cursor::new(bytes)).map(|file| file.with_limits(limits)).map_err(reason)
}

fn number(file: &mut File<'_>, tag: Tag) -> Option<u8> {
    file.find_tag_unsigned(tag).ok().flatten()
}

/// The decoder refuses a palette, but reads the same indices if they are called greys.
fn palette_as_grey(bytes: &[u8], file: &mut File<'_>) -> Option<Vec<u8>> {
    let (is_big, is_big_endian) = (bytes[2..4].contains(&43), bytes[0] == b'M');
    let (count_length, entry_length, value_at) = if is_big { (8, 20, 12) } else { (2, 12, 8) };
    let tag = Tag::PhotometricInterpretation.to_u16();
    let tag = if is_big_endian { tag.to_be_bytes() } else { tag.to_le_bytes() };

    let mut bytes = bytes.to_vec();
    let entries = bytes.get_mut(usize::try_from(file.ifd_pointer()?.0).ok()? + count_length..)?;
    let entry = entries.chunks_exact_mut(entry_length).find(|entry| entry.starts_with(&tag))?;
    *entry[value_at..].iter_mut().find(|byte| **byte == PALETTE)? = GREY;
    Some(bytes)
}

/// Values of up to 8 bits, from rows that each start on a byte.
fn unpacked(packed: &[u8], width: u32, bits: u8) -> impl Iterator<Item = u8> {
    let (width, bits) = (width as usize, usize::from(bits));
    let value = move |row: &[u8], at: usize| (row[at / 8] << (at % 8)) >> (8 - bits);
    let rows = packed.chunks_exact((width * bits).div_ceil(8));
    rows.flat_map(move |row| (0..width).map(move |x| value(row, x * bits)))
}

/// A palette holds all its reds, then its greens, then its blues.
fn looked_up(indices: impl Iterator<Item = u8>, palette: &[u16], top: u8) -> Option<Vec<u8>> {
    let count = usize::from(top) + 1;
    let level = move |at: usize| (palette[at] >> 8) as u8;
    let color = move |index: u8| [0, 1, 2].map(|c| level(c * count + usize::from(index)));
    (palette.len() == 3 * count).then(|| indices.flat_map(color).collect())
}

#[derive(Clone, Copy)]
struct Shape {
    size: (u32, u32),
    channels: usize,
    is_planar: bool,
}

impl Shape {
    fn image<T: image::Primitive>(self, mut samples: Vec<T>) -> Option<DynamicImage>
    where
        Rgb<T>: image::Pixel<Subpixel = T>,
        Rgba<T>: image::Pixel<Subpixel = T>,
        DynamicImage: From<ImageBuffer<Luma<T>, Vec<T>>>
            + From<ImageBuffer<LumaA<T>, Vec<T>>>
            + From<ImageBuffer<Rgb<T>, Vec<T>>>
            + From<ImageBuffer<Rgba<T>, Vec<T>>>,
    {
        let Self { size: (width, height), channels, is_planar } = self;
        let area = width as usize * height as usize;
        if is_planar {
            let planes = samples.get(..area * channels)?;
            let sample = |at: usize| planes[at % channels * area + at / channels];
            samples = (0..planes.len()).map(sample).collect();
        }
        if samples.len() != area * channels {
            return None;
        }
        match channels {
            1 => ImageBuffer::<Luma<T>, _>::from_raw(width, height, samples).map(Into::into),
            2 => ImageBuffer::<LumaA<T>, _>::from_raw(width, height, samples).map(Into::into),
            3 => ImageBuffer::<Rgb<T>, _>::from_raw(width, height, samples).map(Into::into),
            _ => ImageBuffer::<Rgba<T>, _>::from_raw(width, height, samples).map(Into::into),
        }
    }
}

/// With JPEG's matrix and range, which are TIFF's defaults.
fn from_ycbcr(pixels: DynamicImage) -> DynamicImage {
    let mut pixels = pixels.into_rgb8();
    for Rgb(pixel) in pixels.pixels_mut() {
        let [luma, blue, red] = pixel.map(f32::from);
        let (luma, blue, red) = (luma + 0.5, blue - 128.0, red - 128.0);
        let green = luma - 0.344_136 * blue - 0.714_136 * red;
        *pixel = [luma + 1.402 * red, green, luma + 1.772 * blue].map(|level| level as u8);
    }
    pixels.into()
}

fn straightened(pixels: DynamicImage) -> DynamicImage {
    let mut pixels = pixels.into_rgba16();
    for Rgba([colors @ .., alpha]) in pixels.pixels_mut() {
        let alpha = u32::from(*alpha).max(1);
        *colors = colors.map(|level| (u32::from(level) * 65535 / alpha).min(65535) as u16);
    }
    pixels.into()
}

fn reason(error: TiffError) -> Reason {
    match error {
        TiffError::IoError(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
            CUT_OFF.into()
        }
        TiffError::UnsupportedError(what) => {
            format!("it uses a rare feature that is not read ({what})")
        }
        other => format!("it is damaged ({other})"),
    }
}
