//! The subcommands, one to a file.

pub mod compare;
pub mod demo;
pub mod dissolve;
pub mod fade;
pub mod info;
pub mod join;
pub mod light;
pub mod scene;
pub mod transition;
pub mod wipe;
