//! Buffers and textures that are used again without ever being overwritten too early.
//!
//! A host may prepare many frames, on several encoders, before it submits any of them. So buffer
//! space is never written twice, and a texture is only while nothing holds a lease on it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::catch;
use super::renderer::Stats;
use crate::size::Size;
use crate::{Error, Result};

/// The host's device and queue, and a count of what has been done with them.
pub(super) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
    pub stats: Stats,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Spec {
    pub label: &'static str,
    pub size: Size,
    pub layers: u32,
    pub format: TextureFormat,
    pub usage: TextureUsages,
}

impl Spec {
    pub fn uploaded(label: &'static str, size: Size, format: TextureFormat) -> Self {
        Self {
            label,
            size,
            layers: 1,
            format,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        }
    }

    pub fn drawn(label: &'static str, size: Size, format: TextureFormat) -> Self {
        Self {
            label,
            size,
            layers: 1,
            format,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::RENDER_ATTACHMENT,
        }
    }
}

pub(super) struct Texture {
    pub spec: Spec,
    pub view: wgpu::TextureView,
    /// The work that fills it was dropped without being submitted.
    abandoned: Arc<AtomicBool>,
}

pub(super) type Lease = Arc<Texture>;

impl Gpu {
    pub fn texture(&mut self, spec: Spec) -> Result<Lease> {
        let Size { width, height } = spec.size.at_most(self.limits.max_texture_dimension_2d)?;
        let descriptor = wgpu::TextureDescriptor {
            label: Some(spec.label),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: spec.layers },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: spec.format,
            usage: spec.usage,
            view_formats: &[],
        };
        let view = catch(&self.device, || {
            self.device.create_texture(&descriptor).create_view(&Default::default())
        });
        self.stats.textures_created += 1;
        Ok(Arc::new(Texture {
            spec,
            view: view.map_err(Error::device)?,
            abandoned: Arc::default(),
        }))
    }

    /// Writes whole rows from the start of `texture`, layer after layer.
    pub fn upload(&self, texture: &wgpu::Texture, bytes: &[u8]) {
        let (size, format) = (texture.size(), texture.format());
        let row = size.width * format.block_copy_size(None).unwrap_or(1);
        // In strips, since a staging buffer has a limit too.
        let rows_per_strip = ((32 << 20) / row).min(size.height);
        for (layer, bytes) in (0..).zip(bytes.chunks(row as usize * size.height as usize)) {
            for (strip, bytes) in (0..).zip(bytes.chunks((row * rows_per_strip) as usize)) {
                let mut place = texture.as_image_copy();
                place.origin = wgpu::Origin3d { x: 0, y: strip * rows_per_strip, z: layer };
                let layout = wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(row),
                    rows_per_image: None,
                };
                let extent = wgpu::Extent3d {
                    width: size.width,
                    height: bytes.len() as u32 / row,
                    depth_or_array_layers: 1,
                };
                self.queue.write_texture(place, bytes, layout, extent);
            }
        }
    }
}

impl Texture {
    /// Notes that `encoder` fills this. If it is dropped instead, the next user fills it again.
    pub fn filled_by(&self, encoder: &wgpu::CommandEncoder) {
        struct Pending(Option<Arc<AtomicBool>>);
        impl Drop for Pending {
            fn drop(&mut self) {
                self.0.iter().for_each(|abandoned| abandoned.store(true, Ordering::Relaxed));
            }
        }
        let mut pending = Pending(Some(self.abandoned.clone()));
        encoder.on_submitted_work_done(move || drop(pending.0.take()));
    }

    /// Whether it must be filled again. Asking is a promise to do so.
    pub fn take_abandoned(&self) -> bool {
        self.abandoned.swap(false, Ordering::Relaxed)
    }
}

/// Textures that remember, by a key, what they hold.
pub(super) struct Pool<K> {
    slots: Vec<Slot<K>>,
    requests: u64,
}

