//! The effects and the reference, against values worked out from the specification.

mod catalogue_frames;
mod dissolver;
mod fader;
mod lenient_wgsl;
mod light;
mod rnd;
mod shaders;
mod timeline;
mod vocabulary;
mod wipe;
