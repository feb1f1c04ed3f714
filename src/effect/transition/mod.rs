//! The looks that a transition can have, apart from its sources and its timing.

pub(crate) mod dissolve;
pub(crate) mod fade;
pub(crate) mod motion;
pub(crate) mod stamps;
pub(crate) mod wipe;

use self::dissolve::{Dissolve, Reach};
use self::fade::Fade;
use self::motion::{Pixelate, Push, Slide};
use self::wipe::Wipe;
use super::frame::{Frame, Mix};
use super::shader::Shader;
use crate::Result;
use crate::error::finite;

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
                return dissolve.frame(
                    from,
                    to,
                    Reach { progress: progress.into(), counted: None },
                );
            }
            _ if progress == 0.0 => return from,
            _ if progress == 1.0 => return to,
            Look::Fade(fade) => fade.mix(progress),
            Look::Wipe(wipe) => wipe.mix(progress),
            Look::Push(push) => push.mix(progress),
            Look::Slide(slide) => slide.mix(progress),
            Look::Pixelate(pixelate) => pixelate.mix(progress),
            Look::Shader(shader) => Mix::Shader(shader.clone(), progress),
        };
        Frame::mix(from, to, mix, progress)
    }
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
