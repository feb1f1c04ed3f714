//! Rendering to images on whichever backend suits.

use pollster::block_on;
use wgpu::TextureUsages;

use crate::gpu::context::{instance, is_hardware, may_have_hardware};
use crate::gpu::readback::Readback;
use crate::size::Size;
use crate::{Canvas, Color, Error, Frame, Image, Result, cpu, gpu, reference};

/// What draws the frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU if there is one, and otherwise the fast CPU path. A frame that only a GPU
    /// can draw goes to a software adapter if that is all there is.
    #[default]
    Auto,
    /// Any adapter, software ones too.
    Gpu,
    /// The fast CPU path.
    Cpu,
    /// The slow, plain twin that checks the others.
    Reference,
}

/// Renders frames to images, with no window and no engine. Needs the feature `offscreen`.
///
/// ```
/// use veilfx::{Backend, Color, Fader, Image, Offscreen};
///
/// let day = Image::new(320, 180, Color::rgb(120, 190, 255))?;
/// let night = Image::new(320, 180, Color::rgb(10, 10, 40))?;
/// let mut picture = day.clone();
///
/// let mut offscreen = Offscreen::new(Backend::Auto)?;
/// let mut fader = Fader::new(&day, &night)?.interval(15)?;
/// while fader.update() {
///     offscreen.render(&fader.frame(), &mut picture)?;
/// }
/// assert_eq!(picture, night);
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Debug)]
pub struct Offscreen {
    /// Never `Auto`.
    backend: Backend,
    /// Whether a frame that the CPU cannot draw may open a GPU.
    falls_back: bool,
    /// Whether the device is the caller's, and so the one that their textures are on.
    shares_device: bool,
    cpu: cpu::Renderer,
    gpu: Option<Device>,
}

impl Offscreen {
    /// Opens a backend.
    ///
    /// # Errors
    /// [`Backend::Gpu`] was asked for, and there is no adapter. In a browser, a backend that may
    /// need a GPU is [`Error::WouldBlock`].
    pub fn new(backend: Backend) -> Result<Self> {
        if matches!(backend, Backend::Auto | Backend::Gpu) {
            Error::may_block("Offscreen::new")?;
        }
        block_on(Self::new_async(backend))
    }

    /// [`Self::new`] for a browser too. See [`gpu::Context::new_async`].
    ///
    /// # Errors
    /// [`Backend::Gpu`] was asked for, and there is no adapter.
    pub async fn new_async(backend: Backend) -> Result<Self> {
        let context = match backend {
            Backend::Auto if may_have_hardware() => {
                gpu::Context::open_async(&instance(), is_hardware).await.ok()
            }
            Backend::Gpu => Some(gpu::Context::new_async().await?),
            Backend::Auto | Backend::Cpu | Backend::Reference => None,
        };
        let falls_back = backend == Backend::Auto;
        Ok(match context {
            Some(context) => Self {
                falls_back,
                shares_device: false,
                ..Self::on_device(&context.device, &context.queue)
            },
            None => {
                let backend = if falls_back { Backend::Cpu } else { backend };
                Self {
                    backend,
                    falls_back,
                    shares_device: false,
                    cpu: cpu::Renderer::new(),
                    gpu: None,
                }
            }
        })
    }

