use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};

use super::blend::fade;
use super::lanes::{widen, zip};
use super::rows::{Rows, Workers};
use crate::effect::transition::wipe::{Field, Pattern, Ramp};
use crate::reference::mask;
use crate::size::Size;
use crate::{Canvas, Mask};

/// The masks drawn lately, the latest last.
#[derive(Default)]
pub(super) struct Masks(Vec<(Field, Vec<u16>)>);

/// Enough for split screens, or for wipes that interrupt each other.
const MASKS_KEPT: usize = 4;

impl Masks {
    pub fn values<'a>(&'a mut self, workers: Workers, mask: &'a Mask, size: Size) -> &'a [u16] {
        if let Some(image) = mask.image().filter(|image| image.size == size) {
            return &image.values;
        }
        let field = mask.field(size);
        let values = match self.0.iter().position(|(kept, _)| *kept == field) {
            Some(index) => self.0.remove(index).1,
            None => {
                let mut values =
                    if self.0.len() == MASKS_KEPT { self.0.remove(0).1 } else { Vec::new() };
                values.resize(size.area(), 0);
                workers.chunks(&mut values, size.width as usize, size.area(), |y, row| {
                    fill(workers, row, y, field, mask)
                });
                values
            }
        };
        self.0.push((field, values));
        &self.0[self.0.len() - 1].1
    }
}

fn fill(workers: Workers, row: &mut [u16], y: u32, field: Field, mask: &Mask) {
    // A loop for each pattern, so that the compiler can vectorise it.
    macro_rules! by_pattern {
        ($($pattern:ident),*) => {
            match field.pattern {
                $(Pattern::$pattern => for (x, value) in row.iter_mut().enumerate() {
                    let mut field = field;
                    field.pattern = Pattern::$pattern;
                    *value = mask::value(&field, mask.image(), x as u32, y);
                }),*
            }
        };
    }
    dispatch!(workers.level, _simd => by_pattern!(Stripes, Iris, Diamond, Clock, Checker, Clouds, Image));
}

pub(super) fn draw(
    workers: Workers,
    canvas: &mut Canvas<'_>,
    [from, to]: &[Rows; 2],
    mask: &[u16],
    ramp: Ramp,
) {
    workers.rows(canvas, |y, out| {
        let mask = &mask[y as usize * out.len()..];
        dispatch!(workers.level, simd => {
            let edge = u32x16::splat(simd, ramp.edge);
            zip(simd, out, from.row(y), to.row(y), #[inline(always)] |x, from, to| {
                let behind_edge = edge - (widen(simd, &mask[x..]) ^ ramp.flip).min(edge);
                if behind_edge.simd_eq(0).all_true() {
                    return from;
                } else if behind_edge.simd_ge(ramp.width).all_true() {
                    return to;
                }
                let t = (behind_edge.min(ramp.width) * ramp.gain) >> 20;
                let smooth = (t * t * (3072 - (t << 1))) >> 14;
                fade(from, to, ((smooth << 8) - smooth + 32768) >> 16)
            });
        });
    });
}
