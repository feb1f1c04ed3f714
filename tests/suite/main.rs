//! Every integration test, in one binary so that wgpu is linked once.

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
mod support;
#[cfg(target_os = "linux")]
mod xvfb;
