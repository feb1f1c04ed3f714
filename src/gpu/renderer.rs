use wgpu::{BufferUsages, ShaderStages, TextureFormat, TextureUsages};

use super::job::{Backdrop, Job};
use super::memory::{Arena, Gpu, Lease, Pool, Spec};
use super::passes::{Caches, Step};
use super::pipelines::{Output, Pipelines, bind_group, buffer_range};
use super::prepared::{Prepared, begin_pass};
use super::source::{Input, Texels, TextureSource, check};
use super::target::Target;
use crate::size::Size;
use crate::{Error, Frame, Result, Shader, Space};

/// Draws frames with one wgpu device. Keep it for as long as the device: it holds the pipelines
/// and the textures. If the device is lost, make a new one; effects carry on as they were.
pub struct Renderer {
    pub(super) gpu: Gpu,
    pub(super) pipelines: Pipelines,
    pub(super) caches: Caches,
    /// Textures that are needed for one frame only.
    pub(super) scratch: Pool<()>,
    pub(super) uniforms: Arena,
    nearest: wgpu::Sampler,
    uniform_group: Option<(wgpu::Buffer, wgpu::BindGroup)>,
    /// For the bindings that a pass does not read: colours, a map and a list.
    placeholders: Option<[Lease; 3]>,
}

/// Counts of a [`Renderer`]'s costly work since it was made. None of them grows while an effect
/// just runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Pipelines compiled.
    pub pipelines_created: u64,
    /// Textures created.
    pub textures_created: u64,
    /// Images, mask images and sets of lamp textures sent to the GPU.
    pub images_uploaded: u64,
    /// Times that a classic light's falloff was rendered.
    pub falloffs_rendered: u64,
    /// Times that a wipe's mask was rendered into a texture: a clock, clouds or a stretched image.
    pub masks_rendered: u64,
}

/// The most that a pass's uniforms take.
pub(super) const UNIFORM_SPAN: usize = 256;

