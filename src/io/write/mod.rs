//! Pictures and animations out.

mod animation;
mod apng;
mod changes;
mod ffmpeg;
mod flatten;
mod format;
mod gif;
mod notice;
mod palette;
mod rate;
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
use crate::Image;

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
