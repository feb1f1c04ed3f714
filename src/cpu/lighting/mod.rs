mod cull;
mod falloff;
mod lamp;
pub(super) mod light;
pub(super) mod scene;
mod shadow;
mod solid;
mod vectors;
mod view;
