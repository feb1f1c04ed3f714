//! Builds and caches the fragment passes' pipelines. Each is specialised, by constants put in
//! front of its WGSL, for its sources and its target, so a plain fade pays for nothing else.

use std::collections::HashMap;

use wgpu::{
    BlendComponent, BlendFactor, BlendState, TextureFormat, TextureSampleType, TextureViewDimension,
};

use super::catch;
use super::memory::Gpu;
use crate::{Error, Result};

/// The flags of `target.wgsl`, or a pass's own options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags(pub u32);

impl Flags {
    pub const NONE: Self = Self(0);
    pub const TEXTURE: Self = Self(1);
    pub const STRETCHED: Self = Self(2);
    pub const LINEAR: Self = Self(4);
    pub const PREMULTIPLIED: Self = Self(8);
    pub const OPAQUE: Self = Self(16);
    pub const FINE: Self = Self(32);
    pub const SOLID: Self = Self(64);
    pub const REGION: Self = Self(128);

    /// Bit n is set if `switches[n]` is.
    pub fn of<const N: usize>(switches: [bool; N]) -> Self {
        Self(switches.into_iter().rev().fold(0, |bits, on| bits << 1 | u32::from(on)))
    }

    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl std::ops::BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Program {
    Copy,
    Fade,
    Dissolve,
    Falloff,
    Light,
    Mask,
    Wipe,
    Shift,
    Pixelate,
    Scene,
}

macro_rules! wgsl {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../shaders/", $name, ".wgsl"))),*)
    };
}

impl Program {
    fn wgsl(self) -> &'static str {
        match self {
            Self::Copy => wgsl!("copy"),
            Self::Fade => wgsl!("fade"),
            Self::Dissolve => wgsl!("dissolve"),
            Self::Falloff | Self::Light => wgsl!("falloff", "light"),
            Self::Mask | Self::Wipe => wgsl!("mask", "wipe"),
            Self::Shift => wgsl!("shift"),
            Self::Pixelate => wgsl!("pixelate"),
            Self::Scene => wgsl!("scene", "shadow"),
        }
    }

    fn entry_point(self) -> &'static str {
        match self {
            Self::Falloff => "render_falloff",
            Self::Mask => "render_mask",
            _ => "fragment",
        }
    }
}

/// How a draw lands on what is there. Numbered as in `target.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Landing {
    Replace,
    /// The draw is premultiplied.
    Over,
    Multiply,
    /// Twice the product, for formats that limit a draw's output to 1.
    MultiplyTwice,
    /// Adds the product, for the part of a factor that is above 1.
    Brighten,
}

impl Landing {
    fn state(self) -> Option<BlendState> {
        let sum = |src_factor, dst_factor| BlendComponent {
            src_factor,
            dst_factor,
            operation: wgpu::BlendOperation::Add,
        };
        let keep = sum(BlendFactor::Zero, BlendFactor::One);
        match self {
            Self::Replace => None,
            Self::Over => Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            Self::Multiply => {
                Some(BlendState { color: sum(BlendFactor::Dst, BlendFactor::Zero), alpha: keep })
            }
            Self::Brighten => {
                Some(BlendState { color: sum(BlendFactor::Dst, BlendFactor::One), alpha: keep })
            }
            Self::MultiplyTwice => {
                Some(BlendState { color: sum(BlendFactor::Dst, BlendFactor::Src), alpha: keep })
            }
        }
    }
}

/// What a pipeline must agree with a render pass on, and how it writes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Output {
    pub format: TextureFormat,
    pub sample_count: u32,
    pub depth_stencil: Option<TextureFormat>,
    pub landing: Landing,
    pub flags: Flags,
}

impl Output {
    pub fn plain(format: TextureFormat) -> Self {
        Self {
            format,
            sample_count: 1,
            depth_stencil: None,
            landing: Landing::Replace,
            flags: Flags::NONE,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub program: Program,
    pub options: Flags,
    pub sources: [Flags; 2],
    pub output: Output,
}

pub(super) struct Pipelines {
    pub uniforms: wgpu::BindGroupLayout,
    pub textures: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    built: HashMap<Key, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, uniform_stages: wgpu::ShaderStages) -> Self {
        let uniforms = bind_layout(
            device,
            "veilfx uniforms",
            uniform_stages,
            &[
                uniform_binding(true),
                wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering),
            ],
        );
        let colors = texture_binding(
            TextureSampleType::Float { filterable: false },
            TextureViewDimension::D2,
        );
        let map = texture_binding(TextureSampleType::Uint, TextureViewDimension::D2);
        let list = texture_binding(TextureSampleType::Uint, TextureViewDimension::D2Array);
        let textures = bind_layout(
            device,
            "veilfx textures",
            wgpu::ShaderStages::FRAGMENT,
            &[colors, colors, map, list, list, colors],
        );
        let layout = pipeline_layout(device, &[Some(&uniforms), Some(&textures)]);
        Self { uniforms, textures, layout, built: HashMap::new() }
    }

