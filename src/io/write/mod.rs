//! Pictures and animations out.

mod animation;
mod apng;
mod changes;
mod ffmpeg;
mod format;
mod gif;
mod notice;
mod palette;
mod schedule;
mod still;
mod worker;
mod writer;
mod y4m;
mod yuv;

pub use animation::Animation;
pub use notice::Notice;
pub use writer::AnimationWriter;
pub use yuv::YuvMatrix;

use super::Result;
use crate::{Color, Image};

/// Writes one picture in the format that the path's extension picks: `.png`, `.jpg`, `.bmp`,
/// `.webp` (lossless), or any other of [`Animation::create`]'s as a single frame. Where the format
/// has no alpha, the picture is flattened onto black.
///
/// # Errors
/// The extension is unknown, or the file cannot be written. A file that was there is untouched.
pub fn save(image: &Image, path: impl AsRef<std::path::Path>) -> Result<()> {
    let mut writer = Animation::new(0.0).create(path, image.width(), image.height())?;
    writer.write(image)?;
    writer.finish()
}

/// A pixel over black.
#[inline]
fn flatten(Color { r, g, b, a }: Color) -> [u8; 3] {
    let dim = |channel: u8| ((u32::from(channel) * u32::from(a) + 127) / 255) as u8;
    if a == 255 { [r, g, b] } else { [dim(r), dim(g), dim(b)] }
}
