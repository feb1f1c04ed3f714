//! One moment of a transition, as a frame holds it.

use super::dissolve::{Dissolve, Reach};
use super::fade::FineFade;
use super::mask::Mask;
use super::shader::Shader;
use super::shift::Shift;
use super::wipe::Ramp;

/// A way to combine two sources.
#[derive(Clone, Debug)]
pub(crate) enum Mix {
    Fade {
        alpha: u8,
    },
    /// A fade at an alpha of 127.5.
    Halfway,
    FineFade(FineFade),
    Over,
    Dissolve(Dissolve, Reach),
    Wipe(Mask, Ramp),
    Shift(Shift),
    Pixelate {
        block: u32,
        alpha: u8,
    },
    Shader(Shader, f32),
}
