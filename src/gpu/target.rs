use super::wgpu::{
    self, BlendComponent, BlendFactor, BlendState, TextureFormat, TextureSampleType,
};
use crate::gpu::plain::Alpha;
use crate::gpu::wgsl::Flags;
use crate::size::Size;
use crate::{Error, Result, Space};

/// Describes the render pass that a frame will be drawn into. wgpu gives no way to ask a pass,
/// so this must match it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    pub(super) format: TextureFormat,
    pub(super) size: Size,
    sample_count: u32,
    depth_stencil: Option<TextureFormat>,
    others: Others,
    space: Space,
    alpha: Alpha,
}

/// As many colour attachments as wgpu allows.
const MOST_ATTACHMENTS: usize = 8;

/// The colour attachments that are not drawn to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Others {
    formats: [Option<TextureFormat>; MOST_ATTACHMENTS],
    /// How many there are, and how many of them come before ours.
    count: usize,
    pub before: usize,
}

impl Others {
    /// Whether an empty slot comes before an attachment, which may be ours.
    fn has_gap(&self) -> bool {
        let used = self.formats.iter().rposition(Option::is_some).unwrap_or(0).max(self.before);
        self.formats[..used].contains(&None)
    }
}

impl Target {
    /// A pass with one colour attachment, whose view has this format. The frame fills the pass's
    /// viewport, so give the viewport's size if one is set.
    pub fn new(format: TextureFormat, width: u32, height: u32) -> Self {
        Self {
            format,
            size: Size { width, height },
            sample_count: 1,
            depth_stencil: None,
            others: Others::default(),
            space: usual_space(format),
            alpha: Alpha::Straight,
        }
    }

    /// The pass's MSAA sample count, 1 by default.
    #[must_use]
    pub fn sample_count(self, sample_count: u32) -> Self {
        Self { sample_count, ..self }
    }

    /// The format of the pass's depth-stencil attachment. It is neither tested nor written.
    #[must_use]
    pub fn depth_stencil(self, format: impl Into<Option<TextureFormat>>) -> Self {
        Self { depth_stencil: format.into(), ..self }
    }

    /// For a pass with several colour attachments: the formats of those `before` and `after` the
    /// one that is drawn to, with `None` for an empty slot. They stay as they are.
    ///
    /// That needs `DownlevelFlags::INDEPENDENT_BLEND`, which WebGL2 lacks: there, preparing a frame
    /// is an error. So it is on OpenGL if an attachment follows an empty slot.
    #[must_use]
    pub fn other_attachments(
        self,
        before: &[Option<TextureFormat>],
        after: &[Option<TextureFormat>],
    ) -> Self {
        let mut all = before.iter().chain(after);
        let formats = std::array::from_fn(|_| *all.next()?);
        let others = Others { formats, count: before.len() + after.len(), before: before.len() };
        Self { others, ..self }
    }

    /// What the target holds, where its format does not tell. By default a float format holds
    /// linear light and the others hold encoded values. An sRGB format ignores this.
    #[must_use]
    pub fn space(self, space: Space) -> Self {
        Self { space: if is_srgb(self.format) { Space::Linear } else { space }, ..self }
    }

    /// What the target's alpha means, [`Alpha::Straight`] by default.
    #[must_use]
    pub fn alpha(self, alpha: Alpha) -> Self {
        Self { alpha, ..self }
    }

