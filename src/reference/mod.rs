//! The reference backend: slow, plain and scalar. It defines what the other backends must draw.
//!
//! Each file here is the twin of the shader of the same name.

pub(crate) mod blend;
mod dissolve;
mod fade;
pub(crate) mod falloff;
mod light;
pub(crate) mod mask;
pub(crate) mod pixelate;
pub(crate) mod scene;
mod shadow;
mod shift;
pub(crate) mod source;
mod stamp;
mod wipe;

use crate::effect::frame::{Mix, Node, Op};
use crate::{Canvas, Error, Frame, Image, Result};

/// Draws `frame` into `target`, which is a `&mut Image` or a [`Canvas`].
///
/// # Errors
/// The frame holds a texture or a [`Shader`](crate::Shader). The target is then untouched.
pub fn render<'a>(frame: &Frame, target: impl Into<Canvas<'a>>) -> Result<()> {
    frame.check_for_cpu()?;
    let mut canvas = target.into();
    let backdrop = Image::paint(canvas.size, |x, y| canvas.row(y)[x as usize]);
    let picture = draw(frame, &backdrop)?;
    for y in 0..picture.height() {
        canvas.row(y).copy_from_slice(picture.row(y));
    }
    Ok(())
}

fn draw(frame: &Frame, backdrop: &Image) -> Result<Image> {
    let size = backdrop.size();
    let pass = match &frame.0 {
        Node::Color(color) => return Ok(Image::paint(size, |_, _| *color)),
        Node::Image(image) => return Ok(source::stretch(image, size)),
        Node::Pass(pass) => pass,
        _ => return Ok(backdrop.clone()),
    };
    Ok(match &pass.op {
        Op::Mix { from, to, mix, .. } => {
            let (from, to) = (&draw(from, backdrop)?, &draw(to, backdrop)?);
            match mix {
                Mix::Fade { alpha } => fade::draw(from, to, *alpha),
                Mix::Halfway => {
                    Image::paint(size, |x, y| blend::halfway(from.at(x, y), to.at(x, y)))
                }
                Mix::FineFade(fine) => fade::draw_fine(from, to, *fine),
                Mix::Over => Image::paint(size, |x, y| blend::over(from.at(x, y), to.at(x, y))),
                Mix::Dissolve(style, reach) => dissolve::draw(from, to, style, *reach),
                Mix::Wipe(mask, ramp) => wipe::draw(from, to, mask, *ramp),
                Mix::Shift(moment) => shift::draw(from, to, *moment),
                Mix::Pixelate { block, alpha } => pixelate::draw(from, to, *block, *alpha),
                Mix::Shader(..) => return Err(Error::SHADER_NEEDS_GPU),
            }
        }
        Op::Lights { base, glows } => glows.iter().fold(draw(base, backdrop)?, light::draw),
        Op::Scene { base, scene } => {
            let normals = scene.normal_map.as_ref().map(|map| draw(map, backdrop)).transpose()?;
            scene::draw(&draw(base, backdrop)?, normals.as_ref(), scene)
        }
    })
}
