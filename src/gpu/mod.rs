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

#[cfg(feature = "offscreen")]
pub(crate) mod context;
mod job;
mod memory;
mod passes;
mod pipelines;
pub(crate) mod prepared;
pub(crate) mod readback;
mod renderer;
mod source;
mod target;

#[cfg(feature = "offscreen")]
pub use context::Context;
pub use prepared::Prepared;
pub use readback::read_texture;
pub use renderer::{Renderer, Stats};
pub use source::TextureSource;
pub use target::{Alpha, Target};

/// Runs `work` and returns what wgpu objects to, which would otherwise end the program.
/// On the web the objection comes later, and goes to the browser's console.
pub(crate) fn catch<T>(device: &wgpu::Device, work: impl FnOnce() -> T) -> Result<T, String> {
    use std::task::{Context, Poll, Waker};
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};

    let scopes = [Internal, OutOfMemory, Validation].map(|filter| device.push_error_scope(filter));
    let mut result = Ok(work());
    for scope in scopes.into_iter().rev() {
        if let Poll::Ready(Some(error)) =
            std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop()))
        {
            result = Err(error.to_string().split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }
    result
}
