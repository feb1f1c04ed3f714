//! The numbers that `piece.wgsl` gets for each thing that it draws.

use bevy::math::Affine2;
use bevy::mesh::MeshAttributeCompressionFlags as Compression;
use bevy::prelude::*;
use bevy::sprite_render::{AlphaMode2d, SpriteMeshMaterialFlags, SpriteMeshMaterialUniform};
use bytemuck::{Pod, Zeroable};

use super::geometry::{Geometry, Packing};

/// With a mesh's three, these are the 16 attributes that WebGL2 allows.
pub(super) const ATTRIBUTES: u32 = 13;

/// Each four numbers are one attribute. Where they are two pairs, those are a scale and an offset.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Instance {
    world_from_local: [Vec4; 3],
    position: Vec4,
    uv: Vec4,
    /// The columns of the matrix that leads, last of all, into the image.
    image_axes: Vec4,
    image_corner: Vec2,
    /// The share of the sprite after which its image repeats, or 0.
    period: Vec2,
    pub color: Vec4,
    pub glow: Vec3,
    /// Alpha from this up is 1, and below it 0. If it is negative, alpha blends.
    cutoff: f32,
    /// The row of the viewport that it stands on.
    pub feet: f32,
    /// 0 for what lies flat.
    pub heights_per_pixel: f32,
    pub layer: f32,
    /// A float, since all attributes are.
    flags: f32,
    /// For nine slices: how much the middle is stretched, or 0.
    slice_scale: Vec2,
    side_period: Vec2,
    slice_insets: Vec4,
    middle_period: Vec2,
    position_z: Vec2,
}

const _: () = assert!(size_of::<Instance>() == 16 * ATTRIBUTES as usize);

/// The shader's constants have these names.
#[derive(Clone, Copy)]
pub(super) enum Flag {
    VertexColors = 1,
    Unlit = 2,
    GlowImage = 4,
    Normals = 8,
    NormalsWereDecoded = 16,
    GreenDown = 32,
}

fn pairs(first: Vec2, second: Vec2) -> Vec4 {
    vec4(first.x, first.y, second.x, second.y)
}

impl Instance {
    /// White, and with the whole of its image.
    pub fn new(transform: &GlobalTransform) -> Self {
        let (matrix, unchanged) = (transform.to_matrix(), pairs(Vec2::ONE, Vec2::ZERO));
        Self {
            world_from_local: [0, 1, 2].map(|row| matrix.row(row)),
            position: unchanged,
            uv: unchanged,
            image_axes: pairs(Vec2::X, Vec2::Y),
            color: Vec4::ONE,
            cutoff: -1.0,
            position_z: Vec2::X,
            ..Self::zeroed()
        }
    }

    pub fn flag(&mut self, flag: Flag, is_set: bool) {
        self.flags += f32::from(flag as u8 * u8::from(is_set));
    }

    pub fn set_alpha(&mut self, mode: AlphaMode2d) {
        self.cutoff = match mode {
            AlphaMode2d::Opaque => 0.0,
            AlphaMode2d::Mask(cutoff) => cutoff.max(0.0),
            AlphaMode2d::Blend => -1.0,
        };
    }

    pub fn set_image_transform(&mut self, transform: Affine2) {
        self.image_axes = pairs(transform.x_axis, transform.y_axis);
        self.image_corner = transform.translation;
    }

    /// For the square.
    pub fn set_place(&mut self, size: Vec2, centre: Vec2, flips: BVec2) {
        self.position = pairs(size, centre);
        self.uv = pairs(Vec2::select(flips, Vec2::NEG_ONE, Vec2::ONE), flips.into());
    }

    pub fn set_sprite(&mut self, sprite: &SpriteMeshMaterialUniform) {
        use SpriteMeshMaterialFlags as Flags;
        let has = |flag: Flags| sprite.flags & flag.bits() != 0;
        let flips = BVec2::new(has(Flags::FLIP_X), has(Flags::FLIP_Y));
        self.set_place(sprite.vertex_scale, sprite.vertex_offset, flips);
        self.set_image_transform(Affine2::from_mat3(sprite.uv_transform));
        let repeats = BVec2::new(has(Flags::TILE_X), has(Flags::TILE_Y));
        self.period = Vec2::select(repeats, sprite.tile_stretch_value, Vec2::ZERO);
        self.color = sprite.color;
        self.slice_scale = sprite.scale;
        self.side_period = sprite.side_stretch_value;
        self.slice_insets = pairs(sprite.min_inset, sprite.max_inset);
        self.middle_period = sprite.center_stretch_value;
    }

    pub fn set_mesh(
        &mut self,
        geometry: &Geometry,
        Packing { positions: [middle, half], uvs }: Packing,
    ) {
        if geometry.compression.contains(Compression::COMPRESS_POSITION) {
            (self.position, self.position_z) =
                (pairs(half.xy(), middle.xy()), vec2(half.z, middle.z));
        }
        if !geometry.has_uvs {
            self.uv = Vec4::ZERO;
        } else if geometry.compression.contains(Compression::COMPRESS_UV0) {
            self.uv = pairs(uvs.size(), uvs.min);
        }
    }
}
