use crate::Space;
use crate::effect::frame::{Frame, Mix};

/// A cross-fade, as a [`Transition`](crate::Transition).
#[derive(Clone, Debug, Default)]
pub struct Fade {
    space: Space,
    dither: bool,
}

impl Fade {
    /// The classic fade: encoded values, in 255 steps, with the same bytes on every backend.
    pub fn new() -> Self {
        Self::default()
    }

    /// What is blended. [`Space::Linear`] keeps the brightness up between unlike colours;
    /// backends then agree within 1 level.
    #[must_use]
    pub fn space(self, space: Space) -> Self {
        Self { space, ..self }
    }

    /// Spreads the rounding over neighbouring pixels, so that a slow, dark fade shows no steps.
    /// Backends then agree within 1 level.
    #[must_use]
    pub fn dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }

    pub(super) fn mix(&self, progress: f32) -> Mix {
        match (self.space, self.dither) {
            // The middle lies between two alphas, and either would favour one end.
            (Space::Srgb, false) if progress == 0.5 => Mix::Halfway,
            (Space::Srgb, false) => Mix::Fade { alpha: alpha_at(progress) },
            (space, dither) => {
                Mix::FineFade(FineFade { progress, linear: space == Space::Linear, dither })
            }
        }
    }
}

/// A fade whose weight is not rounded to 8 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FineFade {
    pub progress: f32,
    pub linear: bool,
    pub dither: bool,
}

pub(super) fn alpha_at(progress: f32) -> u8 {
    (progress * 255.0).round() as u8
}

pub(crate) fn fade_at(from: Frame, to: Frame, alpha: u8) -> Frame {
    Frame::mix(from, to, Mix::Fade { alpha }, f32::from(alpha) / 255.0)
}
