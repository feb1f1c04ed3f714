//! Draws frames into textures, at a size of their own.

use eframe::egui::TextureId;
use eframe::egui_wgpu::RenderState;
use veilfx::{Color, Frame, Result, gpu, wgpu};

pub struct Studio(pub RenderState);

impl Studio {
    pub fn texture(&self, (width, height): (u32, u32)) -> wgpu::Texture {
        self.0.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("playground"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        })
    }

    /// Lets egui's own shapes show the texture.
    pub fn register(&self, texture: &wgpu::Texture) -> TextureId {
        let (view, filter) = (texture.create_view(&Default::default()), wgpu::FilterMode::Linear);
        self.0.renderer.write().register_native_texture(&self.0.device, &view, filter)
    }

    /// Black shows through whatever is transparent.
    pub fn draw(&self, frame: Frame, texture: &wgpu::Texture) -> Result<()> {
        let mut encoder = self.0.device.create_command_encoder(&Default::default());
        let resources = &mut self.0.renderer.write().callback_resources;
        let renderer: &mut gpu::Renderer = resources.get_mut().expect("`Viewer::new` put it");
        renderer.render(&mut encoder, &frame.over(Color::BLACK), texture)?;
        self.0.queue.submit([encoder.finish()]);
        Ok(())
    }
}
