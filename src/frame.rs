use std::any::Any;
use std::sync::Arc;

use crate::lighting::glow::Glow;
use crate::lighting::placed::check_load;
use crate::lighting::stage::{Maps, Stage};
use crate::resample::{Filter, Window};
use crate::size::Size;
use crate::transition::mix::Mix;
use crate::transition::shift::Shift;
use crate::{Color, Error, Image, Result};

/// A description of one picture, for any backend to draw. It holds no pixels of its own, and
/// is cheap to clone.
///
/// Every effect makes frames, and takes as its **sources** anything that converts into one:
///
/// | source | shows |
/// |---|---|
/// | a [`Color`] | that colour |
/// | an [`Image`] | the image, [stretched](Self::filter) if the target has another size |
/// | a [`gpu::TextureSource`](crate::gpu::TextureSource) | the host's texture as it is when drawn, stretched likewise |
/// | [`Frame::BACKDROP`] | what the target already holds |
/// | another effect's frame | that picture, so effects nest |
///
/// ```
/// use veilfx::{Color, Fader, Image, Light};
///
/// let mut fader = Fader::new(Color::BLACK, Color::BLUE)?;
/// fader.seek(100);
/// let frame = Light::new(255.0, 8.0, Color::WHITE)?.at(0, 0).frame(fader.frame());
///
/// let mut picture = Image::new(64, 64, Color::BLACK)?;
/// veilfx::reference::render(&frame, &mut picture)?;
/// assert_eq!(picture.pixel(0, 0), Some(Color::WHITE));
/// assert_eq!(picture.pixel(63, 63), Some(Color::rgb(0, 0, 100)));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Frame(pub(crate) Node);

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Color(Color),
    Image(Image),
    /// The handle is the GPU backend's to open.
    Texture {
        size: Size,
        opaque: bool,
        handle: Arc<dyn Any + Send + Sync>,
    },
    Backdrop,
    Pass(Arc<Pass>),
    /// Stands in for a nest of effects too large to draw, or to drop without overflowing the stack.
    Overgrown,
}

#[derive(Debug)]
pub(crate) struct Pass {
    pub op: Op,
    /// This pass and all that feed it.
    passes: u32,
    reads_backdrop: bool,
}

#[derive(Debug)]
pub(crate) enum Op {
    /// `progress` says which source the picture is nearer to.
    Mix {
        from: Frame,
        to: Frame,
        mix: Mix,
        progress: f32,
    },
    Lights {
        base: Frame,
        glows: Vec<Glow>,
    },
    Scene {
        base: Frame,
        maps: Maps<Frame>,
        stage: Box<Stage>,
    },
    Resample {
        source: Frame,
        window: Window,
    },
}

impl Op {
    fn sources(&self) -> impl Iterator<Item = &Frame> {
        let sources = match self {
            Self::Mix { from, to, .. } => [Some(from), Some(to), None, None],
            Self::Lights { base, .. } | Self::Resample { source: base, .. } => {
                [Some(base), None, None, None]
            }
            Self::Scene { base, maps, .. } => {
                let [normals, emission, surface] = maps.each();
                [Some(base), normals, emission, surface]
            }
        };
        sources.into_iter().flatten()
    }
}

const MAX_PASSES: u32 = 128;

impl Frame {
    /// What the target already holds, so that an effect draws over a scene with no copy of it.
    /// A translucent source paired with the backdrop is drawn over it.
    ///
    /// Inside a host's render pass the hardware does this blending, which has
    /// [limits](crate::gpu#drawing-over-the-hosts-picture).
    pub const BACKDROP: Self = Self(Node::Backdrop);

    /// This frame drawn over `under`, by its alpha.
    #[must_use]
    pub fn over(self, under: impl Into<Frame>) -> Self {
        match self.is_opaque() {
            true => self,
            false => Self::mix(under.into(), self, Mix::Over, 1.0),
        }
    }

