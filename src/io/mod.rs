//! Image, animation and scene files.
//!
//! [`load`] and [`save`] read and write one picture, [`ImageFile`] fits one to a size, and an
//! [`Animation`] writes a GIF, an APNG, a video or numbered frames:
//!
//! ```
//! use veilfx::io::Animation;
//! use veilfx::{Color, Image};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("dawn.gif");
//! let mut gif = Animation::new(1.0).hold(0.5).create(path, 64, 48)?;
//! for progress in gif.moments() {
//!     gif.write(&Image::new(64, 48, Color::rgb((progress * 255.0) as u8, 40, 80))?)?;
//! }
//! gif.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A file is written beside its place and renamed once it is whole, so a failure never harms the
//! file that was there.

mod child;
mod color;
mod error;
mod read;
mod scene;
mod staging;
mod write;

pub use color::parse_color;
pub use error::{Error, Result};
pub use read::{Fit, ImageFile, load};
pub use scene::SceneFile;
pub use staging::discard_unfinished;
pub use write::{Animation, AnimationWriter, Notice, YuvMatrix, save};
