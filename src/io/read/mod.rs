//! Image files in: what they are, how large, and their pixels as a viewer shows them.

mod fit;
mod format;
mod profile;
mod reduced;
mod resample;

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};

pub use self::fit::Fit;
use self::fit::Placement;
use self::format::Format;
use super::{Error, Result};
use crate::size::Size;
use crate::{Image, MAX_SIDE, Mask};

const MAX_PIXELS: u64 = 500_000_000;
const MAX_FILE_SIDE: u32 = 100_000;
const MAX_FILE_BYTES: u64 = 4 << 30;

/// Reads an image at its own size. [`ImageFile`] says what is read, and can fit it to another.
///
/// # Errors
/// As for [`ImageFile::open`] and [`ImageFile::fit`], or a side is past [`MAX_SIDE`].
pub fn load(path: impl AsRef<Path>) -> Result<Image> {
    ImageFile::open(path)?.whole()
}

/// An image file whose size is known and whose pixels are not yet decoded.
///
/// PNG, JPEG, BMP, WebP, TGA and GIF (its first frame) are told apart by their content. EXIF
/// orientation and an embedded colour profile are applied; PNG's bare gamma chunk is not. A file
/// may have 500 million pixels and 100,000 a side, so long as it is fitted to [`MAX_SIDE`] or less.
///
/// ```
/// use veilfx::io::{self, Fit, ImageFile};
/// use veilfx::{Color, Image};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("wide.png");
/// io::save(&Image::new(400, 100, Color::RED)?, &path)?;
///
/// let square = ImageFile::open(&path)?.fit(64, 64, Fit::Contain)?;
/// assert_eq!(square.pixel(32, 32), Some(Color::RED));
/// assert_eq!(square.pixel(32, 0), Some(Color::BLACK));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ImageFile {
    path: PathBuf,
    format: Format,
    bytes: Vec<u8>,
    /// Before orientation.
    stored: (u32, u32),
    orientation: Orientation,
    profile: Option<Vec<u8>>,
}

