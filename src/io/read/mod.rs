//! Image files in: what they are, how large, and their pixels as a viewer shows them.

mod cicp;
mod converter;
mod decoded;
mod fit;
mod format;
mod heif;
mod jpeg;
mod limits;
mod plain;
mod profile;
mod resample;
mod source;
mod tiff;

use std::path::Path;

use image::DynamicImage;
use image::metadata::Orientation;

use self::decoded::{Colors, Header};
pub use self::fit::Fit;
use self::fit::Placement;
use self::source::Source;
use super::{Error, Result};
use crate::size::Size;
use crate::{Color, Image, MAX_SIDE, Mask};

/// A JPEG of more pixels that will be shown small is decoded at a half, a quarter or an eighth of
/// its size, so that 100 megapixels do not take 300 MB on their way to a 1080p frame.
const HUGE_PIXELS: u64 = 40_000_000;

/// Reads an image at its own size. [`ImageFile`] says what is read, and can fit it to another.
///
/// # Errors
/// As for [`ImageFile::open`] and [`ImageFile::fit`], or a side is past [`MAX_SIDE`].
pub fn load(path: impl AsRef<Path>) -> Result<Image> {
    ImageFile::open(path)?.whole()
}

/// An image file whose size is known and whose pixels are not yet decoded.
///
/// PNG, JPEG, TIFF, BMP, WebP, TGA, GIF, HEIC, AVIF and JPEG XL are told apart by their content,
/// and the first picture of each is read. The last three need a converter on `PATH`: libheif's,
/// libjxl's or ImageMagick 7. Orientation, a colour profile and colour code points are applied, and
/// HDR is tone-mapped; PNG's bare gamma chunk is ignored. A file may have 500 million pixels and
/// 100,000 a side, so long as it is fitted to [`MAX_SIDE`] or less.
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
    source: Source,
    header: Header,
    bars: Color,
}

impl ImageFile {
    /// Reads a file and checks its header.
    ///
    /// # Errors
    /// The file is missing, empty, cut off, in another format, past the limits, or needs a
    /// converter that is not installed.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (source, header) = Source::open(path.as_ref())?;
        Ok(Self { source, header, bars: Color::BLACK })
    }

    /// Looks for damage in the pixels, as cheaply as the format allows, so that a long job can
    /// fail before it starts. A HEIC or an AVIF is not decoded for this.
    ///
    /// # Errors
    /// The file's pixels are damaged.
    pub fn check(&self) -> Result<()> {
        if self.source.needs_converter() { Ok(()) } else { self.source.decode(8).map(drop) }
    }

    /// The colour of the bars that [`Fit::Contain`] adds; black by default.
    #[must_use]
    pub fn bars(self, color: Color) -> Self {
        Self { bars: color, ..self }
    }

    /// The width in pixels, once the picture is upright.
    pub fn width(&self) -> u32 {
        self.turned(self.header.size).0
    }

    /// The height in pixels, once the picture is upright.
    pub fn height(&self) -> u32 {
        self.turned(self.header.size).1
    }

    /// Decodes the picture and fits it to a size. At its own size no pixel is resampled.
    ///
    /// # Errors
    /// The size is out of range, or the file's pixels are damaged.
    pub fn fit(self, width: u32, height: u32, fit: Fit) -> Result<Image> {
        let target = self.stored_target(width, height)?;
        let (pixels, placement) = self.decode(fit, target, &self.header.colors)?;
        let fitted = resample::colors(pixels, &placement, target, self.bars.into());
        let mut fitted = DynamicImage::ImageRgba8(fitted);
        fitted.apply_orientation(self.header.orientation);
        Ok(Image::from_bytes(width, height, fitted.into_bytes())?)
    }

    /// As [`fit`](Self::fit), for a wipe's mask: the picture's brightness over black, in 16 bits.
    /// Its levels are data, so no colour profile is applied.
    ///
    /// # Errors
    /// The size is out of range, or the file's pixels are damaged.
    pub fn fit_mask(self, width: u32, height: u32, fit: Fit) -> Result<Mask> {
        let target = self.stored_target(width, height)?;
        let (pixels, placement) = self.decode(fit, target, &Colors::Srgb)?;
        let fitted = resample::levels(pixels, &placement, target);
        let mut fitted = DynamicImage::ImageLuma16(fitted);
        fitted.apply_orientation(self.header.orientation);
        Ok(Mask::from_luma16(width, height, fitted.into_luma16().into_raw())?)
    }

    /// For pixels that are data, and not colours.
    pub(super) fn without_profile(self) -> Self {
        Self { header: Header { colors: Colors::Srgb, ..self.header }, ..self }
    }

    fn whole(self) -> Result<Image> {
        let (width, height) = (self.width(), self.height());
        if width.max(height) > MAX_SIDE {
            let reason = format!(
                "it is {width}x{height}, and must be fitted to a size of at most {MAX_SIDE} a side"
            );
            return Err(Error::TooLarge { path: self.source.path, reason });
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
        match self.header.orientation {
            Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => (height, width),
            _ => (width, height),
        }
    }

    fn decode(&self, fit: Fit, target: Size, colors: &Colors) -> Result<(DynamicImage, Placement)> {
        let size @ (width, height) = self.header.size;
        let place = fit.place(size, target);
        let is_huge = u64::from(width) * u64::from(height) > HUGE_PIXELS;
        // The last halving is left to the resampler, whose filter is better.
        let step = place.x.step().min(place.y.step());
        let divisor = [8, 4, 2].into_iter().find(|&d| is_huge && step >= 2.0 * f64::from(d));
        let (pixels, divisor) = self.source.decode(divisor.unwrap_or(1))?;
        let pixels = profile::to_srgb(pixels, colors);
        let place = match (pixels.width(), pixels.height()) {
            found if found == (width.div_ceil(divisor), height.div_ceil(divisor)) => {
                place.reduced(divisor)
            }
            // A converter may round a crop in its own way.
            found => fit.place(found, target),
        };
        Ok((pixels, place))
    }
}

impl std::fmt::Debug for ImageFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "ImageFile({:?}, {}x{})", self.source.path, self.width(), self.height())
    }
}
