//! A wipe's mask at the target's size, drawn once and kept.

use std::ops::RangeInclusive;

use fearless_simd::dispatch;

use super::pattern;
use crate::Mask;
use crate::cpu::rows::Workers;
use crate::size::Size;
use crate::transition::mask::{Field, Pattern};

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
        dispatch!(workers.level, _simd => match field.pattern {
            Pattern::Stripes => pattern::fill(rows, &field, #[inline(always)] |u, _| u & 0xFFFF),
            Pattern::Iris => pattern::fill(rows, &field, pattern::iris),
            Pattern::Diamond => pattern::fill(rows, &field, #[inline(always)] |u, v| (u.abs() + v.abs()) << 1),
            Pattern::Clock => pattern::fill(rows, &field, pattern::clock),
            Pattern::Checker => pattern::fill(rows, &field, #[inline(always)] |u, v| (u ^ (v & 0x8000)) & 0xFFFF),
            Pattern::Clouds => pattern::clouds(rows, &field),
            Pattern::Image => {
                if let Some(image) = mask.image() {
                    pattern::stretch(rows, &field, image);
                }
            }
        });
    });
}
