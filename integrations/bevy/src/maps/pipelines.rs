//! The pipelines and bind groups that draw pieces.
//!
//! They are built when first needed, and not in the background as Bevy's are, so that no frame shows
//! a sprite without its maps.

use bevy::platform::collections::HashMap;
use bevy::render::render_resource::{SamplerId, TextureViewId};
use veilfx::wgpu::{self, BindingResource, BlendFactor, TextureSampleType, TextureViewDimension};

use super::batches::{Draw, Skin};
use super::geometry::Layout;
use super::instance::{ATTRIBUTES, Instance};
use super::objects;

/// One of the two passes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pass {
    /// The shader's entry point.
    pub fragment: &'static str,
    pub format: wgpu::TextureFormat,
    pub samples: u32,
}

/// Colours are premultiplied. Alpha counts how much of a pixel is unlit, since the blend constant is
/// 1 for what is unlit and 0 for the rest.
const BLEND: wgpu::BlendState = wgpu::BlendState {
    color: wgpu::BlendComponent::OVER,
    alpha: wgpu::BlendComponent { src_factor: BlendFactor::Constant, ..wgpu::BlendComponent::OVER },
};

type SkinKey = ([(TextureViewId, SamplerId); 3], Option<TextureViewId>);

pub(super) struct Pipelines {
    device: wgpu::Device,
    pub view_layout: wgpu::BindGroupLayout,
    /// For plain images, and for chunks.
    skin_layouts: [wgpu::BindGroupLayout; 2],
    modules: [Option<wgpu::ShaderModule>; 2],
    pipelines: HashMap<(Pass, Layout, usize), wgpu::RenderPipeline>,
    /// Each with whether this frame has used it.
    skins: HashMap<SkinKey, (wgpu::BindGroup, bool)>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let images = |dimension| {
            let image = objects::texture(TextureSampleType::Float { filterable: true }, dimension);
            [image, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering)].repeat(3)
        };
        let mut chunk = images(TextureViewDimension::D2Array);
        chunk.push(objects::texture(TextureSampleType::Uint, TextureViewDimension::D2));
        Self {
            device: device.clone(),
            view_layout: objects::layout(device, &[objects::UNIFORM]),
            skin_layouts: [images(TextureViewDimension::D2), chunk]
                .map(|types| objects::layout(device, &types)),
            modules: [None, None],
            pipelines: HashMap::new(),
            skins: HashMap::new(),
        }
    }

    /// Lets go of the images that no view has drawn since the last call.
    pub fn sweep(&mut self) {
        self.skins.retain(|_, (_, is_used)| std::mem::take(is_used));
    }

    pub fn skin(&mut self, Skin { images, tiles }: &Skin) -> &wgpu::BindGroup {
        let key = (
            images.map(|image| (image.texture_view.id(), image.sampler.id())),
            tiles.map(|tiles| tiles.texture_view.id()),
        );
        let (group, is_used) = self.skins.entry(key).or_insert_with(|| {
            let resources = images.iter().flat_map(|image| {
                [
                    BindingResource::TextureView(&image.texture_view),
                    BindingResource::Sampler(&image.sampler),
                ]
            });
            let resources = resources
                .chain(tiles.map(|tiles| BindingResource::TextureView(&tiles.texture_view)));
            (
                objects::bind(
                    &self.device,
                    &self.skin_layouts[usize::from(tiles.is_some())],
                    resources,
                ),
                true,
            )
        });
        *is_used = true;
        group
    }

    pub fn pipeline(&mut self, pass: Pass, draw: &Draw) -> &wgpu::RenderPipeline {
        let (layout, kind) = (draw.geometry.layout, usize::from(draw.skin.tiles.is_some()));
        self.pipelines.entry((pass, layout, kind)).or_insert_with(|| {
            let sampling = [include_str!("plain.wgsl"), include_str!("chunk.wgsl")][kind];
            let module = self.modules[kind].get_or_insert_with(|| {
                objects::module(&self.device, &[include_str!("piece.wgsl"), sampling])
            });
            let attributes = Vec::from_iter((0..ATTRIBUTES).map(|index| wgpu::VertexAttribute {
                format: wgpu::VertexFormat::Float32x4,
                offset: 16 * u64::from(index),
                shader_location: 3 + index,
            }));
            let buffers = [
                (layout.stride, wgpu::VertexStepMode::Vertex, &layout.attributes[..]),
                (size_of::<Instance>() as u64, wgpu::VertexStepMode::Instance, &attributes),
            ];
            let pipeline = objects::Pipeline {
                module,
                fragment: pass.fragment,
                groups: &[Some(&self.view_layout), Some(&self.skin_layouts[kind])],
                buffers: &buffers.map(|(array_stride, step_mode, attributes)| {
                    Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
                }),
                primitive: layout.primitive,
                samples: pass.samples,
                target: wgpu::ColorTargetState { blend: Some(BLEND), ..pass.format.into() },
            };
            pipeline.build(&self.device)
        })
    }
}
