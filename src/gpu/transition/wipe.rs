use super::job::Job;
use super::mask::{Effect, Masks};
use super::source::Input;
use super::step::Step;
use crate::gpu::wgsl::{Program, shaders};
use crate::transition::wipe::Ramp;
use crate::{Mask, Result};

static WIPE: Program =
    Program::new("wipe", "wiped", shaders!("transition/mask", "transition/wipe"));

pub(super) fn step(
    job: &mut Job<'_>,
    masks: &mut Masks,
    sources: [Input; 2],
    mask: &Mask,
    ramp: Ramp,
) -> Result<Step> {
    let effect = Effect::new(mask.field(job.size), ramp);
    masks.supply(job, Step::new(&WIPE, &effect).between(sources), mask, &effect)
}
