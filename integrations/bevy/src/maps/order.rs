//! The order in which Bevy has drawn a view's pieces and texts.

use bevy::core_pipeline::core_2d::{AlphaMask2d, Opaque2d, Transparent2d};
use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::math::FloatOrd;
use bevy::prelude::*;
use bevy::render::render_phase::{BinnedPhaseItem, ViewBinnedRenderPhases, ViewSortedRenderPhases};
use bevy::render::sync_world::MainEntity;
use bevy::render::view::ExtractedView;
use bevy::sprite_render::{ExtractedSprite, ExtractedSprites};

use super::pieces::Piece;

pub(super) enum Item<'a> {
    Piece {
        piece: &'a Piece,
        is_opaque: bool,
    },
    /// Texts reach the render world as Bevy's older kind of sprite.
    Text(&'a ExtractedSprite),
}

impl Item<'_> {
    pub fn entity(&self) -> Entity {
        match self {
            Self::Piece { piece, .. } => piece.entity,
            Self::Text(text) => text.main_entity,
        }
    }
}

/// Settles a tie in z: whatever is drawn later is in front.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Opaque(usize),
    Masked(usize),
    /// Another renderer draws it.
    Unknown,
    Blended(usize),
}

#[derive(SystemParam)]
pub(super) struct Order<'w> {
    opaque: Res<'w, ViewBinnedRenderPhases<Opaque2d>>,
    masked: Res<'w, ViewBinnedRenderPhases<AlphaMask2d>>,
    blended: Res<'w, ViewSortedRenderPhases<Transparent2d>>,
    // A 3D game may have left out the plugin that adds these.
    texts: Option<Res<'w, ExtractedSprites>>,
}

impl Order<'_> {
    pub fn back_to_front<'a>(&'a self, view: &ExtractedView, pieces: &'a [Piece]) -> Vec<Item<'a>> {
        let opaque = turns(&self.opaque, view, Turn::Opaque);
        let solid = EntityHashMap::from_iter(opaque.chain(turns(&self.masked, view, Turn::Masked)));
        let phase = self.blended.get(&view.retained_view_entity);
        let blended = |render: Entity, main: Entity| {
            let (place, _, item) = phase?.items.get_full(&(render, MainEntity::from(main)))?;
            Some((item.sort_key, Turn::Blended(place)))
        };
        let pieces = pieces.iter().map(|piece| {
            let rank = blended(Entity::PLACEHOLDER, piece.entity).unwrap_or_else(|| {
                let turn = solid.get(&piece.entity).copied().unwrap_or(Turn::Unknown);
                (FloatOrd(piece.transform.translation().z), turn)
            });
            (rank, Item::Piece { piece, is_opaque: matches!(rank.1, Turn::Opaque(_)) })
        });
        let texts = self.texts.iter().flat_map(|texts| &texts.sprites).filter_map(|text| {
            Some((blended(text.render_entity, text.main_entity)?, Item::Text(text)))
        });
        let mut items = Vec::from_iter(pieces.chain(texts));
        items.sort_by_key(|(rank, _)| *rank);
        items.into_iter().map(|(_, item)| item).collect()
    }
}

fn turns<T: BinnedPhaseItem>(
    phases: &ViewBinnedRenderPhases<T>,
    view: &ExtractedView,
    turn: fn(usize) -> Turn,
) -> impl Iterator<Item = (Entity, Turn)> {
    let entities = phases.get(&view.retained_view_entity).into_iter().flat_map(|phase| {
        let batched = phase.batchable_meshes.values().flat_map(|bin| bin.entities().keys());
        batched.chain(phase.unbatchable_meshes.values().flat_map(|bin| bin.entities.keys()))
    });
    entities.map(MainEntity::id).zip((0..).map(turn))
}
