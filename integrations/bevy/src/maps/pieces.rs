//! What a camera sees, and how each of those things takes light.

use std::any::TypeId;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{NoCpuCulling, RenderLayers, VisibleEntities};
use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;
use bevy::math::Affine2;
use bevy::prelude::*;
use bevy::sprite::Anchor;
use bevy::sprite_render::{AlphaMode2d, SpriteMeshMaterial, TilemapChunkMaterial};

use super::geometry::Packing;
use crate::lens::{Lens, corners};
use crate::stage::pictures::shown_part;
use crate::{Emission2d, LightLayer2d, NormalMap2d, Silhouette2d, Standing2d, Unlit2d};

/// An entity's surface components.
#[derive(Clone, Copy, Default)]
pub(super) struct Finish {
    pub normals: Option<AssetId<Image>>,
    pub green_down: bool,
    pub glow: Option<Vec3>,
    pub glow_image: Option<AssetId<Image>>,
    pub is_unlit: bool,
    pub layer: u32,
    /// The row of the viewport that it stands on.
    pub feet: Option<f32>,
}

pub(super) struct Piece {
    pub entity: Entity,
    pub transform: GlobalTransform,
    pub look: Look,
}

pub(super) enum Look {
    Sprite(SpriteMeshMaterial),
    Mesh(AssetId<Mesh>, Packing, Paint),
}

pub(super) enum Paint {
    Color {
        color: LinearRgba,
        image: Option<AssetId<Image>>,
        uv: Affine2,
        alpha: AlphaMode2d,
    },
    Chunk {
        tileset: AssetId<Image>,
        tiles: AssetId<Image>,
        alpha: AlphaMode2d,
    },
    /// A material whose shader is not Bevy's.
    Unknown,
}

/// All that one view's maps are drawn from.
#[derive(Default)]
pub(crate) struct Pieces {
    pub(super) pieces: Vec<Piece>,
    pub(super) finishes: EntityHashMap<Finish>,
    /// Whether anything has a normal map, in view or not. A scene with one lights flat ground in
    /// another way, and that must not come and go as the camera moves.
    pub(super) has_normals: bool,
    /// The pixels from feet to top of the tallest thing in view, if anything stands, in view or not.
    pub tallest: Option<f32>,
}

#[derive(QueryData)]
struct Surface {
    normals: Option<&'static NormalMap2d>,
    emission: Option<&'static Emission2d>,
    is_unlit: Has<Unlit2d>,
    layer: Option<&'static LightLayer2d>,
    standing: Option<&'static Standing2d>,
    transform: &'static GlobalTransform,
    bounds: Option<&'static Aabb>,
}

type HasSurface =
    Or<(With<NormalMap2d>, With<Emission2d>, With<Unlit2d>, With<LightLayer2d>, With<Standing2d>)>;

#[derive(QueryData)]
struct Drawn {
    transform: &'static GlobalTransform,
    silhouette: Option<&'static Silhouette2d>,
    sprite: Option<(&'static Sprite, &'static Anchor)>,
    mesh: Option<&'static Mesh2d>,
    color: Option<&'static MeshMaterial2d<ColorMaterial>>,
    chunk: Option<&'static MeshMaterial2d<TilemapChunkMaterial>>,
}

/// No camera lists these, and only another renderer can draw them.
type Unculled = (With<Silhouette2d>, With<NoCpuCulling>);

#[derive(SystemParam)]
pub(crate) struct Things<'w, 's> {
    surfaces: Query<'w, 's, Surface, HasSurface>,
    bumpy: Query<'w, 's, (), With<NormalMap2d>>,
    standing: Query<'w, 's, (), With<Standing2d>>,
    drawn: Query<'w, 's, Drawn>,
    unculled:
        Query<'w, 's, (Entity, &'static ViewVisibility, Option<&'static RenderLayers>), Unculled>,
    // A 3D game may have left out the plugins that add these.
    meshes: Option<Res<'w, Assets<Mesh>>>,
    atlases: Option<Res<'w, Assets<TextureAtlasLayout>>>,
    colors: Option<Res<'w, Assets<ColorMaterial>>>,
    chunks: Option<Res<'w, Assets<TilemapChunkMaterial>>>,
}

/// Something with no `Aabb` is taken to reach this far from its anchor.
const UNKNOWN_REACH: f32 = 255.0;

