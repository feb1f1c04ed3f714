//! Turns one frame into draws. Nested effects are drawn first, into textures of our own.

use bytemuck::{Pod, Zeroable};
use wgpu::TextureFormat;

use super::catch;
use super::memory::{Lease, Spec};
use super::passes::Step;
use super::pipelines::{Flags, Key, Landing, Output, bind_group};
use super::prepared::{Draw, Prepared, begin_pass};
use super::renderer::{Renderer, UNIFORM_SPAN};
use super::source::{Input, SourceUniforms, Texels, TextureSource};
use super::target::{Target, is_fine, is_float};
use crate::cache::Identity;
use crate::effect::frame::{Mix, Node, Op};
use crate::size::Size;
use crate::{Color, Error, Frame, Image, Result};

pub(super) enum Backdrop {
    /// It cannot be read. Effects take it as transparent, and the hardware blends their result on.
    Blended,
    Copied(Input),
}

/// As in `target.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Uniforms {
    rect: [f32; 4],
    size: [f32; 4],
    sources: [SourceUniforms; 2],
    head: [u8; 48],
    effect: [u8; 64],
}

const _: () = assert!(size_of::<Uniforms>() <= UNIFORM_SPAN);

pub(super) struct Job<'a> {
    pub renderer: &'a mut Renderer,
    pub encoder: &'a mut wgpu::CommandEncoder,
    pub size: Size,
    pub backdrop: Backdrop,
    /// The texture being drawn to, where that is known.
    pub attachment: Option<&'a wgpu::Texture>,
}

impl<'a> Job<'a> {
    pub fn new(
        renderer: &'a mut Renderer,
        encoder: &'a mut wgpu::CommandEncoder,
        size: Size,
    ) -> Self {
        Self { renderer, encoder, size, backdrop: Backdrop::Blended, attachment: None }
    }

    pub fn prepare(mut self, frame: &Frame, target: &Target) -> Result<Prepared> {
        let output = Output {
            sample_count: target.sample_count,
            depth_stencil: target.depth_stencil,
            flags: target.flags(),
            ..Output::plain(target.format)
        };
        let mut draws = Vec::new();
        self.layers(frame, output, &mut draws)?;
        Ok(Prepared(draws.into()))
    }

    /// Whether `frame` uses a backdrop that cannot be read.
    pub fn blends(&self, frame: &Frame) -> bool {
        matches!(self.backdrop, Backdrop::Blended) && frame.reads_backdrop()
    }

    /// Adds the draws that put `frame` on the target, bottom first.
    fn layers(&mut self, frame: &Frame, output: Output, draws: &mut Vec<Draw>) -> Result<()> {
        if !self.blends(frame) {
            let step = self.step(frame)?;
            draws.push(self.draw(step, self.size, output)?);
            return Ok(());
        }
        let Node::Pass(pass) = &frame.0 else { return Ok(()) };
        let space = Flags::LINEAR.when(output.flags.has(Flags::LINEAR));
        let over = Output { landing: Landing::Over, flags: space | Flags::PREMULTIPLIED, ..output };
        match &pass.op {
            Op::Lights { base, glows } => {
                self.layers(base, output, draws)?;
                for glow in glows {
                    if let Some(bounds) = glow.bounds(self.size) {
                        let step = self.light(glow, Input::color(Color::TRANSPARENT))?;
                        draws.push(self.draw(
                            Step { bounds: Some(bounds), ..step },
                            self.size,
                            over,
                        )?);
                    }
                }
            }
            Op::Scene { base, scene } => {
                self.layers(base, output, draws)?;
                let landings: &[_] = match (is_float(output.format), output.format.is_srgb()) {
                    (true, _) => &[Landing::Multiply],
                    (_, true) => &[Landing::MultiplyTwice],
                    // Here the hardware may round a halved factor to 8 bits, so each way is a draw.
                    _ if scene.lamps.is_empty() => &[Landing::Multiply],
                    _ => &[Landing::Multiply, Landing::Brighten],
                };
                let step = self.scene(scene, Input::NONE)?;
                for &landing in landings {
                    draws.push(self.draw(
                        step.clone(),
                        self.size,
                        Output { landing, flags: space, ..output },
                    )?);
                }
            }
            Op::Mix { from, to, mix: Mix::Over, .. } if !to.reads_backdrop() => {
                self.layers(from, output, draws)?;
                let step = self.step(to)?;
                draws.push(self.draw(step, self.size, over)?);
            }
            Op::Mix { .. } => {
                // In linear light, an alpha rounded to 8 bits would show in the darks.
                let step = self.step(frame)?;
                draws.push(self.draw(
                    step,
                    self.size,
                    Output { flags: over.flags | Flags::FINE, ..over },
                )?);
            }
        }
        Ok(())
    }

    /// The last pass of `frame`, with all that it reads made ready.
    fn step(&mut self, frame: &Frame) -> Result<Step> {
        let Node::Pass(pass) = &frame.0 else { return Ok(Step::copy(self.input(frame)?)) };
        match &pass.op {
            Op::Mix { from, to, mix, .. } => self.mix(mix, from, to),
            Op::Lights { base, glows } => {
                let base = self.input(base)?;
                self.lights(glows, base)
            }
            Op::Scene { base, .. } if self.blends(base) => {
                Err(Error::UnreadableBackdrop { what: "a scene inside another effect" })
            }
            Op::Scene { base, scene } => {
                let base = self.input(base)?;
                self.scene(scene, base)
            }
        }
    }

