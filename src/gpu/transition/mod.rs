mod dissolve;
mod fade;
mod mask;
mod pixelate;
mod shader;
mod shift;
mod stamp;
mod wipe;

use super::job::Job;
use super::source::Input;
use super::step::Step;
use super::{faults, job, memory, objects, prepared, recorder, source, step, target, wgpu};
use crate::transition::mix::Mix;
use crate::{Blend, Error, Result};

/// Makes transitions' steps, and keeps what they need from frame to frame.
#[derive(Default)]
pub(super) struct Transitions {
    pub masks: mask::Masks,
    pub shaders: shader::Shaders,
    stamps: stamp::Maps,
}

impl Transitions {
    /// `blended` says which sources are a backdrop that only the hardware's blending can reach.
    pub fn check_backdrop(mix: &Mix, blended: [bool; 2]) -> Result<()> {
        let what = match (mix, blended) {
            (_, [false, false]) => return Ok(()),
            (Mix::Over, [_, true]) => "an effect that puts the backdrop on top",
            (Mix::Shift(shift), _) if shift.pushes => "a push",
            (Mix::Shift(_), [_, true]) => "a slide to the backdrop",
            (Mix::Pixelate { .. }, _) => "pixelate",
            (Mix::Shader(..), _) => "a shader transition",
            _ => return Ok(()),
        };
        Err(Error::UnreadableBackdrop { what })
    }

    pub fn step(
        &mut self,
        job: &mut Job<'_>,
        mix: &Mix,
        sources: [Input; 2],
        blended: [bool; 2],
    ) -> Result<Step> {
        Ok(match mix {
            Mix::Fade { alpha } => fade::step(sources, f32::from(*alpha)),
            Mix::Halfway => fade::step(sources, 127.5),
            Mix::FineFade(fine) => fade::fine_step(sources, *fine, blended == [false; 2]),
            Mix::Over => dissolve::whole(sources, Blend::Alpha),
            Mix::Dissolve(style, reach) => {
                // The backdrop stands in as transparent, but it covers what it is drawn over.
                let covers = blended[1] && style.blend == Blend::Alpha;
                let blend = if covers { Blend::Pset } else { style.blend };
                match self.stamps.stamped(job, style, *reach)? {
                    Some(stamped) => dissolve::step(sources, blend, style.block_size, stamped),
                    None => dissolve::whole(sources, blend),
                }
            }
            Mix::Wipe(mask, ramp) => wipe::step(job, &mut self.masks, sources, mask, *ramp)?,
            Mix::Shift(shift) => shift::step(sources, *shift, job.size),
            Mix::Pixelate { block, alpha } => pixelate::step(sources, *block, *alpha, job.size),
            Mix::Shader(shader, progress) => {
                Step::copy(self.shaders.run(job, sources, shader, *progress)?)
            }
        })
    }
}
