//! Copies each camera's effects into the render world, keyed by its entity there.

use std::fmt::Display;

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::Extract;
use bevy::render::sync_world::RenderEntity;
use veilfx::{Frame, Light};

use crate::placement::{Lens, color};
use crate::{Lamp2d, Light2d, Occluder2d, ViewLighting, ViewTransition};

#[derive(Resource, Default)]
pub(crate) struct Transitions(pub EntityHashMap<ViewTransition>);

#[derive(Resource, Default)]
pub(crate) struct Lightings(pub EntityHashMap<Lighting>);

pub(crate) struct Lighting {
    pub scene: Option<veilfx::Scene>,
    pub normal_map: Option<AssetId<Image>>,
    /// Bottom first.
    pub lights: Vec<(Entity, Light)>,
}

/// Logs what cannot be drawn, once for each entity and not at every frame.
#[derive(Resource, Default)]
pub(crate) struct Faults(EntityHashSet);

impl Faults {
    pub fn check<T>(&mut self, entity: Entity, result: Result<T, impl Display>) -> Option<T> {
        if let Err(error) = &result
            && self.0.insert(entity)
        {
            tracing::error!("veilfx cannot draw the effect on {entity}: {error}");
        }
        result.ok()
    }
}

/// Images that lamps use, converted once.
#[derive(Resource, Default)]
pub(crate) struct LampTextures(HashMap<AssetId<Image>, Result<veilfx::Image, String>>);

fn lamp_texture(image: &Image) -> Result<veilfx::Image, Box<dyn std::error::Error>> {
    let mut texture = veilfx::Image::new(image.width(), image.height(), default())?;
    for (index, pixel) in (0..).zip(texture.pixels_mut()) {
        *pixel = color(image.get_color_at(index % image.width(), index / image.width())?);
    }
    Ok(texture)
}

pub(crate) fn transitions(
    mut extracted: ResMut<Transitions>,
    cameras: Extract<Query<(RenderEntity, &ViewTransition)>>,
) {
    extracted.0.clear();
    extracted.0.extend(cameras.iter().map(|(view, transition)| (view, transition.clone())));
}

type Placed<'w, 's, T> = Query<
    'w,
    's,
    (
        Entity,
        &'static T,
        &'static GlobalTransform,
        &'static InheritedVisibility,
        Option<&'static RenderLayers>,
    ),
>;

/// The entities that are visible on `layers`.
fn seen<'a, T: Component>(
    entities: &'a Placed<T>,
    layers: &'a RenderLayers,
) -> impl Iterator<Item = (Entity, &'a T, &'a GlobalTransform)> {
    entities
        .iter()
        .filter(|(.., visible, own)| visible.get() && own.unwrap_or_default().intersects(layers))
        .map(|(entity, component, transform, ..)| (entity, component, transform))
}

#[derive(SystemParam)]
pub(crate) struct Stage<'w, 's> {
    lamps: Placed<'w, 's, Lamp2d>,
    occluders: Placed<'w, 's, Occluder2d>,
    lights: Placed<'w, 's, Light2d>,
    images: Res<'w, Assets<Image>>,
}

type LitCamera = (
    RenderEntity,
    &'static Camera,
    &'static GlobalTransform,
    Option<&'static RenderLayers>,
    Option<&'static ViewLighting>,
);

pub(crate) fn lightings(
    mut extracted: ResMut<Lightings>,
    mut textures: ResMut<LampTextures>,
    mut faults: ResMut<Faults>,
    cameras: Extract<Query<LitCamera>>,
    stage: Extract<Stage>,
    mut image_events: Extract<MessageReader<AssetEvent<Image>>>,
) {
    for event in image_events.read() {
        use AssetEvent::{Added, Modified, Removed, Unused};
        if let Added { id } | Modified { id } | Removed { id } | Unused { id } = event {
            textures.0.remove(id);
        }
    }
    let mut last_frame = std::mem::take(&mut extracted.0);
    for (view, camera, transform, layers, options) in &cameras {
        let Some(lens) = Lens::new(camera, transform).filter(|_| camera.is_active) else {
            continue;
        };
        let layers = layers.unwrap_or_default();
        let last = last_frame.remove(&view).into_iter().flat_map(|last| last.lights).collect();
        let lights = stage.lights(&lens, layers, last, &mut faults);
        let scene =
            options.map(|options| stage.scene(&lens, layers, options, &mut textures, &mut faults));
        if scene.is_some() || !lights.is_empty() {
            let normal_map = options.and_then(|options| Some(options.normal_map.as_ref()?.id()));
            extracted.0.insert(view, Lighting { scene, normal_map, lights });
        }
    }
}

impl Stage<'_, '_> {
    fn lights(
        &self,
        lens: &Lens,
        layers: &RenderLayers,
        mut last: EntityHashMap<Light>,
        faults: &mut Faults,
    ) -> Vec<(Entity, Light)> {
        let mut lights: Vec<_> = seen(&self.lights, layers).collect();
        lights.sort_by_key(|(entity, _, at)| (bevy::math::FloatOrd(at.translation().z), *entity));
        let place = |(entity, light, transform)| {
            let placed = lens.spot(transform)?.light(light, last.remove(&entity));
            Some((entity, faults.check(entity, placed)?))
        };
        lights.into_iter().filter_map(place).collect()
    }

    fn scene(
        &self,
        lens: &Lens,
        layers: &RenderLayers,
        options: &ViewLighting,
        textures: &mut LampTextures,
        faults: &mut Faults,
    ) -> veilfx::Scene {
        let lamps = seen(&self.lamps, layers).filter_map(|(entity, lamp, transform)| {
            let mut placed = lens.spot(transform)?.lamp(lamp);
            if let Some(handle) = &lamp.texture {
                let image = self.images.get(handle)?;
                let convert = || lamp_texture(image).map_err(|error| format!("texture: {error}"));
                let texture = textures.0.entry(handle.id()).or_insert_with(convert);
                placed.texture = Some(faults.check(entity, texture.as_ref())?.clone());
            }
            Some((entity, placed))
        });
        let lamps = lamps.collect();
        let occluders =
            seen(&self.occluders, layers).filter_map(|(entity, occluder, transform)| {
                Some((entity, lens.occluder(entity, occluder, transform)?))
            });

        let mut scene = veilfx::Scene::new(color(options.ambient));
        scene.lamps = valid(lamps, |scene| &mut scene.lamps, faults);
        scene.occluders = valid(occluders.collect(), |scene| &mut scene.occluders, faults);
        scene.combine = options.combine;
        scene.green_down = options.green_down;
        scene.dither = options.dither;
        scene.bands = options.bands;
        scene.cell_size = options.cell_size;
        scene
    }
}

/// Leaves out the items that a scene refuses, so that one bad number does not unlight the view.
fn valid<T: Clone>(
    items: Vec<(Entity, T)>,
    list: fn(&mut veilfx::Scene) -> &mut Vec<T>,
    faults: &mut Faults,
) -> Vec<T> {
    let check = |items| {
        let mut scene = veilfx::Scene::default();
        *list(&mut scene) = items;
        scene.frame(Frame::BACKDROP).map(|_| std::mem::take(list(&mut scene)))
    };
    check(items.iter().map(|(_, item)| item.clone()).collect()).unwrap_or_else(|_| {
        let alone = |(entity, item)| faults.check(entity, check(vec![item]));
        items.into_iter().filter_map(alone).flatten().collect()
    })
}
