//! Fades from one colour to another in a window: `cargo run --example fade`.

use veilfx::{Color, Fader, Screen};

fn main() -> veilfx::Result<()> {
    let mut screen = Screen::open(640, 480)?;
    let mut fader = Fader::new(Color::rgb(20, 20, 80), Color::rgb(255, 136, 0))?.interval(2)?;
    while screen.is_open() && fader.update() {
        screen.draw(&fader.frame())?;
        screen.flip()?;
    }
    Ok(())
}
