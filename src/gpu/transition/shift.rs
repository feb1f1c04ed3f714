use super::source::Input;
use super::step::Step;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::size::Size;
use crate::transition::shift::Shift;

shared! {
    struct Effect {
        from_offset: [i32; 2],
        to_offset: [i32; 2],
    }
}

static SHIFT: Program = Program::new("shift", "shifted", shaders!("transition/shift"));

pub(super) fn step(sources: [Input; 2], shift: Shift, size: Size) -> Step {
    let [from_offset, to_offset] = shift.offsets(size);
    Step::new(&SHIFT, &Effect { from_offset, to_offset }).between(sources)
}
