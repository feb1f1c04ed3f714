//! The pass of `split.wgsl`. A scene leaves alone what is black in its base and drawn in its emission.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};
use veilfx::wgpu::{self, BindingResource, TextureSampleType, TextureViewDimension};

use super::objects;

/// As in the shader.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Settings {
    pub corner: Vec2,
    pub is_encoded: f32,
    pub strength: f32,
    pub faint: f32,
    pub unused: [f32; 3],
}

pub(super) struct Split {
    device: wgpu::Device,
    layout: wgpu::BindGroupLayout,
    pipelines: HashMap<wgpu::TextureFormat, wgpu::RenderPipeline>,
}

impl Split {
    pub fn new(device: &wgpu::Device) -> Self {
        let texture = objects::texture(
            TextureSampleType::Float { filterable: false },
            TextureViewDimension::D2,
        );
        let layout = objects::layout(device, &[objects::UNIFORM, texture, texture, texture]);
        Self { device: device.clone(), layout, pipelines: default() }
    }

    /// `sources` are the picture, the glow and what is unlit.
    pub fn draw(
        &mut self,
        pass: &mut wgpu::RenderPass,
        format: wgpu::TextureFormat,
        settings: Settings,
        sources: [&wgpu::TextureView; 3],
    ) {
        let Self { device, layout, pipelines } = self;
        pass.set_pipeline(pipelines.entry(format).or_insert_with(|| {
            let pipeline = objects::Pipeline {
                module: &objects::module(device, &[include_str!("split.wgsl")]),
                fragment: "split",
                groups: &[Some(layout)],
                buffers: &[],
                primitive: default(),
                samples: 1,
                target: format.into(),
            };
            pipeline.build(device)
        }));
        let settings =
            objects::buffer(device, wgpu::BufferUsages::UNIFORM, bytemuck::bytes_of(&settings));
        let resources = [settings.as_entire_binding()]
            .into_iter()
            .chain(sources.map(BindingResource::TextureView));
        pass.set_bind_group(0, &objects::bind(device, layout, resources), &[]);
        pass.draw(0..3, 0..1);
    }
}
