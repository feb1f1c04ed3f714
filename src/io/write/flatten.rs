use crate::Color;

/// A pixel over black.
#[inline]
pub(super) fn flatten(Color { r, g, b, a }: Color) -> [u8; 3] {
    let dim = |channel: u8| ((u32::from(channel) * u32::from(a) + 127) / 255) as u8;
    if a == 255 { [r, g, b] } else { [dim(r), dim(g), dim(b)] }
}
