//! Draws a view's sprites, meshes, chunks and texts again, into the maps that a scene reads.
//!
//! `pieces` copies them out of the game's world, `order` sorts them as Bevy did, `batches` joins
//! them into draws, `draw` fills the maps, and `split` moves what is unlit out of the picture and
//! into the emission.

mod batches;
pub(crate) mod draw;
mod geometry;
mod instance;
pub(crate) mod objects;
mod order;
pub(crate) mod pieces;
mod pipelines;
mod split;
