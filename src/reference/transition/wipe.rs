use super::mask;
use crate::reference::blend::fade;
use crate::transition::wipe::Ramp;
use crate::{Image, Mask};

pub(super) fn draw(from: &Image, to: &Image, mask: &Mask, ramp: Ramp) -> Image {
    let field = mask.field(from.size());
    Image::paint(from.size(), |x, y| {
        let value = mask::value(&field, mask.image(), x, y);
        fade(from.at(x, y), to.at(x, y), alpha(ramp, value))
    })
}

/// A smoothstep over the width of the edge.
fn alpha(ramp: Ramp, value: u16) -> u8 {
    let behind_edge = ramp.edge.saturating_sub(u32::from(value) ^ ramp.flip).min(ramp.width);
    let t = (behind_edge * ramp.gain) >> 20;
    let smooth = (t * t * (3072 - 2 * t)) >> 14;
    ((smooth * 255 + 32768) >> 16) as u8
}
