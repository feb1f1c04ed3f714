//! A wipe's mask at the target's size, drawn once and kept.

use std::ops::RangeInclusive;

use fearless_simd::dispatch;

use super::rows::Workers;
use crate::Mask;
use crate::effect::transition::wipe::{Field, Pattern};
use crate::reference::mask::{self, OCTAVES};
use crate::size::Size;

/// The masks drawn lately, the latest last.
#[derive(Default)]
pub(super) struct Masks(Vec<Drawn>);

/// Enough for split screens, or for wipes that interrupt each other.
const MASKS_KEPT: usize = 4;

struct Drawn {
    field: Field,
    /// Empty for an image that has the target's size already.
    values: Vec<u16>,
    ranges: Vec<RangeInclusive<u16>>,
}

pub(super) struct Values<'a> {
    pub values: &'a [u16],
    /// The least and the greatest value of each row.
    pub ranges: &'a [RangeInclusive<u16>],
}

impl Masks {
    pub fn values<'a>(&'a mut self, workers: Workers, mask: &'a Mask, size: Size) -> Values<'a> {
        let field = mask.field(size);
        let ready = mask.image().filter(|image| image.size == size).map(|image| &image.values[..]);
        let drawn = match self.0.iter().position(|kept| kept.field == field) {
            Some(index) => self.0.remove(index),
            None => {
                let mut values =
                    if self.0.len() == MASKS_KEPT { self.0.remove(0).values } else { Vec::new() };
                match ready {
                    Some(_) => values = Vec::new(),
                    None => draw(workers, &mut values, field, mask),
                }
                let ranges = ranges(workers, ready.unwrap_or(&values), size);
                Drawn { field, values, ranges }
            }
        };
        self.0.push(drawn);
        let Drawn { values, ranges, .. } = &self.0[self.0.len() - 1];
        Values { values: ready.unwrap_or(values), ranges }
    }
}

fn ranges(workers: Workers, values: &[u16], size: Size) -> Vec<RangeInclusive<u16>> {
    let range = |row: &[u16]| {
        dispatch!(workers.level, _simd => {
            let (mut least, mut greatest) = (u16::MAX, 0);
            for &value in row {
                (least, greatest) = (least.min(value), greatest.max(value));
            }
            least..=greatest
        })
    };
    values.chunks(size.width as usize).map(range).collect()
}

/// Tall enough for clouds to use each line of their lattice many times.
const BAND: u32 = 64;

fn draw(workers: Workers, values: &mut Vec<u16>, field: Field, mask: &Mask) {
    let (width, area) = (field.size.width as usize, field.size.area());
    values.resize(area, 0);
    workers.chunks(values, width * BAND as usize, area, |index, band| {
        let rows = (index * BAND..).zip(band.chunks_mut(width));
        // A loop for each pattern, so that the compiler can vectorise it.
        macro_rules! by_pattern {
            ($($pattern:ident),*) => {
                match field.pattern {
                    Pattern::Clouds => clouds(rows, &field),
                    $(Pattern::$pattern => for (y, row) in rows {
                        for (x, value) in row.iter_mut().enumerate() {
                            let mut field = field;
                            field.pattern = Pattern::$pattern;
                            *value = mask::value(&field, mask.image(), x as u32, y);
                        }
                    }),*
                }
            };
        }
        dispatch!(workers.level, _simd => by_pattern!(Stripes, Iris, Diamond, Clock, Checker, Image));
    });
}

/// Clouds are upright, so all the rows in a cell of the lattice share its two lines.
#[inline(always)]
fn clouds<'a>(rows: impl Iterator<Item = (u32, &'a mut [u16])>, field: &Field) {
    let width = field.size.width as usize;
    let mut cells: [_; OCTAVES as usize] =
        std::array::from_fn(|_| (None, vec![0; width], vec![0; width]));
    let mut sums = vec![0; width];
    for (y, row) in rows {
        sums.fill(0);
        for (octave, (kept, tops, bottoms)) in (0..).zip(&mut cells) {
            let (cell, down) = mask::cell(mask::coordinates(field, 0, y)[1], octave);
            if kept.replace(cell) != Some(cell) {
                for (x, (top, bottom)) in tops.iter_mut().zip(bottoms.iter_mut()).enumerate() {
                    let [u, _] = mask::coordinates(field, x as u32, y);
                    *top = mask::lattice_line(u, cell, octave, field.seed);
                    *bottom = mask::lattice_line(u, cell + 1, octave, field.seed);
                }
            }
            for (sum, (&top, &bottom)) in sums.iter_mut().zip(tops.iter().zip(bottoms.iter())) {
                *sum += mask::octave_share(top, bottom, down, octave);
            }
        }
        for (value, &sum) in row.iter_mut().zip(&sums) {
            *value = mask::spread(sum).clamp(0, 65535) as u16;
        }
    }
}
