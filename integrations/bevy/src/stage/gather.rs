//! Puts entities on the stage.

use bevy::asset::UntypedAssetId;
use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use veilfx::{Lamp, Occluder};

use super::changes::{Changes, Redrawn};
use super::index::Entry;
use super::part::Part;
use super::pictures::Pictures;
use super::{LitCamera, Stage};
use crate::components::occluder::Shape;
use crate::faults::Faults;
use crate::lens::{Lens, around, corners};
use crate::placement::{Outline, Traced};
use crate::{Lamp2d, Occluder2d, Sight2d, Sun2d, ViewLighting};

type Pose = (&'static GlobalTransform, Option<&'static RenderLayers>);

/// The entities with a `T`.
#[derive(SystemParam)]
pub(crate) struct Placed<'w, 's, T: Component>(
    Query<'w, 's, (Entity, &'static T, &'static InheritedVisibility, Pose)>,
);

/// One of them, which is not hidden.
pub(crate) struct Shown<'a, T> {
    pub entity: Entity,
    pub component: &'a T,
    pub transform: &'a GlobalTransform,
    pub layers: &'a RenderLayers,
}

impl<T: Component> Placed<'_, '_, T> {
    pub fn get(&self, entity: Entity) -> Option<Shown<'_, T>> {
        let (entity, component, visible, (transform, layers)) = self.0.get(entity).ok()?;
        visible.get().then(|| Shown {
            entity,
            component,
            transform,
            layers: layers.unwrap_or_default(),
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Shown<'_, T>> {
        self.0.iter().filter_map(|(entity, ..)| self.get(entity))
    }
}

fn lamp_entry(lamp: Lamp, layers: &RenderLayers) -> Entry<Lamp> {
    let centre = Vec2::from(lamp.position);
    let area = Rect { min: centre - lamp.radius, max: centre + lamp.radius };
    Entry { part: lamp, area, layers: layers.clone() }
}

fn occluder_entry(
    lens: &Lens,
    shown: &Shown<Occluder2d>,
    traced: Option<&Traced>,
    faults: &mut Faults,
) -> Option<Entry<Occluder>> {
    let outline = Outline::of(shown.component, traced)?;
    let part = lens.occluder(shown.component, &outline, shown.transform)?;
    let corners = corners(outline.area())
        .into_iter()
        .filter_map(|corner| lens.point(shown.transform, corner));
    let part = faults.check(shown.entity, part.checked())?;
    Some(Entry { part, area: around(corners), layers: shown.layers.clone() })
}

fn lamps(
    mut stage: ResMut<Stage>,
    mut faults: ResMut<Faults>,
    mut changes: Changes<Lamp2d>,
    mut pictures: Pictures,
    mut textured: Local<EntityHashMap<UntypedAssetId>>,
    lamps: Placed<Lamp2d>,
) {
    let stale = pictures.refresh();
    let repainted = (!stale.is_empty()).then(|| {
        let is_stale = |(_, image): &(&Entity, &UntypedAssetId)| stale.contains(*image);
        textured.iter().filter(is_stale).map(|(entity, _)| *entity).collect()
    });
    stage.lamps.start_revision();
    for entity in changes.read(repainted.unwrap_or_default()) {
        textured.remove(&entity);
        let entry = lamps.get(entity).and_then(|shown| {
            let mut lamp = Lens::PLANE.spot(shown.transform)?.lamp(shown.component);
            if let Some(image) = &shown.component.texture {
                textured.insert(entity, image.id().untyped());
                lamp.texture = Some(faults.check(entity, pictures.texture(image)?)?);
            }
            Some(lamp_entry(faults.check(entity, lamp.checked())?, shown.layers))
        });
        stage.lamps.set(entity, entry);
    }
}

fn occluders(
    mut stage: ResMut<Stage>,
    mut faults: ResMut<Faults>,
    mut changes: Changes<Occluder2d>,
    mut pictures: Pictures,
    mut redrawn: Redrawn,
    occluders: Placed<Occluder2d>,
) {
    let Stage { occluders: index, traced, .. } = &mut *stage;
    let (stale, mut reshaped) = (pictures.refresh(), Vec::new());
    if !stale.is_empty() {
        reshaped.extend(traced.keys().filter(|&&entity| pictures.is_drawn_from(entity, &stale)));
    }
    if !traced.is_empty() {
        reshaped.extend(redrawn.read().into_iter().filter(|entity| traced.contains_key(entity)));
    }
    index.start_revision();
    for entity in changes.read(reshaped) {
        traced.remove(&entity);
        let entry = occluders.get(entity).and_then(|shown| {
            let mut found = None;
            if let shape @ (Shape::Sprite | Shape::Chunk { .. }) = &shown.component.shape {
                found = pictures.trace(entity, shape).and_then(|found| faults.check(entity, found));
                traced.insert(entity, found.clone());
            }
            occluder_entry(&Lens::PLANE, &shown, found.as_ref(), &mut faults)
        });
        index.set(entity, entry);
    }
}

/// Suns and eyes are few, so they are placed anew for each frame.
#[derive(SystemParam)]
pub(crate) struct Few<'w, 's> {
    suns: Placed<'w, 's, Sun2d>,
    eyes: Query<'w, 's, (Entity, &'static Sight2d, Pose)>,
}

impl Few<'_, '_> {
    fn put_on(&self, stage: &mut Stage, lens: &Lens, faults: &mut Faults) {
        let suns = self.suns.iter().filter_map(|shown| {
            let sun = lens.spot(shown.transform)?.sun(shown.component);
            Some((faults.check(shown.entity, sun.checked())?, shown.layers.clone()))
        });
        stage.suns = suns.collect();
        let eyes = self.eyes.iter().filter_map(|(entity, sight, (transform, layers))| {
            let sight =
                faults.check(entity, lens.spot(transform)?.sight(entity, sight).checked())?;
            Some((entity, (sight, layers.unwrap_or_default().clone())))
        });
        stage.eyes = eyes.collect();
    }
}

fn the_rest(
    mut stage: ResMut<Stage>,
    mut faults: ResMut<Faults>,
    few: Few,
    cameras: Query<(Entity, &Camera, &ViewLighting, Pose)>,
) {
    few.put_on(&mut stage, &Lens::PLANE, &mut faults);
    let mut cameras = Vec::from_iter(cameras);
    cameras
        .sort_by_key(|(entity, camera, ..)| (!camera.is_active, camera.order, entity.index_u32()));
    let cameras =
        cameras.into_iter().map(|(entity, camera, lighting, (transform, layers))| LitCamera {
            entity,
            lighting: lighting.clone(),
            layers: layers.unwrap_or_default().clone(),
            lens: Lens::new(camera, transform),
        });
    stage.cameras = cameras.collect();
}

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Stage>()
        .init_resource::<Faults>()
        .add_message::<AssetEvent<Image>>()
        .add_message::<AssetEvent<TextureAtlasLayout>>()
        .add_systems(
            Last,
            (lamps, occluders, the_rest).chain().in_set(crate::VeilfxSystems::Gather),
        );
}

/// Everything that can be on a stage.
#[derive(SystemParam)]
pub(crate) struct Cast<'w, 's> {
    pub stage: Res<'w, Stage>,
    lamps: Placed<'w, 's, Lamp2d>,
    occluders: Placed<'w, 's, Occluder2d>,
    few: Few<'w, 's>,
}

impl Cast<'_, '_> {
    /// A stage in the pixels of a camera that does not show the plane as it is.
    pub fn through(&self, lens: &Lens, faults: &mut Faults) -> Stage {
        let mut seen = Stage::default();
        for shown in self.lamps.iter() {
            let entry = self.stage.lamps.get(shown.entity).and_then(|known| {
                let mut lamp = lens.spot(shown.transform)?.lamp(shown.component);
                lamp.texture.clone_from(&known.part.texture);
                Some(lamp_entry(faults.check(shown.entity, lamp.checked())?, shown.layers))
            });
            seen.lamps.set(shown.entity, entry);
        }
        for shown in
            self.occluders.iter().filter(|shown| self.stage.occluders.get(shown.entity).is_some())
        {
            let traced = self.stage.traced.get(&shown.entity).and_then(Option::as_ref);
            seen.occluders.set(shown.entity, occluder_entry(lens, &shown, traced, faults));
        }
        self.few.put_on(&mut seen, lens, faults);
        seen
    }
}
