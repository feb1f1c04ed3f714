use std::sync::Arc;

use super::faults::is_same_device;
use super::memory::{Lease, Owner};
use super::target::{holds_colors, is_fine, usual_space};
use super::wgpu::{self, TextureDimension, TextureUsages};
use crate::frame::Node;
use crate::gpu::plain::Alpha;
use crate::gpu::wgsl::{Flags, shared};
use crate::size::Size;
use crate::{Color, Error, Frame, Result, Space};

/// One of the host's textures as a source. It converts into a [`Frame`], and is read when that is
/// drawn, with no copy, so it may change at every frame. It must not be the pass's own attachment.
///
/// It must be on the renderer's device. One from another device is an error, but wgpu 29 and 30
/// cannot tell whether a view is from another `Instance`, and may panic. So after a lost device,
/// replace your own views before the next frame. A [frozen](super::Renderer::freeze) source knows
/// its device, and is an error there too.
#[derive(Clone, Debug)]
pub struct TextureSource {
    pub(super) view: wgpu::TextureView,
    origin: [u32; 2],
    size: Size,
    space: Space,
    alpha: Alpha,
    frozen: Option<Frozen>,
}

/// What is known of a copy that a renderer made.
#[derive(Clone, Debug)]
struct Frozen {
    device: wgpu::Device,
    renderer: u64,
    owner: Option<Arc<Owner>>,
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
            frozen: None,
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

    pub(super) fn frozen(copy: &Lease, device: &wgpu::Device, renderer: u64) -> Result<Self> {
        let frozen = Frozen { device: device.clone(), renderer, owner: copy.owner.clone() };
        Ok(Self { frozen: Some(frozen), ..Self::new(&copy.view)? })
    }

    pub(super) fn is_foreign_to(&self, device: &wgpu::Device, renderer: u64) -> bool {
        let frozen = self.frozen.as_ref().filter(|frozen| frozen.renderer != renderer);
        frozen.is_some_and(|frozen| !is_same_device(device, &frozen.device))
    }

    pub(super) fn input(&self) -> Input {
        let flags = Flags::TEXTURE
            | Flags::LINEAR.when(self.space == Space::Linear)
            | Flags::PREMULTIPLIED.when(self.alpha == Alpha::Premultiplied)
            | Flags::OPAQUE.when(self.alpha == Alpha::Opaque)
            | Flags::FINE.when(is_fine(self.view.texture().format()));
        Input {
            flags,
            texels: Texels::Host(
                self.view.clone(),
                self.frozen.as_ref().and_then(|frozen| frozen.owner.clone()),
            ),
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
    /// Whether it is read in the target's pixels, and not in its own.
    pub stretches: bool,
}

#[derive(Clone)]
pub(super) enum Texels {
    None,
    Ours(Lease),
    Host(wgpu::TextureView, Option<Arc<Owner>>),
}

shared! {
    pub(super) struct Source {
        color: [f32; 4],
        origin: [i32; 2],
        size: [i32; 2],
        /// Source pixels per target pixel, in 16.16.
        step: [i32; 2],
        flags: u32,
        unused: u32,
    }
}

impl Input {
    const NONE: Self = Self {
        flags: Flags::OPAQUE,
        texels: Texels::None,
        color: Color::BLACK,
        origin: [0, 0],
        size: Size::ONE,
        stretches: true,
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
        use super::wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm, Rgba16Float};
        !self.flags.has(Flags::LINEAR)
            && matches!(&self.texels, Texels::Ours(ours) if matches!(ours.spec.format, Rgba8Unorm | Bgra8Unorm | Rgba16Float))
    }

    pub fn flags_on(&self, target: Size) -> Flags {
        let differs = self.flags.has(Flags::TEXTURE) && self.size != target;
        self.flags | Flags::STRETCHED.when(differs && self.stretches)
    }

    pub fn unstretched(self) -> Self {
        Self { stretches: false, ..self }
    }

    pub fn uniforms_on(&self, target: Size) -> Source {
        Source {
            color: levels(self.color),
            origin: self.origin.map(u32::cast_signed),
            size: [self.size.width, self.size.height].map(u32::cast_signed),
            step: self.size.step_to(target),
            flags: self.flags.0,
            unused: 0,
        }
    }
}

pub(super) fn levels(color: Color) -> [f32; 4] {
    <[u8; 4]>::from(color).map(f32::from)
}
