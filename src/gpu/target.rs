use wgpu::{TextureFormat, TextureSampleType};

use super::pipelines::Flags;
use crate::size::Size;
use crate::{Error, Result, Space};

/// What a texture's alpha channel means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alpha {
    /// Colour and alpha are independent, as in an [`Image`](crate::Image).
    #[default]
    Straight,
    /// The colour is already multiplied by the alpha.
    Premultiplied,
    /// Nothing. A source's alpha is ignored, which is also the fastest. A target gets the picture
    /// flattened onto black.
    Opaque,
}

/// Describes the render pass that a frame will be drawn into. wgpu gives no way to ask a pass,
/// so this must match it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    pub(super) format: TextureFormat,
    pub(super) size: Size,
    pub(super) sample_count: u32,
    pub(super) depth_stencil: Option<TextureFormat>,
    space: Space,
    alpha: Alpha,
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

    /// What the target holds, where its format does not tell. By default a float format holds
    /// linear light and the others hold encoded values. An sRGB format ignores this.
    #[must_use]
    pub fn space(self, space: Space) -> Self {
        Self { space: if self.format.is_srgb() { Space::Linear } else { space }, ..self }
    }

    /// What the target's alpha means, [`Alpha::Straight`] by default.
    #[must_use]
    pub fn alpha(self, alpha: Alpha) -> Self {
        Self { alpha, ..self }
    }

    pub(super) fn check(&self, longest_side: u32) -> Result<()> {
        self.size.at_most(longest_side)?;
        if !holds_colors(self.format) || self.format.is_compressed() {
            return Err(Error::texture(format_args!(
                "colours cannot be drawn to {:?}",
                self.format
            )));
        }
        match self.depth_stencil {
            Some(format) if !format.is_depth_stencil_format() => {
                Err(Error::texture(format_args!("{format:?} is not a depth-stencil format")))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn flags(&self) -> Flags {
        Flags::LINEAR.when(self.space == Space::Linear)
            | Flags::PREMULTIPLIED.when(self.alpha != Alpha::Straight)
            | Flags::SOLID.when(self.alpha == Alpha::Opaque)
    }
}

/// What a shader reads from, or writes to, a view of this format unless the host says otherwise.
pub(super) fn usual_space(format: TextureFormat) -> Space {
    if format.is_srgb() || is_float(format) { Space::Linear } else { Space::Srgb }
}

pub(super) fn holds_colors(format: TextureFormat) -> bool {
    !format.is_depth_stencil_format()
        && matches!(format.sample_type(None, None), Some(TextureSampleType::Float { .. }))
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
