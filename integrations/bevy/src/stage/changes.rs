//! Finds the entities that have changed since a system last ran.

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::change_detection::Tick;
use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::sprite::Anchor;
use bevy::sprite_render::{TilemapChunk, TilemapChunkTileData};

use crate::{Occluder2d, Standing2d};

/// The entities with a `T` whose `C` has changed.
///
/// Every still entity pays for this search. `Changed` branches for each, while this tests a run of
/// ticks with vector instructions.
#[derive(SystemParam)]
struct Touched<'w, 's, T: Component, C: Component>(
    Query<'w, 's, (Entity, Ref<'static, C>), With<T>>,
);

const RUN: usize = 256;

impl<T: Component, C: Component> Touched<'_, '_, T, C> {
    fn add_to(&self, found: &mut Vec<Entity>) {
        // A game can make every query sparse, with a disabling component of its own.
        let Ok(tables) = self.0.contiguous_iter() else {
            let changed = self.0.iter().filter(|(_, component)| component.is_changed());
            return found.extend(changed.map(|(entity, _)| entity));
        };
        for (entities, column) in tables {
            let (last_run, this_run) = (column.last_run_tick(), column.this_run_tick());
            let is_new = |tick: &Tick| tick.is_newer_than(last_run, this_run);
            let runs = entities.chunks(RUN).zip(column.changed_ticks_slice().chunks(RUN));
            for (entities, ticks) in runs {
                if ticks.iter().fold(false, |any, tick| any | is_new(tick)) {
                    let changed = entities.iter().zip(ticks).filter(|(_, tick)| is_new(tick));
                    found.extend(changed.map(|(entity, _)| *entity));
                }
            }
        }
    }
}

/// The entities whose `T` may not be on the stage as it should be.
#[derive(SystemParam)]
pub(super) struct Changes<'w, 's, T: Component> {
    edited: Touched<'w, 's, T, T>,
    moved: Touched<'w, 's, T, GlobalTransform>,
    shown: Touched<'w, 's, T, InheritedVisibility>,
    layered: Touched<'w, 's, T, RenderLayers>,
    disabled: Query<'w, 's, Entity, (With<T>, Added<Disabled>)>,
    removed: RemovedComponents<'w, 's, T>,
    enabled: RemovedComponents<'w, 's, Disabled>,
    unlayered: RemovedComponents<'w, 's, RenderLayers>,
}

impl<T: Component> Changes<'_, '_, T> {
    /// `found` and these, each once.
    pub fn read(&mut self, mut found: Vec<Entity>) -> Vec<Entity> {
        found.extend(self.removed.read().chain(self.enabled.read()).chain(self.unlayered.read()));
        found.extend(&self.disabled);
        self.edited.add_to(&mut found);
        self.moved.add_to(&mut found);
        self.shown.add_to(&mut found);
        self.layered.add_to(&mut found);
        found.sort_unstable();
        found.dedup();
        found
    }
}

/// The occluders whose sprite or chunk has changed.
#[derive(SystemParam)]
pub(super) struct Redrawn<'w, 's> {
    sprites: Touched<'w, 's, Occluder2d, Sprite>,
    anchors: Touched<'w, 's, Occluder2d, Anchor>,
    stances: Touched<'w, 's, Occluder2d, Standing2d>,
    chunks: Touched<'w, 's, Occluder2d, TilemapChunk>,
    tiles: Touched<'w, 's, Occluder2d, TilemapChunkTileData>,
    lost_sprites: RemovedComponents<'w, 's, Sprite>,
    lost_stances: RemovedComponents<'w, 's, Standing2d>,
    lost_chunks: RemovedComponents<'w, 's, TilemapChunk>,
}

impl Redrawn<'_, '_> {
    pub fn read(&mut self) -> Vec<Entity> {
        let mut found = Vec::from_iter(self.lost_sprites.read().chain(self.lost_chunks.read()));
        found.extend(self.lost_stances.read());
        self.sprites.add_to(&mut found);
        self.anchors.add_to(&mut found);
        self.stances.add_to(&mut found);
        self.chunks.add_to(&mut found);
        self.tiles.add_to(&mut found);
        found
    }
}
