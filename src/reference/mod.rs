//! The reference backend: slow, plain and scalar. It defines what the other backends must draw.
//!
//! Each file here is the twin of the shader of the same name. No other backend uses its code.

pub(crate) mod blend;
pub(crate) mod lighting;
mod resample;
mod source;
pub(crate) mod transition;

use self::lighting::{light, scene};
use crate::frame::{Node, Op};
use crate::{Canvas, Frame, Image, Result};

/// Draws `frame` into `target`, which is a `&mut Image` or a [`Canvas`].
///
/// # Errors
/// The frame holds a texture or a [`Shader`](crate::Shader). The target is then untouched.
pub fn render<'a>(frame: &Frame, target: impl Into<Canvas<'a>>) -> Result<()> {
    frame.check_for_cpu()?;
    let mut canvas = target.into();
    frame.check_load(canvas.size)?;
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
            transition::draw(&draw(from, backdrop)?, &draw(to, backdrop)?, mix)?
        }
        Op::Resample { source: Frame(Node::Image(image)), window } => {
            resample::draw(image, *window, size)
        }
        Op::Resample { source, window } => resample::draw(&draw(source, backdrop)?, *window, size),
        Op::Lights { base, glows } => glows.iter().fold(draw(base, backdrop)?, light::draw),
        Op::Scene { base, maps, stage } => {
            let maps = maps.try_map(|map, is_data| match &map.0 {
                Node::Image(image) if is_data => Ok(image.clone()),
                _ => draw(map, backdrop),
            })?;
            scene::draw(&draw(base, backdrop)?, &maps, stage)
        }
    })
}
