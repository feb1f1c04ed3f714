//! The pixel art and the two levels of the demo's game. A world unit is one pixel of the art.

mod crypt;
mod figures;
mod flames;
mod furniture;
mod hillside;
pub mod ledges;
mod maps;
mod nature;
mod place;
mod sky;
mod sprite;
mod tiles;

pub use crypt::Crypt;
pub use figures::{Cast, Facing};
pub use hillside::Hillside;
pub use maps::{Maps, View};
pub use place::{Place, Thing};
pub use sky::Hour;
pub use sprite::{Sprite, Texel};
