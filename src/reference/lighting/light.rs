use super::falloff;
use crate::Image;
use crate::lighting::glow::Glow;
use crate::reference::blend::over;

pub fn draw(base: Image, glow: &Glow) -> Image {
    let extent = glow.falloff.extent();
    Image::paint(base.size(), |x, y| {
        let (dx, dy) = ((x as i32).abs_diff(glow.position.0), (y as i32).abs_diff(glow.position.1));
        let alpha =
            if dx < extent && dy < extent { falloff::alpha(glow.falloff, dx, dy) } else { 0 };
        over(base.at(x, y), glow.color.with_alpha(alpha))
    })
}
