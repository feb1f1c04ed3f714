//! Getting pixels back from the GPU. This submits and waits, so it is for tests and export.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::task::Poll;

use super::faults::catch;
use super::source::check;
use super::version;
use super::wgpu::{self, BufferUsages, TextureFormat, TextureUsages};
use crate::gpu::timer::wake_soon;
use crate::size::Size;
use crate::{Canvas, Error, Image, Result};

/// Reads a texture's bytes into an image, after all work submitted so far. It blocks until the
/// GPU is done.
///
/// # Errors
/// The texture lacks `COPY_SRC`, its format is not 8-bit RGBA or BGRA, or the device is lost.
/// In a browser it is [`Error::WouldBlock`]: use [`read_texture_async`].
pub fn read_texture(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<Image> {
    Error::may_block("read_texture")?;
    let (mut image, mut readback) = start_reading(device, queue, texture)?;
    readback.wait(device)?;
    readback.finish(&mut (&mut image).into()).map(|_| image)
}

/// [`read_texture`] for a browser, where it lets the page run meanwhile. Elsewhere it blocks
/// likewise, so that it needs no particular runtime.
///
/// # Errors
/// The texture lacks `COPY_SRC`, its format is not 8-bit RGBA or BGRA, or the device is lost.
pub async fn read_texture_async(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<Image> {
    let (mut image, mut readback) = start_reading(device, queue, texture)?;
    readback.arrival(device).await?;
    readback.finish(&mut (&mut image).into()).map(|_| image)
}

fn start_reading(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<(Image, Readback)> {
    let image = Image::blank(check(texture, TextureUsages::COPY_SRC)?);
    let encoder = device.create_command_encoder(&Default::default());
    Ok((image, Readback::start(device, queue, encoder, texture, Vec::new())?))
}

/// A copy that is on its way.
pub(crate) struct Readback {
    /// Strips of rows, since a large texture can pass the limit on one buffer.
    strips: Vec<wgpu::Buffer>,
    size: Size,
    is_bgra: bool,
    submission: Option<wgpu::SubmissionIndex>,
    mapped: Receiver<Result<(), wgpu::BufferAsyncError>>,
    awaited: usize,
}

const STRIP_BYTES: u32 = 64 << 20;

fn lost() -> Error {
    Error::device("the device was lost")
}

fn stride(size: Size) -> u32 {
    (size.width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

impl Readback {
    /// Adds the copy to `encoder` and submits it. `strips` are an earlier readback's, to use again.
    pub fn start(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        mut encoder: wgpu::CommandEncoder,
        texture: &wgpu::Texture,
        mut strips: Vec<wgpu::Buffer>,
    ) -> Result<Self> {
        let is_bgra = match texture.format().remove_srgb_suffix() {
            TextureFormat::Rgba8Unorm => false,
            TextureFormat::Bgra8Unorm => true,
            format => {
                return Err(Error::texture(format_args!(
                    "{format:?} cannot be read as 8-bit RGBA"
                )));
            }
        };
        let size = Size::new(texture.width(), texture.height())?;
        let (stride, (sender, mapped)) = (stride(size), channel());
        let rows = (STRIP_BYTES / stride).min(size.height);
        let descriptor = wgpu::BufferDescriptor {
            label: Some("veilfx readback"),
            size: u64::from(stride * rows),
            usage: BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            mapped_at_creation: false,
        };
        let submission = catch(device, || {
            strips.retain(|strip| strip.size() == descriptor.size);
            strips.resize_with(size.height.div_ceil(rows) as usize, || {
                device.create_buffer(&descriptor)
            });
            for (top, buffer) in (0..).step_by(rows as usize).zip(&strips) {
                let mut place = texture.as_image_copy();
                place.origin.y = top;
                let layout = wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(stride),
                    rows_per_image: None,
                };
                let extent = wgpu::Extent3d {
                    width: size.width,
                    height: rows.min(size.height - top),
                    depth_or_array_layers: 1,
                };
                encoder.copy_texture_to_buffer(
                    place,
                    wgpu::TexelCopyBufferInfo { buffer, layout },
                    extent,
                );
                let sender = sender.clone();
                encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., move |result| {
                    sender.send(result).unwrap_or(())
                });
            }
            version::submission(queue.submit([encoder.finish()]))
        });
        let (awaited, submission) = (strips.len(), submission.map_err(Error::device)?);
        Ok(Self { strips, size, is_bgra, submission, mapped, awaited })
    }

    /// Whether every strip has been mapped.
    fn has_arrived(&mut self) -> Result<bool> {
        while self.awaited > 0 {
            match self.mapped.try_recv() {
                Ok(Ok(())) => self.awaited -= 1,
                Err(TryRecvError::Empty) => return Ok(false),
                _ => return Err(lost()),
            }
        }
        Ok(true)
    }

    pub fn wait(&mut self, device: &wgpu::Device) -> Result<()> {
        // A lost device fails the mapping at once, and has no submission to wait for.
        if !self.has_arrived()? {
            let submission_index = self.submission.clone();
            device
                .poll(wgpu::PollType::Wait { submission_index, timeout: None })
                .map_err(Error::device)?;
        }
        // Another thread's poll may be the one that reports.
        let mut rest = self.mapped.iter().take(std::mem::take(&mut self.awaited));
        rest.try_for_each(|result| result.map_err(|_| lost()))
    }

    pub async fn arrival(&mut self, device: &wgpu::Device) -> Result<()> {
        if Error::may_block("").is_ok() {
            return self.wait(device);
        }
        std::future::poll_fn(|context| {
            device.poll(wgpu::PollType::Poll).map_err(Error::device)?;
            if self.has_arrived()? {
                return Poll::Ready(Ok(()));
            }
            wake_soon(context.waker().clone());
            Poll::Pending
        })
        .await
    }

    /// Copies out what has arrived, and returns the buffers that can serve again.
    pub fn finish(mut self, canvas: &mut Canvas<'_>) -> Result<Vec<wgpu::Buffer>> {
        let mut rows = 0..self.size.height;
        for strip in &self.strips {
            let bytes = version::mapped(strip.get_mapped_range(..)).map_err(Error::device)?;
            for (bytes, y) in bytes.chunks(stride(self.size) as usize).zip(&mut rows) {
                let row = canvas.row(y);
                row.copy_from_slice(bytemuck::cast_slice(&bytes[..size_of_val(row)]));
                if self.is_bgra {
                    row.iter_mut().for_each(|pixel| std::mem::swap(&mut pixel.r, &mut pixel.b));
                }
            }
            drop(bytes);
            strip.unmap();
        }
        // WebGL2 warns of a buffer that is read twice, and WebGPU frees none that is only dropped.
        if cfg!(target_family = "wasm") {
            self.strips.drain(..).for_each(|strip| strip.destroy());
        }
        Ok(self.strips)
    }
}
