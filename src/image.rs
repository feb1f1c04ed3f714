use std::sync::{Arc, OnceLock};

use crate::cache::Identity;
use crate::size::Size;
use crate::{Canvas, Color, Error, Result};

/// An 8-bit sRGB image with straight alpha, in rows from the top.
///
/// Clones share their pixels until one is changed, so an image is cheap to hand to an effect.
/// A GPU renderer uploads it once and frees the texture when the last clone is dropped.
///
/// ```
/// use veilfx::{Color, Image};
///
/// let ramp = Image::from_fn(256, 16, |x, _| Color::rgb(x as u8, 0, 0))?;
/// assert_eq!(ramp.pixel(200, 3), Some(Color::rgb(200, 0, 0)));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone)]
pub struct Image(Arc<Pixels>);

struct Pixels {
    size: Size,
    bytes: Vec<u8>,
    opaque: OnceLock<bool>,
    identity: Identity,
    revision: u64,
}

impl Pixels {
    fn new(size: Size, bytes: Vec<u8>) -> Self {
        Self { size, bytes, opaque: OnceLock::new(), identity: Identity::default(), revision: 0 }
    }
}

impl Clone for Pixels {
    fn clone(&self) -> Self {
        Self::new(self.size, self.bytes.clone())
    }
}

impl Image {
    /// An image of one colour.
    ///
    /// # Errors
    /// A side is zero or longer than [`MAX_SIDE`](crate::MAX_SIDE).
    pub fn new(width: u32, height: u32, color: Color) -> Result<Self> {
        let mut image = Self::blank(Size::new(width, height)?);
        if color != Color::TRANSPARENT {
            image.pixels_mut().fill(color);
        }
        Ok(image)
    }

    /// An image that takes over tightly packed RGBA bytes.
    ///
    /// # Errors
    /// The size is out of range, or `bytes` does not hold exactly that many pixels.
    pub fn from_bytes(width: u32, height: u32, bytes: Vec<u8>) -> Result<Self> {
        let size = Size::new(width, height)?;
        if bytes.len() != size.area() * 4 {
            return Err(Error::BufferLength { expected: size.area() * 4, actual: bytes.len() });
        }
        Ok(Self(Arc::new(Pixels::new(size, bytes))))
    }

    /// An image whose pixel at (x, y) is `paint(x, y)`.
    ///
    /// # Errors
    /// The size is out of range.
    pub fn from_fn(width: u32, height: u32, paint: impl FnMut(u32, u32) -> Color) -> Result<Self> {
        Ok(Self::paint(Size::new(width, height)?, paint))
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.0.size.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.0.size.height
    }

    /// The pixel at (x, y), or `None` outside the image.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        (x < self.width() && y < self.height()).then(|| self.at(x, y))
    }

    /// All pixels, row after row.
    pub fn pixels(&self) -> &[Color] {
        bytemuck::cast_slice(&self.0.bytes)
    }

    /// All pixels, to change. Clones of the image keep the old ones.
    pub fn pixels_mut(&mut self) -> &mut [Color] {
        let pixels = Arc::make_mut(&mut self.0);
        pixels.opaque.take();
        pixels.revision += 1;
        bytemuck::cast_slice_mut(&mut pixels.bytes)
    }

    /// The pixels as tightly packed RGBA bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// The pixels as tightly packed RGBA bytes, with no copy unless a clone shares them.
    pub fn into_bytes(self) -> Vec<u8> {
        Arc::unwrap_or_clone(self.0).bytes
    }

    /// Whether every pixel's alpha is 255.
    pub fn is_opaque(&self) -> bool {
        let all_opaque = |run: &[Color]| run.iter().fold(255, |all, pixel| all & pixel.a) == 255;
        *self.0.opaque.get_or_init(|| self.pixels().chunks(4096).all(all_opaque))
    }

    pub(crate) fn blank(size: Size) -> Self {
        Self(Arc::new(Pixels::new(size, vec![0; size.area() * 4])))
    }

    pub(crate) fn paint(size: Size, mut paint: impl FnMut(u32, u32) -> Color) -> Self {
        let mut image = Self::blank(size);
        for (y, row) in (0..).zip(image.pixels_mut().chunks_exact_mut(size.width as usize)) {
            for (x, pixel) in (0..).zip(row) {
                *pixel = paint(x, y);
            }
        }
        image
    }

    pub(crate) fn size(&self) -> Size {
        self.0.size
    }

    pub(crate) fn at(&self, x: u32, y: u32) -> Color {
        self.row(y)[x as usize]
    }

    pub(crate) fn row(&self, y: u32) -> &[Color] {
        let width = self.width() as usize;
        &self.pixels()[y as usize * width..][..width]
    }

    /// Whether it can be changed without a copy.
    #[cfg(feature = "offscreen")]
    pub(crate) fn is_unique(&self) -> bool {
        Arc::strong_count(&self.0) == 1
    }

    pub(crate) fn identity(&self) -> &Identity {
        &self.0.identity
    }

    /// Counts changes, so that a cache can tell that its copy is stale.
    pub(crate) fn revision(&self) -> u64 {
        self.0.revision
    }
}

impl<'a> From<&'a mut Image> for Canvas<'a> {
    fn from(image: &'a mut Image) -> Self {
        let size = image.size();
        Canvas::packed(size, image.pixels_mut())
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        self.size() == other.size() && self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Image {}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({}x{})", self.width(), self.height())
    }
}
