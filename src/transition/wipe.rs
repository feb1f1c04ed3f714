use super::mask::Mask;
use crate::Result;
use crate::error::within;

/// The new picture is revealed through a [`Mask`], dark parts first, as a
/// [`Transition`](crate::Transition).
///
/// ```
/// use veilfx::{Color, Mask, Timeline, Wipe};
///
/// let closing_iris = Wipe::new(Mask::iris([0.3, 0.6])?).softness(0.05)?.invert(true);
/// let timeline = Timeline::new(closing_iris, Color::WHITE, Color::BLACK, 0.8)?;
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Wipe {
    pub(super) mask: Mask,
    softness: f32,
    invert: bool,
}

impl Wipe {
    /// A wipe with a hard edge.
    pub fn new(mask: Mask) -> Self {
        Self { mask, softness: 0.0, invert: false }
    }

    /// The width of the edge, as a share of the mask's range from 0 to 1.
    ///
    /// # Errors
    /// It is outside that range.
    pub fn softness(self, softness: f32) -> Result<Self> {
        Ok(Self { softness: within("softness", softness, 0.0, 1.0)?, ..self })
    }

    /// Reveals the light parts of the mask first.
    #[must_use]
    pub fn invert(self, invert: bool) -> Self {
        Self { invert, ..self }
    }

    pub(super) fn ramp(&self, progress: f32) -> Ramp {
        let width = ((self.softness * 65535.0).round() as u32).max(1);
        Ramp {
            // The edge travels its own width past the mask's end, so neither end pops.
            edge: (f64::from(progress) * f64::from(65535 + width)).round() as u32,
            width,
            gain: (1_u32 << 30).div_ceil(width),
            flip: if self.invert { 65535 } else { 0 },
        }
    }
}

/// The edge of a wipe at one moment, in mask values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ramp {
    pub edge: u32,
    pub width: u32,
    /// Scales 0..=width to 0..=2^30.
    pub gain: u32,
    /// XORed into each mask value.
    pub flip: u32,
}
