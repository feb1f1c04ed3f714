//! Covers the screen, swaps the level while nothing shows, and reveals the new one:
//! `cargo run --example level_change`. Space changes level again.

use std::time::Instant;

use veilfx::screen::Key;
use veilfx::{Color, Curve, Easing, Event, Frame, Hold, Image, Mask, Screen, Timeline, Wipe};

fn main() -> veilfx::Result<()> {
    let mut screen = Screen::builder(640, 360).title("Level change").open()?;
    let (mut number, mut level) = (0, load_level(0)?);
    let (mut change, mut last_frame) = (iris()?, Instant::now());
    while screen.is_open() && !screen.keys_pressed().contains(&Key::Escape) {
        if change.is_done() && screen.keys_pressed().contains(&Key::Space) {
            change = iris()?;
        }
        let step = std::mem::replace(&mut last_frame, Instant::now()).elapsed();
        if change.advance(step.as_secs_f32())? == Some(Event::Covered) {
            number += 1;
            level = load_level(number)?;
        }
        screen.draw(&Frame::from(&level))?;
        screen.draw(&change.frame())?;
        screen.flip()?;
    }
    Ok(())
}

/// An iris that closes on whatever is drawn, and opens again.
fn iris() -> veilfx::Result<Timeline> {
    let opening = Wipe::new(Mask::iris([0.5, 0.5])?).softness(0.03)?;
    Timeline::new(opening.clone().invert(true), Frame::BACKDROP, Frame::BACKDROP, 0.7)?
        .easing(Easing::ease_in_out(Curve::Quad))
        .through(Color::BLACK, Hold::Seconds(0.2))?
        .reveal(opening)
}

/// Hills under a sky.
fn load_level(number: usize) -> veilfx::Result<Image> {
    let [sky, hills] = [
        [Color::rgb(130, 200, 255), Color::rgb(60, 150, 70)],
        [Color::rgb(255, 170, 110), Color::rgb(150, 70, 50)],
        [Color::rgb(30, 36, 90), Color::rgb(215, 225, 245)],
    ][number % 3];
    let ground = |x: u32| 240.0 + 40.0 * (x as f32 / 70.0 + 2.0 * number as f32).sin();
    Image::from_fn(640, 360, |x, y| if (y as f32) < ground(x) { sky } else { hills })
}
