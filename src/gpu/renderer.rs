use super::faults::catch;
use super::job::{Job, Store};
use super::lighting::{sample_of_indirect, sample_scenes};
use super::memory::{Gpu, Lease, Pool, Spec};
use super::prepared::{Prepared, begin_pass};
use super::recorder::Recorder;
use super::source::{Input, Texels, TextureSource, check};
use super::step::Step;
use super::target::{Target, is_fine, is_srgb, usual_space};
use super::tree::{Effects, Walk};
use super::wgpu::{self, TextureFormat, TextureUsages};
use crate::cache::Identity;
use crate::gpu::plain::Stats;
use crate::size::Size;
use crate::{Color, Error, Frame, Result, Shader, Space};

/// Draws frames with one wgpu device. Keep it for as long as the device: it holds the pipelines
/// and the textures. If the device is lost, make a new one; effects carry on as they were.
pub struct Renderer {
    gpu: Gpu,
    store: Store,
    effects: Effects,
    identity: Identity,
}

impl Renderer {
    /// A renderer on the host's device and queue. It serves any number of effects and targets.
    pub fn new(device: &wgpu::Device, _queue: &wgpu::Queue) -> Self {
        let gpu = Gpu::new(device);
        Self {
            store: Store::new(&gpu),
            gpu,
            effects: Effects::default(),
            identity: Identity::default(),
        }
    }

    /// Records the uploads and the passes of our own that `frame` needs on `encoder`, outside any
    /// pass. Submit encoders in the order that they were prepared on. One may also be dropped
    /// before the next is used, which frees all that its frames held.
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
        target.check(&self.gpu.device, &self.gpu.limits)?;
        self.record(encoder, target.size, |walk| draws(walk, frame, target))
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
        let view = first_image(&self.gpu, texture)?;
        let prepared = self.record(encoder, size, |mut walk| {
            if frame.reads_backdrop() && texture.usage().intersects(READABLE) {
                let copy = walk.job.scratch(copy_spec(walk.job.gpu, texture, size)?)?;
                fill_copy(walk.job, texture, &copy)?;
                let kind = TextureSource::new(&copy.view)?.input();
                walk.backdrop = Some(Input { texels: Texels::Ours(copy), ..kind });
            }
            draws(Walk { attachment: Some(texture), ..walk }, frame, &target)
        })?;
        prepared.draw(&mut begin_pass(encoder, "veilfx", &view, true));
        Ok(())
    }

    /// Copies `texture` as it is at this point of `encoder`, for a transition to start from.
    /// The copy is freed with the last effect that holds it.
    ///
    /// # Errors
    /// The texture has neither `COPY_SRC` nor `TEXTURE_BINDING`, or is not a plain 2D colour
    /// texture. A surface's texture needs that usage in its configuration. On OpenGL, a format
    /// that cannot be drawn to, such as a compressed one, needs `TEXTURE_BINDING`.
    pub fn freeze(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &wgpu::Texture,
    ) -> Result<TextureSource> {
        let size = check(texture, READABLE)?;
        let copy = self.record(encoder, size, |walk| {
            let copy = walk.job.gpu.texture(copy_spec(walk.job.gpu, texture, size)?)?;
            fill_copy(walk.job, texture, &copy).map(|()| copy)
        })?;
        let frozen = TextureSource::frozen(&copy, &self.gpu.device, self.identity.id())?;
        // The copy may have another format, but holds the same values.
        Ok(frozen.space(usual_space(texture.format())))
    }

    /// Compiles a catalogue or custom transition now, so that its first frame does not. With a
    /// source of more than 8 bits it needs another variant, which only preparing a frame compiles.
    ///
    /// # Errors
    /// This device cannot run it.
    pub fn compile(&mut self, shader: &Shader) -> Result<()> {
        self.effects
            .transitions
            .shaders
            .pipeline(&mut self.gpu, shader, TextureFormat::Rgba8Unorm)
            .map(drop)
    }

    /// Compiles now, while a game loads, all that any [`Scene`](crate::Scene) needs to light `base`
    /// on `target`. After that no lamp, sun, occluder, map of the target's size or setting stalls a
    /// frame, but for [indirect light](Self::compile_indirect). Only the kind of `base` matters, not
    /// its pixels.
    ///
    /// # Errors
    /// As for [`Self::prepare`].
    pub fn compile_lighting(&mut self, base: impl Into<Frame>, target: &Target) -> Result<()> {
        target.check(&self.gpu.device, &self.gpu.limits)?;
        let (base, encoder) =
            (base.into(), &mut self.gpu.device.create_command_encoder(&Default::default()));
        for scene in sample_scenes() {
            let frame = scene.frame(&base)?;
            drop(self.record(encoder, target.size, |walk| draws(walk, &frame, target))?);
            // `render` reads a copy of the backdrop instead, on a target with none of the extras.
            if base.reads_backdrop() {
                let plain = Target::new(target.format, target.size.width, target.size.height);
                drop(self.record(encoder, target.size, |mut walk| {
                    let copy = walk.job.placeholder(target.format)?;
                    let kind = TextureSource::new(&copy.view)?.input();
                    walk.backdrop =
                        Some(Input { texels: Texels::Ours(copy), size: target.size, ..kind });
                    draws(walk, &frame, &plain)
                })?);
            }
        }
        Ok(())
    }

    /// Compiles now what [`Indirect`](crate::Indirect) light needs, on top of
    /// [`Self::compile_lighting`]. It is the same for every target.
    ///
    /// # Errors
    /// The device has been lost, or cannot draw to a format that indirect light needs.
    pub fn compile_indirect(&mut self) -> Result<()> {
        let encoder = &mut self.gpu.device.create_command_encoder(&Default::default());
        let (frame, target) = (
            sample_of_indirect().frame(Color::BLACK)?,
            Target::new(TextureFormat::Rgba8Unorm, 1, 1),
        );
        self.record(encoder, target.size, |walk| draws(walk, &frame, &target)).map(drop)
    }

    /// Frees the working textures that are kept for the next frame. What belongs to an image or
    /// an effect goes when that is dropped.
    pub fn trim(&mut self) {
        self.store.scratch = Pool::default();
        self.effects.transitions.masks = Default::default();
        self.effects.lighting.scenes = Default::default();
    }

    /// What has been done so far.
    pub fn stats(&self) -> Stats {
        self.gpu.stats
    }

    /// Runs `work`, and puts what it recorded on `encoder` unless it fails.
    fn record<T>(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        size: Size,
        work: impl FnOnce(Walk<'_, '_>) -> Result<T>,
    ) -> Result<T> {
        let Self { gpu, store, effects, identity } = self;
        // On a lost device, new buffers and textures are invalid, and wgpu panics at their first use.
        let result = catch(&gpu.device.clone(), || {
            let mut job = Job { gpu, store, recorder: Recorder::default(), size };
            let renderer = identity.id();
            let result =
                work(Walk { job: &mut job, effects, backdrop: None, attachment: None, renderer })?;
            job.recorder.finish(job.gpu, encoder).map(|()| result)
        });
        result.map_err(Error::device)?
    }

    /// An `Rgba8Unorm` texture for our own programs to draw into.
    pub(crate) fn create_target(
        &mut self,
        size: Size,
        usage: TextureUsages,
    ) -> Result<wgpu::Texture> {
        let spec = Spec { usage, ..Spec::drawn("veilfx target", size, TextureFormat::Rgba8Unorm) };
        let descriptor = self.gpu.describe(spec)?;
        catch(&self.gpu.device, || self.gpu.device.create_texture(&descriptor))
            .map_err(Error::device)
    }
}

