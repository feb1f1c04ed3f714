//! The GPU backend, as middleware: it takes the host's device and queue, records its own work on
//! the host's encoder, and draws into the host's render pass. It never submits or blocks.
//!
//! ```
//! use veilfx::{Frame, gpu, wgpu};
//!
//! fn draw_frame(
//!     renderer: &mut gpu::Renderer, // from `gpu::Renderer::new(&device, &queue)`
//!     encoder: &mut wgpu::CommandEncoder,
//!     host_pass: &wgpu::RenderPassDescriptor,
//!     frame: &Frame,
//! ) -> veilfx::Result<()> {
//!     let target = gpu::Target::new(wgpu::TextureFormat::Bgra8UnormSrgb, 1280, 720)
//!         .sample_count(4)
//!         .depth_stencil(wgpu::TextureFormat::Depth32Float);
//!     let prepared = renderer.prepare(encoder, frame, &target)?;
//!
//!     let mut pass = encoder.begin_render_pass(host_pass);
//!     // The host draws its own scene here.
//!     prepared.draw(&mut pass);
//!     Ok(())
//! }
//! ```
//!
//! Everything works within `wgpu::Limits::downlevel_webgl2_defaults()`, and needs no features.
//! On WebGPU, wgpu's objections come too late to be returned, and go to the browser's console.
//!
//! # Drawing over the host's picture
//!
//! With [`Frame::BACKDROP`](crate::Frame::BACKDROP) as a source, a [`Prepared`] draw blends onto
//! what the pass has drawn. A shader cannot read those pixels, so the hardware does it:
//!
//! - It blends the values that the target holds. On sRGB and float targets that is linear light,
//!   whatever [`Space`](crate::Space) the effect names, and on others it is encoded values.
//! - A [`Scene`](crate::Scene) multiplies exactly on sRGB and float targets, and through a plain
//!   gamma curve on others. Unless the target is float, it can at most double a value.
//! - Effects that move the backdrop's pixels are an [error](crate::Error::UnreadableBackdrop).
//! - Nothing is dithered.
//!
//! [`Renderer::render`] and [`Renderer::freeze`] copy the picture first, and have none of these
//! limits.

// `crate::versions` builds these modules again for other versions of wgpu, so they reach wgpu and
// each other through `super`.
mod faults;
mod job;
mod lighting;
mod memory;
mod objects;
mod pipelines;
pub(crate) mod prepared;
pub(crate) mod readback;
mod recorder;
mod renderer;
mod resample;
mod source;
mod step;
mod target;
mod transition;
mod tree;

// These serve every version as they are.
pub(crate) mod compat;
#[cfg(feature = "offscreen")]
pub(crate) mod context;
pub(crate) mod plain;
pub(crate) mod timer;
pub(crate) mod wgsl;

#[cfg(feature = "offscreen")]
pub use context::Context;
#[cfg(feature = "screen")]
pub(crate) use faults::catch;
pub use plain::{Alpha, Stats};
pub use prepared::Prepared;
pub use readback::{read_texture, read_texture_async};
pub use renderer::Renderer;
pub use source::TextureSource;
pub use target::Target;

use self::compat::v30 as version;
use crate::wgpu;
