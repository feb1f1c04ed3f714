//! The artwork of the demo, the examples and the integrations, painted pixel by pixel. It is no part
//! of the library: each program includes this folder by its path.
#![allow(dead_code, unused_imports, reason = "each program shows only some of it")]

mod brush;
mod courtyard;
mod dungeon;
mod easel;
pub mod game;
mod landscape;
mod masonry;
mod mood;
mod relief;
mod room;
mod shape;
mod shore;
mod sky;

pub use courtyard::{Courtyard, Ground};
pub use dungeon::Dungeon;
pub use easel::{Easel, Ink};
pub use landscape::landscape;
pub use mood::{NIGHT, SUNSET};
pub use shape::Shape;
