//! Covers the screen, swaps the level while nothing shows, and reveals the new one:
//! `cargo run --example level_change`. Space changes level again.

#[path = "../art/mod.rs"]
mod art;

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

fn load_level(number: usize) -> veilfx::Result<Image> {
    art::landscape([&art::SUNSET, &art::NIGHT][number % 2], (640, 360))
}
