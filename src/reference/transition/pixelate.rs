use crate::Image;
use crate::reference::blend::fade;
use crate::transition::pixelate::block_phase;

pub(super) fn draw(from: &Image, to: &Image, block: u32, alpha: u8) -> Image {
    let [phase_x, phase_y] = block_phase(from.size(), block);
    Image::paint(from.size(), |x, y| {
        let x = block_middle(x, phase_x, block, from.width());
        let y = block_middle(y, phase_y, block, from.height());
        fade(from.at(x, y), to.at(x, y), alpha)
    })
}

/// The pixel whose colour fills the block that `pixel` lies in.
fn block_middle(pixel: u32, phase: u32, block: u32, side: u32) -> u32 {
    ((pixel + phase) / block * block + block / 2).saturating_sub(phase).min(side - 1)
}
