//! The window's surface, and the frame that veilfx is dropped into.

use std::sync::Arc;

use veilfx::{Timeline, gpu};
use wgpu::CurrentSurfaceTexture::{
    Lost, Occluded, Outdated, Suboptimal, Success, Timeout, Validation,
};
use winit::window::Window;

use crate::Result;
use crate::engine::{self, Attachments, Cubes};

/// Each view's sky in linear light, its camera's pitch and its hue.
const VIEWS: [([f64; 3], f32, f32); 2] =
    [([0.1, 0.3, 0.7], -0.35, 0.0), ([0.05, 0.01, 0.1], -1.2, 3.0)];

pub struct Host {
    pub window: Arc<Window>,
    instance: wgpu::Instance,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    cubes: [Cubes; 2],
    /// What has the window's size: the attachments, and a texture for each view.
    targets: Option<(Attachments, [wgpu::TextureView; 2])>,
    veilfx: gpu::Renderer,
}

impl Host {
    pub async fn new(instance: wgpu::Instance, window: Arc<Window>) -> Result<Self> {
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or("no surface format")?;
        let formats = surface.get_capabilities(&adapter).formats;
        config.format =
            formats.into_iter().find(|format| format.is_srgb()).unwrap_or(config.format);
        Ok(Self {
            // The first of the three calls.
            veilfx: gpu::Renderer::new(&device, &queue),
            cubes: VIEWS.map(|_| Cubes::new(&device, config.format)),
            targets: None,
            window,
            instance,
            surface,
            config,
            device,
            queue,
        })
    }

    /// Draws both views at `seconds`, and `timeline` between them.
    pub fn draw(&mut self, timeline: &mut Timeline, seconds: f32) -> Result<()> {
        let Some(output) = self.acquire()? else { return Ok(()) };
        let Self { device, queue, config, .. } = self;
        let (attachments, views) = self.targets.get_or_insert_with(|| {
            let views = VIEWS.map(|_| engine::texture(device, config, config.format, 1));
            (Attachments::new(device, config), views)
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        let aspect = config.width as f32 / config.height as f32;
        for (index, (sky, pitch, hue)) in VIEWS.into_iter().enumerate() {
            let mut pass = attachments.begin_pass(&mut encoder, &views[index], sky);
            self.cubes[index].draw(queue, &mut pass, [seconds, aspect, pitch, hue]);
        }

        // The second: veilfx reads the views where they are, with no copy.
        let source =
            |view| gpu::TextureSource::new(view).map(|view| view.alpha(gpu::Alpha::Opaque));
        timeline.set_sources(source(&views[0])?, source(&views[1])?)?;
        let target = gpu::Target::new(config.format, config.width, config.height)
            .sample_count(engine::SAMPLES)
            .depth_stencil(engine::DEPTH);
        let prepared = self.veilfx.prepare(&mut encoder, &timeline.frame(), &target)?;

        // The third, in the host's own pass.
        let screen = output.texture.create_view(&Default::default());
        prepared.draw(&mut attachments.begin_pass(&mut encoder, &screen, [0.0; 3]));

        queue.submit([encoder.finish()]);
        self.window.pre_present_notify();
        queue.present(output);
        Ok(())
    }

    /// `None` if this frame cannot be shown.
    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let (width, height) = self.window.inner_size().into();
        if width == 0 || height == 0 {
            return Ok(None);
        }
        if self.targets.is_none() || (width, height) != (self.config.width, self.config.height) {
            (self.config.width, self.config.height, self.targets) = (width, height, None);
            self.surface.configure(&self.device, &self.config);
        }
        match self.surface.get_current_texture() {
            Success(output) | Suboptimal(output) => return Ok(Some(output)),
            Timeout | Occluded => return Ok(None),
            Outdated => {}
            Lost => self.surface = self.instance.create_surface(self.window.clone())?,
            Validation => return Err("the surface is misconfigured".into()),
        }
        self.targets = None;
        Ok(None)
    }
}
