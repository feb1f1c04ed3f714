//! Ways from one picture to another.
//!
//! The looks and `mix` are plain data, which a frame holds. `look`, `fader`, `dissolver` and
//! `timeline` make frames of them.

pub(crate) mod dissolve;
pub(crate) mod dissolver;
pub(crate) mod easing;
pub(crate) mod fade;
pub(crate) mod fader;
pub(crate) mod look;
pub(crate) mod mask;
pub(crate) mod mix;
pub(crate) mod pixelate;
pub(crate) mod shader;
pub(crate) mod shift;
pub(crate) mod stamp;
pub(crate) mod timeline;
pub(crate) mod wipe;
