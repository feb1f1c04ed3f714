//! Screen transitions and 2D lighting on wgpu, with the same bytes on every backend.
//!
//! An **effect** is plain data. It gives a [`Frame`], which describes one picture, and a
//! **backend** draws that.
//!
//! ```
//! use veilfx::{Color, Image, Mask, Timeline, Wipe};
//!
//! let iris = Wipe::new(Mask::iris([0.5, 0.5])?).softness(0.1)?;
//! let mut timeline = Timeline::new(iris, Color::BLACK, Color::BLUE, 1.0)?;
//! timeline.advance(0.5)?;
//!
//! let mut picture = Image::new(160, 90, Color::BLACK)?;
//! veilfx::reference::render(&timeline.frame(), &mut picture)?;
//! assert_eq!(picture.pixel(80, 45), Some(Color::BLUE));
//! # Ok::<(), veilfx::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | play a transition over some seconds, or change a level | [`Timeline`], with any [`Transition`] |
//! | step a classic effect tick by tick | [`Fader`], [`Dissolver`] |
//! | paint a glow over a picture | [`Light`] |
//! | light a dark scene, with shadows | [`Scene`], [`Lamp`], [`Sun`], [`Occluder`], [`Tiles`] |
//! | add light from glowing surfaces, the sky and lit walls | [`Indirect`] |
//! | check a picture in a test | [`reference`](mod@reference), [`Comparison`] |
//!
//! | to draw | use | cargo feature |
//! |---|---|---|
//! | in your engine's render pass, on wgpu 30 | [`gpu`] | |
//! | the same on wgpu 29 or 31 | `gpu29`, `gpu31` | `wgpu29`, `wgpu31` |
//! | into a buffer, on the CPU | [`cpu`] | `cpu` |
//! | to an image, on the best backend | [`Offscreen`] | `offscreen` |
//! | in a window of its own | [`Screen`] | `screen` |
//! | from and to files | [`io`] | `io` |
//!
//! The feature `catalogue` adds the gl-transitions collection to [`Shader`], and `cli` builds the
//! program. All but `wgpu29`, `wgpu31` and `reflect20`, which is for Bevy, are on by default; an
//! engine turns them off.
//!
//! Three crates show in the API, and stay at their major versions: wgpu 30, rand_core 0.10 and
//! bytemuck 1.
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod cache;
mod canvas;
mod color;
mod compare;
mod error;
mod frame;
mod image;
mod lighting;
mod names;
#[cfg(feature = "offscreen")]
mod offscreen;
mod resample;
mod size;
mod transition;
#[cfg(any(feature = "wgpu29", feature = "wgpu31"))]
mod versions;

#[doc(hidden)]
pub mod cases;
#[cfg(feature = "cpu")]
pub mod cpu;
pub mod gpu;
#[cfg(feature = "io")]
pub mod io;
pub mod reference;
pub mod rnd;
#[cfg(feature = "screen")]
pub mod screen;

pub use canvas::Canvas;
pub use color::{Color, Space};
pub use compare::Comparison;
pub use error::{Error, Result};
pub use frame::Frame;
pub use image::Image;
pub use lighting::camera::Camera;
pub use lighting::indirect::Indirect;
pub use lighting::lamp::{Cone, Falloff, Lamp};
pub use lighting::layers::Layers;
pub use lighting::light::Light;
pub use lighting::occluder::Occluder;
pub use lighting::scene::Scene;
pub use lighting::sight::Sight;
pub use lighting::stage::Combine;
pub use lighting::sun::Sun;
pub use lighting::tiles::Tiles;
#[cfg(feature = "offscreen")]
pub use offscreen::{Backend, Offscreen};
pub use resample::Filter;
#[cfg(feature = "screen")]
pub use screen::Screen;
pub use size::MAX_SIDE;
pub use transition::dissolve::{Blend, Dissolve};
pub use transition::dissolver::Dissolver;
pub use transition::easing::{Curve, Easing};
pub use transition::fade::Fade;
pub use transition::fader::Fader;
pub use transition::look::Transition;
pub use transition::mask::Mask;
pub use transition::pixelate::Pixelate;
pub use transition::shader::value::Value;
pub use transition::shader::{Param, Shader};
pub use transition::shift::{Direction, Push, Slide};
pub use transition::stamp::Order;
pub use transition::timeline::{Event, Hold, Timeline};
pub use transition::wipe::Wipe;
pub use wgpu;
#[cfg(feature = "wgpu29")]
pub use {versions::gpu29, wgpu29};
#[cfg(feature = "wgpu31")]
pub use {versions::gpu31, wgpu31};

/// Compiles and runs the manual's snippets.
#[cfg(all(doctest, feature = "cli"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/effects.md")]
    struct Effects;
    #[doc = include_str!("../docs/embedding.md")]
    struct Embedding;
    #[doc = include_str!("../docs/lighting.md")]
    struct Lighting;
    #[doc = include_str!("../docs/lighting-recipes.md")]
    struct LightingRecipes;
    #[doc = include_str!("../docs/screen.md")]
    struct Screen;
    #[doc = include_str!("../docs/transitions.md")]
    struct Transitions;
}
