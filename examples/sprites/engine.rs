//! The host's own sprite renderer: one atlas, one pass and one draw. It knows nothing of veilfx.

use wgpu::util::DeviceExt;
use wgpu::{TextureFormat, TextureUsages};

use super::art::game::{Sprite, Thing, View};

const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
const ATLAS: [usize; 2] = [2048, 1024];

pub struct Sprites {
    pipeline: wgpu::RenderPipeline,
    atlas: wgpu::BindGroup,
    /// For each thing, where its frames are in the atlas.
    corners: Vec<Vec<[usize; 2]>>,
}

impl Sprites {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, things: &[Thing]) -> Self {
        let module = &device.create_shader_module(wgpu::include_wgsl!("sprites.wgsl"));
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("sprites"),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(wgpu::VertexBufferLayout {
                    array_stride: 32,
                    step_mode: wgpu::VertexStepMode::Instance,
                    attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4],
                })],
            },
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[FORMAT; 3].map(|format| Some(format.into())),
            }),
            multiview_mask: None,
            cache: None,
        });

        let (texels, corners) = pack(things);
        let descriptor = describe(ATLAS.map(|side| side as u32), 3, TextureUsages::empty());
        let bytes = texels.as_flattened();
        let atlas = device.create_texture_with_data(queue, &descriptor, Default::default(), bytes);
        let atlas = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("sprites"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource: wgpu::BindingResource::TextureView(
                    &atlas.create_view(&Default::default()),
                ),
            }],
        });
        Self { pipeline, atlas, corners }
    }

    /// `things` are those that the atlas was made of, wherever they now are.
    pub fn draw(
        &self,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        maps: &[wgpu::TextureView; 3],
        things: &[Thing],
        view: View,
        time: f32,
    ) {
        let mut sorted: Vec<_> = things.iter().zip(&self.corners).collect();
        sorted.sort_by(|(one, _), (other, _)| one.at[1].total_cmp(&other.at[1]));
        let instance = |(thing, corners): (&Thing, &Vec<[usize; 2]>)| {
            let [u, v] = corners[thing.frame_at(time)].map(|side| side as f32);
            let [width, height] = thing.sprite(time).size.map(|side| side as f32);
            let [x, y] = [0, 1].map(|axis| (thing.corner(time)[axis] - view.corner[axis]) as f32);
            let [across, down] = view.size;
            [x / across, y / down, width / across, height / down, u, v, width, height]
        };
        let instances: Vec<_> = sorted.into_iter().map(instance).collect();
        let buffer = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some("sprites"),
            contents: bytemuck::cast_slice(&instances),
            usage: wgpu::BufferUsages::VERTEX,
        });

        let attachments = maps.each_ref().map(|view| Some(attachment(view)));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &attachments,
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.atlas, &[]);
        pass.set_vertex_buffer(0, buffer.slice(..));
        pass.draw(0..4, 0..instances.len() as u32);
    }
}

/// The base, the emission map and the surface map.
pub fn maps(device: &wgpu::Device, size: [u32; 2]) -> [wgpu::TextureView; 3] {
    let descriptor = describe(size, 1, TextureUsages::RENDER_ATTACHMENT);
    [(); 3].map(|()| device.create_texture(&descriptor).create_view(&Default::default()))
}

pub fn attachment(view: &wgpu::TextureView) -> wgpu::RenderPassColorAttachment<'_> {
    let ops = Default::default();
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}

fn describe(
    [width, height]: [u32; 2],
    layers: u32,
    usage: TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: Some("sprites"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: usage | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    }
}

/// Lays every frame of every thing on shelves, in each of three layers.
fn pack(things: &[Thing]) -> (Vec<[u8; 4]>, Vec<Vec<[usize; 2]>>) {
    let mut texels = vec![[0; 4]; 3 * ATLAS[0] * ATLAS[1]];
    let (mut left, mut top, mut bottom) = (0, 0, 0);
    let mut place = |sprite: &Sprite| {
        let [width, height] = sprite.size.map(|side| side as usize);
        if left + width > ATLAS[0] {
            (left, top) = (0, bottom);
        }
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            let Some(texel) = sprite.at(x as i32, y as i32) else { continue };
            for (layer, color) in [texel.color, texel.glow, texel.surface()].into_iter().enumerate()
            {
                texels[(layer * ATLAS[1] + top + y) * ATLAS[0] + left + x] = color.into();
            }
        }
        (left, bottom) = (left + width, bottom.max(top + height));
        [left - width, top]
    };
    let corners =
        things.iter().map(|thing| thing.frames().iter().map(&mut place).collect()).collect();
    (texels, corners)
}
