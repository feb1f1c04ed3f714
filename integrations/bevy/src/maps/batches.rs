//! Turns a view's pieces into instances, and joins like ones into draws.

use std::ops::Range;

use bevy::ecs::system::SystemParam;
use bevy::math::Affine2;
use bevy::prelude::*;
use bevy::render::mesh::RenderMesh;
use bevy::render::mesh::allocator::MeshAllocator;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{AsBindGroupShaderType, TextureViewDimension};
use bevy::render::texture::{FallbackImage, GpuImage};
use bevy::render::view::ExtractedView;
use bevy::sprite_render::{AlphaMode2d, ExtractedSlices, ExtractedSprite, ExtractedSpriteKind};
use veilfx::wgpu;

use super::geometry::Geometry;
use super::instance::{Flag, Instance};
use super::objects::{check_image, is_decoded};
use super::order::{Item, Order};
use super::pieces::{Finish, Look, Paint, Piece, Pieces};
use crate::faults::Faults;

/// What a draw samples.
#[derive(Clone, Copy)]
pub(super) struct Skin<'a> {
    /// The colours, the normals and the glow.
    pub images: [&'a GpuImage; 3],
    /// A chunk's tiles. Its images are arrays.
    pub tiles: Option<&'a GpuImage>,
}

impl PartialEq for Skin<'_> {
    fn eq(&self, other: &Self) -> bool {
        let places =
            |skin: &Self| (skin.images.map(std::ptr::from_ref), skin.tiles.map(std::ptr::from_ref));
        places(self) == places(other)
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Draw<'a> {
    pub geometry: Geometry<'a>,
    pub skin: Skin<'a>,
    pub is_unlit: bool,
}

#[derive(Default)]
pub(super) struct Batches<'a> {
    pub instances: Vec<Instance>,
    pub draws: Vec<(Draw<'a>, Range<u32>)>,
}

#[derive(SystemParam)]
pub(super) struct Sources<'w> {
    images: Res<'w, RenderAssets<GpuImage>>,
    white: Res<'w, FallbackImage>,
    meshes: Res<'w, RenderAssets<RenderMesh>>,
    allocator: Res<'w, MeshAllocator>,
    order: Order<'w>,
    // A 3D game may have left out the plugin that adds these.
    glyphs: Option<Res<'w, ExtractedSlices>>,
}

/// Bevy leaves out a chunk's pixels below this alpha, whatever its mode.
const CHUNK_CUTOFF: f32 = 0.001;

pub(super) struct Batcher<'a, 'f> {
    pub sources: &'a Sources<'a>,
    pub square: &'a wgpu::Buffer,
    pub features: wgpu::Features,
    pub heights_per_pixel: f32,
    pub faults: &'f mut Faults,
}

