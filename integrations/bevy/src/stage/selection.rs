//! The part of a stage that one scene needs.
//!
//! It is kept from frame to frame, and in the same order, since a renderer sorts the walls again
//! wherever the list of occluders differs from the last.

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use veilfx::Scene;

use super::index::{Index, overlap};
use super::part::{Part, Units};
use super::{Stage, reach};

/// What a scene is for.
pub(crate) struct Outlook<'a> {
    /// The points that take light, in the scene's units.
    pub area: Rect,
    pub units: Units,
    pub layers: &'a RenderLayers,
    pub eye: Option<Entity>,
}

#[derive(Default)]
pub(crate) struct Selection {
    pub scene: Scene,
    lamps: Picked,
    occluders: Picked,
    /// The occluders that something ignores.
    grouped: Vec<Entity>,
}

impl Selection {
    /// Brings the scene's lamps, suns, eye and occluders up to date.
    pub fn follow(&mut self, stage: &Stage, outlook: &Outlook) {
        self.lamps.follow(&mut self.scene.lamps, &stage.lamps, vec![outlook.area], outlook);
        let suns = stage.suns.iter().filter(|(_, layers)| layers.intersects(outlook.layers));
        self.scene.suns = suns.map(|(sun, _)| sun.in_units(outlook.units)).collect();
        self.follow_shadows(stage, outlook);
    }

    /// The same for the eye and the occluders alone.
    pub fn follow_shadows(&mut self, stage: &Stage, outlook: &Outlook) {
        let eye = outlook.eye.and_then(|eye| stage.eyes.get(&eye));
        self.scene.sight = eye.map(|(sight, _)| sight.in_units(outlook.units));
        let areas = reach::of_shadows(&self.scene, outlook.area);
        self.occluders.follow(&mut self.scene.occluders, &stage.occluders, areas, outlook);
        self.regroup();
    }

    /// The scene, less these occluders.
    pub fn without(mut self, occluders: &[Entity]) -> Scene {
        occluders
            .iter()
            .for_each(|&entity| self.occluders.set(&mut self.scene.occluders, entity, None));
        self.scene
    }

    /// Occluders of different groups are never one body, so only those that need a group get one.
    fn regroup(&mut self) {
        let Scene { lamps, suns, sight, occluders, .. } = &mut self.scene;
        let mut set = |entity: Entity, group| {
            if let Some(&place) = self.occluders.places.get(&entity) {
                occluders[place].group = group;
            }
        };
        self.grouped.drain(..).for_each(|entity| set(entity, None));
        let ignored = (lamps.iter().flat_map(|lamp| &lamp.ignores))
            .chain(suns.iter().flat_map(|sun| &sun.ignores))
            .chain(sight.iter().flat_map(|sight| &sight.ignores));
        self.grouped.extend(ignored.copied().filter_map(Entity::try_from_bits));
        self.grouped.iter().for_each(|&entity| set(entity, Some(entity.to_bits())));
    }
}

/// Whose each item of one of the scene's lists is.
#[derive(Default)]
struct Picked {
    entities: Vec<Entity>,
    places: EntityHashMap<usize>,
    /// What they were picked for.
    terms: Option<(Vec<Rect>, Units, RenderLayers)>,
    revision: u64,
}

impl Picked {
    fn follow<T: Part>(
        &mut self,
        list: &mut Vec<T>,
        index: &Index<T>,
        areas: Vec<Rect>,
        outlook: &Outlook,
    ) {
        let on_stage = |area| outlook.units.on_stage(reach::steadied(area, outlook.area));
        let terms = (
            Vec::from_iter(areas.into_iter().map(on_stage)),
            outlook.units,
            outlook.layers.clone(),
        );
        let (areas, units, layers) = &terms;

        let mut doubtful = Vec::new();
        if self.terms.as_ref() == Some(&terms) && self.revision + 1 == index.revision {
            doubtful.extend(&index.changed);
        } else {
            doubtful.extend(&self.entities);
            areas.iter().for_each(|&area| index.near(area, |entity| doubtful.push(entity)));
            doubtful.sort_unstable();
            doubtful.dedup();
        }
        for entity in doubtful {
            let entry = index.get(entity).filter(|entry| {
                entry.layers.intersects(layers)
                    && areas.iter().any(|&area| overlap(area, entry.area))
            });
            self.set(list, entity, entry.map(|entry| entry.part.in_units(*units)));
        }
        (self.terms, self.revision) = (Some(terms), index.revision);
    }

    fn set<T>(&mut self, list: &mut Vec<T>, entity: Entity, part: Option<T>) {
        match (self.places.get(&entity).copied(), part) {
            (Some(place), Some(part)) => list[place] = part,
            (None, Some(part)) => {
                self.places.insert(entity, list.len());
                self.entities.push(entity);
                list.push(part);
            }
            (Some(place), None) => {
                self.places.remove(&entity);
                self.entities.swap_remove(place);
                list.swap_remove(place);
                self.places.extend(self.entities.get(place).map(|&moved| (moved, place)));
            }
            (None, None) => {}
        }
    }
}