    pub fn input(&mut self, frame: &Frame) -> Result<Input> {
        match (&frame.0, &self.backdrop) {
            (Node::Color(color), _) => Ok(Input::color(*color)),
            (Node::Image(image), _) => self.image(image),
            (Node::Texture { handle, .. }, _) => match handle.downcast_ref::<TextureSource>() {
                Some(source) if Some(source.view.texture()) != self.attachment => {
                    Ok(source.input())
                }
                _ => Err(Error::texture("it is both a source and the target; use Frame::BACKDROP")),
            },
            (Node::Backdrop, Backdrop::Blended) => Ok(Input::color(Color::TRANSPARENT)),
            (Node::Backdrop, Backdrop::Copied(copy)) => Ok(copy.clone()),
            (Node::Overgrown, _) => Err(Frame::overgrown()),
            (Node::Pass(_), _) => match frame.layer_on_backdrop().filter(|_| self.blends(frame)) {
                Some(layer) => self.input(layer),
                None => {
                    let step = self.step(frame)?;
                    self.flatten(step)
                }
            },
        }
    }

    pub fn image(&mut self, image: &Image) -> Result<Input> {
        let spec = Spec::uploaded("veilfx image", image.size(), TextureFormat::Rgba8Unorm);
        let texture = self.uploaded(spec, image.identity(), image.revision(), image.as_bytes())?;
        Ok(Input::ours(self.hold(texture), image.is_opaque()))
    }

    /// A texture that holds `bytes`, which are sent only for a revision of `owner` that is new.
    pub fn uploaded(
        &mut self,
        spec: Spec,
        owner: &Identity,
        revision: u64,
        bytes: &[u8],
    ) -> Result<Lease> {
        let Renderer { gpu, caches, .. } = &mut *self.renderer;
        let (texture, is_stale) =
            caches.images.with(owner, |pool| pool.version(gpu, spec, revision))?;
        if is_stale {
            gpu.upload(texture.view.texture(), bytes);
            gpu.stats.images_uploaded += 1;
        }
        Ok(texture)
    }

    /// Keeps a texture that the queue writes from being written again before the encoder has run.
    pub fn hold(&mut self, texture: Lease) -> Lease {
        let held = texture.clone();
        self.encoder.on_submitted_work_done(move || drop(held));
        texture
    }

    /// Draws a step into a texture of the target's size.
    pub fn flatten(&mut self, step: Step) -> Result<Input> {
        let (texture, opaque) = (self.canvas(&step.sources)?, step.opaque);
        self.run(step, &texture, Output::plain(texture.spec.format), false)?;
        Ok(Input::ours(texture, opaque))
    }

    /// A texture of the target's size, as precise as what is made of `sources` needs.
    pub fn canvas(&mut self, sources: &[Input]) -> Result<Lease> {
        let is_fine = sources.iter().any(|source| source.flags.has(Flags::FINE));
        let format = if is_fine { TextureFormat::Rgba16Float } else { TextureFormat::Rgba8Unorm };
        let Renderer { gpu, scratch, .. } = &mut *self.renderer;
        scratch.any(gpu, Spec::drawn("veilfx nested effect", self.size, format))
    }

    /// Draws a step into a texture now. With `keep`, the pixels outside its bounds stay.
    pub fn run(
        &mut self,
        step: Step,
        texture: &Lease,
        mut output: Output,
        keep: bool,
    ) -> Result<()> {
        output.flags = output.flags | Flags::FINE.when(is_fine(output.format));
        let draw = self.draw(step, texture.spec.size, output)?;
        draw.record(&mut begin_pass(self.encoder, texture.spec.label, &texture.view, keep));
        Ok(())
    }

    fn draw(&mut self, step: Step, size: Size, output: Output) -> Result<Draw> {
        let Step {
            program,
            options,
            sources,
            map,
            mask,
            lists: [records, texels],
            effect,
            bounds,
            ..
        } = step;
        let renderer = &mut *self.renderer;
        let key = Key {
            program,
            options,
            sources: sources.each_ref().map(|source| source.flags_on(size)),
            output,
        };
        let pipeline = renderer.pipelines.get(&mut renderer.gpu, key)?;

        let [no_colors, no_map, no_list] = renderer.placeholders()?;
        let [first, second] = sources.each_ref().map(|source| match &source.texels {
            Texels::None => &no_colors.view,
            Texels::Ours(texture) => &texture.view,
            Texels::Host(view) => view,
        });
        let [map_view, records_view, texels_view, mask_view] =
            [(&map, &no_map), (&records, &no_list), (&texels, &no_list), (&mask, &no_colors)]
                .map(|(texture, none)| &texture.as_ref().unwrap_or(none).view);
        let views = [first, second, map_view, records_view, texels_view, mask_view]
            .map(wgpu::BindingResource::TextureView);
        let device = &renderer.gpu.device;
        let textures = catch(device, || bind_group(device, &renderer.pipelines.textures, views))
            .map_err(Error::texture)?;

        // With no bounds, one triangle covers the target: it has no seam to shade twice.
        let (rect, vertices) = match bounds {
            Some([cols, rows]) => ([cols.start, rows.start, cols.end, rows.end], 4),
            None => ([0, 0, 2 * size.width, 2 * size.height], 3),
        };
        let uniforms = Uniforms {
            rect: rect.map(|side| side as f32),
            size: [size.width as f32, size.height as f32, 0.0, 0.0],
            sources: sources.each_ref().map(|source| source.uniforms_on(size)),
            head: std::array::from_fn(|byte| effect[byte]),
            effect,
        };

        let [first, second] = sources.map(|source| match source.texels {
            Texels::Ours(texture) => Some(texture),
            _ => None,
        });
        let uniforms = renderer.push_uniforms(bytemuck::bytes_of(&uniforms));
        Ok(Draw {
            pipeline,
            uniforms,
            textures,
            vertices,
            leases: [first, second, map, records, texels, mask],
        })
    }
}
