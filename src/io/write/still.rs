//! One picture to a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use image::codecs::bmp::BmpEncoder;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::codecs::webp::WebPEncoder;
use image::{ExtendedColorType, ImageEncoder, ImageError};
use rayon::prelude::*;

use super::flatten::flatten;
use super::schedule::Shot;
use crate::Image;

const JPEG_QUALITY: u8 = 92;
/// Past this many pixels, thorough PNG compression takes seconds to save about a tenth.
const THOROUGH_PNG_PIXELS: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Still {
    Png,
    Jpeg,
    Bmp,
    WebP,
}

impl Still {
    pub fn encode(self, image: &Image, path: &Path) -> io::Result<()> {
        let thorough = image.size().area() <= THOROUGH_PNG_PIXELS;
        self.encode_as(
            image,
            path,
            if thorough { CompressionType::Default } else { CompressionType::Fast },
        )
    }

    fn encode_as(self, image: &Image, path: &Path, effort: CompressionType) -> io::Result<()> {
        let flat: Vec<[u8; 3]>;
        let (bytes, color) = if self == Self::Jpeg || image.is_opaque() {
            flat = image.pixels().iter().copied().map(flatten).collect();
            (flat.as_flattened(), ExtendedColorType::Rgb8)
        } else {
            (image.as_bytes(), ExtendedColorType::Rgba8)
        };
        let (width, height) = image.size().pair();
        write_file(path, |file| {
            let encoded = match self {
                Self::Png => PngEncoder::new_with_quality(file, effort, FilterType::Adaptive)
                    .write_image(bytes, width, height, color),
                Self::Jpeg => JpegEncoder::new_with_quality(file, JPEG_QUALITY)
                    .write_image(bytes, width, height, color),
                Self::Bmp => BmpEncoder::new(file).write_image(bytes, width, height, color),
                Self::WebP => {
                    WebPEncoder::new_lossless(file).write_image(bytes, width, height, color)
                }
            };
            encoded.map_err(|error| match error {
                ImageError::IoError(error) => error,
                other => io::Error::other(other),
            })
        })
    }
}

/// Encodes a few frames at a time, side by side.
pub(super) fn encode_numbered(
    still: Still,
    file: &(impl Fn(u32) -> PathBuf + Sync),
    mut shots: impl Iterator<Item = (Image, Shot)>,
) -> io::Result<()> {
    loop {
        let batch: Vec<_> = shots.by_ref().take(rayon::current_num_threads().min(4)).collect();
        if batch.is_empty() {
            return Ok(());
        }
        batch.into_par_iter().try_for_each(|(image, Shot { frames, .. })| {
            let first = file(frames.start);
            still.encode_as(&image, &first, CompressionType::Fast)?;
            frames.skip(1).try_for_each(|repeat| fs::copy(&first, file(repeat)).map(drop))
        })?;
    }
}

/// Flushes at the end, since a buffer that is merely dropped would keep a full disk to itself.
pub(super) fn write_file(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    let mut file = BufWriter::with_capacity(1 << 16, File::create(path)?);
    write(&mut file)?;
    file.flush()
}
