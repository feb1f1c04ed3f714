mod dissolve;
mod fade;
#[cfg(target_arch = "x86_64")]
mod linear_tables;
mod linear_words;
mod mask;
mod pattern;
mod pixelate;
mod shift;
mod wipe;

use super::rows::{Rows, Workers};
use crate::cache::Cache;
use crate::transition::mix::Mix;
use crate::{Canvas, Error, Result};

/// Draws transitions, and keeps what they need from frame to frame.
#[derive(Default)]
pub(super) struct Transitions {
    shown: Cache<dissolve::Shown>,
    masks: mask::Masks,
}

impl Transitions {
    pub fn draw(
        &mut self,
        workers: Workers,
        mix: &Mix,
        sources: &[Rows; 2],
        canvas: &mut Canvas<'_>,
    ) -> Result<()> {
        match mix {
            Mix::Fade { alpha } => fade::draw(workers, canvas, sources, *alpha),
            Mix::Halfway => fade::draw_halfway(workers, canvas, sources),
            Mix::FineFade(fine) => fade::draw_fine(workers, canvas, sources, *fine),
            Mix::Over => fade::draw_over(workers, canvas, sources),
            Mix::Dissolve(style, reach) => {
                dissolve::draw(workers, canvas, sources, style, *reach, &mut self.shown)
            }
            Mix::Wipe(mask, ramp) => {
                let values = self.masks.values(workers, mask, canvas.size);
                wipe::draw(workers, canvas, sources, values, *ramp);
            }
            Mix::Shift(shift) => shift::draw(workers, canvas, sources, *shift),
            Mix::Pixelate { block, alpha } => {
                pixelate::draw(workers, canvas, sources, *block, *alpha)
            }
            Mix::Shader(..) => return Err(Error::SHADER_NEEDS_GPU),
        }
        Ok(())
    }
}
