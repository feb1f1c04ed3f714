//! Every integration test, in one binary so that wgpu is linked once.

/// `integrations/versions` has one of its own for each version of wgpu.
macro_rules! texture_descriptor {
    ($($fields:tt)*) => { wgpu::TextureDescriptor { $($fields)* } };
}

mod backends;
#[cfg(feature = "cli")]
mod cli;
mod effects;
mod embedding;
#[cfg(target_os = "linux")]
mod host3d;
#[cfg(feature = "io")]
mod io;
mod lighting;
mod sprites;
mod support;
#[cfg(target_os = "linux")]
mod xvfb;
