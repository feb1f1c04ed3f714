//! The pass that draws a page into the window.

use super::layout::Layout;
use crate::gpu::{Context, prepared::begin_pass};

pub(super) struct Scaler {
    pipeline: wgpu::RenderPipeline,
    layout: wgpu::Buffer,
}

impl Scaler {
    pub fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> Self {
        let module = device.create_shader_module(wgpu::include_wgsl!("../../shaders/present.wgsl"));
        let compilation_options = wgpu::PipelineCompilationOptions {
            constants: &[("SRGB_SURFACE", format.is_srgb().into())],
            ..Default::default()
        };
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("veilfx present"),
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: compilation_options.clone(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options,
                targets: &[Some(format.into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let layout = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("veilfx window layout"),
            size: size_of::<[[u32; 2]; 2]>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        Self { pipeline, layout }
    }

    pub fn bind(&self, device: &wgpu::Device, page: &wgpu::Texture) -> wgpu::BindGroup {
        let view = page.create_view(&Default::default());
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("veilfx page"),
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: self.layout.as_entire_binding() },
                wgpu::BindGroupEntry {
                    binding: 1,
                    resource: wgpu::BindingResource::TextureView(&view),
                },
            ],
        })
    }

    /// The result must be submitted before the next call, which rewrites the layout.
    pub fn draw(
        &self,
        Context { device, queue, .. }: &Context,
        page: &wgpu::BindGroup,
        Layout { origin, size, .. }: Layout,
        target: &wgpu::Texture,
    ) -> wgpu::CommandEncoder {
        queue.write_buffer(&self.layout, 0, bytemuck::bytes_of(&[origin, size]));
        let mut encoder = device.create_command_encoder(&Default::default());
        let view = target.create_view(&Default::default());
        let mut pass = begin_pass(&mut encoder, "veilfx present", &view, false);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, page, &[]);
        pass.draw(0..3, 0..1);
        drop(pass);
        encoder
    }
}
