//! A device, and a stopwatch for the frames drawn on it.

use std::time::Duration;

use veilfx::wgpu::util::DeviceExt;
use veilfx::wgpu::{self, BufferUsages, Features, TextureFormat, TextureUsages};
use veilfx::{Frame, Image, Scene, gpu};

use crate::Result;
use crate::work::{Size, timed};

const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

pub struct Rig {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    timestamps: Option<(wgpu::QuerySet, wgpu::Buffer, wgpu::Buffer)>,
}

impl Rig {
    pub fn new() -> Result<Self> {
        let adapter = gpu::Context::new()?.adapter;
        let needed = Features::TIMESTAMP_QUERY | Features::TIMESTAMP_QUERY_INSIDE_ENCODERS;
        let required_features = adapter.features() & needed;
        let descriptor = wgpu::DeviceDescriptor {
            required_features,
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
        let buffer = |usage| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: 16,
                usage,
                mapped_at_creation: false,
            })
        };
        let timestamps = (required_features == needed).then(|| {
            (
                device.create_query_set(&wgpu::QuerySetDescriptor {
                    label: None,
                    ty: wgpu::QueryType::Timestamp,
                    count: 2,
                }),
                buffer(BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
                buffer(BufferUsages::COPY_DST | BufferUsages::MAP_READ),
            )
        });
        Ok(Self { device, queue, timestamps })
    }

    pub fn description(&self) -> String {
        let info = self.device.adapter_info();
        let kind =
            if info.device_type == wgpu::DeviceType::Cpu { ", a software driver" } else { "" };
        let clock = if self.timestamps.is_some() { "timestamp queries" } else { "the wall clock" };
        format!("{} on {} ({}){kind}, timed by {clock}", info.name, info.backend, info.driver_info)
    }

    /// The CPU's time in `record`, plus the device's time on what it recorded.
    pub fn time(
        &self,
        record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<()>,
    ) -> Result<Duration> {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        if let Some((queries, ..)) = &self.timestamps {
            encoder.write_timestamp(queries, 0);
        }
        let (recording, recorded) = timed(|| record(&mut encoder));
        recorded?;
        if let Some((queries, resolved, readable)) = &self.timestamps {
            encoder.write_timestamp(queries, 1);
            encoder.resolve_query_set(queries, 0..2, resolved, 0);
            encoder.copy_buffer_to_buffer(resolved, 0, readable, 0, 16);
            encoder.map_buffer_on_submit(readable, wgpu::MapMode::Read, .., drop);
        }
        let (wall, waited) = timed(|| {
            self.queue.submit([encoder.finish()]);
            self.device.poll(wgpu::PollType::wait_indefinitely())
        });
        waited?;
        let Some((_, _, readable)) = &self.timestamps else { return Ok(recording + wall) };
        let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&readable.get_mapped_range(..)?);
        readable.unmap();
        let nanoseconds =
            end.saturating_sub(start) as f64 * f64::from(self.queue.get_timestamp_period());
        Ok(recording + Duration::from_nanos(nanoseconds as u64))
    }

    /// A host's three calls for each frame that `next` gives.
    pub fn recorder(
        &self,
        size: Size,
        mut next: impl FnMut() -> veilfx::Result<Frame>,
    ) -> impl FnMut(&mut wgpu::CommandEncoder) -> Result<()> {
        let (mut renderer, view) =
            (gpu::Renderer::new(&self.device, &self.queue), self.texture(size, None));
        move |encoder| {
            let prepared =
                renderer.prepare(encoder, &next()?, &gpu::Target::new(FORMAT, size.0, size.1))?;
            prepared.draw(&mut begin(encoder, &view));
            Ok(())
        }
    }

    pub fn runner(
        &self,
        size: Size,
        next: impl FnMut() -> veilfx::Result<Frame>,
    ) -> impl FnMut() -> Result<Duration> {
        let mut record = self.recorder(size, next);
        move || self.time(&mut record)
    }

    /// One of the shaders in `peers.wgsl`, which uses these `bindings`.
    pub fn peer(
        &self,
        entry_point: &str,
        bindings: &[u32],
        images: [&Image; 2],
        scene: &Scene,
    ) -> impl FnMut() -> Result<Duration> {
        let (device, size) = (&self.device, (images[0].width(), images[0].height()));
        let module = &device.create_shader_module(wgpu::include_wgsl!("peers.wgsl"));
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: &[Some(FORMAT.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let lamp = |lamp: &veilfx::Lamp| {
            let color =
                <[u8; 4]>::from(lamp.color).map(|level| (f32::from(level) * lamp.strength) as u8);
            let [x, y, per_area] =
                [lamp.position[0], lamp.position[1], lamp.radius.powi(-2)].map(f32::to_bits);
            [x, y, per_area, u32::from_le_bytes(color)]
        };
        let lamps: Vec<_> = scene.lamps.iter().map(lamp).collect();
        let contents = bytemuck::cast_slice(&lamps);
        let lamps = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage: BufferUsages::UNIFORM,
        });
        let ([first, second], sampler) = (
            images.map(|image| self.texture(size, Some(image))),
            device.create_sampler(&Default::default()),
        );
        let resources = [
            wgpu::BindingResource::TextureView(&first),
            wgpu::BindingResource::TextureView(&second),
            wgpu::BindingResource::Sampler(&sampler),
            lamps.as_entire_binding(),
        ];
        let entries: Vec<_> = bindings
            .iter()
            .map(|&binding| wgpu::BindGroupEntry {
                binding,
                resource: resources[binding as usize].clone(),
            })
            .collect();
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        let view = self.texture(size, None);
        move || {
            self.time(|encoder| {
                let mut pass = begin(encoder, &view);
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &group, &[]);
                pass.draw(0..3, 0..1);
                Ok(())
            })
        }
    }

    fn texture(&self, (width, height): Size, image: Option<&Image>) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        };
        let texture = match image {
            Some(image) => self.device.create_texture_with_data(
                &self.queue,
                &descriptor,
                Default::default(),
                image.as_bytes(),
            ),
            None => self.device.create_texture(&descriptor),
        };
        texture.create_view(&Default::default())
    }
}

fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    let color = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(color)],
        ..Default::default()
    })
}