impl Things<'_, '_> {
    /// Fills `into`, whose memory serves again.
    pub fn collect(
        &self,
        into: &mut Pieces,
        visible: &VisibleEntities,
        layers: &RenderLayers,
        lens: &Lens,
    ) {
        into.pieces.clear();
        into.finishes.clear();
        into.has_normals = !self.bumpy.is_empty();
        into.tallest = (!self.standing.is_empty()).then_some(0.0);
        if self.surfaces.is_empty() {
            return;
        }
        let unculled = self.unculled.iter().filter_map(|(entity, seen, own)| {
            (seen.get() && own.unwrap_or_default().intersects(layers)).then_some(entity)
        });
        let mut entities = Vec::from_iter(unculled);
        for entity in visible.entities.values().flatten().chain(&entities) {
            if let Ok(surface) = self.surfaces.get(*entity) {
                let stance = surface.stance(lens);
                into.tallest =
                    into.tallest.into_iter().chain(stance.map(|(_, tall)| tall)).reduce(f32::max);
                into.finishes.insert(*entity, surface.finish(stance.map(|(feet, _)| feet)));
            }
        }
        if !into.finishes.is_empty() {
            entities.extend(visible.get(TypeId::of::<Mesh2d>()));
            entities.extend(visible.get(TypeId::of::<Silhouette2d>()));
            entities.sort();
            entities.dedup();
            into.pieces.extend(entities.into_iter().filter_map(|entity| self.piece(entity)));
        }
    }

    fn piece(&self, entity: Entity) -> Option<Piece> {
        let drawn = self.drawn.get(entity).ok()?;
        let mesh = |mesh: &Handle<Mesh>, paint| {
            let packing = self.meshes.as_ref().and_then(|meshes| meshes.get(mesh)).map(Packing::of);
            Look::Mesh(mesh.id(), packing.unwrap_or_default(), paint)
        };
        let look = if let Some(silhouette) = drawn.silhouette {
            let (color, image) = (LinearRgba::WHITE, silhouette.image.as_ref().map(Handle::id));
            mesh(
                &silhouette.mesh,
                Paint::Color { color, image, uv: default(), alpha: AlphaMode2d::Blend },
            )
        } else if let Some((sprite, anchor)) = drawn.sprite {
            let mut material = SpriteMeshMaterial::from_sprite(sprite.clone());
            (material.anchor, material.rect) =
                (anchor.0, shown_part(sprite, self.atlases.as_deref()));
            Look::Sprite(material)
        } else {
            mesh(&drawn.mesh?.0, self.paint(&drawn)?)
        };
        Some(Piece { entity, transform: *drawn.transform, look })
    }

    fn paint(&self, drawn: &DrawnItem) -> Option<Paint> {
        if let Some(material) = drawn.color {
            let ColorMaterial { color, alpha_mode, uv_transform, texture } =
                self.colors.as_ref()?.get(material)?;
            let image = texture.as_ref().map(Handle::id);
            Some(Paint::Color {
                color: color.to_linear(),
                image,
                uv: *uv_transform,
                alpha: *alpha_mode,
            })
        } else if let Some(material) = drawn.chunk {
            let TilemapChunkMaterial { alpha_mode, tileset, tile_data } =
                self.chunks.as_ref()?.get(material)?;
            Some(Paint::Chunk { tileset: tileset.id(), tiles: tile_data.id(), alpha: *alpha_mode })
        } else {
            Some(Paint::Unknown)
        }
    }
}

impl SurfaceItem<'_, '_> {
    /// The row of its feet, and how many pixels it reaches above that.
    fn stance(&self, lens: &Lens) -> Option<(f32, f32)> {
        let (lift, anchor) = (self.standing?.lift, self.transform.translation());
        let upright = lens.spot(&GlobalTransform::from_translation(anchor))?;
        let feet = upright.point.y + lift * upright.scale;
        let top = match self.bounds {
            Some(bounds) => {
                let area = Rect { min: bounds.min().xy(), max: bounds.max().xy() };
                let rows = corners(area)
                    .into_iter()
                    .filter_map(|corner| lens.point(self.transform, corner));
                rows.fold(feet, |top, corner| top.min(corner.y))
            }
            None => upright.point.y - UNKNOWN_REACH * upright.scale,
        };
        (feet - top).is_finite().then_some((feet, feet - top))
    }

    fn finish(&self, feet: Option<f32>) -> Finish {
        let glow =
            self.emission.map(|emission| emission.color.to_linear().to_vec3() * emission.strength);
        Finish {
            normals: self.normals.map(|map| map.image.id()),
            green_down: self.normals.is_some_and(|map| map.green_down),
            // This takes out NaN too, which bloom would spread over the whole view.
            glow: glow
                .map(|glow| glow.map(|channel| if channel > 0.0 { channel.min(1e4) } else { 0.0 })),
            glow_image: self.emission.and_then(|emission| Some(emission.image.as_ref()?.id())),
            is_unlit: self.is_unlit,
            layer: self.layer.map_or(0, |layer| layer.0.min(31)),
            feet,
        }
    }
}
