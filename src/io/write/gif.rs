//! GIF without flicker. The dither is fixed to the screen, each frame's palette follows on from
//! the one before, and a pixel that did not change is drawn again only to make it exact.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::changes::Changes;
use super::flatten::flatten;
use super::palette::{COLORS, Ditherer, Histogram, Rgb, UNCHANGED, threshold};
use super::schedule::{SHORTEST_GIF_DELAY, Shot};
use super::still::write_file;
use crate::size::Size;
use crate::{Color, Image};

/// The most colours of flat areas that a palette holds exactly.
const FLAT_COLORS: usize = 16;
/// So many equal pixels in a row are part of a flat area.
const FLAT_RUN: usize = 8;

pub(super) fn encode(
    path: &Path,
    size: Size,
    looping: bool,
    transparent: bool,
    shots: impl Iterator<Item = (Image, Shot)>,
) -> io::Result<()> {
    let encode = |file: &mut _| {
        let mut encoder = gif::Encoder::new(file, size.width as u16, size.height as u16, &[])?;
        if looping {
            encoder.set_repeat(gif::Repeat::Infinite)?;
        }
        let (mut painter, mut pending) = (Painter::new(size, transparent), None);
        for (image, Shot { seconds, .. }) in shots {
            // Rounding the times, not the delays, keeps the errors from adding up.
            let hundredths = |seconds: f64| (seconds * 100.0 + 1e-6).round();
            let delay = hundredths(seconds.end) - hundredths(seconds.start);
            let image = without_half_alpha(image, transparent);
            if transparent && painter.would_uncover(&image) {
                pending = pending.map(|frame| cleared_afterwards(&frame, size));
                painter.clear();
            }
            let compress = || pending.take().map(|frame| encoder.write_frame(&frame));
            let (written, frame) = rayon::join(compress, || painter.paint(image));
            written.transpose()?;
            pending = Some(gif::Frame { delay: delay.max(SHORTEST_GIF_DELAY) as u16, ..frame });
        }
        // Not every player clears the screen when it starts again.
        if transparent && looping && painter.frames > 1 {
            pending = pending.map(|frame| cleared_afterwards(&frame, size));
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

/// A GIF's pixel is there or not, so alpha is dithered, or else flattened.
fn without_half_alpha(image: Image, transparent: bool) -> Image {
    if image.is_opaque() {
        return image;
    }
    Image::paint(image.size(), |x, y| match image.at(x, y) {
        pixel if !transparent => {
            let [r, g, b] = flatten(pixel);
            Color::rgb(r, g, b)
        }
        pixel if pixel.a > 4 * threshold(x as usize, y as usize) + 1 => pixel.with_alpha(255),
        _ => Color::TRANSPARENT,
    })
}

/// A frame cannot erase. The one before it can, within its own box, so that box is widened.
fn cleared_afterwards(frame: &gif::Frame<'_>, size: Size) -> gif::Frame<'static> {
    let mut indices = vec![frame.transparent.unwrap_or_default(); size.area()];
    let rows = indices.chunks_exact_mut(size.width as usize).skip(frame.top.into());
    for (row, drawn) in rows.zip(frame.buffer.chunks_exact(frame.width.into())) {
        row[frame.left.into()..][..drawn.len()].copy_from_slice(drawn);
    }
    gif::Frame {
        width: size.width as u16,
        height: size.height as u16,
        dispose: gif::DisposalMethod::Background,
        delay: frame.delay,
        transparent: frame.transparent,
        palette: frame.palette.clone(),
        buffer: indices.into(),
        ..Default::default()
    }
}

struct Painter {
    /// What the screen is meant to show.
    previous: Image,
    /// The entry that each pixel was last nearest to, and whether it was drawn as another colour.
    entries: Vec<(u8, bool)>,
    histogram: Histogram,
    frames: u32,
    is_clear: bool,
    keeps_alpha: bool,
}

impl Painter {
    fn new(size: Size, keeps_alpha: bool) -> Self {
        Self {
            previous: Image::blank(size),
            entries: vec![(UNCHANGED, false); size.area()],
            histogram: Histogram::new(),
            frames: 0,
            is_clear: true,
            keeps_alpha,
        }
    }

    fn would_uncover(&self, image: &Image) -> bool {
        let mut pairs = self.previous.pixels().iter().zip(image.pixels());
        !image.is_opaque() && pairs.any(|(old, new)| old.a > new.a)
    }

    fn clear(&mut self) {
        (self.previous, self.is_clear) = (Image::blank(self.previous.size()), true);
    }

    fn paint(&mut self, image: Image) -> gif::Frame<'static> {
        let exact = exact_colors(&image);
        let place_of = |pixel: Color| exact.binary_search(&rgb(pixel)).ok();
        let mut previous = std::mem::replace(&mut self.previous, image.clone());
        // An old palette's error would stay in a flat area as a ghost of what was there.
        if !exact.is_empty() {
            for (old, &(_, is_off)) in previous.pixels_mut().iter_mut().zip(&self.entries) {
                if is_off && place_of(*old).is_some() {
                    *old = Color::TRANSPARENT;
                }
            }
        }
        let is_clear = std::mem::take(&mut self.is_clear);
        let Changes { columns, rows } = Changes::between((!is_clear).then_some(&previous), &image);
        let stride = image.width() as usize;
        let changed = |y: usize| {
            let (old, new) = (previous.row(y as u32), image.row(y as u32));
            columns.clone().filter(move |&x| old[x] != new[x]).map(move |x| (x, new[x]))
        };

        let mut is_used = vec![false; exact.len()];
        for y in rows.clone() {
            changed(y).for_each(|(x, pixel)| match place_of(pixel) {
                Some(place) => is_used[place] = true,
                None => self.histogram.add(rgb(pixel), self.entries[y * stride + x].0),
            });
        }
        let used =
            exact.iter().zip(is_used).filter_map(|(&color, is_used)| is_used.then_some(color));
        let palette = self.histogram.take_palette(&used.collect::<Vec<_>>());
        // The table's length sets the width of the codes, so the transparent entry comes next.
        let transparent = palette.colors().len() as u8;

        let mut indices = vec![transparent; columns.len() * rows.len()];
        let entries = self.entries[rows.start * stride..].par_chunks_mut(stride);
        let lines = indices.par_chunks_mut(columns.len()).zip(entries).zip(rows.clone());
        lines.with_min_len(32).for_each_init(
            || Ditherer::new(&palette),
            |ditherer, ((indices, entries), y)| {
                for (x, pixel) in changed(y) {
                    let (nearest, drawn) = ditherer.pick(rgb(pixel), x, y);
                    entries[x] = (nearest, palette.colors()[usize::from(drawn)] != rgb(pixel));
                    indices[x - columns.start] = drawn;
                }
            },
        );

        self.frames += 1;
        gif::Frame {
            left: columns.start as u16,
            top: rows.start as u16,
            width: columns.len() as u16,
            height: rows.len() as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: (self.keeps_alpha || !is_clear).then_some(transparent),
            palette: Some([palette.colors().as_flattened(), &[0; 3]].concat()),
            buffer: indices.into(),
            ..Default::default()
        }
    }
}

fn rgb(Color { r, g, b, .. }: Color) -> Rgb {
    [r, g, b]
}

/// The colours that must be drawn exactly, sorted: all of them if a palette has room, and
/// otherwise those of the largest flat areas.
fn exact_colors(image: &Image) -> Vec<Rgb> {
    let (mut all, mut areas) = (Vec::new(), HashMap::new());
    for run in image.pixels().chunk_by(|a, b| a == b).filter(|run| run[0].a > 0) {
        let color = rgb(run[0]);
        if all.len() <= COLORS
            && let Err(place) = all.binary_search(&color)
        {
            all.insert(place, color);
        }
        if run.len() >= FLAT_RUN {
            *areas.entry(color).or_insert(0) += run.len();
        }
    }
    if all.len() <= COLORS {
        return all;
    }
    // A colour earns an entry by covering an entry's share of the picture.
    let least = image.size().area() / COLORS;
    let mut flat: Vec<_> = areas.into_iter().filter(|&(_, area)| area >= least).collect();
    flat.sort_unstable_by_key(|&(color, area)| (std::cmp::Reverse(area), color));
    let mut flat: Vec<_> = flat.into_iter().take(FLAT_COLORS).map(|(color, _)| color).collect();
    flat.sort_unstable();
    flat
}
