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
mod error;
mod read;
mod scene;
mod staging;
mod write;

pub use error::{Error, Result};
pub use read::{Fit, ImageFile, load};
pub use scene::SceneFile;
pub use staging::discard_unfinished;
pub use write::{Animation, AnimationWriter, Notice, YuvMatrix, save};

use crate::Color;

/// Reads a CSS colour: a name, `#f80`, `#ff8800`, `#ff880080`, `rgb(255 136 0)`, `hsl(...)` and
/// the like, in any letter case.
///
/// ```
/// use veilfx::{Color, io};
///
/// assert_eq!(io::parse_color("#f80")?, Color::rgb(255, 136, 0));
/// assert_eq!(io::parse_color("Teal")?, Color::rgb(0, 128, 128));
/// # Ok::<(), io::Error>(())
/// ```
///
/// # Errors
/// The text is not a colour. Hex digits need their `#`, or words such as `face` would be colours.
pub fn parse_color(text: &str) -> Result<Color> {
    let lower = text.trim().to_ascii_lowercase();
    let bare_hex = lower.bytes().all(|byte| byte.is_ascii_hexdigit());
    match csscolorparser::parse(&lower) {
        Ok(color) if !bare_hex && color.to_array().iter().all(|part| part.is_finite()) => {
            Ok(color.to_rgba8().into())
        }
        _ => Err(Error::UnknownColor { text: text.to_owned() }),
    }
}
