//! Transitions that move pixels about. They move by whole pixels, so nothing blurs.

use super::fade::alpha_at;
use crate::effect::frame::Mix;
use crate::error::within;
use crate::size::Size;
use crate::{MAX_SIDE, Result};

/// The way a picture moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// In from the right edge.
    #[default]
    Left,
    /// In from the left edge.
    Right,
    /// In from the bottom edge.
    Up,
    /// In from the top edge.
    Down,
}

/// The new picture moves in and pushes the old one out, as a [`Transition`](crate::Transition).
#[derive(Clone, Debug, Default)]
pub struct Push(Direction);

impl Push {
    /// A push in which both pictures move in `direction`.
    pub fn new(direction: Direction) -> Self {
        Self(direction)
    }

    pub(super) fn mix(&self, progress: f32) -> Mix {
        Mix::Shift(Shift { direction: self.0, pushes: true, progress })
    }
}

/// The new picture moves in over the old one, as a [`Transition`](crate::Transition).
#[derive(Clone, Debug, Default)]
pub struct Slide(Direction);

impl Slide {
    /// A slide in which the new picture moves in `direction`.
    pub fn new(direction: Direction) -> Self {
        Self(direction)
    }

    pub(super) fn mix(&self, progress: f32) -> Mix {
        Mix::Shift(Shift { direction: self.0, pushes: false, progress })
    }
}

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

    pub(super) fn mix(&self, progress: f32) -> Mix {
        let coarseness = 1.0 - (2.0 * progress - 1.0).abs();
        Mix::Pixelate {
            block: 1 + ((self.block_size - 1) as f32 * coarseness).round() as u32,
            // The fade hides in the middle half, where the blocks are large.
            alpha: alpha_at((2.0 * progress - 0.5).clamp(0.0, 1.0)),
        }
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

/// A push or a slide at one moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    direction: Direction,
    pub pushes: bool,
    progress: f32,
}

impl Shift {
    /// What to add to a target pixel to find its pixel in `from`, and in `to`.
    /// `to` shows wherever that lands inside it.
    pub fn offsets(self, size: Size) -> [[i32; 2]; 2] {
        let (width, height) = (size.width as i32, size.height as i32);
        let whole = match self.direction {
            Direction::Left => [width, 0],
            Direction::Right => [-width, 0],
            Direction::Up => [0, height],
            Direction::Down => [0, -height],
        };
        let moved = whole.map(|side| (side as f32 * self.progress).round() as i32);
        [if self.pushes { moved } else { [0, 0] }, [moved[0] - whole[0], moved[1] - whole[1]]]
    }
}
