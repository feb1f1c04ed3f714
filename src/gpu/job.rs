//! One frame's work on the GPU: what every pass uses to get its textures and be drawn.

use bytemuck::{Pod, Zeroable};

use super::faults::catch;
use super::memory::{Gpu, Lease, Pool, Spec};
use super::objects::{bind_group, buffer_range};
use super::pipelines::Pipelines;
use super::prepared::{Draw, begin_pass};
use super::recorder::{Arena, Recorder};
use super::source::{Input, Source, Texels};
use super::step::{MOST_SOURCES, Step};
use super::target::{Output, is_fine};
use super::wgpu::{self, TextureFormat};
use crate::cache::{Cache, Identity};
use crate::gpu::wgsl::Flags;
use crate::size::Size;
use crate::{Error, Image, Result};

/// As in `target.wgsl`. The step's effect follows it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Uniforms {
    rect: [f32; 4],
    size: [f32; 4],
    sources: [Source; MOST_SOURCES],
}

/// The most that a pass's uniforms take.
const UNIFORM_SPAN: u64 = 512;

/// What a renderer keeps for passes of every kind.
pub(super) struct Store {
    pub pipelines: Pipelines,
    /// Textures that are needed for one frame only.
    pub scratch: Pool<()>,
    /// Images and mask images, by revision.
    images: Cache<Pool<u64>>,
    pub uniforms: Arena,
    uniform_group: Option<(wgpu::Buffer, wgpu::BindGroup)>,
    placeholders: Vec<Lease>,
}

impl Store {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            pipelines: Pipelines::new(gpu),
            scratch: Pool::default(),
            images: Cache::default(),
            uniforms: Arena::new("veilfx uniforms", wgpu::BufferUsages::UNIFORM, 1 << 16),
            uniform_group: None,
            placeholders: Vec::new(),
        }
    }
}

pub(super) struct Job<'a> {
    pub gpu: &'a mut Gpu,
    pub store: &'a mut Store,
    pub recorder: Recorder,
    /// The target's.
    pub size: Size,
}