    /// Chooses how an image or a texture is stretched to a target of another size, and how a
    /// [`crop`](Self::crop) or a [`zoom`](Self::zoom) is filtered: call it after those. Every
    /// backend gives the same bytes.
    ///
    /// ```
    /// use veilfx::{Color, Filter, Frame, Image};
    ///
    /// let sprite = Image::from_fn(2, 1, |x, _| [Color::RED, Color::BLUE][x as usize])?;
    /// let mut picture = Image::new(8, 4, Color::BLACK)?;
    /// veilfx::reference::render(&Frame::from(sprite).filter(Filter::Nearest), &mut picture)?;
    /// assert_eq!([picture.pixel(3, 0), picture.pixel(4, 0)], [Some(Color::RED), Some(Color::BLUE)]);
    /// # Ok::<(), veilfx::Error>(())
    /// ```
    #[must_use]
    pub fn filter(self, filter: Filter) -> Self {
        let (source, window) = self.windowed();
        source.through(Window { filter, ..window })
    }

    /// Fills the target with a rectangle of this source: its left, top, width and height, in shares
    /// of the source's size. It may lie between pixels, so a slow pan does not tremble.
    ///
    /// An image or a texture is read at its full resolution, with [`Filter::Smooth`] unless another
    /// is chosen. Any other frame is drawn at the target's size first.
    ///
    /// # Errors
    /// The rectangle is empty, or reaches outside the source.
    pub fn crop(self, rectangle: [f32; 4]) -> Result<Self> {
        let (source, window) = self.windowed();
        Ok(source.through(window.cropped(rectangle)?))
    }

    /// Moves into this source by `zoom`, towards `center`, which is in shares of its size. The view
    /// stops at the source's edges. In all else it is a [`crop`](Self::crop).
    ///
    /// # Errors
    /// The zoom is below 1, or a number is NaN or infinite.
    pub fn zoom(self, zoom: f32, center: [f32; 2]) -> Result<Self> {
        let (source, window) = self.windowed();
        Ok(source.through(window.zoomed(zoom, center)?))
    }

    /// Windows on windows stay one pass, so that the source is filtered once.
    fn windowed(self) -> (Self, Window) {
        if let Node::Pass(pass) = &self.0
            && let Op::Resample { source, window } = &pass.op
        {
            return (source.clone(), *window);
        }
        (self, Window::WHOLE)
    }

    fn through(self, window: Window) -> Self {
        let is_usual = match window.filter {
            Filter::Bilinear => true,
            Filter::Smooth => self.own_size().is_none(),
            // Kept even on what is not stretched, for a crop or a zoom that may follow.
            Filter::Nearest => self.reads_backdrop(),
        };
        match matches!(self.0, Node::Color(_)) || (window.is_whole() && is_usual) {
            true => self,
            false => Self::pass(Op::Resample { source: self, window }),
        }
    }

    pub(crate) fn mix(from: Self, to: Self, mix: Mix, progress: f32) -> Self {
        // A translucent source comes and goes as one layer, as the hardware's blending has it.
        let clear = || Self::from(Color::TRANSPARENT);
        let fades = matches!(mix, Mix::Fade { .. } | Mix::Halfway | Mix::Wipe(..));
        let slides = matches!(mix, Mix::Shift(Shift { pushes: false, .. }));
        if let (true, Node::Backdrop, Some(top)) =
            (fades || slides, &from.0, to.layer_on_backdrop())
        {
            return Self::mix(clear(), top.clone(), mix, progress).over(from);
        } else if let (true, Some(top), Node::Backdrop) = (fades, from.layer_on_backdrop(), &to.0) {
            return Self::mix(top.clone(), clear(), mix, progress).over(to);
        }
        Self::pass(Op::Mix { from, to, mix, progress })
    }

    /// What is on top, if this is just something drawn over the backdrop.
    pub(crate) fn layer_on_backdrop(&self) -> Option<&Self> {
        let Node::Pass(pass) = &self.0 else { return None };
        match &pass.op {
            Op::Mix { from: Self(Node::Backdrop), to, mix: Mix::Over, .. }
                if !to.reads_backdrop() =>
            {
                Some(to)
            }
            _ => None,
        }
    }

    pub(crate) fn pass(op: Op) -> Self {
        let passes = 1 + op.sources().map(Self::passes).sum::<u32>();
        let reads_backdrop = op.sources().any(Self::reads_backdrop);
        match passes > MAX_PASSES {
            true => Self(Node::Overgrown),
            false => Self(Node::Pass(Arc::new(Pass { op, passes, reads_backdrop }))),
        }
    }

