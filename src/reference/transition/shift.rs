use crate::Image;
use crate::transition::shift::Shift;

pub(super) fn draw(from: &Image, to: &Image, shift: Shift) -> Image {
    let [from_offset, to_offset] = shift.offsets(from.size());
    Image::paint(from.size(), |x, y| {
        let moved = |image: &Image, [dx, dy]: [i32; 2]| {
            image.pixel(x.checked_add_signed(dx)?, y.checked_add_signed(dy)?)
        };
        moved(to, to_offset).or(moved(from, from_offset)).unwrap_or_default()
    })
}
