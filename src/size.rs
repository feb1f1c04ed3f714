use crate::{Error, Result};

/// The longest side, in pixels, of an image or a target. A GPU may allow less.
pub const MAX_SIDE: u32 = 16384;

/// A width and height that are known to be in range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub fn signed(self) -> [i32; 2] {
        [self.width, self.height].map(u32::cast_signed)
    }

    pub const ONE: Self = Self { width: 1, height: 1 };

    pub fn new(width: u32, height: u32) -> Result<Self> {
        Self { width, height }.at_most(MAX_SIDE)
    }

    /// Checks the size against a device's limit as well as ours.
    pub fn at_most(self, limit: u32) -> Result<Self> {
        let (Self { width, height }, limit) = (self, limit.min(MAX_SIDE));
        match (1..=limit).contains(&width) && (1..=limit).contains(&height) {
            true => Ok(self),
            false => Err(Error::InvalidSize { width, height, limit }),
        }
    }

    pub fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    pub fn pair(self) -> (u32, u32) {
        (self.width, self.height)
    }

    /// The grid of square cells that covers this size.
    pub fn in_cells(self, side: u32) -> Self {
        Self { width: self.width.div_ceil(side), height: self.height.div_ceil(side) }
    }

    /// Source pixels per target pixel, in 16.16 fixed point, when this is stretched to `target`.
    pub fn step_to(self, target: Self) -> [i32; 2] {
        let step = |from: u32, to: u32| (((from << 16) + to / 2) / to) as i32;
        [step(self.width, target.width), step(self.height, target.height)]
    }

    pub fn must_equal(self, other: Self) -> Result<()> {
        match self == other {
            true => Ok(()),
            false => Err(Error::SizeMismatch { first: self.pair(), second: other.pair() }),
        }
    }
}
