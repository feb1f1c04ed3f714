//! Pages as textures, shown through a wgpu surface with no readback.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use wgpu::{CurrentSurfaceTexture, PresentMode, TextureFormat, TextureUsages};

use super::layout::Layout;
use super::scaler::Scaler;
use super::window::Window;
use crate::gpu::{self, catch, context::is_hardware};
use crate::size::Size;
use crate::{Color, Error, Frame, Image, Result};

pub(super) struct GpuPages {
    /// `None` from when it is lost until the next frame.
    surface: Option<wgpu::Surface<'static>>,
    /// The size that the surface is configured for.
    configured: Option<Size>,
    config: wgpu::SurfaceConfiguration,
    /// Frames in a row that the surface has refused.
    refusals: u32,
    scaler: Scaler,
    /// Each is made when it is first used.
    pages: Vec<Option<Page>>,
    size: Size,
    renderer: gpu::Renderer,
    pub context: gpu::Context,
    pub is_hardware: bool,
    pub queues_frames: bool,
    instance: wgpu::Instance,
    lost: Arc<AtomicBool>,
}

#[derive(Clone)]
struct Page {
    texture: wgpu::Texture,
    binding: wgpu::BindGroup,
}

/// A surface may fail for a moment, as monitors come and go. This is a few seconds' worth.
const REFUSALS_BORNE: u32 = 240;