    /// Checks the two ends of a transition.
    pub(crate) fn check_pair(from: &Self, to: &Self) -> Result<()> {
        match (&from.0, &to.0) {
            (Node::Image(from), Node::Image(to)) => from.size().must_equal(to.size()),
            _ => Ok(()),
        }
    }

    /// The two ends of a transition, with a translucent one laid on a backdrop opposite.
    pub(crate) fn laid(from: Self, to: Self) -> (Self, Self) {
        match (from.reads_backdrop(), to.reads_backdrop()) {
            (true, false) => (from, to.over(Self::BACKDROP)),
            (false, true) => (from.over(Self::BACKDROP), to),
            _ => (from, to),
        }
    }

    /// Two ends, checked and laid.
    pub(crate) fn pair(from: Self, to: Self) -> Result<(Self, Self)> {
        Self::check_pair(&from, &to).map(|()| Self::laid(from, to))
    }

    /// The error for drawing a [`Node::Overgrown`].
    pub(crate) fn overgrown() -> Error {
        Error::invalid(
            "the number of nested effects",
            "too high",
            format_args!("at most {MAX_PASSES}"),
        )
    }

    /// Fails if a CPU backend cannot draw some part of this, before anything is drawn.
    pub(crate) fn check_for_cpu(&self) -> Result<()> {
        match &self.0 {
            Node::Texture { .. } => Err(Error::NeedsGpu { what: "a texture source" }),
            Node::Overgrown => Err(Self::overgrown()),
            Node::Pass(pass) => match &pass.op {
                Op::Mix { mix: Mix::Shader(..), .. } => Err(Error::SHADER_NEEDS_GPU),
                op => op.sources().try_for_each(Self::check_for_cpu),
            },
            Node::Color(_) | Node::Image(_) | Node::Backdrop => Ok(()),
        }
    }

    /// Fails if this is too much work for a target of `size`, before anything is drawn.
    pub(crate) fn check_load(&self, size: Size) -> Result<()> {
        let Node::Pass(pass) = &self.0 else { return Ok(()) };
        if let Op::Scene { stage, .. } = &pass.op {
            check_load(stage, size)?;
        }
        pass.op.sources().try_for_each(|source| source.check_load(size))
    }

    #[cfg(feature = "offscreen")]
    pub(crate) fn has_texture(&self) -> bool {
        match &self.0 {
            Node::Pass(pass) => pass.op.sources().any(Self::has_texture),
            node => matches!(node, Node::Texture { .. }),
        }
    }

    pub(crate) fn passes(&self) -> u32 {
        match &self.0 {
            Node::Pass(pass) => pass.passes,
            Node::Overgrown => MAX_PASSES,
            _ => 0,
        }
    }

    pub(crate) fn reads_backdrop(&self) -> bool {
        match &self.0 {
            Node::Backdrop => true,
            Node::Pass(pass) => pass.reads_backdrop,
            _ => false,
        }
    }

    /// True only when that is known without drawing.
    pub(crate) fn is_opaque(&self) -> bool {
        match &self.0 {
            Node::Color(color) => color.a == 255,
            Node::Image(image) => image.is_opaque(),
            Node::Pass(pass) => match &pass.op {
                Op::Mix { mix: Mix::Shader(..), .. } => false,
                Op::Mix { mix: Mix::Over, from, .. } => from.is_opaque(),
                Op::Mix { from, to, .. } => from.is_opaque() && to.is_opaque(),
                Op::Lights { base, .. } | Op::Scene { base, .. } => base.is_opaque(),
                Op::Resample { source, .. } => source.is_opaque(),
            },
            Node::Texture { opaque, .. } => *opaque,
            Node::Backdrop | Node::Overgrown => false,
        }
    }

    /// The size of the image or texture that this is.
    pub(crate) fn own_size(&self) -> Option<Size> {
        match &self.0 {
            Node::Image(image) => Some(image.size()),
            Node::Texture { size, .. } => Some(*size),
            _ => None,
        }
    }
}

impl From<Color> for Frame {
    fn from(color: Color) -> Self {
        Self(Node::Color(color))
    }
}

impl From<Image> for Frame {
    fn from(image: Image) -> Self {
        Self(Node::Image(image))
    }
}

impl From<&Image> for Frame {
    fn from(image: &Image) -> Self {
        image.clone().into()
    }
}

impl From<&Frame> for Frame {
    fn from(frame: &Frame) -> Self {
        frame.clone()
    }
}
