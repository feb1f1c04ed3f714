//! Every integration test, in one binary so that wgpu is linked once.

mod backends;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "io")]
mod io;
mod support;
mod window;