    /// The GPU backend on a device of yours, whose textures can then be sources.
    pub fn on_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            backend: Backend::Gpu,
            falls_back: false,
            shares_device: true,
            cpu: cpu::Renderer::new(),
            gpu: Some(Device::new(device, queue)),
        }
    }

    /// The backend in use, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The adapter, if one is open.
    pub fn adapter_info(&self) -> Option<wgpu::AdapterInfo> {
        self.gpu.as_ref().map(|gpu| gpu.device.adapter_info())
    }

    /// Draws `frame` into `target`, which is a `&mut Image` or a [`Canvas`].
    ///
    /// # Errors
    /// The backend cannot draw the frame, or the size is past the device's limit. In a browser,
    /// a frame for the GPU is [`Error::WouldBlock`].
    pub fn render<'a>(&mut self, frame: &Frame, target: impl Into<Canvas<'a>>) -> Result<()> {
        let canvas = &mut target.into();
        let pending = self.start(frame, canvas)?;
        self.finish(pending, canvas)
    }

    /// [`Self::render`] for a browser too, where it lets the page run while the GPU works.
    ///
    /// # Errors
    /// The backend cannot draw the frame, or the size is past the device's limit.
    pub async fn render_async<'a>(
        &mut self,
        frame: &Frame,
        target: impl Into<Canvas<'a>>,
    ) -> Result<()> {
        if self.falls_back && self.gpu.is_none() && !frame.has_texture() && needs_gpu(frame) {
            let context = gpu::Context::new_async().await?;
            self.gpu = Some(Device::new(&context.device, &context.queue));
        }
        let canvas = &mut target.into();
        if let (Some(mut readback), Some(gpu)) = (self.start(frame, canvas)?, &mut self.gpu) {
            readback.arrival(&gpu.device).await?;
            gpu.strips = readback.finish(canvas)?;
        }
        Ok(())
    }

    /// Renders each of `frames` to a new image, with a transparent backdrop. A GPU draws the next
    /// frame while this one is read back and used, which makes this the faster way to export.
    pub fn render_all<I: IntoIterator<Item = Frame>>(
        &mut self,
        frames: I,
        width: u32,
        height: u32,
    ) -> impl Iterator<Item = Result<Image>> {
        let mut frames = frames.into_iter();
        let mut ahead = None;
        // Images that were handed out, to draw into again once the caller has let go of them.
        let mut lent: Vec<Image> = Vec::new();
        std::iter::from_fn(move || {
            let mut start = |offscreen: &mut Self, frame: Frame| {
                let mut image = match lent.iter().position(Image::is_unique) {
                    Some(index) => lent.swap_remove(index),
                    None => Image::new(width, height, Color::TRANSPARENT)?,
                };
                if frame.reads_backdrop() {
                    image.pixels_mut().fill(Color::TRANSPARENT);
                }
                Ok((offscreen.start(&frame, &mut (&mut image).into())?, image))
            };
            let this: Result<(Option<Readback>, Image)> =
                ahead.take().or_else(|| Some(start(self, frames.next()?)))?;
            if matches!(this, Ok((Some(_), _))) {
                ahead = frames.next().map(|frame| start(self, frame));
            }
            Some(this.and_then(|(pending, mut image)| {
                self.finish(pending, &mut (&mut image).into())?;
                if lent.len() < IMAGES_LENT {
                    lent.push(image.clone());
                }
                Ok(image)
            }))
        })
    }

    /// A CPU draws at once. A GPU only starts.
    fn start(&mut self, frame: &Frame, canvas: &mut Canvas<'_>) -> Result<Option<Readback>> {
        let may_use_gpu = self.backend == Backend::Gpu || self.falls_back;
        if may_use_gpu && !self.shares_device && frame.has_texture() {
            return Err(Error::texture("it is on another device; use Offscreen::on_device"));
        }
        let on_cpu = |offscreen: &mut Self, canvas: &mut Canvas<'_>| match offscreen.backend {
            Backend::Reference => reference::render(frame, canvas.reborrow()).map(|()| None),
            _ => offscreen.cpu.render(frame, canvas.reborrow()).map(|()| None),
        };
        match self.gpu.as_mut().filter(|_| self.backend == Backend::Gpu) {
            Some(gpu) => match gpu.start(frame, canvas) {
                // Past the device's limit, but not past ours.
                Err(Error::InvalidSize { .. })
                    if self.falls_back && frame.check_for_cpu().is_ok() =>
                {
                    on_cpu(self, canvas)
                }
                started => started.map(Some),
            },
            None => match on_cpu(self, canvas) {
                Err(Error::NeedsGpu { .. }) if self.falls_back => {
                    let gpu = match self.gpu.take() {
                        Some(gpu) => gpu,
                        None => gpu::Context::new()
                            .map(|context| Device::new(&context.device, &context.queue))?,
                    };
                    self.gpu.insert(gpu).start(frame, canvas).map(Some)
                }
                drawn => drawn,
            },
        }
    }

    fn finish(&mut self, pending: Option<Readback>, canvas: &mut Canvas<'_>) -> Result<()> {
        if let (Some(mut readback), Some(gpu)) = (pending, &mut self.gpu) {
            Error::may_block("Offscreen::render")?;
            readback.wait(&gpu.device)?;
            gpu.strips = readback.finish(canvas)?;
        }
        Ok(())
    }
}

fn needs_gpu(frame: &Frame) -> bool {
    matches!(frame.check_for_cpu(), Err(Error::NeedsGpu { .. }))
}

/// More than an encoder's queue holds.
const IMAGES_LENT: usize = 8;

#[derive(Debug)]
struct Device {
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: gpu::Renderer,
    target: Option<wgpu::Texture>,
    strips: Vec<wgpu::Buffer>,
}

impl Drop for Device {
    fn drop(&mut self) {
        // A browser would keep it until the next garbage collection.
        self.target.iter().for_each(wgpu::Texture::destroy);
    }
}

impl Device {
    fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let renderer = gpu::Renderer::new(device, queue);
        Self {
            device: device.clone(),
            queue: queue.clone(),
            renderer,
            target: None,
            strips: Vec::new(),
        }
    }

    fn start(&mut self, frame: &Frame, canvas: &mut Canvas<'_>) -> Result<Readback> {
        let Size { width, height } = canvas.size;
        let target = match self.target.take() {
            Some(target) if (target.width(), target.height()) == (width, height) => target,
            outgrown => {
                outgrown.iter().for_each(wgpu::Texture::destroy);
                let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
                self.renderer.create_target(canvas.size, usage)?
            }
        };
        let target = self.target.insert(target);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        if frame.reads_backdrop() {
            let pixels = Image::paint(canvas.size, |x, y| canvas.row(y)[x as usize]);
            self.renderer.render(&mut encoder, &pixels.into(), target)?;
        }
        self.renderer.render(&mut encoder, frame, target)?;
        Readback::start(
            &self.device,
            &self.queue,
            encoder,
            target,
            std::mem::take(&mut self.strips),
        )
    }
}
