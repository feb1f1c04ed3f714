mod dissolve;
mod fade;
pub(crate) mod mask;
mod pixelate;
mod shift;
mod stamp;
mod wipe;

use super::blend;
use crate::transition::mix::Mix;
use crate::{Error, Image, Result};

pub(super) fn draw(from: &Image, to: &Image, mix: &Mix) -> Result<Image> {
    let each =
        |rule: fn(_, _) -> _| Image::paint(from.size(), |x, y| rule(from.at(x, y), to.at(x, y)));
    Ok(match mix {
        Mix::Fade { alpha } => fade::draw(from, to, *alpha),
        Mix::Halfway => each(blend::halfway),
        Mix::FineFade(fine) => fade::draw_fine(from, to, *fine),
        Mix::Over => each(blend::over),
        Mix::Dissolve(style, reach) => dissolve::draw(from, to, style, *reach),
        Mix::Wipe(mask, ramp) => wipe::draw(from, to, mask, *ramp),
        Mix::Shift(moment) => shift::draw(from, to, *moment),
        Mix::Pixelate { block, alpha } => pixelate::draw(from, to, *block, *alpha),
        Mix::Shader(..) => return Err(Error::SHADER_NEEDS_GPU),
    })
}
