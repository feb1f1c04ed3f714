use super::stamp;
use crate::reference::blend::over;
use crate::transition::dissolve::Reach;
use crate::{Blend, Color, Dissolve, Image};

pub(super) fn draw(from: &Image, to: &Image, dissolve: &Dissolve, reach: Reach) -> Image {
    let grid = dissolve.grid(from.size());
    let shown = match dissolve.stamp_count(grid, reach) {
        Some(stamps) => stamp::shown(dissolve, grid, stamps),
        None => vec![true; grid.area()],
    };
    Image::paint(from.size(), |x, y| {
        let (from, to) = (from.at(x, y), to.at(x, y));
        let block = (y / dissolve.block_size) * grid.width + x / dissolve.block_size;
        match dissolve.blend {
            _ if !shown[block as usize] => from,
            Blend::Trans if to.with_alpha(255) == Color::MAGENTA => from,
            Blend::Pset | Blend::Trans => to,
            Blend::Alpha => over(from, to),
        }
    })
}
