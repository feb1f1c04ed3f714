//! GIF without flicker. A pixel that did not change is never drawn again, the dither is fixed to
//! the screen, and each frame's palette follows on from the one before.

use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::changes::Changes;
use super::flatten;
use super::palette::{Ditherer, Histogram, Palette, Rgb, UNCHANGED};
use super::schedule::{SHORTEST_GIF_DELAY, Shot};
use super::still::write_file;
use crate::Image;
use crate::size::Size;

pub(super) fn encode(
    path: &Path,
    size: Size,
    looping: bool,
    shots: impl Iterator<Item = (Image, Shot)>,
) -> io::Result<()> {
    let encode = |file: &mut _| {
        let mut encoder = gif::Encoder::new(file, size.width as u16, size.height as u16, &[])?;
        if looping {
            encoder.set_repeat(gif::Repeat::Infinite)?;
        }
        let (mut painter, mut pending) = (Painter::new(size), None);
        for (image, Shot { seconds, .. }) in shots {
            // Rounding the times, not the delays, keeps the errors from adding up.
            let hundredths = |seconds: f64| (seconds * 100.0 + 1e-6).round();
            let delay = hundredths(seconds.end) - hundredths(seconds.start);
            let compress = || pending.take().map(|frame| encoder.write_frame(&frame));
            let (written, frame) = rayon::join(compress, || painter.paint(image));
            written.transpose()?;
            pending = Some(gif::Frame { delay: delay.max(SHORTEST_GIF_DELAY) as u16, ..frame });
        }
        pending.map(|frame| encoder.write_frame(&frame)).transpose()?;
        encoder.into_inner().map(drop)
    };
    write_file(path, |file| {
        encode(file).map_err(|error| match error {
            gif::EncodingError::Io(error) => error,
            other => io::Error::other(other),
        })
    })
}

struct Painter {
    previous: Option<Image>,
    /// The entry that each pixel was last given.
    entries: Vec<u8>,
    histogram: Histogram,
}

impl Painter {
    fn new(size: Size) -> Self {
        Self { previous: None, entries: vec![UNCHANGED; size.area()], histogram: Histogram::new() }
    }

    fn paint(&mut self, image: Image) -> gif::Frame<'static> {
        let previous = self.previous.replace(image.clone());
        let Changes { columns, rows } = Changes::between(previous.as_ref(), &image);
        let stride = image.width() as usize;
        let changed = |y: usize| {
            let old = previous.as_ref().map(|previous| previous.row(y as u32));
            let new = image.row(y as u32);
            columns.clone().filter_map(move |x| -> Option<(usize, Rgb)> {
                let color = flatten(new[x]);
                old.is_none_or(|old| flatten(old[x]) != color).then_some((x, color))
            })
        };

        for y in rows.clone() {
            changed(y)
                .for_each(|(x, color)| self.histogram.add(color, self.entries[y * stride + x]));
        }
        let palette: Palette = self.histogram.take_palette();
        // The table's length sets the width of the codes, so the transparent entry comes next.
        let transparent = palette.colors().len() as u8;

        let mut indices = vec![transparent; columns.len() * rows.len()];
        let entries = self.entries[rows.start * stride..].par_chunks_mut(stride);
        let lines = indices.par_chunks_mut(columns.len()).zip(entries).zip(rows.clone());
        lines.with_min_len(32).for_each_init(
            || Ditherer::new(&palette),
            |ditherer, ((indices, entries), y)| {
                for (x, color) in changed(y) {
                    (entries[x], indices[x - columns.start]) = ditherer.pick(color, x, y);
                }
            },
        );

        gif::Frame {
            left: columns.start as u16,
            top: rows.start as u16,
            width: columns.len() as u16,
            height: rows.len() as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: previous.is_some().then_some(transparent),
            palette: Some([palette.colors().as_flattened(), &[0; 3]].concat()),
            buffer: indices.into(),
            ..Default::default()
        }
    }
}
