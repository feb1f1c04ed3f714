use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use wgpu::{TextureDimension, TextureUsages};

use super::memory::Lease;
use super::pipelines::Flags;
use super::target::{Alpha, holds_colors, is_fine, usual_space};
use crate::effect::frame::Node;
use crate::size::Size;
use crate::{Color, Error, Frame, Result, Space};

/// One of the host's textures as a source. It converts into a [`Frame`], and is read when that is
/// drawn, with no copy, so it may change at every frame. It must be on the renderer's device,
/// and not be the pass's own attachment.
#[derive(Clone, Debug)]
pub struct TextureSource {
    pub(super) view: wgpu::TextureView,
    origin: [u32; 2],
    size: Size,
    space: Space,
    alpha: Alpha,
}

impl TextureSource {
    /// The whole of a 2D view, with straight alpha.
    ///
    /// # Errors
    /// The texture lacks `TEXTURE_BINDING`, is multisampled or not 2D, or does not hold colours.
    pub fn new(view: &wgpu::TextureView) -> Result<Self> {
        let texture = view.texture();
        Ok(Self {
            view: view.clone(),
            origin: [0, 0],
            size: check(texture, TextureUsages::TEXTURE_BINDING)?,
            space: usual_space(texture.format()),
            alpha: Alpha::Straight,
        })
    }

    /// What a shader reads from the view. By default that is linear light from sRGB and float
    /// textures, and encoded values from the others. Set it if the texture holds the other kind,
    /// or if the view has another format than its texture.
    #[must_use]
    pub fn space(self, space: Space) -> Self {
        Self { space, ..self }
    }

    /// What its alpha means, [`Alpha::Straight`] by default.
    #[must_use]
    pub fn alpha(self, alpha: Alpha) -> Self {
        Self { alpha, ..self }
    }

    /// Uses only a rectangle, such as a camera's viewport, or the size of a view's mip level.
    ///
    /// # Errors
    /// It is empty, or reaches outside the texture.
    pub fn region(self, x: u32, y: u32, width: u32, height: u32) -> Result<Self> {
        let (size, whole) = (Size::new(width, height)?, self.view.texture().size());
        if x.saturating_add(width) > whole.width || y.saturating_add(height) > whole.height {
            let expected = format_args!("inside the texture's {}x{}", whole.width, whole.height);
            return Err(Error::invalid(
                "the region",
                format_args!("{width}x{height} at ({x}, {y})"),
                expected,
            ));
        }
        Ok(Self { origin: [x, y], size, ..self })
    }

    pub(super) fn input(&self) -> Input {
        let flags = Flags::TEXTURE
            | Flags::LINEAR.when(self.space == Space::Linear)
            | Flags::PREMULTIPLIED.when(self.alpha == Alpha::Premultiplied)
            | Flags::OPAQUE.when(self.alpha == Alpha::Opaque)
            | Flags::REGION.when(
                self.size.pair() != (self.view.texture().width(), self.view.texture().height()),
            )
            | Flags::FINE.when(is_fine(self.view.texture().format()));
        Input {
            flags,
            texels: Texels::Host(self.view.clone()),
            origin: self.origin,
            size: self.size,
            ..Input::NONE
        }
    }
}

impl From<TextureSource> for Frame {
    fn from(source: TextureSource) -> Self {
        let (size, opaque) = (source.size, source.alpha == Alpha::Opaque);
        Self(Node::Texture { size, opaque, handle: Arc::new(source) })
    }
}

impl From<&TextureSource> for Frame {
    fn from(source: &TextureSource) -> Self {
        source.clone().into()
    }
}

/// The size of a plain 2D colour texture that has at least one of the usages `any_of`.
pub(super) fn check(texture: &wgpu::Texture, any_of: TextureUsages) -> Result<Size> {
    let fault = if !texture.usage().intersects(any_of) {
        let names: Vec<_> = any_of.iter_names().map(|(name, _)| name).collect();
        format!("it needs the usage {}", names.join(" or "))
    } else if texture.sample_count() != 1 {
        format!("it has {} samples; use its resolve target", texture.sample_count())
    } else if texture.dimension() != TextureDimension::D2 {
        format!("its dimension is {:?}, not D2", texture.dimension())
    } else if !holds_colors(texture.format()) {
        format!("its format, {:?}, does not hold colours", texture.format())
    } else {
        return Size::new(texture.width(), texture.height());
    };
    Err(Error::texture(fault))
}

/// A source that is ready for a shader to read.
#[derive(Clone)]
pub(super) struct Input {
    pub flags: Flags,
    pub texels: Texels,
    pub color: Color,
    pub origin: [u32; 2],
    pub size: Size,
}

#[derive(Clone)]
pub(super) enum Texels {
    None,
    Ours(Lease),
    Host(wgpu::TextureView),
}

/// `Source` in `source.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct SourceUniforms {
    color: [f32; 4],
    origin: [u32; 2],
    size: [u32; 2],
    step: [i32; 2],
    unused: [u32; 2],
}

impl Input {
    /// For a slot that a pass does not read.
    pub const NONE: Self = Self {
        flags: Flags::OPAQUE,
        texels: Texels::None,
        color: Color::BLACK,
        origin: [0, 0],
        size: Size::ONE,
    };

    pub fn color(color: Color) -> Self {
        Self { flags: Flags::OPAQUE.when(color.a == 255), color, ..Self::NONE }
    }

    /// A texture of ours, which holds encoded values and straight alpha.
    pub fn ours(texture: Lease, opaque: bool) -> Self {
        let flags = Flags::TEXTURE
            | Flags::OPAQUE.when(opaque)
            | Flags::FINE.when(is_fine(texture.spec.format));
        Self { flags, size: texture.spec.size, texels: Texels::Ours(texture), ..Self::NONE }
    }

    /// Whether its texture can be filtered and used as it is.
    pub fn is_plain(&self) -> bool {
        use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm, Rgba16Float};
        !self.flags.has(Flags::LINEAR)
            && matches!(&self.texels, Texels::Ours(ours) if matches!(ours.spec.format, Rgba8Unorm | Bgra8Unorm | Rgba16Float))
    }

    pub fn flags_on(&self, target: Size) -> Flags {
        self.flags | Flags::STRETCHED.when(self.flags.has(Flags::TEXTURE) && self.size != target)
    }

    pub fn uniforms_on(&self, target: Size) -> SourceUniforms {
        SourceUniforms {
            color: levels(self.color),
            origin: self.origin,
            size: self.size.pair().into(),
            step: self.size.step_to(target),
            unused: [0; 2],
        }
    }
}

pub(super) fn levels(color: Color) -> [f32; 4] {
    <[u8; 4]>::from(color).map(f32::from)
}
