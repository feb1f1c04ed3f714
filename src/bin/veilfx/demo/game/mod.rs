//! A small game: slip past a sentry to the key of a crypt, and gather moonflowers on the hill above.

mod garden;
mod hero;
mod play;
#[cfg(test)]
mod tests;

pub use play::Game;
