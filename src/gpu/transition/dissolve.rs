use super::source::Input;
use super::stamp::Stamped;
use super::step::{Nothing, Step};
use crate::Blend;
use crate::gpu::wgsl::{Flags, Program, shaders, shared};

shared! {
    struct Effect {
        /// How many places of the order show.
        shown: u32,
        /// 1 over the side of a block.
        per_block: f32,
    }
}

static WHOLE: Program = Program::new("blend", "landed", shaders!("transition/land"));
static DISSOLVE: Program =
    Program::new("dissolve", "dissolved", shaders!("transition/land", "transition/dissolve"));

fn landing(step: Step, sources: [Input; 2], blend: Blend) -> Step {
    let stays_opaque = blend == Blend::Alpha && sources[0].flags.has(Flags::OPAQUE);
    let mut step = step.between(sources);
    step.opaque |= stays_opaque;
    step.option("SKIPS_KEY", blend == Blend::Trans).option("BY_ALPHA", blend == Blend::Alpha)
}

/// Every block at once.
pub(super) fn whole(sources: [Input; 2], blend: Blend) -> Step {
    landing(Step::new(&WHOLE, &Nothing::default()), sources, blend)
}

pub(super) fn step(sources: [Input; 2], blend: Blend, block_size: u32, stamped: Stamped) -> Step {
    let effect = Effect { shown: stamped.shown, per_block: 1.0 / block_size as f32 };
    landing(Step::new(&DISSOLVE, &effect).texture("places", stamped.places), sources, blend)
}
