//! Dissolves from black to a picture in classic mode 13: `cargo run --example dissolve`.

use veilfx::{Color, Dissolver, Image, Order, Screen};

fn main() -> veilfx::Result<()> {
    let mut screen = Screen::mode(13)?.scale(3).title("Dissolve").open()?;
    let dawn =
        Image::from_fn(320, 200, |x, y| match x.abs_diff(160).pow(2) + y.abs_diff(150).pow(2) {
            ..1600 => Color::rgb(255, 240, 190),
            _ => Color::rgb(55 + y as u8, 30 + y as u8 / 2, 110),
        })?;
    let mut dissolver = Dissolver::new(Color::BLACK, dawn)?
        .block_size(4)?
        .blocks_per_tick(25)?
        .order(Order::Shuffle);
    while screen.is_open() && dissolver.update() {
        screen.draw(&dissolver.frame())?;
        screen.flip()?;
    }
    Ok(())
}
