//! Getting pixels back from the GPU. This submits and blocks, so it is for tests and export.

use std::sync::mpsc::{Receiver, channel};

use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::catch;
use super::source::check;
use crate::size::Size;
use crate::{Canvas, Error, Image, Result};

/// Reads a texture's bytes into an image, after all work submitted so far. It blocks until the
/// GPU is done, which a browser cannot.
///
/// # Errors
/// The texture lacks `COPY_SRC`, its format is not 8-bit RGBA or BGRA, or the device is lost.
pub fn read_texture(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<Image> {
    let mut image = Image::blank(check(texture, TextureUsages::COPY_SRC)?);
    let encoder = device.create_command_encoder(&Default::default());
    Readback::start(device, queue, encoder, texture, Vec::new())?
        .finish(device, &mut (&mut image).into())?;
    Ok(image)
}

/// A copy that is on its way.
pub(crate) struct Readback {
    /// Strips of rows, since a large texture can pass the limit on one buffer.
    strips: Vec<wgpu::Buffer>,
    size: Size,
    is_bgra: bool,
    submission: wgpu::SubmissionIndex,
    mapped: Receiver<Result<(), wgpu::BufferAsyncError>>,
}

const STRIP_BYTES: u32 = 64 << 20;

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
            queue.submit([encoder.finish()])
        });
        Ok(Self { strips, size, is_bgra, submission: submission.map_err(Error::device)?, mapped })
    }

    /// Waits for the copy, and returns its buffers.
    pub fn finish(
        self,
        device: &wgpu::Device,
        canvas: &mut Canvas<'_>,
    ) -> Result<Vec<wgpu::Buffer>> {
        // A lost device fails the mapping at once, and has no submission to wait for.
        let mut results: Vec<_> = self.mapped.try_iter().collect();
        if results.is_empty() {
            let wait =
                wgpu::PollType::Wait { submission_index: Some(self.submission), timeout: None };
            device.poll(wait).map_err(Error::device)?;
        }
        results.extend(self.mapped.iter());
        results
            .into_iter()
            .try_for_each(|result| result.map_err(|_| Error::device("the device was lost")))?;
        let mut rows = 0..self.size.height;
        for strip in &self.strips {
            let bytes = strip.get_mapped_range(..).map_err(Error::device)?;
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
        Ok(self.strips)
    }
}
