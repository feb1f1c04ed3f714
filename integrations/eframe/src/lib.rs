//! The veilfx playground, for a desktop and for a browser. To draw veilfx in an egui app of your
//! own, `callback.rs` is all that you need.

#![forbid(unsafe_code)]

mod app;
#[path = "../../../art/mod.rs"]
mod art;
mod callback;
mod check;
mod code;
mod controls;
mod effects;
mod pages;
mod pictures;
mod platform;
mod playback;
mod recipe;
mod route;
mod stage;
mod studio;
mod theme;

pub use app::App;
pub use check::expected_picture;
pub use platform::{Outcome, Platform, Task};
pub use route::Route;
