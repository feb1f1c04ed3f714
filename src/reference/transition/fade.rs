use crate::color::{level_from_linear, linear_from_level};
use crate::reference::blend::{fade, threshold};
use crate::transition::fade::FineFade;
use crate::{Color, Image};

pub(super) fn draw(from: &Image, to: &Image, alpha: u8) -> Image {
    Image::paint(from.size(), |x, y| fade(from.at(x, y), to.at(x, y), alpha))
}

pub(super) fn draw_fine(from: &Image, to: &Image, fine: FineFade) -> Image {
    let progress = f64::from(fine.progress);
    Image::paint(from.size(), |x, y| {
        let (from, to) = (from.at(x, y), to.at(x, y));
        let alpha = f64::from(from.a) * (1.0 - progress) + f64::from(to.a) * progress;
        let share = if alpha > 0.0 { f64::from(to.a) * progress / alpha } else { progress };
        let between = |a: f64, b: f64| a + (b - a) * share;
        let channel = |a: u8, b: u8| {
            let level = match fine.linear {
                true => level_from_linear(between(
                    linear_from_level(a).into(),
                    linear_from_level(b).into(),
                )),
                false => between(a.into(), b.into()),
            };
            (level + f64::from(threshold(x, y, fine.dither))) as u8
        };
        Color::rgba(
            channel(from.r, to.r),
            channel(from.g, to.g),
            channel(from.b, to.b),
            (alpha + 0.5) as u8,
        )
    })
}