impl<'a> Batcher<'a, '_> {
    pub fn batches(mut self, view: &ExtractedView, pieces: &'a Pieces) -> Batches<'a> {
        let mut batches = Batches::default();
        let items = self.sources.order.back_to_front(view, &pieces.pieces).into_iter();
        let items = items.map(|item| (pieces.finishes.get(&item.entity()), item));
        // A plain thing matters only where it covers one that is not.
        for (finish, item) in items.skip_while(|(finish, _)| finish.is_none()) {
            let start = batches.instances.len();
            let drawn = match item {
                Item::Piece { piece, is_opaque } => {
                    self.piece(piece, is_opaque || finish.is_some(), &mut batches.instances)
                }
                Item::Text(text) => self.text(text, &mut batches.instances),
            };
            let Some(mut draw) = drawn else { continue };
            if let Some(finish) = finish {
                self.finish(item.entity(), finish, &mut draw, &mut batches.instances[start..]);
            }
            let end = batches.instances.len() as u32;
            match batches.draws.last_mut() {
                Some((last, instances)) if *last == draw => instances.end = end,
                _ => batches.draws.push((draw, start as u32..end)),
            }
        }
        batches
    }

    /// A material that is not Bevy's counts only if it `fills_its_mesh`.
    fn piece(
        &mut self,
        piece: &Piece,
        fills_its_mesh: bool,
        into: &mut Vec<Instance>,
    ) -> Option<Draw<'a>> {
        let Sources { images, meshes, allocator, .. } = self.sources;
        let mut instance = Instance::new(&piece.transform);
        let draw = match &piece.look {
            Look::Sprite(sprite) => {
                instance.set_sprite(&sprite.as_bind_group_shader_type(images));
                instance.set_alpha(sprite.alpha_mode);
                self.plain(
                    piece.entity,
                    Geometry::square(self.square),
                    Some(sprite.image.id()),
                    None,
                )?
            }
            Look::Mesh(mesh, packing, paint) => {
                let geometry = Geometry::mesh(*mesh, meshes.get(*mesh)?, allocator)?;
                instance.set_mesh(&geometry, *packing);
                match *paint {
                    Paint::Color { color, image, uv, alpha } => {
                        instance.color = color.to_vec4();
                        instance.flag(Flag::VertexColors, geometry.has_colors);
                        instance.set_image_transform(uv);
                        instance.set_alpha(alpha);
                        self.plain(piece.entity, geometry, image, None)?
                    }
                    Paint::Chunk { tileset, tiles, alpha } => {
                        let is_blended = alpha == AlphaMode2d::Blend;
                        instance.set_alpha(if is_blended {
                            alpha
                        } else {
                            AlphaMode2d::Mask(CHUNK_CUTOFF)
                        });
                        self.plain(piece.entity, geometry, Some(tileset), Some(images.get(tiles)?))?
                    }
                    Paint::Unknown if fills_its_mesh => {
                        self.plain(piece.entity, geometry, None, None)?
                    }
                    Paint::Unknown => return None,
                }
            }
        };
        into.push(instance);
        Some(draw)
    }

    fn text(&mut self, text: &ExtractedSprite, into: &mut Vec<Instance>) -> Option<Draw<'a>> {
        let square = Geometry::square(self.square);
        let draw = self.plain(text.main_entity, square, Some(text.image_handle_id), None)?;
        let whole = draw.skin.images[0].size_2d().as_vec2();
        let part = |size: Vec2, centre: Vec2, area: Rect| {
            let mut instance = Instance::new(&text.transform);
            instance.color = text.color.to_vec4();
            instance.set_place(size, centre, BVec2::new(false, text.flip_y));
            let transform =
                Affine2::from_scale_angle_translation(area.size() / whole, 0.0, area.min / whole);
            instance.set_image_transform(transform);
            instance
        };
        match &text.kind {
            ExtractedSpriteKind::Single { custom_size } => {
                into.push(part(*custom_size, Vec2::ZERO, Rect { min: Vec2::ZERO, max: whole }));
            }
            ExtractedSpriteKind::Slices { indices } => {
                let glyphs = self.sources.glyphs.as_ref()?.slices.get(indices.clone())?;
                into.extend(glyphs.iter().map(|glyph| part(glyph.size, glyph.offset, glyph.rect)));
            }
        }
        Some(draw)
    }

    /// `None` until its image has loaded, as Bevy draws nothing either.
    fn plain(
        &mut self,
        entity: Entity,
        geometry: Geometry<'a>,
        image: Option<AssetId<Image>>,
        tiles: Option<&'a GpuImage>,
    ) -> Option<Draw<'a>> {
        let white =
            if tiles.is_some() { &self.sources.white.d2_array } else { &self.sources.white.d2 };
        let mut skin = Skin { images: [white; 3], tiles };
        if let Some(image) = image {
            skin.images[0] = self.image(entity, "image", image, &skin)?;
        }
        Some(Draw { geometry, skin, is_unlit: false })
    }

    fn image(
        &mut self,
        entity: Entity,
        name: &str,
        id: AssetId<Image>,
        skin: &Skin,
    ) -> Option<&'a GpuImage> {
        let image = self.sources.images.get(id)?;
        let dimension =
            skin.tiles.map_or(TextureViewDimension::D2, |_| TextureViewDimension::D2Array);
        let fits = check_image(image, dimension, self.features)
            .map_err(|fault| format!("its {name} {fault}"));
        self.faults.check(entity, fits).map(|()| image)
    }

    /// Until a map has loaded, the entity is flat, or does not glow.
    fn finish(
        &mut self,
        entity: Entity,
        finish: &Finish,
        draw: &mut Draw<'a>,
        instances: &mut [Instance],
    ) {
        let normals =
            finish.normals.and_then(|id| self.image(entity, "normal map", id, &draw.skin));
        let glow =
            finish.glow_image.and_then(|id| self.image(entity, "emission image", id, &draw.skin));
        let [colors, white, _] = draw.skin.images;
        draw.skin.images = [colors, normals.unwrap_or(white), glow.unwrap_or(white)];
        draw.is_unlit = finish.is_unlit;
        for instance in instances {
            instance.glow = finish
                .glow
                .filter(|_| finish.glow_image.is_some() == glow.is_some())
                .unwrap_or_default();
            instance.feet = finish.feet.unwrap_or_default();
            instance.heights_per_pixel = finish.feet.map_or(0.0, |_| self.heights_per_pixel);
            instance.layer = finish.layer as f32;
            instance.flag(Flag::Unlit, finish.is_unlit);
            instance.flag(Flag::GlowImage, glow.is_some());
            instance.flag(Flag::Normals, normals.is_some());
            instance.flag(Flag::NormalsWereDecoded, normals.is_some_and(is_decoded));
            instance.flag(Flag::GreenDown, finish.green_down);
        }
    }
}
