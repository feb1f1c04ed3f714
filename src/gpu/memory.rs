//! Textures that are used again without ever being overwritten too early.
//!
//! A host may prepare many frames, on several encoders, before it draws any of them. So a texture
//! is written only while nothing else holds a lease on it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::faults::{catch, is_webgpu};
use super::version;
use super::wgpu::{self, TextureFormat, TextureUsages};
use crate::gpu::plain::Stats;
use crate::size::Size;
use crate::{Error, Result};

/// The host's device, and a count of what has been done with it.
pub(super) struct Gpu {
    pub device: wgpu::Device,
    pub limits: wgpu::Limits,
    pub stats: Stats,
    /// WebGPU frees nothing that is merely dropped until the next garbage collection.
    pub must_destroy: bool,
}

/// A dissolve's stamps are the only compute pass.
pub(super) const WORKGROUP: u32 = 64;
/// Items per compute pass: within the smallest limits on a dispatch and on a storage binding.
pub(super) const BATCH: usize = 1 << 20;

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
    /// All work that uses the texture holds this until it has run.
    pub owner: Option<Arc<Owner>>,
}

pub(super) type Lease = Arc<Texture>;

/// Destroys a texture or a buffer when it is dropped.
#[derive(Debug)]
pub(super) enum Owner {
    Texture(wgpu::Texture),
    Buffer(wgpu::Buffer),
}

impl Drop for Owner {
    fn drop(&mut self) {
        match self {
            Self::Texture(texture) => texture.destroy(),
            Self::Buffer(buffer) => buffer.destroy(),
        }
    }
}

impl Gpu {
    pub fn new(device: &wgpu::Device) -> Self {
        let (limits, must_destroy) = (device.limits(), is_webgpu(device));
        Self { device: device.clone(), limits, stats: Stats::default(), must_destroy }
    }

    pub fn has_compute(&self) -> bool {
        let limits = &self.limits;
        limits.max_compute_workgroup_size_x.min(limits.max_compute_invocations_per_workgroup)
            >= WORKGROUP
            && limits.max_compute_workgroups_per_dimension >= BATCH as u32 / WORKGROUP
            && limits.max_storage_buffer_binding_size >= 4 * BATCH as u64
            && limits.max_storage_buffers_per_shader_stage > 0
            && limits.max_storage_textures_per_shader_stage > 0
    }

    pub fn describe(&self, spec: Spec) -> Result<wgpu::TextureDescriptor<'static>> {
        let Size { width, height } = spec.size.at_most(self.limits.max_texture_dimension_2d)?;
        Ok(version::texture_descriptor! {
            label: Some(spec.label),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: spec.layers },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: spec.format,
            usage: spec.usage,
            view_formats: &[],
        })
    }

    pub fn texture(&mut self, spec: Spec) -> Result<Lease> {
        let descriptor = self.describe(spec)?;
        let view = catch(&self.device, || {
            self.device.create_texture(&descriptor).create_view(&Default::default())
        });
        let view = view.map_err(Error::device)?;
        self.stats.textures_created += 1;
        let owner = self.must_destroy.then(|| Arc::new(Owner::Texture(view.texture().clone())));
        Ok(Arc::new(Texture { spec, view, abandoned: Arc::default(), owner }))
    }
}

/// A promise to fill a texture. If it is dropped and not kept, the next user fills it again.
pub(super) struct Promise(Option<Arc<AtomicBool>>);

impl Promise {
    pub fn keep(mut self) {
        self.0 = None;
    }
}

impl Drop for Promise {
    fn drop(&mut self) {
        self.0.iter().for_each(|abandoned| abandoned.store(true, Ordering::Relaxed));
    }
}

impl Texture {
    pub fn promise(&self) -> Promise {
        Promise(Some(self.abandoned.clone()))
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
