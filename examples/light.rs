//! A glow on the mouse: `cargo run --example light`. Space toggles it, and the wheel sizes it.

use veilfx::screen::Key;
use veilfx::{Color, Light, Screen};

fn main() -> veilfx::Result<()> {
    let mut screen = Screen::builder(640, 480).title("Light").open()?;
    let mut light = Light::new(255.0, 1.5, Color::rgb(255, 220, 150))?.at(320, 240);
    while screen.is_open() && !screen.keys_pressed().contains(&Key::Escape) {
        if let Some((x, y)) = screen.mouse() {
            light.set_position(x, y);
        }
        if screen.keys_pressed().contains(&Key::Space) {
            light.toggle();
        }
        light.set_intensity(light.intensity() + 20.0 * screen.wheel())?;
        screen.draw(&light.frame(Color::rgb(12, 14, 40)))?;
        screen.flip()?;
    }
    Ok(())
}
