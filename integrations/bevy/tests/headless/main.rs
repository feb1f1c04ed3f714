//! Every test of the plugin, in one binary so that Bevy is linked once.

mod cameras;
mod clock;
mod coverage;
mod game;
#[cfg(feature = "gizmos")]
mod gizmos;
#[cfg(target_os = "linux")]
mod heist;
mod indirect;
mod lighting;
mod meter;
mod reflection;
mod shadows;
mod surfaces;
mod transitions;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/suite/xvfb.rs"]
mod xvfb;
