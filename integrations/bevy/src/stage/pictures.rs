//! What lamps and occluders take from images, sprites and chunks.

use std::error::Error;

use bevy::asset::UntypedAssetId;
use bevy::ecs::system::SystemParam;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy::sprite::Anchor;
use bevy::sprite_render::{TilemapChunk, TilemapChunkTileData};
use veilfx::Tiles;

use crate::Standing2d;
use crate::components::occluder::Shape;
use crate::footprint::{Footprint, solid_part};
use crate::placement::{Patch, Traced, color};

/// `None` while an asset has not loaded.
pub(super) type Loaded<T> = Option<Result<T, String>>;

/// What has been made of an image, or waits for it.
#[derive(Default)]
struct Made {
    texture: Loaded<veilfx::Image>,
    masks: HashMap<URect, Result<Mask, String>>,
}

#[derive(Clone)]
struct Mask {
    tiles: Tiles,
    solid_part: Option<Rect>,
}

/// A sprite whose `rect` scrolls would otherwise add masks for ever.
const MOST_MASKS: usize = 4096;

#[derive(SystemParam)]
pub(super) struct Pictures<'w, 's> {
    made: Local<'s, HashMap<AssetId<Image>, Made>>,
    // An app with no renderer may have no assets.
    images: Option<Res<'w, Assets<Image>>>,
    atlases: Option<Res<'w, Assets<TextureAtlasLayout>>>,
    image_events: MessageReader<'w, 's, AssetEvent<Image>>,
    atlas_events: MessageReader<'w, 's, AssetEvent<TextureAtlasLayout>>,
    sprites: Query<'w, 's, (&'static Sprite, &'static Anchor)>,
    standing: Query<'w, 's, (&'static Standing2d, &'static GlobalTransform)>,
    chunks: Query<'w, 's, (&'static TilemapChunk, &'static TilemapChunkTileData)>,
}

impl Pictures<'_, '_> {
    /// Forgets what was made of assets that have changed, and returns those.
    pub fn refresh(&mut self) -> HashSet<UntypedAssetId> {
        let images = self.image_events.read().filter_map(changed);
        let images = images.filter(|id| self.made.remove(id).is_some()).map(AssetId::untyped);
        images.chain(self.atlas_events.read().filter_map(changed).map(AssetId::untyped)).collect()
    }

    /// Whether the entity's sprite takes its pixels from any of these.
    pub fn is_drawn_from(&self, entity: Entity, assets: &HashSet<UntypedAssetId>) -> bool {
        self.sprites.get(entity).is_ok_and(|(sprite, _)| {
            let layout = sprite.texture_atlas.iter().map(|atlas| atlas.layout.id().untyped());
            layout.chain([sprite.image.id().untyped()]).any(|id| assets.contains(&id))
        })
    }

    pub fn texture(&mut self, image: &Handle<Image>) -> Loaded<veilfx::Image> {
        let made = self.made.entry(image.id()).or_default();
        let image = self.images.as_ref()?.get(image)?;
        let convert = || {
            let whole = URect { min: UVec2::ZERO, max: image.size() };
            pixels(image, whole).map_err(|error| format!("texture: {error}"))
        };
        Some(made.texture.get_or_insert_with(convert).clone())
    }

    /// For a shape that follows the entity's sprite or chunk.
    pub fn trace(&mut self, entity: Entity, shape: &Shape) -> Loaded<Traced> {
        match shape {
            Shape::Chunk { solid } => self.chunk(entity, solid),
            _ => self.sprite(entity),
        }
    }

    fn chunk(&self, entity: Entity, solid: &[u16]) -> Loaded<Traced> {
        let Ok((chunk, data)) = self.chunks.get(entity) else {
            return Some(Err("its occluder needs a TilemapChunk".into()));
        };
        let size = chunk.chunk_size;
        // A chunk's rows go upwards.
        let tiles = Tiles::from_fn(size.x, size.y, |x, y| {
            let tile = data.tile_data_from_tile_pos(size, uvec2(x, size.y - 1 - y));
            tile.is_some_and(|tile| tile.visible && solid.contains(&tile.tileset_index))
        });
        let patch = tiles.map(|tiles| Patch::centred(tiles, chunk.tile_display_size.as_vec2()));
        Some(patch.map(Traced::Patch).map_err(|error| format!("its chunk: {error}")))
    }

    fn sprite(&mut self, entity: Entity) -> Loaded<Traced> {
        let Ok((sprite, anchor)) = self.sprites.get(entity) else {
            return Some(Err("its occluder needs a Sprite".into()));
        };
        let masks = &mut self.made.entry(sprite.image.id()).or_default().masks;
        let image = self.images.as_ref()?.get(&sprite.image)?;
        let whole = Rect { min: Vec2::ZERO, max: image.size_f32() };
        let shown = shown_part(sprite, self.atlases.as_deref()).unwrap_or(whole);
        if masks.len() >= MOST_MASKS {
            masks.clear();
        }
        let area = shown.intersect(whole).as_urect();
        let mask = masks.entry(area).or_insert_with(|| {
            let pixels =
                pixels(image, area).map_err(|error| format!("its sprite's image: {error}"))?;
            let tiles = Tiles::from(&pixels);
            Ok(Mask { solid_part: solid_part(&tiles), tiles })
        });
        let size = sprite.custom_size.unwrap_or(shown.size());
        let flipped = Vec2::select(BVec2::new(sprite.flip_x, sprite.flip_y), -size, size);
        let lift = self.standing.get(entity).ok().map(|(standing, transform)| {
            standing.lift * transform.affine().matrix3.y_axis.length().max(1e-12).recip()
        });
        Some(mask.clone().map(|Mask { tiles, solid_part }| {
            let patch = Patch::filling(tiles, -anchor.0 * size, flipped);
            match solid_part.zip(lift) {
                Some((solid, lift)) => {
                    let footprint = Footprint::new(patch.area_of(solid), patch.step.abs(), lift);
                    Traced::Footprint(footprint.into())
                }
                None => Traced::Patch(patch),
            }
        }))
    }
}

fn changed<A: Asset>(event: &AssetEvent<A>) -> Option<AssetId<A>> {
    use AssetEvent::{Added, Modified, Removed};
    let (Added { id } | Modified { id } | Removed { id }) = event else { return None };
    Some(*id)
}

/// The pixels of its image that a sprite shows, if that is not all of them.
pub(crate) fn shown_part(
    sprite: &Sprite,
    atlases: Option<&Assets<TextureAtlasLayout>>,
) -> Option<Rect> {
    let frame = sprite.texture_atlas.as_ref().and_then(|atlas| {
        let frames = &atlases?.get(&atlas.layout)?.textures;
        Some(frames.get(atlas.index).or(frames.last())?.as_rect())
    });
    let corner = frame.unwrap_or_default().min;
    sprite.rect.map(|rect| Rect { min: corner + rect.min, max: corner + rect.max }).or(frame)
}

fn pixels(image: &Image, area: URect) -> Result<veilfx::Image, Box<dyn Error>> {
    let mut pixels = veilfx::Image::new(area.width(), area.height(), default())?;
    for (index, pixel) in (0..).zip(pixels.pixels_mut()) {
        let at = area.min + uvec2(index % area.width(), index / area.width());
        *pixel = color(image.get_color_at(at.x, at.y)?);
    }
    Ok(pixels)
}
