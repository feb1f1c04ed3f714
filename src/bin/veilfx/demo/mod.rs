//! The demo: a tour of the effects in a window, or in a GIF where there is no display.

#[path = "../../../../art/mod.rs"]
mod art;
mod brushwork;
mod chapter;
mod film;
mod game;
mod hud;
mod keys;
mod lamplight;
mod legend;
mod options;
mod painter;
mod show;
mod text;
mod tour;

use std::time::Instant;

use veilfx::{Error, Screen};

use self::hud::{Caption, Hud};
pub use self::options::Options;
use self::painter::Painter;
use self::show::Show;
use crate::failure::Result;

/// A stall, such as compiling a shader, is not allowed to skip part of an effect.
const LONGEST_STEP: f32 = 0.1;

/// A small canvas starts enlarged, up to about this width.
const WINDOW_WIDTH: u32 = 1000;

pub fn run(options: Options) -> Result {
    let Options { canvas: (width, height), fullscreen, backend, .. } = options;
    let builder = Screen::builder(width, height).scale((WINDOW_WIDTH / width.max(height)).max(1));
    let screen = builder.fullscreen(fullscreen).backend(backend).open();
    match screen {
        Ok(screen) => play(screen, options),
        Err(reason @ Error::NoDisplay { .. }) => film::record(options, &reason),
        Err(error) => Err(error.into()),
    }
}

fn play(mut screen: Screen, Options { pair, canvas, backend, .. }: Options) -> Result {
    screen.flip()?;
    let mut painter = Painter::new(canvas, backend, Some(screen.backend()))?;
    let mut show = Show::new(canvas, pair, painter.draws_shaders())?;
    let mut hud = Hud::new(canvas)?;
    let (mut title, mut last_frame) = (String::new(), Instant::now());
    while screen.is_open() && keys::obey(&mut screen, &mut show, &mut painter, &mut hud)? {
        let now = Instant::now();
        let step = (now - std::mem::replace(&mut last_frame, now)).as_secs_f32().min(LONGEST_STEP);
        keys::obey_held(&screen, &mut show, step)?;
        show.advance(step)?;

        let (picture, drawn_by) = painter.paint(&mut show)?;
        let caption = Caption::of(&show, drawn_by);
        if title != caption.title {
            title.clone_from(&caption.title);
            screen.set_title(&format!("veilfx - {title}"));
        }
        screen.draw(&hud.over(picture, caption))?;
        screen.flip()?;
    }
    Ok(())
}
