//! A file's bytes, with the decoder that they need.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use image::ImageFormat;

use super::converter::Converter;
use super::decoded::{Header, Pixels, Reason};
use super::format::Format;
use super::limits::{MAX_FILE_BYTES, check_size};
use super::{heif, jpeg, plain, tiff};
use crate::io::{Error, Result};

pub(super) struct Source {
    pub path: PathBuf,
    format: Format,
    bytes: Vec<u8>,
    decoder: Decoder,
}

enum Decoder {
    Plain(ImageFormat),
    Jpeg,
    Tiff,
    Converter(Converter),
}

impl Source {
    pub fn open(path: &Path) -> Result<(Self, Header)> {
        let (format, mut bytes) = read_if_image(path)?;
        let refuse = |reason| undecodable(path, format, reason);
        let check = |size: Option<_>| size.map_or(Ok(()), |size| check_size(path, size));
        let plain = |codec, bytes: &[u8]| {
            check(plain::claimed_size(codec, bytes))?;
            Ok::<_, Error>((Decoder::Plain(codec), plain::header(codec, bytes).map_err(refuse)?))
        };
        let (decoder, header) = match format {
            Format::Png => plain(ImageFormat::Png, &bytes)?,
            Format::Bmp => plain(ImageFormat::Bmp, &bytes)?,
            Format::WebP => plain(ImageFormat::WebP, &bytes)?,
            Format::Tga => plain(ImageFormat::Tga, &bytes)?,
            Format::Gif => plain(ImageFormat::Gif, &bytes)?,
            Format::Jpeg => {
                check(jpeg::claimed_size(&bytes))?;
                (Decoder::Jpeg, jpeg::header(&mut bytes).map_err(refuse)?)
            }
            Format::Tiff if tiff::is_camera_raw(&bytes) => {
                let (path, found) = (path.to_owned(), "a camera raw image");
                return Err(Error::UnsupportedInput { path, found });
            }
            Format::Tiff => (Decoder::Tiff, tiff::header(&bytes).map_err(refuse)?),
            Format::Heic | Format::Avif => {
                let heif = heif::parse(&bytes).map_err(refuse)?;
                (Decoder::Converter(Converter::find(path, format, Some(&heif))?), heif.header)
            }
            // Even its size is packed in bits, and its converters tag the PNG rightly.
            Format::JpegXl => {
                bytes = Converter::find(path, format, None)?.to_png(path, &bytes)?;
                let (decoder, header) = plain(ImageFormat::Png, &bytes)?;
                // The pixels are upright, whatever Exif was copied along.
                let orientation = image::metadata::Orientation::NoTransforms;
                (decoder, Header { orientation, ..header })
            }
        };
        let (width, height) = header.size;
        if width == 0 || height == 0 {
            return Err(refuse(format!("its header gives the size {width}x{height}")));
        }
        check_size(path, header.size)?;
        Ok((Self { path: path.to_owned(), format, bytes, decoder }, header))
    }

    /// Whether decoding starts another program, and so takes seconds.
    pub fn needs_converter(&self) -> bool {
        matches!(self.decoder, Decoder::Converter(_))
    }

    /// The pixels, and what their sides were divided by: `divisor`, if the format can do that.
    pub fn decode(&self, divisor: u32) -> Result<(Pixels, u32)> {
        let whole = |pixels| (Pixels::Light(pixels), 1);
        let decoded = match &self.decoder {
            Decoder::Plain(codec) => plain::decode(*codec, &self.bytes).map(whole),
            Decoder::Jpeg => jpeg::decode(&self.bytes, divisor),
            Decoder::Tiff => tiff::decode(&self.bytes).map(|pixels| (pixels, 1)),
            Decoder::Converter(converter) => {
                let png = converter.to_png(&self.path, &self.bytes)?;
                plain::decode(ImageFormat::Png, &png).map(whole)
            }
        };
        decoded.map_err(|reason| undecodable(&self.path, self.format, reason))
    }
}

fn undecodable(path: &Path, format: Format, reason: Reason) -> Error {
    Error::Undecodable { path: path.to_owned(), format: format.name(), reason }
}

/// Looks at the first bytes before reading the rest, which may be a whole film.
fn read_if_image(path: &Path) -> Result<(Format, Vec<u8>)> {
    let mut file = File::open(path).map_err(Error::reading(path))?;
    let mut bytes = Vec::new();
    file.by_ref().take(512).read_to_end(&mut bytes).map_err(Error::reading(path))?;
    let format = Format::sniff(&bytes)
        .map_err(|found| Error::UnsupportedInput { path: path.to_owned(), found })?;
    let length = file.metadata().map_err(Error::reading(path))?.len();
    if length > MAX_FILE_BYTES {
        let reason = format!("it has {length} bytes, and the limit is 4 GiB");
        return Err(Error::TooLarge { path: path.to_owned(), reason });
    }
    bytes.reserve_exact(length as usize);
    file.take(MAX_FILE_BYTES).read_to_end(&mut bytes).map_err(Error::reading(path))?;
    Ok((format, bytes))
}
