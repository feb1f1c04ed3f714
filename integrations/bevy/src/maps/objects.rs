//! Short ways to make and to check wgpu's objects.

use bevy::prelude::*;
use bevy::render::texture::GpuImage;
use veilfx::wgpu::util::DeviceExt;
use veilfx::wgpu::{self, BindingType, TextureSampleType, TextureViewDimension};

const LABEL: Option<&str> = Some("veilfx maps");

pub(super) const UNIFORM: BindingType = BindingType::Buffer {
    ty: wgpu::BufferBindingType::Uniform,
    has_dynamic_offset: false,
    min_binding_size: None,
};

pub(super) fn texture(
    sample_type: TextureSampleType,
    view_dimension: TextureViewDimension,
) -> BindingType {
    BindingType::Texture { sample_type, view_dimension, multisampled: false }
}

pub(super) fn layout(device: &wgpu::Device, types: &[BindingType]) -> wgpu::BindGroupLayout {
    let entries = (0..).zip(types).map(|(binding, &ty)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
        ty,
        count: None,
    });
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: LABEL,
        entries: &Vec::from_iter(entries),
    })
}

pub(super) fn bind<'a>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries =
        (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource });
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: LABEL,
        layout,
        entries: &Vec::from_iter(entries),
    })
}

pub(super) fn buffer(
    device: &wgpu::Device,
    usage: wgpu::BufferUsages,
    contents: &[u8],
) -> wgpu::Buffer {
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: LABEL, contents, usage })
}

pub(super) fn module(device: &wgpu::Device, parts: &[&str]) -> wgpu::ShaderModule {
    let source = wgpu::ShaderSource::Wgsl(parts.concat().into());
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: LABEL, source })
}

/// A pipeline that draws to two maps.
pub(super) struct Pipeline<'a> {
    pub module: &'a wgpu::ShaderModule,
    pub fragment: &'a str,
    pub groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    pub buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub primitive: wgpu::PrimitiveState,
    pub samples: u32,
    /// WebGL2 cannot blend one attachment in another way than the next.
    pub target: wgpu::ColorTargetState,
}

impl Pipeline<'_> {
    pub fn build(self, device: &wgpu::Device) -> wgpu::RenderPipeline {
        let Self { module, fragment, groups, buffers, primitive, samples, target } = self;
        let layout = wgpu::PipelineLayoutDescriptor {
            label: LABEL,
            bind_group_layouts: groups,
            immediate_size: 0,
        };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: LABEL,
            layout: Some(&device.create_pipeline_layout(&layout)),
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: default(),
                buffers,
            },
            primitive,
            depth_stencil: None,
            multisample: wgpu::MultisampleState { count: samples, ..default() },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: default(),
                targets: &[Some(target.clone()), Some(target)],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

/// Why a shader could not sample `image`, if it could not.
pub(super) fn check_image(
    image: &GpuImage,
    wanted: TextureViewDimension,
    features: wgpu::Features,
) -> Result<(), &'static str> {
    let texture = &image.texture_descriptor;
    let whole = match (texture.dimension, texture.size.depth_or_array_layers) {
        (wgpu::TextureDimension::D2, 1) => TextureViewDimension::D2,
        (wgpu::TextureDimension::D2, _) => TextureViewDimension::D2Array,
        _ => TextureViewDimension::D3,
    };
    let dimension =
        image.texture_view_descriptor.as_ref().and_then(|view| view.dimension).unwrap_or(whole);
    let is_filterable = texture.format.sample_type(None, Some(features))
        == Some(TextureSampleType::Float { filterable: true });
    let is_bindable =
        texture.usage.contains(wgpu::TextureUsages::TEXTURE_BINDING) && texture.sample_count == 1;
    match wanted {
        _ if !is_filterable || !is_bindable => Err("cannot be sampled with a filter"),
        _ if dimension == wanted => Ok(()),
        TextureViewDimension::D2Array => Err("must be an array, as the tileset is"),
        _ => Err("must be a plain 2D image"),
    }
}

/// Whether a shader reads linear light from it, and not the stored numbers.
pub(crate) fn is_decoded(image: &GpuImage) -> bool {
    let own = image.texture_view_descriptor.as_ref().and_then(|view| view.format);
    own.unwrap_or(image.texture_descriptor.format).is_srgb()
}
