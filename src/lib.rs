//! Screen transitions and 2D lighting on wgpu.
#![forbid(unsafe_code)]
#![deny(missing_docs)]
#![allow(dead_code)]

mod cache;
mod canvas;
mod color;
mod compare;
mod error;
mod image;
mod names;
mod size;

#[cfg(feature = "io")]
pub mod io;

pub use canvas::Canvas;
pub use color::{Color, Space};
pub use compare::Comparison;
pub use error::{Error, Result};
pub use image::Image;
pub use size::MAX_SIDE;
pub use wgpu;
