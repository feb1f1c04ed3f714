//! Dissolves from black to a picture in classic mode 13: `cargo run --example dissolve`.

#[path = "../art/mod.rs"]
mod art;

use veilfx::{Color, Dissolver, Order, Screen};

fn main() -> veilfx::Result<()> {
    let mut screen = Screen::mode(13)?.scale(3).title("Dissolve").open()?;
    let mut dissolver = Dissolver::new(Color::BLACK, art::landscape(&art::SUNSET, (320, 200))?)?
        .block_size(4)?
        .blocks_per_tick(25)?
        .order(Order::Shuffle);
    while screen.is_open() && dissolver.update() {
        screen.draw(&dissolver.frame())?;
        screen.flip()?;
    }
    Ok(())
}
