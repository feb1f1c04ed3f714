//! A camera's main textures, as veilfx's source and target.

use bevy::camera::CompositingSpace;
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy::render::sync_world::MainEntity;
use bevy::render::view::{ExtractedView, ResolvedCompositingSpace, ViewTarget};
use veilfx::gpu::{Renderer, Target, TextureSource};
use veilfx::{Frame, Result, Space, wgpu};

#[derive(QueryData)]
pub(crate) struct View {
    pub camera: MainEntity,
    pub extracted: &'static ExtractedView,
    pub target: &'static ViewTarget,
    compositing: Option<&'static ResolvedCompositingSpace>,
    msaa: Option<&'static Msaa>,
}

impl ViewItem<'_, '_> {
    /// A camera can be squeezed to nothing, as in a split screen that closes.
    pub fn is_empty(&self) -> bool {
        self.size().min_element() == 0
    }

    pub fn size(&self) -> UVec2 {
        self.extracted.viewport.zw()
    }

    pub fn is_hdr(&self) -> bool {
        use wgpu::TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
        matches!(self.target.main_texture_format(), Rgba16Float | Rgba32Float | Rg11b10Ufloat)
    }

    /// The camera's own count, or for another format than its own, the nearest that every device has.
    pub fn samples_for(&self, format: wgpu::TextureFormat) -> u32 {
        match self.msaa.map_or(1, Msaa::samples) {
            2.. if format != self.target.main_texture_format() => 4,
            samples => samples,
        }
    }

    /// The viewport, for veilfx to draw to.
    pub fn canvas(&self) -> Target {
        Target::new(self.target.main_texture_format(), self.size().x, self.size().y)
            .space(self.space())
    }

    /// What the camera has drawn so far.
    pub fn source(&self) -> Result<TextureSource> {
        self.viewport_of(TextureSource::new(self.target.main_texture_view())?)
    }

    /// A copy of what the camera has drawn so far.
    pub fn freeze(
        &self,
        renderer: &mut Renderer,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<TextureSource> {
        self.viewport_of(renderer.freeze(encoder, self.target.main_texture())?)
    }

    /// Replaces the viewport's picture with `frame`, which may read [`Self::source`].
    pub fn draw(
        &self,
        renderer: &mut Renderer,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
    ) -> Result<()> {
        self.post_process(renderer, encoder, frame, self.space())?;
        let whole = self.target.main_texture().size();
        if self.extracted.viewport.zw() == uvec2(whole.width, whole.height) {
            return Ok(());
        }
        // Cameras share main textures, and the rest of the picture is in the one just left.
        // Going back as encoded values converts nothing.
        let is_srgb = self.target.main_texture_format().is_srgb();
        let space = if is_srgb { Space::Linear } else { Space::Srgb };
        self.post_process(renderer, encoder, &self.source()?.space(space).into(), space)
    }

    fn post_process(
        &self,
        renderer: &mut Renderer,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        space: Space,
    ) -> Result<()> {
        let viewport = self.extracted.viewport;
        // This comes before the textures trade places, so that an error leaves the picture.
        let prepared = renderer.prepare(encoder, frame, &self.canvas().space(space))?;
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("veilfx"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: self.target.post_process_write().destination,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store },
            })],
            ..default()
        });
        let [x, y, width, height] = viewport.as_vec4().into();
        pass.set_viewport(x, y, width, height, 0.0, 1.0);
        prepared.draw(&mut pass);
        Ok(())
    }

    fn viewport_of(&self, whole: TextureSource) -> Result<TextureSource> {
        let [x, y, width, height] = self.extracted.viewport.into();
        whole.space(self.space()).region(x, y, width, height)
    }

    /// What a shader reads from the main texture.
    pub fn space(&self) -> Space {
        match ResolvedCompositingSpace::space(self.compositing) {
            Some(CompositingSpace::Srgb) => Space::Srgb,
            _ => Space::Linear,
        }
    }
}
