//! Screen transitions and 2D lighting on wgpu.
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod cache;
mod canvas;
mod color;
mod compare;
mod effect;
mod error;
mod image;
mod names;
#[cfg(feature = "offscreen")]
mod offscreen;
mod size;
mod tiles;

#[cfg(feature = "cpu")]
pub mod cpu;
pub mod gpu;
#[cfg(feature = "io")]
pub mod io;
pub mod reference;
pub mod rnd;
#[cfg(feature = "screen")]
pub mod screen;

pub use canvas::Canvas;
pub use color::{Color, Space};
pub use compare::Comparison;
pub use effect::dissolver::Dissolver;
pub use effect::easing::{Curve, Easing};
pub use effect::fader::Fader;
pub use effect::frame::Frame;
pub use effect::light::Light;
pub use effect::scene::lamp::{Cone, Falloff, Lamp};
pub use effect::scene::occluder::Occluder;
pub use effect::scene::{Camera, Combine, Scene};
pub use effect::shader::value::Value;
pub use effect::shader::{Param, Shader};
pub use effect::timeline::{Event, Hold, Timeline};
pub use effect::transition::Transition;
pub use effect::transition::dissolve::{Blend, Dissolve, Order};
pub use effect::transition::fade::Fade;
pub use effect::transition::motion::{Direction, Pixelate, Push, Slide};
pub use effect::transition::wipe::{Mask, Wipe};
pub use error::{Error, Result};
pub use image::Image;
#[cfg(feature = "offscreen")]
pub use offscreen::{Backend, Offscreen};
#[cfg(feature = "screen")]
pub use screen::Screen;
pub use size::MAX_SIDE;
pub use wgpu;
