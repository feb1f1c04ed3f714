//! The looks that a transition can have, apart from its sources and its timing.

use super::dissolve::{Blend, Dissolve, Reach};
use super::fade::Fade;
use super::mix::Mix;
use super::pixelate::Pixelate;
use super::shader::Shader;
use super::shift::{Push, Slide};
use super::wipe::Wipe;
use crate::Result;
use crate::error::finite;
use crate::frame::Frame;

/// Any way from one picture to another: a [`Fade`], [`Dissolve`], [`Wipe`], [`Push`], [`Slide`],
/// [`Pixelate`] or [`Shader`]. Each converts into it, and a [`Timeline`](crate::Timeline) plays it.
///
/// ```
/// use veilfx::{Color, Fade, Image, Space, Transition};
///
/// let fade = Transition::from(Fade::new().space(Space::Linear));
/// let mut picture = Image::new(1, 1, Color::BLACK)?;
/// veilfx::reference::render(&fade.frame(Color::RED, Color::GREEN, 0.5)?, &mut picture)?;
/// assert_eq!(picture.pixel(0, 0), Some(Color::rgb(188, 188, 0)));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transition(Look);

macro_rules! looks {
    ($($look:ident),*) => {
        #[derive(Clone, Debug)]
        enum Look {
            $($look($look)),*
        }

        $(impl From<$look> for Transition {
            fn from(look: $look) -> Self {
                Self(Look::$look(look))
            }
        }

        impl From<&$look> for Transition {
            fn from(look: &$look) -> Self {
                look.clone().into()
            }
        })*
    };
}

looks!(Fade, Dissolve, Wipe, Push, Slide, Pixelate, Shader);

impl Transition {
    /// The picture at `progress`. At 0 or less it is `from`, and at 1 or more it is `to`, byte
    /// for byte; a dissolve that blends ends on its composite, and a translucent source opposite
    /// [`Frame::BACKDROP`] is drawn over it.
    ///
    /// # Errors
    /// The progress is NaN or infinite, or the sources are images of different sizes.
    pub fn frame(
        &self,
        from: impl Into<Frame>,
        to: impl Into<Frame>,
        progress: f32,
    ) -> Result<Frame> {
        let (from, to) = Frame::pair(from.into(), to.into())?;
        Ok(self.between(from, to, finite("progress", progress)?))
    }

    /// As [`Self::frame`], for sources that are checked and laid.
    pub(crate) fn between(&self, from: Frame, to: Frame, progress: f32) -> Frame {
        let progress = progress.clamp(0.0, 1.0);
        let mix = match &self.0 {
            Look::Dissolve(dissolve) => {
                let reach = Reach { progress: progress.into(), counted: None };
                return dissolve_at(from, to, dissolve, reach);
            }
            _ if progress == 0.0 => return from,
            _ if progress == 1.0 => return to,
            Look::Fade(fade) => match fade.fine_at(progress) {
                Some(fine) => Mix::FineFade(fine),
                // The middle lies between two alphas, and either would favour one end.
                None if progress == 0.5 => Mix::Halfway,
                None => Mix::Fade { alpha: alpha_at(progress) },
            },
            Look::Wipe(wipe) => Mix::Wipe(wipe.mask.clone(), wipe.ramp(progress)),
            Look::Push(push) => Mix::Shift(push.at(progress)),
            Look::Slide(slide) => Mix::Shift(slide.at(progress)),
            Look::Pixelate(pixelate) => {
                let (block, faded) = pixelate.block_and_fade(progress);
                Mix::Pixelate { block, alpha: alpha_at(faded) }
            }
            Look::Shader(shader) => Mix::Shader(shader.clone(), progress),
        };
        Frame::mix(from, to, mix, progress)
    }
}

fn alpha_at(progress: f32) -> u8 {
    (progress * 255.0).round() as u8
}

pub(super) fn fade_at(from: Frame, to: Frame, alpha: u8) -> Frame {
    Frame::mix(from, to, Mix::Fade { alpha }, f32::from(alpha) / 255.0)
}

pub(super) fn dissolve_at(from: Frame, to: Frame, dissolve: &Dissolve, reach: Reach) -> Frame {
    let mix = match dissolve.blend {
        _ if reach.progress <= 0.0 => return from,
        Blend::Pset if reach.is_whole() => return to,
        _ => Mix::Dissolve(dissolve.clone(), reach),
    };
    Frame::mix(from, to, mix, reach.progress as f32)
}

/// A plain [`Fade`].
impl Default for Transition {
    fn default() -> Self {
        Fade::new().into()
    }
}

impl From<&Transition> for Transition {
    fn from(transition: &Transition) -> Self {
        transition.clone()
    }
}
