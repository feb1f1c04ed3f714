use std::io;
use std::path::Path;

use super::changes::Changes;
use super::rate::fraction;
use super::schedule::Shot;
use super::still::write_file;
use crate::Image;
use crate::size::Size;

/// Each frame replaces the box that changed, alpha included, so the file is lossless.
pub(super) fn encode(
    path: &Path,
    size: Size,
    count: u32,
    looping: bool,
    shots: impl Iterator<Item = (Image, Shot)>,
) -> io::Result<()> {
    let encode = |file: &mut _| {
        let mut encoder = png::Encoder::new(file, size.width, size.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_animated(count, if looping { 0 } else { 1 })?;
        let mut writer = encoder.write_header()?;
        let (mut previous, mut pixels) = (None, Vec::new());
        for (image, Shot { seconds, .. }) in shots {
            let changes = Changes::between(previous.as_ref(), &image);
            pixels.clear();
            changes.rows_of(&image).for_each(|row| pixels.extend_from_slice(row));
            let (numerator, denominator) = fraction(seconds.end - seconds.start, u16::MAX.into());
            writer.set_frame_delay(numerator as u16, denominator as u16)?;
            writer.reset_frame_position()?;
            writer.set_frame_dimension(changes.columns.len() as u32, changes.rows.len() as u32)?;
            writer.set_frame_position(changes.columns.start as u32, changes.rows.start as u32)?;
            writer.write_image_data(bytemuck::cast_slice(&pixels))?;
            previous = Some(image);
        }
        writer.finish()
    };
    write_file(path, |file| {
        encode(file).map_err(|error| match error {
            png::EncodingError::IoError(error) => error,
            other => io::Error::other(other),
        })
    })
}
