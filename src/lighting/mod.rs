//! The classic light, and lit scenes.

// What users describe, and a frame holds.
pub(crate) mod camera;
mod fields;
pub(crate) mod glow;
pub(crate) mod indirect;
pub(crate) mod lamp;
pub(crate) mod layers;
pub(crate) mod occluder;
mod shape;
pub(crate) mod sight;
pub(crate) mod stage;
pub(crate) mod sun;
pub(crate) mod tiles;

// The same on a grid of 1/16 pixel, for every backend.
pub(crate) mod edges;
pub(crate) mod grid;
pub(crate) mod placed;
mod places;
pub(crate) mod probes;
pub(crate) mod view;
mod weld;
pub(crate) mod world;

// Sorted by where it matters, for the fast backends.
pub(crate) mod bins;
pub(crate) mod borders;
pub(crate) mod faces;
pub(crate) mod fan;
pub(crate) mod plan;
pub(crate) mod solids;
mod strips;

// What makes frames, and answers a game's questions.
pub(crate) mod light;
mod meter;
pub(crate) mod scene;
