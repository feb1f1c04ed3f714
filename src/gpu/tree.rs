//! Walks a frame's tree. Nested effects are drawn first, into textures of our own.

use super::job::Job;
use super::lighting::Lighting;
use super::prepared::Draw;
use super::resample::Resampled;
use super::source::{Input, TextureSource};
use super::step::Step;
use super::target::{Landing, Output};
use super::transition::Transitions;
use super::wgpu;
use crate::frame::{Node, Op};
use crate::gpu::wgsl::Flags;
use crate::lighting::placed::check_load;
use crate::lighting::stage::{Maps, Stage};
use crate::transition::mix::Mix;
use crate::{Color, Error, Frame, Result};

/// What each kind of effect keeps from frame to frame.
#[derive(Default)]
pub(super) struct Effects {
    pub transitions: Transitions,
    pub lighting: Lighting,
    resampled: Resampled,
}

pub(super) struct Walk<'a, 'b> {
    pub job: &'a mut Job<'b>,
    pub effects: &'a mut Effects,
    /// A copy of the backdrop. With none, effects take it as transparent, and the hardware blends
    /// their result on.
    pub backdrop: Option<Input>,
    /// The texture being drawn to, where that is known.
    pub attachment: Option<&'a wgpu::Texture>,
    pub renderer: u64,
}

impl Walk<'_, '_> {
    /// Whether `frame` uses a backdrop that cannot be read.
    fn blends(&self, frame: &Frame) -> bool {
        self.backdrop.is_none() && frame.reads_backdrop()
    }

    /// Adds the draws that put `frame` on the target, bottom first.
    pub fn layers(&mut self, frame: &Frame, output: Output, draws: &mut Vec<Draw>) -> Result<()> {
        let space = Flags::LINEAR.when(output.flags.has(Flags::LINEAR));
        let over = Output { landing: Landing::Over, flags: space | Flags::PREMULTIPLIED, ..output };
        let layers = match &frame.0 {
            _ if !self.blends(frame) => vec![(self.step(frame)?, output)],
            Node::Pass(pass) => match &pass.op {
                Op::Lights { base, glows } => {
                    self.layers(base, output, draws)?;
                    let steps = self.effects.lighting.lights.layers(self.job, glows)?;
                    steps.into_iter().map(|step| (step, over)).collect()
                }
                Op::Scene { base, maps, stage } => {
                    self.layers(base, output, draws)?;
                    let maps = self.maps(maps, stage)?;
                    let output = Output { flags: space, ..output };
                    self.effects.lighting.scenes.layers(self.job, stage, maps, output)?
                }
                Op::Mix { from, to, mix: Mix::Over, .. } if !to.reads_backdrop() => {
                    self.layers(from, output, draws)?;
                    vec![(self.step(to)?, over)]
                }
                // In linear light, an alpha rounded to 8 bits would show in the darks.
                Op::Mix { .. } | Op::Resample { .. } => {
                    vec![(self.step(frame)?, Output { flags: over.flags | Flags::FINE, ..over })]
                }
            },
            _ => Vec::new(),
        };
        for (step, output) in layers {
            draws.push(self.job.draw(step, self.job.size, output)?);
        }
        Ok(())
    }

    /// The last pass of `frame`, with all that it reads made ready.
    fn step(&mut self, frame: &Frame) -> Result<Step> {
        let Node::Pass(pass) = &frame.0 else { return Ok(Step::copy(self.input(frame)?)) };
        match &pass.op {
            Op::Mix { from, to, mix, .. } => {
                let blended = [self.blends(from), self.blends(to)];
                Transitions::check_backdrop(mix, blended)?;
                let sources = [self.input(from)?, self.input(to)?];
                self.effects.transitions.step(self.job, mix, sources, blended)
            }
            Op::Lights { base, glows } => {
                let base = self.input(base)?;
                self.effects.lighting.lights.step(self.job, glows, base)
            }
            Op::Scene { base, maps, stage } => {
                let base = self.readable(base, "a scene inside another effect")?;
                let maps = self.maps(maps, stage)?;
                self.effects.lighting.scenes.step(self.job, stage, maps, base)
            }
            Op::Resample { source: Frame(Node::Image(image)), window } => {
                self.effects.resampled.image(self.job, image, *window)
            }
            Op::Resample { source, window } => {
                let source = self.readable(source, "a crop or a zoom")?;
                super::resample::step(self.job, source, *window)
            }
        }
    }

    fn maps(&mut self, maps: &Maps<Frame>, stage: &Stage) -> Result<Maps<Input>> {
        check_load(stage, self.job.size)?;
        maps.try_map(|map, _| self.readable(map, "a scene's map"))
    }

    fn readable(&mut self, frame: &Frame, what: &'static str) -> Result<Input> {
        match self.blends(frame) {
            true => Err(Error::UnreadableBackdrop { what }),
            false => self.input(frame),
        }
    }

    fn input(&mut self, frame: &Frame) -> Result<Input> {
        match &frame.0 {
            Node::Color(color) => Ok(Input::color(*color)),
            Node::Image(image) => self.job.image(image),
            Node::Texture { handle, .. } => self.texture(handle.downcast_ref()),
            Node::Backdrop => Ok(self.backdrop.clone().unwrap_or(Input::color(Color::TRANSPARENT))),
            Node::Overgrown => Err(Frame::overgrown()),
            Node::Pass(_) => match frame.layer_on_backdrop().filter(|_| self.blends(frame)) {
                Some(layer) => self.input(layer),
                None => {
                    let step = self.step(frame)?;
                    self.job.flatten(step)
                }
            },
        }
    }

    fn texture(&self, source: Option<&TextureSource>) -> Result<Input> {
        Err(Error::texture(match source {
            None => "it is from another version of wgpu than this renderer",
            Some(source) if source.is_foreign_to(&self.job.gpu.device, self.renderer) => {
                "it was frozen on another device"
            }
            Some(source) if Some(source.view.texture()) == self.attachment => {
                "it is both a source and the target; use Frame::BACKDROP"
            }
            Some(source) => return Ok(source.input()),
        }))
    }
}