impl ImageFile {
    /// Reads a file and checks its header.
    ///
    /// # Errors
    /// The file is missing, empty, cut off, in another format, or past the limits.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (format, bytes) = read_if_image(path)?;
        let mut file = Self {
            path: path.to_owned(),
            format,
            bytes,
            stored: (0, 0),
            orientation: Orientation::NoTransforms,
            profile: None,
        };
        // Decoders word a huge header as an overflow, so ours is the first look at it.
        if let Some(claimed) = format.claimed_size(&file.bytes) {
            file.check_limits(claimed)?;
        }
        if format.is_cut_off(&file.bytes) {
            return Err(file.undecodable(CUT_OFF));
        }
        let mut decoder = file.decoder()?;
        let stored = decoder.dimensions();
        file.check_limits(stored)?;
        // Viewers show a picture whose metadata is broken, and so do we.
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let profile = decoder.icc_profile().ok().flatten();
        drop(decoder);
        (file.stored, file.orientation, file.profile) = (stored, orientation, profile);
        Ok(file)
    }

    /// The width in pixels, once the picture is upright.
    pub fn width(&self) -> u32 {
        self.turned(self.stored).0
    }

    /// The height in pixels, once the picture is upright.
    pub fn height(&self) -> u32 {
        self.turned(self.stored).1
    }

    /// Decodes the picture and fits it to a size. At its own size no pixel is resampled.
    ///
    /// # Errors
    /// The size is out of range, or the file's pixels are damaged.
    pub fn fit(self, width: u32, height: u32, fit: Fit) -> Result<Image> {
        let target = self.stored_target(width, height)?;
        let (pixels, placement) = self.decode_srgb(fit.place(self.stored, target))?;
        let fitted = resample::colors(pixels, &placement, target);
        let mut fitted = DynamicImage::ImageRgba8(fitted);
        fitted.apply_orientation(self.orientation);
        Ok(Image::from_bytes(width, height, fitted.into_bytes())?)
    }

    /// As [`fit`](Self::fit), for a wipe's mask: the picture's brightness over black, in 16 bits.
    /// Its levels are data, so no colour profile is applied.
    ///
    /// # Errors
    /// The size is out of range, or the file's pixels are damaged.
    pub fn fit_mask(self, width: u32, height: u32, fit: Fit) -> Result<Mask> {
        let target = self.stored_target(width, height)?;
        let fitted = resample::levels(self.decode()?, &fit.place(self.stored, target), target);
        let mut fitted = DynamicImage::ImageLuma16(fitted);
        fitted.apply_orientation(self.orientation);
        Ok(Mask::from_luma16(width, height, fitted.into_luma16().into_raw())?)
    }

    /// For pixels that are data, and not colours.
    pub(super) fn without_profile(self) -> Self {
        Self { profile: None, ..self }
    }

    fn whole(self) -> Result<Image> {
        let (width, height) = (self.width(), self.height());
        if width.max(height) > MAX_SIDE {
            let reason = format!(
                "it is {width}x{height}, and must be fitted to a size of at most {MAX_SIDE} a side"
            );
            return Err(Error::TooLarge { path: self.path, reason });
        }
        self.fit(width, height, Fit::Stretch)
    }

    /// Pictures are fitted as stored and turned afterwards, when they are smaller.
    fn stored_target(&self, width: u32, height: u32) -> Result<Size> {
        let (width, height) = self.turned(Size::new(width, height)?.pair());
        Ok(Size { width, height })
    }

    fn turned(&self, (width, height): (u32, u32)) -> (u32, u32) {
        use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
        match self.orientation {
            Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => (height, width),
            _ => (width, height),
        }
    }

    fn check_limits(&self, (width, height): (u32, u32)) -> Result<()> {
        if width == 0 || height == 0 {
            return Err(self.undecodable(format!("its header gives the size {width}x{height}")));
        }
        if u64::from(width) * u64::from(height) > MAX_PIXELS || width.max(height) > MAX_FILE_SIDE {
            let reason = format!(
                "its header says {width}x{height}, and the limit is {} megapixels and \
                 {MAX_FILE_SIDE} a side",
                MAX_PIXELS / 1_000_000
            );
            return Err(Error::TooLarge { path: self.path.clone(), reason });
        }
        Ok(())
    }

    fn decoder(&self) -> Result<impl ImageDecoder + '_> {
        let mut reader = ImageReader::with_format(Cursor::new(&self.bytes), self.format.codec());
        let mut limits = image::Limits::no_limits();
        limits.max_alloc = Some(MAX_PIXELS * 4);
        reader.limits(limits);
        reader.into_decoder().map_err(|error| self.refusal(&error))
    }

    fn decode(&self) -> Result<DynamicImage> {
        let mut pixels =
            DynamicImage::from_decoder(self.decoder()?).map_err(|error| self.refusal(&error))?;
        if let Some(rgba) = pixels.as_mut_rgba8()
            && self.format.alpha_may_be_padding(&self.bytes)
            && rgba.pixels().all(|pixel| pixel[3] == 0)
        {
            rgba.pixels_mut().for_each(|pixel| pixel[3] = 255);
        }
        Ok(pixels)
    }

    fn decode_srgb(&self, place: Placement) -> Result<(DynamicImage, Placement)> {
        let profile = self.profile.as_deref().and_then(profile::Profile::parse);
        let jpeg = (self.format == Format::Jpeg).then_some(&self.bytes[..]);
        if let Some((profile, jpeg)) = profile.as_ref().zip(jpeg)
            && let Some(pixels) = profile.decode_cmyk_jpeg(jpeg)
        {
            return Ok((pixels, place));
        }
        let is_huge =
            u64::from(self.stored.0) * u64::from(self.stored.1) > reduced::WORTHWHILE_PIXELS;
        let (pixels, place) =
            match jpeg.filter(|_| is_huge).and_then(|jpeg| reduced::decode(jpeg, &place)) {
                Some(reduced) => reduced,
                None => (self.decode()?, place),
            };
        Ok(match profile {
            Some(profile) => (profile.to_srgb(pixels), place),
            None => (pixels, place),
        })
    }

    fn refusal(&self, error: &ImageError) -> Error {
        let cause = std::error::Error::source(error);
        let words = cause.map_or_else(|| error.to_string(), ToString::to_string);
        let ended_early = match error {
            ImageError::IoError(error) => error.kind() == std::io::ErrorKind::UnexpectedEof,
            _ => words.to_lowercase().contains("end of file"),
        };
        self.undecodable(if ended_early { CUT_OFF } else { words.trim() })
    }

    fn undecodable(&self, reason: impl Into<String>) -> Error {
        let (path, format) = (self.path.clone(), self.format.name());
        Error::Undecodable { path, format, reason: reason.into() }
    }
}

const CUT_OFF: &str = "the file is cut off";

impl std::fmt::Debug for ImageFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "ImageFile({:?}, {}x{})", self.path, self.width(), self.height())
    }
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