struct Slot<K> {
    texture: Lease,
    key: Option<K>,
    last_request: u64,
}

impl<K> Default for Pool<K> {
    fn default() -> Self {
        Self { slots: Vec::new(), requests: 0 }
    }
}

/// The idle textures that a pool keeps when it grows, as it does at each step of a resize.
const IDLE_KEPT: usize = 8;
/// How many requests any idle texture outlasts.
const PATIENCE: u64 = 1024;

impl<K: PartialEq> Pool<K> {
    /// One owner's texture for `key`, and whether it must be filled. The owner's textures of any
    /// other size go.
    pub fn version(&mut self, gpu: &mut Gpu, spec: Spec, key: K) -> Result<(Lease, bool)> {
        self.slots.retain(|slot| slot.texture.spec == spec);
        self.find(gpu, spec, Some(key), 0)
    }

    /// A shared texture for `key`, and whether it must be filled. The last four keys are spared,
    /// so that effects which take turns do not refill each other's textures.
    pub fn keyed(&mut self, gpu: &mut Gpu, spec: Spec, key: K) -> Result<(Lease, bool)> {
        self.find(gpu, spec, Some(key), 4)
    }

    /// A texture whose contents do not matter.
    pub fn any(&mut self, gpu: &mut Gpu, spec: Spec) -> Result<Lease> {
        Ok(self.find(gpu, spec, None, 0)?.0)
    }

    fn find(
        &mut self,
        gpu: &mut Gpu,
        spec: Spec,
        key: Option<K>,
        spared: u64,
    ) -> Result<(Lease, bool)> {
        self.requests += 1;
        self.slots.retain(|slot| !slot.is_idle() || slot.last_request + PATIENCE > self.requests);
        let fitting =
            || self.slots.iter().enumerate().filter(|(_, slot)| slot.texture.spec == spec);
        let filled = fitting().find(|(_, slot)| key.is_some() && slot.key == key);
        let idle = || {
            fitting()
                .filter(|(_, slot)| slot.is_idle() && slot.last_request + spared < self.requests)
                .min_by_key(|(_, slot)| slot.last_request)
        };
        let is_filled = filled.is_some();
        let index = match filled.or_else(idle) {
            Some((index, _)) => index,
            None => {
                self.slots.sort_by_key(|slot| std::cmp::Reverse(slot.last_request));
                let mut idle = 0;
                self.slots.retain(|slot| {
                    idle += usize::from(slot.is_idle());
                    !slot.is_idle() || idle <= IDLE_KEPT
                });
                self.slots.push(Slot { texture: gpu.texture(spec)?, key: None, last_request: 0 });
                self.slots.len() - 1
            }
        };
        let slot = &mut self.slots[index];
        (slot.key, slot.last_request) = (key, self.requests);
        Ok((slot.texture.clone(), slot.texture.take_abandoned() || !is_filled))
    }
}

impl<K> Slot<K> {
    fn is_idle(&self) -> bool {
        Arc::strong_count(&self.texture) == 1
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
    pub fn push(&mut self, gpu: &Gpu, bytes: &[u8], span: u64) -> (&wgpu::Buffer, u64) {
        if self.buffer.as_ref().is_some_and(|buffer| self.used + span > buffer.size()) {
            (self.buffer, self.used) = (None, 0);
        }
        let buffer = self.buffer.get_or_insert_with(|| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some(self.label),
                size: self.chunk.max(span),
                usage: self.usage,
                mapped_at_creation: false,
            })
        });
        let alignment = gpu
            .limits
            .min_uniform_buffer_offset_alignment
            .max(gpu.limits.min_storage_buffer_offset_alignment);
        let offset = self.used;
        self.used += (bytes.len() as u64).next_multiple_of(alignment.into());
        gpu.queue.write_buffer(buffer, offset, bytes);
        (buffer, offset)
    }
}
