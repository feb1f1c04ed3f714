//! The effects and the reference, against values worked out from the specification.

mod dissolver;
mod fader;
mod light;
mod rnd;
mod shaders;
mod timeline;
mod vocabulary;
mod wipe;
