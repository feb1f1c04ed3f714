//! Textures that a view needs for one frame.

use bevy::ecs::system::SystemParam;
use bevy::image::ToExtents;
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::texture::TextureCache;
use veilfx::wgpu::{self, TextureUsages};

/// Bevy's cache keeps them for the next frame, and frees them after a resize.
#[derive(SystemParam)]
pub(crate) struct Scratch<'w> {
    device: Res<'w, RenderDevice>,
    cache: ResMut<'w, TextureCache>,
}

/// Something to draw to and then to read.
pub(crate) struct Sheet {
    pub view: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
}

impl Scratch<'_> {
    pub fn texture(
        &mut self,
        size: UVec2,
        format: wgpu::TextureFormat,
        samples: u32,
    ) -> wgpu::TextureView {
        let read =
            if samples == 1 { TextureUsages::TEXTURE_BINDING } else { TextureUsages::empty() };
        let descriptor = wgpu::TextureDescriptor {
            label: Some("veilfx"),
            size: size.to_extents(),
            mip_level_count: 1,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::RENDER_ATTACHMENT | read,
            view_formats: &[],
        };
        wgpu::TextureView::clone(&self.cache.get(&self.device, descriptor).default_view)
    }

    pub fn sheet(&mut self, size: UVec2, format: wgpu::TextureFormat, samples: u32) -> Sheet {
        let multisampled = (samples > 1).then(|| self.texture(size, format, samples));
        Sheet { view: self.texture(size, format, 1), multisampled }
    }
}

impl Sheet {
    pub fn cleared_to(&self, color: wgpu::Color) -> Option<wgpu::RenderPassColorAttachment<'_>> {
        let store =
            self.multisampled.as_ref().map_or(wgpu::StoreOp::Store, |_| wgpu::StoreOp::Discard);
        Some(wgpu::RenderPassColorAttachment {
            view: self.multisampled.as_ref().unwrap_or(&self.view),
            depth_slice: None,
            resolve_target: self.multisampled.as_ref().map(|_| &self.view),
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(color), store },
        })
    }
}
