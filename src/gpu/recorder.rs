//! Collects one frame's uploads and passes, and puts them on the host's encoder.
//!
//! Nothing goes through the queue, whose writes would pile up while a host submits nothing. An
//! encoder that is dropped takes all of its frame's memory with it.

use std::ops::Range;
use std::sync::Arc;

use super::faults::catch;
use super::memory::{Gpu, Lease, Owner, Promise};
use super::version;
use super::wgpu::{self, BufferUsages};
use crate::{Error, Result};

type Command = Box<dyn FnOnce(&mut wgpu::CommandEncoder)>;

#[derive(Default)]
pub(super) struct Recorder {
    /// For buffers. They go in one upload ahead of all commands, since no space is written twice.
    bytes: Vec<u8>,
    writes: Vec<(wgpu::Buffer, u64, Range<usize>)>,
    commands: Vec<Command>,
    promises: Vec<Promise>,
    owners: Vec<Arc<Owner>>,
}

/// A staging buffer has a limit too.
const STRIP_BYTES: usize = 32 << 20;

impl Recorder {
    pub fn push(&mut self, command: impl FnOnce(&mut wgpu::CommandEncoder) + 'static) {
        self.commands.push(Box::new(command));
    }

    /// Notes that a command reads or writes a texture.
    pub fn uses(&mut self, owner: &Option<Arc<Owner>>) {
        self.owners.extend(owner.clone());
    }

    /// Notes that the commands fill a texture which outlives the frame.
    pub fn fills(&mut self, texture: &Lease) {
        self.promises.push(texture.promise());
        self.uses(&texture.owner);
    }

    /// Writes whole rows of `texture` from `first_row` on, layer after layer.
    pub fn upload(
        &mut self,
        gpu: &Gpu,
        texture: &Lease,
        first_row: u32,
        bytes: &[u8],
    ) -> Result<()> {
        self.fills(texture);
        let texture = texture.view.texture();
        let (width, height) = (texture.width(), texture.height());
        let row = (width * texture.format().block_copy_size(None).unwrap_or(1)) as usize;
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let (mut top, mut rest) = (first_row, bytes);
        while !rest.is_empty() {
            let origin = wgpu::Origin3d { x: 0, y: top % height, z: top / height };
            let rows = rest
                .len()
                .div_ceil(row)
                .min(STRIP_BYTES / stride)
                .min((height - origin.y) as usize);
            let (strip, later) = rest.split_at(rest.len().min(rows * row));
            let run = if row == stride { strip.len() } else { row };
            let buffer =
                self.stage(gpu, rows * stride, (0..).step_by(stride).zip(strip.chunks(run)))?;
            let texture = texture.clone();
            self.push(move |encoder| {
                let layout = wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(stride as u32),
                    rows_per_image: None,
                };
                encoder.copy_buffer_to_texture(
                    wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                    wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
                    wgpu::Extent3d { width, height: rows as u32, depth_or_array_layers: 1 },
                );
            });
            (top, rest) = (top + rows as u32, later);
        }
        Ok(())
    }

    pub fn finish(mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        let bytes = std::mem::take(&mut self.bytes);
        if !bytes.is_empty() {
            let staged = self.stage(gpu, bytes.len(), [(0, &bytes[..])].into_iter())?;
            for (buffer, offset, from) in &self.writes {
                encoder.copy_buffer_to_buffer(
                    &staged,
                    from.start as u64,
                    buffer,
                    *offset,
                    from.len() as u64,
                );
            }
        }
        let Self { commands, promises, owners, .. } = self;
        commands.into_iter().for_each(|command| command(encoder));
        if !promises.is_empty() || !owners.is_empty() {
            encoder.on_submitted_work_done(move || {
                promises.into_iter().for_each(Promise::keep);
                drop(owners);
            });
        }
        Ok(())
    }

    /// A buffer to copy from, with each run of bytes at its offset.
    fn stage<'a>(
        &mut self,
        gpu: &Gpu,
        size: usize,
        runs: impl Iterator<Item = (usize, &'a [u8])>,
    ) -> Result<wgpu::Buffer> {
        let create = |size: usize| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("veilfx upload"),
                size: size as u64,
                usage: BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC,
                mapped_at_creation: true,
            })
        };
        let buffer = catch(&gpu.device, || {
            if version::MAPPING_CAN_PANIC {
                create(4).unmap();
            }
            create(size)
        });
        let buffer = buffer.map_err(Error::device)?;
        let mut view = version::mapped(buffer.get_mapped_range_mut(..)).map_err(Error::device)?;
        for (offset, run) in runs {
            view.slice(offset..offset + run.len()).copy_from_slice(run);
        }
        drop(view);
        buffer.unmap();
        self.owners.extend(gpu.must_destroy.then(|| Arc::new(Owner::Buffer(buffer.clone()))));
        Ok(buffer)
    }
}

/// Buffer space that is written once. A full buffer is dropped, and wgpu frees it after its last use.
pub(super) struct Arena {
    label: &'static str,
    usage: BufferUsages,
    chunk: u64,
    buffer: Option<wgpu::Buffer>,
    used: u64,
}

impl Arena {
    pub fn new(label: &'static str, usage: BufferUsages, chunk: u64) -> Self {
        Self { label, usage: usage | BufferUsages::COPY_DST, chunk, buffer: None, used: 0 }
    }

    /// Writes `bytes` where a binding of `span` bytes fits, and returns the buffer and the offset.
    pub fn push(
        &mut self,
        gpu: &Gpu,
        recorder: &mut Recorder,
        bytes: &[u8],
        span: u64,
    ) -> (&wgpu::Buffer, u64) {
        let limits = &gpu.limits;
        let alignment = limits
            .min_uniform_buffer_offset_alignment
            .max(limits.min_storage_buffer_offset_alignment);
        let length = bytes.len().next_multiple_of(alignment as usize);
        let room = span.max(length as u64);
        if self.buffer.as_ref().is_some_and(|buffer| self.used + room > buffer.size()) {
            (self.buffer, self.used) = (None, 0);
        }
        let buffer = self.buffer.get_or_insert_with(|| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some(self.label),
                size: self.chunk.max(room),
                usage: self.usage,
                mapped_at_creation: false,
            })
        });
        let (offset, start) = (self.used, recorder.bytes.len());
        self.used += length as u64;
        recorder.bytes.extend_from_slice(bytes);
        recorder.bytes.resize(start + length, 0);
        match recorder.writes.last_mut() {
            Some((last, _, from)) if last == buffer => from.end += length,
            _ => recorder.writes.push((buffer.clone(), offset, start..start + length)),
        }
        (buffer, offset)
    }
}
