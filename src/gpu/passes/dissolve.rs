//! A dissolve's map holds each block's place in the order. It only ever gains entries, so frames
//! at any ticks can share it, and each frame uploads only the blocks that are new.

use wgpu::{BufferUsages, ShaderStages, TextureFormat, TextureUsages};

use super::Step;
use crate::cache::Cache;
use crate::effect::transition::dissolve::Reach;
use crate::gpu::catch;
use crate::gpu::job::Job;
use crate::gpu::memory::{Arena, Gpu, Lease, Spec};
use crate::gpu::pipelines::{self, Flags, Output, Program, Stages};
use crate::gpu::prepared::begin_pass;
use crate::gpu::source::Input;
use crate::{Blend, Dissolve, Error, Result};

const WORKGROUP: u32 = 64;
/// Blocks per pass: within the smallest limits on a dispatch and on a storage binding.
const BATCH: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Maps {
    maps: Cache<Option<Map>>,
    stamper: Option<Stamper>,
}

struct Map {
    texture: Lease,
    stamped: usize,
    uploads: Arena,
}

#[derive(Clone)]
enum Stamper {
    Compute(wgpu::ComputePipeline, wgpu::BindGroupLayout),
    Points(wgpu::RenderPipeline),
}

impl Gpu {
    pub(in crate::gpu) fn has_compute(&self) -> bool {
        let limits = &self.limits;
        limits.max_compute_workgroup_size_x.min(limits.max_compute_invocations_per_workgroup)
            >= WORKGROUP
            && limits.max_compute_workgroups_per_dimension >= BATCH as u32 / WORKGROUP
            && limits.max_storage_buffer_binding_size >= 4 * BATCH as u64
            && limits.max_storage_buffers_per_shader_stage > 0
            && limits.max_storage_textures_per_shader_stage > 0
    }
}

/// Every block at once.
pub(super) fn whole(sources: [Input; 2], blend: Blend) -> Step {
    let stays_opaque = blend == Blend::Alpha && sources[0].flags.has(Flags::OPAQUE);
    let options = Flags::of([blend == Blend::Trans, blend == Blend::Alpha, true]);
    let step = Step::new(Program::Dissolve, options, sources, &());
    Step { opaque: step.opaque || stays_opaque, ..step }
}

