//! A dissolve's map holds each block's place in the order. It only ever gains entries, so frames
//! at any ticks can share it, and each frame uploads only the blocks that are new.

use super::faults::catch;
use super::job::Job;
use super::memory::{BATCH, Gpu, Lease, Spec, WORKGROUP};
use super::objects::{self, Stages};
use super::prepared::begin_pass;
use super::recorder::Arena;
use super::target::Output;
use super::wgpu::{self, BufferUsages, ShaderStages, TextureFormat, TextureUsages};
use crate::cache::Cache;
use crate::gpu::wgsl::{Shared, shaders, shared};
use crate::size::Size;
use crate::transition::dissolve::Reach;
use crate::{Dissolve, Error, Result};

shared! {
    struct Batch {
        grid: [u32; 2],
        first_place: u32,
        count: u32,
    }
}

pub(super) struct Stamped {
    pub places: Lease,
    /// How many places of the order show.
    pub shown: u32,
}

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

impl Maps {
    /// `None` when the run is over, and every block shows.
    pub fn stamped(
        &mut self,
        job: &mut Job<'_>,
        dissolve: &Dissolve,
        reach: Reach,
    ) -> Result<Option<Stamped>> {
        let grid = dissolve.grid(job.size);
        let Some(count) = dissolve.stamp_count(grid, reach) else { return Ok(None) };
        let (stamps, stamper) = (dissolve.stamps(grid), self.stamper(job)?);
        self.maps.with(&stamps.identity, |kept| {
            let map = match kept {
                Some(map) => map,
                None => kept.insert(Map::new(job.gpu, &stamper, grid)?),
            };
            if map.texture.take_abandoned() {
                map.stamped = 0;
            }
            let shown = stamps.read(count, |order, shown| {
                for blocks in order[map.stamped.min(shown)..shown].chunks(BATCH) {
                    map.stamp(job, stamper.clone(), blocks);
                }
                shown as u32
            });
            Ok(Some(Stamped { places: map.texture.clone(), shown }))
        })
    }

    fn stamper(&mut self, job: &mut Job<'_>) -> Result<Stamper> {
        if let Some(stamper) = &self.stamper {
            return Ok(stamper.clone());
        }
        let stamper =
            catch(&job.gpu.device, || Stamper::new(job.gpu, &job.store.pipelines.uniforms));
        job.gpu.stats.pipelines_created += 1;
        Ok(self.stamper.insert(stamper.map_err(Error::device)?).clone())
    }
}

impl Map {
    fn new(gpu: &mut Gpu, stamper: &Stamper, grid: Size) -> Result<Self> {
        let (texture_usage, buffer_usage) = match stamper {
            Stamper::Compute(..) => (TextureUsages::STORAGE_BINDING, BufferUsages::STORAGE),
            Stamper::Points(_) => (TextureUsages::empty(), BufferUsages::VERTEX),
        };
        let spec = Spec::drawn("veilfx dissolve map", grid, TextureFormat::R32Uint);
        let chunk = (grid.area() as u64 / 2).next_multiple_of(4096);
        Ok(Self {
            texture: gpu.texture(Spec { usage: spec.usage | texture_usage, ..spec })?,
            stamped: 0,
            uploads: Arena::new(LABEL, buffer_usage, chunk),
        })
    }

    fn stamp(&mut self, job: &mut Job<'_>, stamper: Stamper, blocks: &[u32]) {
        let (count, length) = (blocks.len() as u32, size_of_val(blocks) as u64);
        let grid = self.texture.spec.size.pair().into();
        let batch = Batch { grid, first_place: self.stamped as u32 + 1, count };
        let (uniforms, uniform_offset) = job.push_uniforms(bytemuck::bytes_of(&batch));
        let (buffer, offset) =
            self.uploads.push(job.gpu, &mut job.recorder, bytemuck::cast_slice(blocks), length);
        let (buffer, view) = (buffer.clone(), self.texture.view.clone());
        match stamper {
            Stamper::Compute(pipeline, layout) => {
                let resources = [
                    objects::buffer_range(&buffer, offset, length),
                    wgpu::BindingResource::TextureView(&view),
                ];
                let group = objects::bind_group(&job.gpu.device, &layout, resources);
                job.recorder.push(move |encoder| {
                    let descriptor =
                        wgpu::ComputePassDescriptor { label: Some(LABEL), timestamp_writes: None };
                    let mut pass = encoder.begin_compute_pass(&descriptor);
                    pass.set_pipeline(&pipeline);
                    pass.set_bind_group(0, &uniforms, &[uniform_offset]);
                    pass.set_bind_group(1, &group, &[]);
                    pass.dispatch_workgroups(count.div_ceil(WORKGROUP), 1, 1);
                });
            }
            Stamper::Points(pipeline) => job.recorder.push(move |encoder| {
                let mut pass = begin_pass(encoder, LABEL, &view, true);
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &uniforms, &[uniform_offset]);
                pass.set_vertex_buffer(0, buffer.slice(offset..offset + length));
                pass.draw(0..count, 0..1);
            }),
        }
        job.recorder.fills(&self.texture);
        self.stamped += blocks.len();
    }
}

const LABEL: &str = "veilfx stamps";

impl Stamper {
    fn new(gpu: &Gpu, uniforms: &wgpu::BindGroupLayout) -> Self {
        let (device, label) = (&gpu.device, LABEL);
        let mut wgsl = format!("const WORKGROUP = {WORKGROUP}u;\n");
        Batch::DEFINITION.write_struct("Batch", &mut wgsl);
        let module = &objects::module(device, label, &(wgsl + shaders!("transition/stamp")));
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
            let layout = objects::pipeline_layout(device, &[Some(uniforms)]);
            return Self::Points(objects::render_pipeline(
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
        let layout = objects::bind_layout(device, label, ShaderStages::COMPUTE, &[blocks, map]);
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: Some(&objects::pipeline_layout(device, &[Some(uniforms), Some(&layout)])),
            module,
            entry_point: Some("stamp"),
            compilation_options: Default::default(),
            cache: None,
        });
        Self::Compute(pipeline, layout)
    }
}
