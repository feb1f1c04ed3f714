use std::ops::Range;

use crate::Image;

/// The part of a frame that needs storing.
pub(super) struct Changes {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Changes {
    /// The smallest box round every pixel that differs. If none does it is one pixel, since no
    /// format has empty frames.
    pub fn between(before: Option<&Image>, after: &Image) -> Self {
        let (width, height) = (after.width() as usize, after.height() as usize);
        let Some(before) = before else { return Self { columns: 0..width, rows: 0..height } };
        let (mut left, mut right, mut top, mut bottom) = (width, 0, height, 0);
        for y in 0..height {
            let (old, new) = (before.row(y as u32), after.row(y as u32));
            let differs = |&x: &usize| old[x] != new[x];
            if bytemuck::cast_slice::<_, u8>(old) != bytemuck::cast_slice::<_, u8>(new) {
                left = (0..left).find(differs).unwrap_or(left);
                right = (right..width).rfind(differs).map_or(right, |x| x + 1);
                (top, bottom) = (top.min(y), y + 1);
            }
        }
        match bottom {
            0 => Self { columns: 0..1, rows: 0..1 },
            _ => Self { columns: left..right, rows: top..bottom },
        }
    }

    /// The box's part of each of its rows.
    pub fn rows_of<'a>(&self, image: &'a Image) -> impl Iterator<Item = &'a [crate::Color]> {
        self.rows.clone().map(|y| &image.row(y as u32)[self.columns.clone()])
    }
}
