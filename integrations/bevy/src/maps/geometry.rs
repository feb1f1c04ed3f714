//! Triangles on the GPU: a mesh of Bevy's, or our own square.

use std::ops::Range;

use bevy::mesh::{MeshAttributeCompressionFlags, MeshVertexAttribute};
use bevy::prelude::*;
use bevy::render::mesh::allocator::MeshAllocator;
use bevy::render::mesh::{RenderMesh, RenderMeshBufferInfo};
use veilfx::wgpu::util::DeviceExt;
use veilfx::wgpu::{self, VertexFormat};

/// The boxes that a compressed mesh's positions and UVs are relative to.
#[derive(Clone, Copy, Default)]
pub(super) struct Packing {
    /// The middle, and half the size.
    pub positions: [Vec3; 2],
    pub uvs: Rect,
}

impl Packing {
    pub fn of(mesh: &Mesh) -> Self {
        let positions = mesh.final_aabb.map(|area| [area.max + area.min, area.max - area.min]);
        Self {
            positions: positions.unwrap_or_default().map(|twice| Vec3::from(twice) / 2.0),
            uvs: mesh.final_uv_ranges[0]
                .map_or(default(), |area| Rect { min: area.min, max: area.max }),
        }
    }
}

/// What a pipeline must know of the vertices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    pub stride: u64,
    /// The position, the UV and the colour. One that is missing reads the position, and is ignored.
    pub attributes: [wgpu::VertexAttribute; 3],
    pub primitive: wgpu::PrimitiveState,
}

#[derive(Clone, PartialEq)]
pub(super) struct Geometry<'a> {
    pub layout: Layout,
    pub has_uvs: bool,
    pub has_colors: bool,
    pub compression: MeshAttributeCompressionFlags,
    vertices: (&'a wgpu::Buffer, Range<u32>),
    indices: Option<(&'a wgpu::Buffer, Range<u32>, wgpu::IndexFormat)>,
}

/// A side of 1 about the origin. It is cut along the same diagonal as Bevy's, so that both round alike.
pub(super) fn square(device: &wgpu::Device) -> wgpu::Buffer {
    let corners = [[1, 0], [0, 0], [0, 1], [1, 0], [0, 1], [1, 1_u8]];
    let vertices = corners.map(|uv| uv.map(f32::from)).map(|[u, v]| [u - 0.5, 0.5 - v, u, v]);
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: Some("veilfx square"),
        contents: bytemuck::cast_slice(&vertices),
        usage: wgpu::BufferUsages::VERTEX,
    })
}

impl<'a> Geometry<'a> {
    /// `buffer` comes from [`square`].
    pub fn square(buffer: &'a wgpu::Buffer) -> Self {
        let pair = |shader_location, offset| wgpu::VertexAttribute {
            format: VertexFormat::Float32x2,
            offset,
            shader_location,
        };
        Self {
            layout: Layout {
                stride: 16,
                attributes: [pair(0, 0), pair(1, 8), pair(2, 0)],
                primitive: default(),
            },
            has_uvs: true,
            has_colors: false,
            compression: MeshAttributeCompressionFlags::empty(),
            vertices: (buffer, 0..6),
            indices: None,
        }
    }

    /// `None` if it is not on the GPU yet, or has no positions.
    pub fn mesh(
        id: AssetId<Mesh>,
        mesh: &RenderMesh,
        allocator: &'a MeshAllocator,
    ) -> Option<Self> {
        let own = &mesh.layout.0;
        let find = |wanted: MeshVertexAttribute| {
            let place = own.attribute_ids().iter().position(|id| *id == wanted.id)?;
            own.layout().attributes.get(place).copied()
        };
        let (position, uv, color) = (
            find(Mesh::ATTRIBUTE_POSITION)?,
            find(Mesh::ATTRIBUTE_UV_0),
            find(Mesh::ATTRIBUTE_COLOR),
        );
        let attributes = [(0, None), (1, uv), (2, color)].map(|(shader_location, attribute)| {
            wgpu::VertexAttribute { shader_location, ..attribute.unwrap_or(position) }
        });
        let primitive = wgpu::PrimitiveState {
            topology: mesh.key_bits.primitive_topology(),
            strip_index_format: mesh.key_bits.strip_index_format(),
            ..default()
        };
        let vertices = allocator.mesh_vertex_slice(&id)?;
        let indices = match mesh.buffer_info {
            RenderMeshBufferInfo::Indexed { count, index_format } => {
                let indices = allocator.mesh_index_slice(&id)?;
                Some((
                    &**indices.buffer,
                    indices.range.start..indices.range.start + count,
                    index_format,
                ))
            }
            RenderMeshBufferInfo::NonIndexed => None,
        };
        Some(Self {
            layout: Layout { stride: own.layout().array_stride, attributes, primitive },
            has_uvs: uv.is_some(),
            has_colors: color.is_some(),
            compression: own.get_attribute_compression(),
            vertices: (vertices.buffer, vertices.range),
            indices,
        })
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, instances: Range<u32>) {
        let (buffer, vertices) = self.vertices.clone();
        pass.set_vertex_buffer(0, buffer.slice(..));
        match self.indices.clone() {
            Some((buffer, indices, format)) => {
                pass.set_index_buffer(buffer.slice(..), format);
                pass.draw_indexed(indices, vertices.start.cast_signed(), instances);
            }
            None => pass.draw(vertices, instances),
        }
    }
}