    pub(super) fn check(&self, device: &wgpu::Device, limits: &wgpu::Limits) -> Result<()> {
        self.size.at_most(limits.max_texture_dimension_2d)?;
        if !holds_colors(self.format) || self.format.is_compressed() {
            return Err(Error::texture(format_args!(
                "colours cannot be drawn to {:?}",
                self.format
            )));
        }
        let most = MOST_ATTACHMENTS.min(limits.max_color_attachments as usize);
        if self.others.count >= most {
            let expected = format_args!("at most {most}");
            return Err(Error::invalid(
                "the number of attachments",
                self.others.count + 1,
                expected,
            ));
        }
        // wgpu's OpenGL backend skips empty slots as it numbers the write masks, and so would let
        // us draw over the wrong attachment.
        if self.others.has_gap() && device.adapter_info().backend == wgpu::Backend::Gl {
            return Err(Error::texture("on OpenGL, no attachment can follow an empty slot"));
        }
        match self.depth_stencil {
            Some(format) if !format.is_depth_stencil_format() => {
                Err(Error::texture(format_args!("{format:?} is not a depth-stencil format")))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn output(&self) -> Output {
        let is_linear = self.space == Space::Linear;
        let flags = Flags::LINEAR.when(is_linear)
            | Flags::PREMULTIPLIED.when(self.alpha != Alpha::Straight)
            | Flags::SOLID.when(self.alpha == Alpha::Opaque)
            | Flags::BYTES.when(!is_linear && !is_fine(self.format));
        let Self { format, sample_count, depth_stencil, others, .. } = *self;
        Output { format, sample_count, depth_stencil, others, landing: Landing::Replace, flags }
    }
}

/// What a pipeline must agree with a render pass on, and how it writes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Output {
    pub format: TextureFormat,
    pub sample_count: u32,
    pub depth_stencil: Option<TextureFormat>,
    pub others: Others,
    pub landing: Landing,
    pub flags: Flags,
}

impl Output {
    /// A texture of our own.
    pub fn plain(format: TextureFormat) -> Self {
        Self { flags: Flags::NONE, ..Target::new(format, 1, 1).output() }
    }

    pub fn color_targets(&self) -> Vec<Option<wgpu::ColorTargetState>> {
        let state =
            |format, blend, write_mask| wgpu::ColorTargetState { format, blend, write_mask };
        let untouched =
            |format: &Option<_>| Some(state((*format)?, None, wgpu::ColorWrites::empty()));
        let mut targets: Vec<_> =
            self.others.formats[..self.others.count].iter().map(untouched).collect();
        let ours = state(self.format, self.landing.state(), wgpu::ColorWrites::ALL);
        targets.insert(self.others.before, Some(ours));
        targets
    }
}

/// How a draw lands on what is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Landing {
    Replace,
    /// The draw is premultiplied.
    Over,
    Multiply,
    /// Twice the product, for formats that limit a draw's output to 1.
    MultiplyTwice,
    /// Adds the product, for the part of a factor that is above 1.
    Brighten,
    Add,
}

impl Landing {
    fn state(self) -> Option<BlendState> {
        let sum = |src_factor, dst_factor| BlendComponent {
            src_factor,
            dst_factor,
            operation: wgpu::BlendOperation::Add,
        };
        let keep = sum(BlendFactor::Zero, BlendFactor::One);
        match self {
            Self::Replace => None,
            Self::Over => Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            Self::Multiply => {
                Some(BlendState { color: sum(BlendFactor::Dst, BlendFactor::Zero), alpha: keep })
            }
            Self::Brighten => {
                Some(BlendState { color: sum(BlendFactor::Dst, BlendFactor::One), alpha: keep })
            }
            Self::Add => {
                Some(BlendState { color: sum(BlendFactor::One, BlendFactor::One), alpha: keep })
            }
            Self::MultiplyTwice => {
                Some(BlendState { color: sum(BlendFactor::Dst, BlendFactor::Src), alpha: keep })
            }
        }
    }
}

/// What a shader reads from, or writes to, a view of this format unless the host says otherwise.
pub(super) fn usual_space(format: TextureFormat) -> Space {
    if is_srgb(format) || is_float(format) { Space::Linear } else { Space::Srgb }
}

pub(super) fn holds_colors(format: TextureFormat) -> bool {
    !format.is_depth_stencil_format()
        && matches!(format.sample_type(None, None), Some(TextureSampleType::Float { .. }))
}

/// Versions of wgpu name this differently.
pub(super) fn is_srgb(format: TextureFormat) -> bool {
    format != format.remove_srgb_suffix()
}

pub(super) fn is_float(format: TextureFormat) -> bool {
    use TextureFormat::*;
    matches!(
        format,
        R16Float
            | Rg16Float
            | Rgba16Float
            | R32Float
            | Rg32Float
            | Rgba32Float
            | Rg11b10Ufloat
            | Rgb9e5Ufloat
            | Bc6hRgbFloat
            | Bc6hRgbUfloat
            | Astc { channel: wgpu::AstcChannel::Hdr, .. }
    )
}

/// Whether rounding to 8-bit levels would lose something.
pub(super) fn is_fine(format: TextureFormat) -> bool {
    use TextureFormat::*;
    is_float(format) || matches!(format, Rgb10a2Unorm | R16Unorm | Rg16Unorm | Rgba16Unorm)
}
