use super::source::Input;
use super::step::Step;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::transition::fade::FineFade;

shared! {
    struct Effect {
        /// The alpha from 0 to 255, or for a fine fade the progress from 0 to 1.
        amount: f32,
    }
}

static FADE: Program = Program::new("fade", "faded", shaders!("transition/fade"));

fn any_step(sources: [Input; 2], amount: f32, fine: Option<FineFade>) -> Step {
    Step::new(&FADE, &Effect { amount })
        .between(sources)
        .option("IS_FINE", fine.is_some())
        .option("IN_LINEAR", fine.is_some_and(|fine| fine.linear))
        .option("DITHERED", fine.is_some_and(|fine| fine.dither))
}

pub(super) fn step(sources: [Input; 2], alpha: f32) -> Step {
    any_step(sources, alpha, None)
}

pub(super) fn fine_step(sources: [Input; 2], fine: FineFade, may_dither: bool) -> Step {
    any_step(sources, fine.progress, Some(FineFade { dither: fine.dither && may_dither, ..fine }))
}
