mod face;
mod falloff;
mod field;
mod heap;
mod indirect;
mod lamp;
mod light;
mod records;
mod scene;

pub(super) use self::scene::{sample_of_indirect, sample_scenes};
use super::{job, memory, source, step, target, wgpu};

/// What lights and scenes keep from frame to frame.
#[derive(Default)]
pub(super) struct Lighting {
    pub lights: light::Lights,
    pub scenes: scene::Scenes,
}
