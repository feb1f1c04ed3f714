use crate::Space;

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

    /// `None` for the classic fade.
    pub(super) fn fine_at(&self, progress: f32) -> Option<FineFade> {
        let (linear, dither) = (self.space == Space::Linear, self.dither);
        (linear || dither).then_some(FineFade { progress, linear, dither })
    }
}

/// A fade whose weight is not rounded to 8 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FineFade {
    pub progress: f32,
    pub linear: bool,
    pub dither: bool,
}