fn draws(mut walk: Walk<'_, '_>, frame: &Frame, target: &Target) -> Result<Prepared> {
    let mut draws = Vec::new();
    walk.layers(frame, target.output(), &mut draws)?;
    Ok(Prepared(draws.into()))
}

const READABLE: TextureUsages = TextureUsages::COPY_SRC.union(TextureUsages::TEXTURE_BINDING);

fn copy_spec(gpu: &Gpu, texture: &wgpu::Texture, size: Size) -> Result<Spec> {
    let (label, format, usage) = ("veilfx frozen frame", texture.format(), texture.usage());
    let allowed = format.guaranteed_format_features(gpu.device.features()).allowed_usages;
    let is_drawable = (allowed | usage).contains(TextureUsages::RENDER_ATTACHMENT);
    // OpenGL copies through a framebuffer, and gives black for a format that cannot be one.
    let can_copy = usage.contains(TextureUsages::COPY_SRC)
        && (is_drawable || gpu.device.adapter_info().backend != wgpu::Backend::Gl);
    if can_copy {
        return Ok(Spec::uploaded(label, size, format));
    } else if !usage.contains(TextureUsages::TEXTURE_BINDING) {
        let reason = format_args!("on OpenGL, {format:?} needs the usage TEXTURE_BINDING");
        return Err(Error::texture(reason));
    }
    let drawn = match format {
        _ if is_drawable => format,
        _ if is_fine(format) => TextureFormat::Rgba16Float,
        _ if is_srgb(format) => TextureFormat::Rgba8UnormSrgb,
        _ => TextureFormat::Rgba8Unorm,
    };
    Ok(Spec::drawn(label, size, drawn))
}

fn fill_copy(job: &mut Job<'_>, texture: &wgpu::Texture, copy: &Lease) -> Result<()> {
    if copy.spec.usage.contains(TextureUsages::COPY_DST) {
        job.recorder.uses(&copy.owner);
        let (from, to) = (texture.clone(), copy.view.texture().clone());
        job.recorder.push(move |encoder| {
            encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), to.size())
        });
        return Ok(());
    }
    // Taking both ends as encoded passes the values through unchanged.
    let source = TextureSource::new(&first_image(job.gpu, texture)?)?.space(Space::Srgb);
    job.run(Step::copy(source.input()), copy, false)
}

/// A view of the first layer's top mip level.
fn first_image(gpu: &Gpu, texture: &wgpu::Texture) -> Result<wgpu::TextureView> {
    let descriptor = wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2),
        mip_level_count: Some(1),
        array_layer_count: Some(1),
        ..Default::default()
    };
    catch(&gpu.device, || texture.create_view(&descriptor)).map_err(Error::texture)
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Renderer").field("stats", &self.gpu.stats).finish_non_exhaustive()
    }
}
