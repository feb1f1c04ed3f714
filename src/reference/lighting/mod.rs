mod emitter;
mod falloff;
mod indirect;
pub(crate) mod lamp;
pub(super) mod light;
pub(super) mod scene;
pub(crate) mod shadow;
pub(crate) mod solid;
pub(crate) mod view;
