mod falloff;
mod light;
mod scene;

pub(super) use self::scene::Maps;
use super::{job, memory, source, step, target, wgpu};

/// What lights and scenes keep from frame to frame.
#[derive(Default)]
pub(super) struct Lighting {
    pub lights: light::Lights,
    pub scenes: scene::Scenes,
}
