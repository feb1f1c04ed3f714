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
    uploads: Uploads,
}

/// Where a batch of blocks waits to be stamped.
enum Uploads {
    Buffer(Arena),
    /// Points read a texture, since wgpu 31 holds each new vertex buffer until the next submit.
    Texture(Lease),
}

/// The most that such a texture holds.
const STRIP: Size = Size { width: 1024, height: 128 };

#[derive(Clone)]
struct Stamper {
    pipeline: Pipeline,
    /// Group 1.
    inputs: wgpu::BindGroupLayout,
}

#[derive(Clone)]
enum Pipeline {
    Compute(wgpu::ComputePipeline),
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
                None => kept.insert(Map::new(job.gpu, grid)?),
            };
            if map.texture.take_abandoned() {
                map.stamped = 0;
            }
            let shown = stamps.read(count, |order, shown| {
                let mut batches = order[map.stamped.min(shown)..shown].chunks(map.batch());
                batches
                    .try_for_each(|blocks| map.stamp(job, &stamper, blocks))
                    .map(|()| shown as u32)
            })?;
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
    fn new(gpu: &mut Gpu, grid: Size) -> Result<Self> {
        let mut spec = Spec::drawn("veilfx dissolve map", grid, TextureFormat::R32Uint);
        let uploads = if gpu.has_compute() {
            spec.usage |= TextureUsages::STORAGE_BINDING;
            let chunk = (grid.area() as u64 / 2).next_multiple_of(4096);
            Uploads::Buffer(Arena::new(LABEL, BufferUsages::STORAGE, chunk))
        } else {
            let height = (grid.area() as u32).div_ceil(STRIP.width).min(STRIP.height);
            let strip = Spec::uploaded(LABEL, Size { height, ..STRIP }, TextureFormat::R32Uint);
            Uploads::Texture(gpu.texture(strip)?)
        };
        Ok(Self { texture: gpu.texture(spec)?, stamped: 0, uploads })
    }

    /// The most blocks that one pass stamps.
    fn batch(&self) -> usize {
        match &self.uploads {
            Uploads::Buffer(_) => BATCH,
            Uploads::Texture(strip) => strip.spec.size.area(),
        }
    }

    fn stamp(&mut self, job: &mut Job<'_>, stamper: &Stamper, blocks: &[u32]) -> Result<()> {
        let (count, bytes) = (blocks.len() as u32, bytemuck::cast_slice(blocks));
        let grid = self.texture.spec.size.pair().into();
        let batch = Batch { grid, first_place: self.stamped as u32 + 1, count };
        let (uniforms, uniform_offset) = job.push_uniforms(bytemuck::bytes_of(&batch));
        let (pipeline, view) = (stamper.pipeline.clone(), self.texture.view.clone());
        let resources = match &mut self.uploads {
            Uploads::Buffer(arena) => {
                let length = size_of_val(blocks) as u64;
                let (buffer, offset) = arena.push(job.gpu, &mut job.recorder, bytes, length);
                let map = wgpu::BindingResource::TextureView(&view);
                vec![objects::buffer_range(buffer, offset, length), map]
            }
            Uploads::Texture(strip) => {
                job.recorder.upload(job.gpu, strip, 0, bytes)?;
                vec![wgpu::BindingResource::TextureView(&strip.view)]
            }
        };
        let inputs = objects::bind_group(&job.gpu.device, &stamper.inputs, resources);
        job.recorder.push(move |encoder| match pipeline {
            Pipeline::Compute(pipeline) => {
                let descriptor =
                    wgpu::ComputePassDescriptor { label: Some(LABEL), timestamp_writes: None };
                let mut pass = encoder.begin_compute_pass(&descriptor);
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &uniforms, &[uniform_offset]);
                pass.set_bind_group(1, &inputs, &[]);
                pass.dispatch_workgroups(count.div_ceil(WORKGROUP), 1, 1);
            }
            Pipeline::Points(pipeline) => {
                let mut pass = begin_pass(encoder, LABEL, &view, true);
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &uniforms, &[uniform_offset]);
                pass.set_bind_group(1, &inputs, &[]);
                pass.draw(0..count, 0..1);
            }
        });
        job.recorder.fills(&self.texture);
        self.stamped += blocks.len();
        Ok(())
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
            let strip = objects::texture_binding(
                wgpu::TextureSampleType::Uint,
                wgpu::TextureViewDimension::D2,
            );
            let inputs = objects::bind_layout(device, label, ShaderStages::VERTEX, &[strip]);
            let layout = objects::pipeline_layout(device, &[Some(uniforms), Some(&inputs)]);
            let stages = Stages {
                label,
                vertex: module,
                fragment: module,
                entry_point: "fragment",
                draws_points: true,
            };
            let output = Output::plain(TextureFormat::R32Uint);
            let pipeline = objects::render_pipeline(device, &layout, stages, output);
            return Self { pipeline: Pipeline::Points(pipeline), inputs };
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
        let inputs = objects::bind_layout(device, label, ShaderStages::COMPUTE, &[blocks, map]);
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: Some(&objects::pipeline_layout(device, &[Some(uniforms), Some(&inputs)])),
            module,
            entry_point: Some("stamp"),
            compilation_options: Default::default(),
            cache: None,
        });
        Self { pipeline: Pipeline::Compute(pipeline), inputs }
    }
}
