//! A device, opened as a game in a page opens it.

use veilfx::{Color, Fader, Frame, Image, Offscreen, gpu};

use crate::page::{self, Outcome, ensure, say};

pub struct Host {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Host {
    pub async fn on_webgpu() -> Outcome<Self> {
        let gpu::Context { adapter, device, queue, .. } = gpu::Context::new_async().await?;
        ensure(adapter.get_info().backend == wgpu::Backend::BrowserWebGpu, "this is not WebGPU")?;
        Ok(Self { device, queue })
    }

    pub async fn on_webgl2() -> Outcome<Self> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.backends = wgpu::Backends::GL;
        let instance = wgpu::Instance::new(descriptor);
        let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(page::canvas()?))?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let required_limits = wgpu::Limits::downlevel_webgl2_defaults();
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) =
            instance.request_adapter(&options).await?.request_device(&descriptor).await?;
        Ok(Self { device, queue })
    }

    pub fn offscreen(&self) -> Offscreen {
        Offscreen::on_device(&self.device, &self.queue)
    }

    /// WebGPU has no passes with two samples. The cause must reach the caller or the console.
    pub async fn ask_the_impossible(&self) -> Outcome {
        let target = gpu::Target::new(wgpu::TextureFormat::Rgba8Unorm, 8, 8).sample_count(2);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut renderer = gpu::Renderer::new(&self.device, &self.queue);
        if let Err(error) = renderer.prepare(&mut encoder, &Color::RED.into(), &target) {
            say(error);
        }
        // The browser has had its say by the time that a later frame is back.
        draw(&mut self.offscreen(), &Color::RED.into(), (1, 1)).await.map(drop)
    }

    /// Counts the browser's textures, which only `destroy` frees before a garbage collection.
    pub async fn frees_what_is_dropped(&self) -> Outcome {
        page::evaluate(
            "globalThis.alive = new Set();
             const { createTexture } = GPUDevice.prototype, { destroy } = GPUTexture.prototype;
             GPUDevice.prototype.createTexture = function (descriptor) {
                 const texture = createTexture.call(this, descriptor);
                 alive.add(texture);
                 return texture;
             };
             GPUTexture.prototype.destroy = function () {
                 alive.delete(this);
                 destroy.call(this);
             };",
        )?;
        let alive = || page::evaluate("alive.size").map(|count| count.as_f64());
        let mut offscreen = self.offscreen();
        for side in 20..60 {
            let fader = Fader::new(
                Image::new(side, side, Color::RED)?,
                Image::new(side, side, Color::BLUE)?,
            );
            let mut fader = fader?;
            fader.seek(100);
            draw(&mut offscreen, &fader.frame(), (side, side)).await?;
        }
        let in_use = alive()?;
        ensure(
            in_use > Some(0.0) && in_use < Some(10.0),
            format_args!("40 frames hold {in_use:?} textures"),
        )?;
        drop(offscreen);
        ensure(
            alive()? == Some(0.0),
            format_args!("{:?} textures outlive their renderer", alive()?),
        )
    }
}

pub async fn draw(
    offscreen: &mut Offscreen,
    frame: &Frame,
    (width, height): (u32, u32),
) -> Outcome<Image> {
    let mut picture = Image::new(width, height, Color::TRANSPARENT)?;
    offscreen.render_async(frame, &mut picture).await?;
    Ok(picture)
}
