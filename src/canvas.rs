use crate::size::Size;
use crate::{Color, Error, Result};

/// A caller's RGBA buffer for a CPU backend to draw into. `&mut Image` converts into one.
///
/// ```
/// use veilfx::{Canvas, Color};
///
/// let mut buffer = vec![0; 2 * 16];
/// veilfx::reference::render(&Color::RED.into(), Canvas::new(&mut buffer, 3, 2, 16)?)?;
/// assert_eq!(buffer[8..20], [255, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0, 255]);
/// # Ok::<(), veilfx::Error>(())
/// ```
pub struct Canvas<'a> {
    /// Ends with the last row's last pixel.
    pub(crate) bytes: &'a mut [u8],
    pub(crate) size: Size,
    pub(crate) stride: usize,
}

impl<'a> Canvas<'a> {
    /// Borrows `bytes`, whose rows start `stride` bytes apart. Bytes between rows are never
    /// touched, and the last row needs no padding.
    ///
    /// # Errors
    /// The size is out of range, the stride is shorter than a row, or the buffer is too short.
    pub fn new(bytes: &'a mut [u8], width: u32, height: u32, stride: usize) -> Result<Self> {
        let size = Size::new(width, height)?;
        let row = width as usize * 4;
        if stride < row {
            return Err(Error::invalid("stride", stride, format_args!("at least {row} bytes")));
        }
        let stride = if height == 1 { row } else { stride };
        let expected = stride.saturating_mul(height as usize - 1).saturating_add(row);
        let actual = bytes.len();
        let bytes = bytes.get_mut(..expected).ok_or(Error::BufferLength { expected, actual })?;
        Ok(Self { bytes, size, stride })
    }

    pub(crate) fn packed(size: Size, pixels: &'a mut [Color]) -> Self {
        Self { bytes: bytemuck::cast_slice_mut(pixels), size, stride: size.width as usize * 4 }
    }

    /// The same pixels, borrowed for one more draw.
    pub fn reborrow(&mut self) -> Canvas<'_> {
        Canvas { bytes: self.bytes, ..*self }
    }

    pub(crate) fn row(&mut self, y: u32) -> &mut [Color] {
        let row = &mut self.bytes[y as usize * self.stride..][..self.size.width as usize * 4];
        bytemuck::cast_slice_mut(row)
    }
}

impl std::fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Canvas({}x{}, stride {})", self.size.width, self.size.height, self.stride)
    }
}
