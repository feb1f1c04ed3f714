use crate::error::within;
use crate::size::Size;
use crate::{MAX_SIDE, Result};

/// The picture breaks into ever larger blocks, fades, and sharpens into the new one, as a
/// [`Transition`](crate::Transition).
#[derive(Clone, Debug)]
pub struct Pixelate {
    block_size: u32,
}

impl Pixelate {
    /// Blocks that grow to 48 pixels.
    pub fn new() -> Self {
        Self { block_size: 48 }
    }

    /// The side of a block halfway through, in pixels.
    ///
    /// # Errors
    /// It is zero or past [`MAX_SIDE`].
    pub fn block_size(self, pixels: u32) -> Result<Self> {
        Ok(Self { block_size: within("block_size", pixels, 1, MAX_SIDE)? })
    }

    /// The side of a block at `progress`, and how far the fade has come.
    pub(super) fn block_and_fade(&self, progress: f32) -> (u32, f32) {
        let coarseness = 1.0 - (2.0 * progress - 1.0).abs();
        let block = 1 + ((self.block_size - 1) as f32 * coarseness).round() as u32;
        // The fade hides in the middle half, where the blocks are large.
        (block, (2.0 * progress - 0.5).clamp(0.0, 1.0))
    }
}

impl Default for Pixelate {
    fn default() -> Self {
        Self::new()
    }
}

/// What to add to a pixel's coordinates so that blocks grow from the middle of the target.
pub(crate) fn block_phase(size: Size, block: u32) -> [u32; 2] {
    [size.width, size.height].map(|side| block - side / 2 % block)
}
