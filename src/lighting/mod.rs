//! The classic light, and lit scenes.

pub(crate) mod bins;
pub(crate) mod glow;
pub(crate) mod lamp;
pub(crate) mod layout;
pub(crate) mod light;
pub(crate) mod occluder;
pub(crate) mod scene;
pub(crate) mod walls;
