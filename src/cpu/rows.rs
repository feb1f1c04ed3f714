//! Handing out a canvas's rows to threads.

use std::ops::Range;

use fearless_simd::Level;
use rayon::prelude::*;

use crate::{Canvas, Color, Image};

/// A source at the target's size.
pub(super) enum Rows {
    /// A colour needs only one row.
    Flat(Vec<Color>),
    Shared(Image),
    /// Drawn for this frame alone, so its buffer can be used again.
    Drawn(Image),
}

impl Rows {
    #[inline]
    pub fn row(&self, y: u32) -> &[Color] {
        match self {
            Self::Flat(row) => row,
            Self::Shared(image) | Self::Drawn(image) => image.row(y),
        }
    }

    #[cfg(target_arch = "x86_64")]
    pub fn is_opaque(&self) -> bool {
        match self {
            Self::Flat(row) => row[0].a == 255,
            Self::Shared(image) | Self::Drawn(image) => image.is_opaque(),
        }
    }
}

/// Below this many pixels, waking a thread costs more than it saves.
const WORTH_THREADS: usize = 1 << 17;
const BAND: u32 = 16;

#[derive(Clone, Copy)]
pub(super) struct Workers {
    pub level: Level,
    pub parallel: bool,
}

impl Workers {
    /// Calls `work` with each row and its y.
    pub fn rows(self, canvas: &mut Canvas<'_>, work: impl Fn(u32, &mut [Color]) + Sync) {
        self.rows_in(canvas, 0..canvas.size.height, canvas.size.width, work);
    }

    /// The same for some of the rows, in each of which about `touched` pixels are worked on.
    pub fn rows_in(
        self,
        canvas: &mut Canvas<'_>,
        rows: Range<u32>,
        touched: u32,
        work: impl Fn(u32, &mut [Color]) + Sync,
    ) {
        let cost = rows.len() * touched as usize;
        self.bands(canvas, rows, BAND, cost, |top, band| {
            for y in 0..band.size.height {
                work(top + y, band.row(y));
            }
        });
    }

    /// Calls `work` with each band of `height` rows, and the y of its top.
    pub fn bands(
        self,
        canvas: &mut Canvas<'_>,
        rows: Range<u32>,
        height: u32,
        cost: usize,
        work: impl Fn(u32, &mut Canvas<'_>) + Sync,
    ) {
        let (size, stride) = (canvas.size, canvas.stride);
        let end = canvas.bytes.len().min(rows.end as usize * stride);
        let bytes = &mut canvas.bytes[rows.start as usize * stride..end];
        self.chunks(bytes, stride * height as usize, cost, |index, bytes| {
            let (top, mut size) = (rows.start + index * height, size);
            size.height = height.min(rows.end - top);
            work(top, &mut Canvas { bytes, size, stride });
        });
    }

    /// Calls `work` with each chunk and its index. `cost` is the whole job's, in simple pixels.
    pub fn chunks<T: Send>(
        self,
        items: &mut [T],
        length: usize,
        cost: usize,
        work: impl Fn(u32, &mut [T]) + Sync,
    ) {
        let work = |(index, chunk): (usize, &mut [T])| work(index as u32, chunk);
        if self.parallel && cost >= WORTH_THREADS {
            items.par_chunks_mut(length).enumerate().for_each(work);
        } else {
            items.chunks_mut(length).enumerate().for_each(work);
        }
    }

    pub fn level_name(self) -> &'static str {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let known = [
            (self.level.as_avx512().is_some(), "AVX-512"),
            (self.level.as_avx2().is_some(), "AVX2"),
            (self.level.as_sse4_2().is_some(), "SSE4.2"),
            (self.level.as_sse2().is_some(), "SSE2"),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let known = [(
            !self.level.is_fallback(),
            if cfg!(target_arch = "aarch64") { "NEON" } else { "SIMD128" },
        )];
        known.into_iter().find(|&(present, _)| present).map_or("none", |(_, name)| name)
    }
}
