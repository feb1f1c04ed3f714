//! What each effect asks of the GPU: a [`Step`], and the caches behind it.

mod dissolve;
mod light;
mod scene;
mod shader;
mod wipe;

use std::ops::Range;

use bytemuck::Pod;

use super::job::Job;
use super::memory::{Lease, Pool};
use super::pipelines::{Flags, Program};
use super::source::Input;
use crate::cache::Cache;
use crate::effect::frame::Mix;
use crate::effect::light::FalloffRule;
use crate::effect::transition::motion::block_phase;
use crate::effect::transition::wipe::Field;
use crate::{Blend, Error, Frame, Result};

#[derive(Default)]
pub(super) struct Caches {
    /// Images and mask images, by revision.
    pub images: Cache<Pool<u64>>,
    pub masks: Pool<Field>,
    falloffs: Cache<Pool<FalloffRule>>,
    dissolves: dissolve::Maps,
    scenes: scene::Lists,
    shaders: shader::Compiled,
}

/// One fragment pass, before it is known where it will be drawn.
#[derive(Clone)]
pub(super) struct Step {
    pub program: Program,
    pub options: Flags,
    pub sources: [Input; 2],
    /// Whole numbers: a dissolve's places or a light's falloff.
    pub map: Option<Lease>,
    pub mask: Option<Lease>,
    pub lists: [Option<Lease>; 2],
    /// The shader's `Effect`.
    pub effect: [u8; 64],
    /// The columns and rows to draw, if not all.
    pub bounds: Option<[Range<u32>; 2]>,
    pub opaque: bool,
}

impl Step {
    fn new(program: Program, options: Flags, sources: [Input; 2], uniforms: &impl Pod) -> Self {
        let (mut effect, uniforms) = ([0; 64], bytemuck::bytes_of(uniforms));
        effect[..uniforms.len()].copy_from_slice(uniforms);
        let opaque = sources.iter().all(|source| source.flags.has(Flags::OPAQUE));
        Self {
            program,
            options,
            sources,
            map: None,
            mask: None,
            lists: [None, None],
            effect,
            bounds: None,
            opaque,
        }
    }

    pub fn copy(source: Input) -> Self {
        Self::new(Program::Copy, Flags::NONE, [source, Input::NONE], &())
    }
}

impl Job<'_> {
    pub(super) fn mix(&mut self, mix: &Mix, from: &Frame, to: &Frame) -> Result<Step> {
        let to_blends = self.blends(to);
        let either_blends = to_blends || self.blends(from);
        let moves_backdrop = match mix {
            Mix::Over if to_blends => Some("an effect that puts the backdrop on top"),
            Mix::Shift(shift) if shift.pushes && either_blends => Some("a push"),
            Mix::Shift(_) if to_blends => Some("a slide to the backdrop"),
            Mix::Pixelate { .. } if either_blends => Some("pixelate"),
            Mix::Shader(..) if either_blends => Some("a shader transition"),
            _ => None,
        };
        if let Some(what) = moves_backdrop {
            return Err(Error::UnreadableBackdrop { what });
        }
        let sources = [self.input(from)?, self.input(to)?];
        Ok(match mix {
            Mix::Fade { alpha } => {
                Step::new(Program::Fade, Flags::NONE, sources, &f32::from(*alpha))
            }
            Mix::Halfway => Step::new(Program::Fade, Flags::NONE, sources, &127.5_f32),
            Mix::FineFade(fine) => {
                let options = Flags::of([true, fine.linear, fine.dither && !either_blends]);
                Step::new(Program::Fade, options, sources, &fine.progress)
            }
            Mix::Over => dissolve::whole(sources, Blend::Alpha),
            Mix::Dissolve(dissolve, reach) => {
                // The backdrop stands in as transparent, but it covers what it is drawn over.
                let blend = if to_blends && dissolve.blend == Blend::Alpha {
                    Blend::Pset
                } else {
                    dissolve.blend
                };
                self.dissolve(sources, dissolve, blend, *reach)?
            }
            Mix::Wipe(mask, ramp) => self.wipe(sources, mask, *ramp)?,
            Mix::Shift(shift) => {
                Step::new(Program::Shift, Flags::NONE, sources, &shift.offsets(self.size))
            }
            Mix::Pixelate { block, alpha } => {
                let [x, y] = block_phase(self.size, *block);
                Step::new(
                    Program::Pixelate,
                    Flags::NONE,
                    sources,
                    &[x, y, *block, f32::from(*alpha).to_bits()],
                )
            }
            Mix::Shader(shader, progress) => Step::copy(self.shader(sources, shader, *progress)?),
        })
    }
}