impl GpuPages {
    pub fn open(
        window: &Window,
        size: Size,
        count: usize,
        vsync: bool,
        hardware_only: bool,
    ) -> Result<Self> {
        let display = Box::new(window.inbox.display());
        let instance = gpu::context::instance_with(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.handle.clone());
        // With no driver there is no surface either, and the missing driver is the thing to report.
        let context = gpu::Context::open(&instance, |adapter| {
            (!hardware_only || is_hardware(adapter))
                && surface.as_ref().map_or(true, |surface| adapter.is_surface_supported(surface))
        })?;
        let surface = surface.map_err(Error::window)?;
        let config = configuration(&surface, &context.adapter, vsync)?;

        let lost = Arc::new(AtomicBool::new(false));
        let flag = lost.clone();
        context.device.set_device_lost_callback(move |_, _| flag.store(true, Ordering::Relaxed));
        let scaler = catch(&context.device, || Scaler::new(&context.device, config.format));
        let mut pages = Self {
            surface: Some(surface),
            configured: None,
            queues_frames: config.present_mode == PresentMode::Fifo,
            config,
            refusals: 0,
            scaler: scaler.map_err(Error::device)?,
            pages: vec![None; count],
            size,
            renderer: gpu::Renderer::new(&context.device, &context.queue),
            is_hardware: is_hardware(&context.adapter),
            context,
            instance,
            lost,
        };
        pages.page(0)?;
        Ok(pages)
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Ordering::Relaxed)
    }

    /// As [`Self::is_lost`], but it also finds a loss that wgpu has yet to announce: such a device
    /// makes only invalid buffers. It is for after a failure, and not for every frame.
    pub fn probe_for_loss(&self) -> bool {
        let gpu::Context { device, queue, .. } = &self.context;
        let descriptor = wgpu::BufferDescriptor {
            label: Some("veilfx probe"),
            size: 4,
            usage: wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        };
        let probe = || queue.write_buffer(&device.create_buffer(&descriptor), 0, &[0; 4]);
        if catch(device, probe).is_err() {
            self.lost.store(true, Ordering::Relaxed);
        }
        self.is_lost()
    }

    /// A window takes one surface at a time, so this comes before opening it again.
    pub fn release_window(&mut self) {
        (self.surface, self.configured) = (None, None);
    }

    pub fn draw(&mut self, frame: &Frame, page: usize) -> Result<()> {
        let page = self.page(page)?;
        self.render(frame, &page.texture)
    }

    pub fn read(&mut self, page: usize) -> Result<Image> {
        let page = self.page(page)?;
        gpu::read_texture(&self.context.device, &self.context.queue, &page.texture)
    }

    /// Returns whether the page was shown.
    pub fn present(&mut self, window: &Window, page: usize, layout: Layout) -> Result<bool> {
        let page = self.page(page)?;
        // An outdated or lost surface is mended by the first try, and serves the second.
        let target = match self.acquire(window, layout.window) {
            Err(_) if !self.probe_for_loss() => self.acquire(window, layout.window),
            first => first,
        };
        self.refusals = if target.is_err() { self.refusals + 1 } else { 0 };
        let target = match target {
            Ok(Some(target)) => target,
            Err(error) if self.refusals > REFUSALS_BORNE => return Err(error),
            Ok(None) | Err(_) => return Ok(false),
        };
        let gpu::Context { device, queue, .. } = &self.context;
        let show = || {
            let encoder = self.scaler.draw(&self.context, &page.binding, layout, &target.texture);
            queue.submit([encoder.finish()]);
            window.handle.pre_present_notify();
            queue.present(target);
        };
        catch(device, show).map_err(Error::window)?;
        Ok(true)
    }

    /// `None` if there is no need to draw just now.
    fn acquire(&mut self, window: &Window, size: Size) -> Result<Option<wgpu::SurfaceTexture>> {
        let device = &self.context.device;
        // Every early return drops the surface, so that the next try starts afresh.
        let configured = self.configured.take();
        let surface = match self.surface.take() {
            Some(surface) => surface,
            None => self.instance.create_surface(window.handle.clone()).map_err(Error::window)?,
        };
        if configured != Some(size) {
            (self.config.width, self.config.height) = size.pair();
            catch(device, || surface.configure(device, &self.config)).map_err(Error::window)?;
            // A lost device configures nothing and does not say so.
            if self.probe_for_loss() {
                return Err(Error::device("the device was lost"));
            }
        }
        let (target, fits) = match catch(device, || surface.get_current_texture()) {
            Ok(CurrentSurfaceTexture::Success(target)) => (Ok(Some(target)), true),
            Ok(CurrentSurfaceTexture::Suboptimal(target)) => (Ok(Some(target)), false),
            Ok(CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded) => {
                (Ok(None), true)
            }
            Ok(CurrentSurfaceTexture::Outdated) => {
                (Err(Error::window("its surface stays outdated")), false)
            }
            Ok(CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation) => {
                return Err(Error::window("its surface was lost"));
            }
            Err(reason) => return Err(Error::window(reason)),
        };
        (self.surface, self.configured) = (Some(surface), fits.then_some(size));
        target
    }

    fn page(&mut self, index: usize) -> Result<Page> {
        if let Some(page) = &self.pages[index] {
            return Ok(page.clone());
        }
        let usage = TextureUsages::RENDER_ATTACHMENT
            | TextureUsages::TEXTURE_BINDING
            | TextureUsages::COPY_SRC;
        let texture = self.renderer.create_target(self.size, usage)?;
        self.render(&Color::BLACK.into(), &texture)?;
        let binding = self.scaler.bind(&self.context.device, &texture);
        Ok(self.pages[index].insert(Page { texture, binding }).clone())
    }

    fn render(&mut self, frame: &Frame, texture: &wgpu::Texture) -> Result<()> {
        let gpu::Context { device, queue, .. } = &self.context;
        let work = || {
            let mut encoder = device.create_command_encoder(&Default::default());
            self.renderer.render(&mut encoder, frame, texture)?;
            queue.submit([encoder.finish()]);
            Ok(())
        };
        catch(device, work).map_err(Error::device)?
    }
}

fn configuration(
    surface: &wgpu::Surface<'_>,
    adapter: &wgpu::Adapter,
    vsync: bool,
) -> Result<wgpu::SurfaceConfiguration> {
    use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgb10a2Unorm, Rgba8Unorm, Rgba8UnormSrgb};
    let wgpu::SurfaceCapabilities { formats: offered, present_modes, .. } =
        surface.get_capabilities(adapter);
    // The plain 8-bit formats come first, as they pass a page's bytes on untouched.
    let format = [Bgra8Unorm, Rgba8Unorm, Bgra8UnormSrgb, Rgba8UnormSrgb, Rgb10a2Unorm]
        .into_iter()
        .find(|format| offered.contains(format));
    let (format, default) =
        format.zip(surface.get_default_config(adapter, 1, 1)).ok_or_else(|| {
            Error::window(format_args!("its surface has no usable format among {offered:?}"))
        })?;
    let present_mode = [PresentMode::Immediate, PresentMode::Mailbox]
        .into_iter()
        .find(|mode| !vsync && present_modes.contains(mode))
        .unwrap_or(PresentMode::Fifo);
    Ok(wgpu::SurfaceConfiguration { format, present_mode, ..default })
}