    pub fn get(&mut self, gpu: &mut Gpu, key: Key) -> Result<wgpu::RenderPipeline> {
        if let Some(pipeline) = self.built.get(&key) {
            return Ok(pipeline.clone());
        }
        let Key {
            program,
            options: Flags(options),
            sources: [Flags(first), Flags(second)],
            output,
        } = key;
        let wgsl = format!(
            "const OPTIONS = {options}u; const FIRST = {first}u; const SECOND = {second}u; \
             const TARGET = {}u; const LANDING = {}u;\n{}{}",
            output.flags.0,
            output.landing as u32,
            wgsl!("target", "source", "blend"),
            program.wgsl(),
        );
        let label = &format!("veilfx {program:?}");
        let entry_point = program.entry_point();
        let pipeline = catch(&gpu.device, || {
            let module = &module(&gpu.device, label, &wgsl);
            let stages =
                Stages { label, vertex: module, fragment: module, entry_point, points: None };
            render_pipeline(&gpu.device, &self.layout, stages, output)
        });
        let pipeline = pipeline.map_err(Error::texture)?;
        gpu.stats.pipelines_created += 1;
        self.built.insert(key, pipeline.clone());
        Ok(pipeline)
    }
}

pub(super) struct Stages<'a> {
    pub label: &'a str,
    pub vertex: &'a wgpu::ShaderModule,
    pub fragment: &'a wgpu::ShaderModule,
    pub entry_point: &'a str,
    /// Draws a point for each item of this buffer, and not a strip of triangles.
    pub points: Option<wgpu::VertexBufferLayout<'a>>,
}

pub(super) fn render_pipeline(
    device: &wgpu::Device,
    layout: &wgpu::PipelineLayout,
    stages: Stages<'_>,
    output: Output,
) -> wgpu::RenderPipeline {
    let (topology, buffers) = match stages.points {
        Some(_) => (wgpu::PrimitiveTopology::PointList, std::slice::from_ref(&stages.points)),
        None => (wgpu::PrimitiveTopology::TriangleStrip, &[][..]),
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(stages.label),
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module: stages.vertex,
            entry_point: Some("vertex"),
            compilation_options: Default::default(),
            buffers,
        },
        primitive: wgpu::PrimitiveState { topology, ..Default::default() },
        depth_stencil: output.depth_stencil.map(|format| wgpu::DepthStencilState {
            format,
            depth_write_enabled: format.has_depth_aspect().then_some(false),
            depth_compare: format.has_depth_aspect().then_some(wgpu::CompareFunction::Always),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: output.sample_count, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module: stages.fragment,
            entry_point: Some(stages.entry_point),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState {
                format: output.format,
                blend: output.landing.state(),
                write_mask: wgpu::ColorWrites::ALL,
            })],
        }),
        multiview_mask: None,
        cache: None,
    })
}

pub(super) fn module(device: &wgpu::Device, label: &str, wgsl: &str) -> wgpu::ShaderModule {
    device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(label),
        source: wgpu::ShaderSource::Wgsl(wgsl.into()),
    })
}

pub(super) fn pipeline_layout(
    device: &wgpu::Device,
    groups: &[Option<&wgpu::BindGroupLayout>],
) -> wgpu::PipelineLayout {
    device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: Some("veilfx"),
        bind_group_layouts: groups,
        immediate_size: 0,
    })
}

/// Bindings are numbered in order, here and in [`bind_group`].
pub(super) fn bind_layout(
    device: &wgpu::Device,
    label: &str,
    visibility: wgpu::ShaderStages,
    types: &[wgpu::BindingType],
) -> wgpu::BindGroupLayout {
    let entry =
        |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some(label),
        entries: &entries,
    })
}

pub(super) fn bind_group<'a>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries: Vec<_> = (0..)
        .zip(resources)
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
        .collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("veilfx"),
        layout,
        entries: &entries,
    })
}

pub(super) fn buffer_range(
    buffer: &wgpu::Buffer,
    offset: u64,
    size: u64,
) -> wgpu::BindingResource<'_> {
    wgpu::BindingResource::Buffer(wgpu::BufferBinding {
        buffer,
        offset,
        size: wgpu::BufferSize::new(size),
    })
}

pub(super) fn uniform_binding(has_dynamic_offset: bool) -> wgpu::BindingType {
    wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset,
        min_binding_size: None,
    }
}

pub(super) fn texture_binding(
    sample_type: TextureSampleType,
    view_dimension: TextureViewDimension,
) -> wgpu::BindingType {
    wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false }
}
