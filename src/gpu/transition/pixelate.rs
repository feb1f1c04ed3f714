use super::source::Input;
use super::step::Step;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::size::Size;
use crate::transition::pixelate::block_phase;

shared! {
    struct Effect {
        phase: [i32; 2],
        block: i32,
        alpha: f32,
    }
}

static PIXELATE: Program = Program::new("pixelate", "pixelated", shaders!("transition/pixelate"));

pub(super) fn step(sources: [Input; 2], block: u32, alpha: u8, size: Size) -> Step {
    let phase = block_phase(size, block).map(u32::cast_signed);
    Step::new(&PIXELATE, &Effect { phase, block: block as i32, alpha: alpha.into() })
        .between(sources)
}
