//! The tour as a GIF, for a machine with no display.

use veilfx::io::Animation;
use veilfx::{Color, Error, Image, cpu};

use super::hud::{Caption, Hud};
use super::options::Options;
use super::painter::Painter;
use super::show::Show;
use crate::failure::{Result, notice, print};

const FILE: &str = "veilfx-tour.gif";

/// These three keep the wait to a few seconds, and the file small enough to pass on.
const MOST_PIXELS: f32 = 480.0 * 270.0;
const FPS: f32 = 20.0;
const PACE: f32 = 2.5;

pub fn record(Options { pair, canvas, backend, .. }: Options, reason: &Error) -> Result {
    notice(format_args!("{reason}; rendering the tour to a file instead"));
    let shrink = (MOST_PIXELS / (canvas.0 as f32 * canvas.1 as f32)).sqrt().min(1.0);
    let [width, height] =
        [canvas.0, canvas.1].map(|side| (side as f32 * shrink).round().max(1.0) as u32);

    let mut painter = Painter::new((width, height), backend, None)?;
    let mut show = Show::new((width, height), pair, painter.draws_shaders())?;
    let mut hud = Hud::new((width, height))?;
    let seconds = show.tour_seconds() / PACE;
    let mut gif = Animation::new(seconds).fps(FPS.into()).create(FILE, width, height)?;
    let (mut renderer, mut image) =
        (cpu::Renderer::new(), Image::new(width, height, Color::BLACK)?);
    for _ in gif.moments() {
        let (picture, _) = painter.paint(&mut show)?;
        renderer
            .render(&hud.over(picture, Caption::brief(&show)).over(Color::BLACK), &mut image)?;
        gif.write(&image)?;
        show.advance(PACE / FPS)?;
    }
    gif.finish()?;
    print(format_args!("{FILE}\n"))
}