impl Job<'_> {
    pub(super) fn dissolve(
        &mut self,
        sources: [Input; 2],
        dissolve: &Dissolve,
        blend: Blend,
        reach: Reach,
    ) -> Result<Step> {
        let grid = dissolve.grid(self.size);
        let Some(count) = dissolve.stamp_count(grid, reach) else {
            return Ok(whole(sources, blend));
        };
        let (stamps, stamper) = (dissolve.stamps(grid), self.stamper()?);
        let mut map = match self.renderer.caches.dissolves.maps.with(&stamps.identity, Option::take)
        {
            Some(map) => map,
            None => {
                let (texture_usage, buffer_usage) = match stamper {
                    Stamper::Compute(..) => (TextureUsages::STORAGE_BINDING, BufferUsages::STORAGE),
                    Stamper::Points(_) => (TextureUsages::empty(), BufferUsages::VERTEX),
                };
                let spec = Spec::drawn("veilfx dissolve map", grid, TextureFormat::R32Uint);
                let texture = self
                    .renderer
                    .gpu
                    .texture(Spec { usage: spec.usage | texture_usage, ..spec })?;
                Map {
                    texture,
                    stamped: 0,
                    uploads: Arena::new(
                        "veilfx stamps",
                        buffer_usage,
                        (grid.area() as u64 / 2).next_multiple_of(4096),
                    ),
                }
            }
        };
        if map.texture.take_abandoned() {
            map.stamped = 0;
        }
        let shown = stamps.read(count, |order, shown| {
            for blocks in order[map.stamped.min(shown)..shown].chunks(BATCH) {
                self.stamp(&stamper, &mut map, blocks);
            }
            shown as u32
        });
        let texture = map.texture.clone();
        self.renderer.caches.dissolves.maps.with(&stamps.identity, |kept| *kept = Some(map));
        let options = Flags::of([
            blend == Blend::Trans,
            blend == Blend::Alpha,
            false,
            dissolve.block_size == 1,
        ]);
        let effect = [shown, (1.0 / dissolve.block_size as f32).to_bits()];
        Ok(Step { map: Some(texture), ..Step::new(Program::Dissolve, options, sources, &effect) })
    }

    fn stamp(&mut self, stamper: &Stamper, map: &mut Map, blocks: &[u32]) {
        let (grid, count, length) =
            (map.texture.spec.size, blocks.len() as u32, size_of_val(blocks) as u64);
        let batch = [grid.width, grid.height, map.stamped as u32 + 1, count];
        let (uniforms, uniform_offset) = self.renderer.push_uniforms(bytemuck::bytes_of(&batch));
        let gpu = &self.renderer.gpu;
        let (buffer, offset) = map.uploads.push(gpu, bytemuck::cast_slice(blocks), length);
        match stamper {
            Stamper::Compute(pipeline, layout) => {
                let resources = [
                    pipelines::buffer_range(buffer, offset, length),
                    wgpu::BindingResource::TextureView(&map.texture.view),
                ];
                let descriptor = wgpu::ComputePassDescriptor {
                    label: Some("veilfx stamps"),
                    timestamp_writes: None,
                };
                let mut pass = self.encoder.begin_compute_pass(&descriptor);
                pass.set_pipeline(pipeline);
                pass.set_bind_group(0, &uniforms, &[uniform_offset]);
                pass.set_bind_group(1, &pipelines::bind_group(&gpu.device, layout, resources), &[]);
                pass.dispatch_workgroups(count.div_ceil(WORKGROUP), 1, 1);
            }
            Stamper::Points(pipeline) => {
                let mut pass = begin_pass(self.encoder, "veilfx stamps", &map.texture.view, true);
                pass.set_pipeline(pipeline);
                pass.set_bind_group(0, &uniforms, &[uniform_offset]);
                pass.set_vertex_buffer(0, buffer.slice(offset..offset + length));
                pass.draw(0..count, 0..1);
            }
        }
        map.texture.filled_by(self.encoder);
        map.stamped += blocks.len();
    }

    fn stamper(&mut self) -> Result<Stamper> {
        let renderer = &mut *self.renderer;
        if let Some(stamper) = &renderer.caches.dissolves.stamper {
            return Ok(stamper.clone());
        }
        let stamper = catch(&renderer.gpu.device, || {
            Stamper::new(&renderer.gpu, &renderer.pipelines.uniforms)
        });
        renderer.gpu.stats.pipelines_created += 1;
        Ok(renderer.caches.dissolves.stamper.insert(stamper.map_err(Error::device)?).clone())
    }
}

impl Stamper {
    fn new(gpu: &Gpu, uniforms: &wgpu::BindGroupLayout) -> Self {
        let (device, label) = (&gpu.device, "veilfx stamps");
        let module = &pipelines::module(device, label, include_str!("../../../shaders/stamp.wgsl"));
        if !gpu.has_compute() {
            let blocks = wgpu::VertexBufferLayout {
                array_stride: 4,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &wgpu::vertex_attr_array![0 => Uint32],
            };
            let stages = Stages {
                label,
                vertex: module,
                fragment: module,
                entry_point: "fragment",
                points: Some(blocks),
            };
            let layout = pipelines::pipeline_layout(device, &[Some(uniforms)]);
            return Self::Points(pipelines::render_pipeline(
                device,
                &layout,
                stages,
                Output::plain(TextureFormat::R32Uint),
            ));
        }
        let blocks = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Storage { read_only: true },
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let map = wgpu::BindingType::StorageTexture {
            access: wgpu::StorageTextureAccess::WriteOnly,
            format: TextureFormat::R32Uint,
            view_dimension: wgpu::TextureViewDimension::D2,
        };
        let layout = pipelines::bind_layout(device, label, ShaderStages::COMPUTE, &[blocks, map]);
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: Some(&pipelines::pipeline_layout(device, &[Some(uniforms), Some(&layout)])),
            module,
            entry_point: Some("stamp"),
            compilation_options: Default::default(),
            cache: None,
        });
        Self::Compute(pipeline, layout)
    }
}
