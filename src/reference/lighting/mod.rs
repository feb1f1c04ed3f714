mod falloff;
pub(super) mod light;
pub(super) mod scene;
mod shadow;