impl Job<'_> {
    pub fn image(&mut self, image: &Image) -> Result<Input> {
        let spec = Spec::uploaded("veilfx image", image.size(), TextureFormat::Rgba8Unorm);
        let texture = self.uploaded(spec, image.identity(), image.revision(), image.as_bytes())?;
        Ok(Input::ours(texture, image.is_opaque()))
    }

    /// A texture that holds `bytes`, which are sent only for a revision of `owner` that is new.
    pub fn uploaded(
        &mut self,
        spec: Spec,
        owner: &Identity,
        revision: u64,
        bytes: &[u8],
    ) -> Result<Lease> {
        let (texture, is_stale) =
            self.store.images.with(owner, |pool| pool.version(self.gpu, spec, revision))?;
        if is_stale {
            self.recorder.upload(self.gpu, &texture, 0, bytes)?;
            self.gpu.stats.images_uploaded += 1;
        }
        Ok(texture)
    }

    /// A texture for this frame alone, whose contents are anything.
    pub fn scratch(&mut self, spec: Spec) -> Result<Lease> {
        self.store.scratch.any(self.gpu, spec)
    }

    /// One texel of zeros, for a binding that a pass's options leave unread.
    pub fn placeholder(&mut self, format: TextureFormat) -> Result<Lease> {
        let kept = &mut self.store.placeholders;
        if let Some(texture) = kept.iter().find(|texture| texture.spec.format == format) {
            return Ok(texture.clone());
        }
        let texture = self.gpu.texture(Spec::uploaded("veilfx placeholder", Size::ONE, format))?;
        kept.push(texture.clone());
        Ok(texture)
    }

    /// `source`, made fit for [`Step::map`].
    pub fn map(&mut self, source: Input) -> Result<Input> {
        match source.texels {
            Texels::None => Ok(Input {
                texels: Texels::Ours(self.placeholder(TextureFormat::Rgba8Unorm)?),
                ..source
            }),
            _ => Ok(source),
        }
    }

    /// Draws a step into a texture of the target's size.
    pub fn flatten(&mut self, step: Step) -> Result<Input> {
        let texture = self.canvas(step.sources.iter().map(|(_, source, _)| source))?;
        let opaque = step.opaque;
        self.run(step, &texture, false)?;
        Ok(Input::ours(texture, opaque))
    }

    /// A texture of the target's size, as precise as what is made of `sources` needs.
    pub fn canvas<'a>(&mut self, sources: impl IntoIterator<Item = &'a Input>) -> Result<Lease> {
        let is_fine = sources.into_iter().any(|source| source.flags.has(Flags::FINE));
        let format = if is_fine { TextureFormat::Rgba16Float } else { TextureFormat::Rgba8Unorm };
        self.scratch(Spec::drawn("veilfx nested effect", self.size, format))
    }

    /// Draws a step into a texture, in a pass of its own. With `keep`, the pixels outside its
    /// bounds stay; without, they are zero.
    pub fn run(&mut self, step: Step, texture: &Lease, keep: bool) -> Result<()> {
        let Spec { label, size, format, .. } = texture.spec;
        let output = Output { flags: Flags::FINE.when(is_fine(format)), ..Output::plain(format) };
        let mut draw = self.draw(step, size, output)?;
        // Commands run in order, so later ones are free to use these textures again.
        draw.leases.clear();
        draw.owners.drain(..).for_each(|owner| self.recorder.uses(&Some(owner)));
        self.recorder.uses(&texture.owner);
        let view = texture.view.clone();
        self.recorder
            .push(move |encoder| draw.record(&mut begin_pass(encoder, label, &view, keep)));
        Ok(())
    }

    /// A step made ready for a pass whose viewport has this size.
    pub fn draw(&mut self, step: Step, size: Size, output: Output) -> Result<Draw> {
        let built = self.store.pipelines.get(self.gpu, &step, size, output)?;
        let (mut views, mut leases, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for (_, source, _) in &step.sources {
            match &source.texels {
                Texels::None => {}
                Texels::Ours(texture) => {
                    views.push(&texture.view);
                    leases.push(texture.clone());
                }
                Texels::Host(view, owner) => {
                    views.push(view);
                    owners.extend(owner.clone());
                }
            }
        }
        views.extend(step.textures.iter().map(|(_, texture)| &texture.view));
        leases.extend(step.textures.iter().map(|(_, texture)| texture.clone()));
        owners.extend(leases.iter().filter_map(|texture| texture.owner.clone()));
        let (device, views) =
            (&self.gpu.device, views.into_iter().map(wgpu::BindingResource::TextureView));
        let textures =
            catch(device, || bind_group(device, &built.inputs, views)).map_err(Error::texture)?;

        // With no bounds, one triangle covers the target: it has no seam to shade twice.
        let (rect, vertices) = match &step.bounds {
            Some([cols, rows]) => ([cols.start, rows.start, cols.end, rows.end], 4),
            None => ([0, 0, 2 * size.width, 2 * size.height], 3),
        };
        let source =
            |index: usize| step.sources.get(index).map(|(_, source, _)| source.uniforms_on(size));
        let uniforms = Uniforms {
            rect: rect.map(|side| side as f32),
            size: [size.width as f32, size.height as f32, 0.0, 0.0],
            sources: std::array::from_fn(|index| source(index).unwrap_or_default()),
        };
        let uniforms = self.push_uniforms(&[bytemuck::bytes_of(&uniforms), &step.effect].concat());
        Ok(Draw { pipeline: built.pipeline, uniforms, textures, vertices, leases, owners })
    }

    /// Group 0 and its offset, for a pass whose uniforms are `bytes`.
    pub fn push_uniforms(&mut self, bytes: &[u8]) -> (wgpu::BindGroup, u32) {
        let Store { uniforms, uniform_group, pipelines, .. } = &mut *self.store;
        let (buffer, offset) = uniforms.push(self.gpu, &mut self.recorder, bytes, UNIFORM_SPAN);
        uniform_group.take_if(|(bound, _)| bound != buffer);
        let (_, group) = uniform_group.get_or_insert_with(|| {
            let range = buffer_range(buffer, 0, UNIFORM_SPAN);
            (buffer.clone(), bind_group(&self.gpu.device, &pipelines.uniforms, [range]))
        });
        (group.clone(), offset as u32)
    }
}