impl Renderer {
    /// A renderer on the host's device and queue. It serves any number of effects and targets.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let gpu = Gpu {
            device: device.clone(),
            queue: queue.clone(),
            limits: device.limits(),
            stats: Stats::default(),
        };
        let stages = if gpu.has_compute() { ShaderStages::COMPUTE } else { ShaderStages::NONE };
        Self {
            pipelines: Pipelines::new(device, stages | ShaderStages::VERTEX_FRAGMENT),
            caches: Caches::default(),
            scratch: Pool::default(),
            uniforms: Arena::new("veilfx uniforms", BufferUsages::UNIFORM, 1 << 16),
            nearest: device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("veilfx"),
                ..Default::default()
            }),
            uniform_group: None,
            placeholders: None,
            gpu,
        }
    }

    /// Uploads what `frame` needs and records its own passes on `encoder`, outside any pass.
    /// Submit encoders in the order that they were prepared on; one may also be dropped, before
    /// the next is used.
    ///
    /// The first frame of a kind compiles pipelines, uploads images and renders a light's falloff.
    /// To do that ahead of the loop, prepare such a frame, drop the result and submit.
    ///
    /// # Errors
    /// The target or a source is unusable or past the device's limits, a shader does not compile,
    /// or the frame needs to [read the backdrop](super#drawing-over-the-hosts-picture).
    pub fn prepare(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        target: &Target,
    ) -> Result<Prepared> {
        target.check(self.gpu.limits.max_texture_dimension_2d)?;
        self.guarded(|renderer| Job::new(renderer, encoder, target.size).prepare(frame, target))
    }

    /// Draws `frame` over the whole of `texture`, in a pass of its own on `encoder`.
    ///
    /// If the texture has the usage `COPY_SRC` or `TEXTURE_BINDING`, a frame that uses
    /// [`Frame::BACKDROP`] reads a copy of it, and gives the same result as on the CPU.
    ///
    /// # Errors
    /// As for [`Self::prepare`]; or the texture lacks `RENDER_ATTACHMENT`, or is also a source.
    pub fn render(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        texture: &wgpu::Texture,
    ) -> Result<()> {
        let size = check(texture, TextureUsages::RENDER_ATTACHMENT)?;
        let target = Target::new(texture.format(), size.width, size.height);
        let view = self.first_image(texture)?;
        let mut backdrop = Backdrop::Blended;
        if frame.reads_backdrop() && texture.usage().intersects(READABLE) {
            let copy = self.scratch.any(&mut self.gpu, copy_spec(texture, size))?;
            self.copy(encoder, texture, &copy)?;
            backdrop = Backdrop::Copied(Input {
                texels: Texels::Ours(copy.clone()),
                ..TextureSource::new(&copy.view)?.input()
            });
        }
        let prepared = self.guarded(|renderer| {
            Job { backdrop, attachment: Some(texture), ..Job::new(renderer, encoder, size) }
                .prepare(frame, &target)
        })?;
        prepared.draw(&mut begin_pass(encoder, "veilfx", &view, true));
        Ok(())
    }

    /// Copies `texture` as it is at this point of `encoder`, for a transition to start from.
    /// The copy is freed with the last effect that holds it.
    ///
    /// # Errors
    /// The texture has neither `COPY_SRC` nor `TEXTURE_BINDING`, or is not a plain 2D colour
    /// texture. A surface's texture needs that usage in its configuration.
    pub fn freeze(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &wgpu::Texture,
    ) -> Result<TextureSource> {
        let copy = self.gpu.texture(copy_spec(texture, check(texture, READABLE)?))?;
        self.copy(encoder, texture, &copy)?;
        TextureSource::new(&copy.view)
    }

    /// Compiles a catalogue or custom transition now, so that its first frame does not. With a
    /// source of more than 8 bits it needs another variant, which only preparing a frame compiles.
    ///
    /// # Errors
    /// This device cannot run it.
    pub fn compile(&mut self, shader: &Shader) -> Result<()> {
        self.shader_pipeline(shader, TextureFormat::Rgba8Unorm).map(drop)
    }

    /// Frees the working textures that are kept for the next frame. What belongs to an image or
    /// an effect goes when that is dropped.
    pub fn trim(&mut self) {
        self.scratch = Pool::default();
        self.caches.masks = Pool::default();
    }

    /// What has been done so far.
    pub fn stats(&self) -> Stats {
        self.gpu.stats
    }

    fn copy(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &wgpu::Texture,
        copy: &Lease,
    ) -> Result<()> {
        if texture.usage().contains(TextureUsages::COPY_SRC) {
            let copy = copy.view.texture();
            encoder.copy_texture_to_texture(
                texture.as_image_copy(),
                copy.as_image_copy(),
                copy.size(),
            );
            return Ok(());
        }
        // Taking both ends as encoded passes the values through unchanged.
        let source = TextureSource::new(&self.first_image(texture)?)?.space(Space::Srgb).input();
        let step = Step::copy(source);
        let output = Output::plain(copy.spec.format);
        self.guarded(|renderer| {
            Job::new(renderer, encoder, copy.spec.size).run(step, copy, output, false)
        })
    }

    /// On a lost device, new buffers and textures are invalid, and wgpu panics at their first use.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        super::catch(&self.gpu.device.clone(), || work(self)).map_err(Error::device)?
    }

    /// A view of the first layer's top mip level.
    fn first_image(&self, texture: &wgpu::Texture) -> Result<wgpu::TextureView> {
        let descriptor = wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            mip_level_count: Some(1),
            array_layer_count: Some(1),
            ..Default::default()
        };
        super::catch(&self.gpu.device, || texture.create_view(&descriptor)).map_err(Error::texture)
    }

    pub(super) fn push_uniforms(&mut self, bytes: &[u8]) -> (wgpu::BindGroup, u32) {
        let (buffer, offset) = self.uniforms.push(&self.gpu, bytes, UNIFORM_SPAN as u64);
        self.uniform_group.take_if(|(bound, _)| bound != buffer);
        let (_, group) = self.uniform_group.get_or_insert_with(|| {
            let range = buffer_range(buffer, 0, UNIFORM_SPAN as u64);
            (
                buffer.clone(),
                bind_group(
                    &self.gpu.device,
                    &self.pipelines.uniforms,
                    [range, wgpu::BindingResource::Sampler(&self.nearest)],
                ),
            )
        });
        (group.clone(), offset as u32)
    }

    pub(super) fn placeholders(&mut self) -> Result<[Lease; 3]> {
        if let Some(placeholders) = &self.placeholders {
            return Ok(placeholders.clone());
        }
        let mut blank = |format, layers| {
            self.gpu
                .texture(Spec { layers, ..Spec::uploaded("veilfx placeholder", Size::ONE, format) })
        };
        let made = [
            blank(TextureFormat::Rgba8Unorm, 1)?,
            blank(TextureFormat::R32Uint, 1)?,
            blank(TextureFormat::Rgba32Uint, 2)?,
        ];
        Ok(self.placeholders.insert(made).clone())
    }
}

#[cfg(feature = "offscreen")]
impl Renderer {
    /// An `Rgba8Unorm` texture for the offscreen context or the window to draw into.
    pub(crate) fn create_target(
        &mut self,
        size: Size,
        usage: TextureUsages,
    ) -> Result<wgpu::Texture> {
        let spec = Spec { usage, ..Spec::drawn("veilfx target", size, TextureFormat::Rgba8Unorm) };
        Ok(self.gpu.texture(spec)?.view.texture().clone())
    }

    /// Writes an image into a texture of its size, ahead of the next submit.
    pub(crate) fn upload(&self, texture: &wgpu::Texture, image: &crate::Image) -> Result<()> {
        super::catch(&self.gpu.device, || self.gpu.upload(texture, image.as_bytes()))
            .map_err(Error::device)
    }
}

const READABLE: TextureUsages = TextureUsages::COPY_SRC.union(TextureUsages::TEXTURE_BINDING);

fn copy_spec(texture: &wgpu::Texture, size: Size) -> Spec {
    let kind = if texture.usage().contains(TextureUsages::COPY_SRC) {
        Spec::uploaded
    } else {
        Spec::drawn
    };
    kind("veilfx frozen frame", size, texture.format())
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Renderer").field("stats", &self.gpu.stats).finish_non_exhaustive()
    }
}
