//! The demo's artwork, painted pixel by pixel at any size.

mod brush;
mod dungeon;
mod landscape;
mod masonry;
mod mood;
mod shore;
mod sky;

pub use dungeon::Dungeon;
pub use landscape::landscape;
pub use mood::{NIGHT, SUNSET};

/// A larger canvas gets a smaller painting, which effects stretch, so that starting stays quick.
const MOST_PIXELS: f32 = 2560.0 * 1440.0;

fn painted_size((width, height): (u32, u32)) -> (u32, u32) {
    let shrink = (MOST_PIXELS / (width as f32 * height as f32)).sqrt().min(1.0);
    [width, height].map(|side| ((side as f32 * shrink) as u32).max(1)).into()
}
