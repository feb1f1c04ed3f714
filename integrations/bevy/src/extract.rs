//! Copies each camera's effects into the render world, keyed by its entity there.

use bevy::camera::visibility::{RenderLayers, VisibleEntities};
use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy::render::Extract;
use bevy::render::sync_world::RenderEntity;
use veilfx::Light;

use crate::faults::Faults;
use crate::framing::frame;
use crate::lens::Lens;
use crate::maps::pieces::{Pieces, Things};
use crate::stage::gather::{Cast, Placed};
use crate::stage::selection::Selection;
use crate::{Light2d, ViewLighting, ViewTransition};

#[derive(Resource, Default)]
pub(crate) struct Transitions(pub EntityHashMap<ViewTransition>);

#[derive(Resource, Default)]
pub(crate) struct Lightings(pub EntityHashMap<Lighting>);

#[derive(Default)]
pub(crate) struct Lighting {
    pub lit: Option<Lit>,
    /// Bottom first.
    pub lights: Vec<(Entity, Light)>,
}

/// What a camera with `ViewLighting` has.
#[derive(Default)]
pub(crate) struct Lit {
    pub selection: Selection,
    pub pieces: Pieces,
    /// The camera's own, and whether its green points down.
    pub normal_map: Option<(AssetId<Image>, bool)>,
}

pub(crate) fn transitions(
    mut extracted: ResMut<Transitions>,
    cameras: Extract<Query<(RenderEntity, &ViewTransition)>>,
) {
    extracted.0.clear();
    extracted.0.extend(cameras.iter().map(|(view, transition)| (view, transition.clone())));
}

#[derive(QueryData)]
pub(crate) struct AnyCamera {
    view: RenderEntity,
    camera: &'static Camera,
    transform: &'static GlobalTransform,
    layers: Option<&'static RenderLayers>,
    options: Option<&'static ViewLighting>,
    visible: &'static VisibleEntities,
    is_2d: Has<Camera2d>,
}

pub(crate) fn lightings(
    mut extracted: ResMut<Lightings>,
    mut faults: ResMut<Faults>,
    cameras: Extract<Query<AnyCamera>>,
    lights: Extract<Placed<Light2d>>,
    cast: Extract<Cast>,
    things: Extract<Things>,
) {
    let mut last_frame = std::mem::take(&mut extracted.0);
    for camera in &cameras {
        let Some(lens) = Lens::new(camera.camera, camera.transform) else { continue };
        let layers = camera.layers.unwrap_or_default();
        let last = last_frame.remove(&camera.view).unwrap_or_default();
        let lights =
            classic(&lights, &lens, layers, last.lights.into_iter().collect(), &mut faults);
        let lit = camera.options.map(|options| {
            let mut lit = last.lit.unwrap_or_default();
            lit.normal_map = options.normal_map.as_ref().map(|map| (map.id(), options.green_down));
            if camera.is_2d {
                things.collect(&mut lit.pieces, camera.visible, layers, &lens);
            }
            let on_plane = lens.on_plane();
            let own_stage = on_plane.is_none().then(|| cast.through(&lens, &mut faults));
            let seen = (on_plane.unwrap_or_default(), lens.size());
            let outlook =
                frame(&mut lit.selection.scene, options, seen, lit.pieces.tallest, layers);
            lit.selection.follow(own_stage.as_ref().unwrap_or(&cast.stage), &outlook);
            lit
        });
        if lit.is_some() || !lights.is_empty() {
            extracted.0.insert(camera.view, Lighting { lit, lights });
        }
    }
}

fn classic(
    lights: &Placed<Light2d>,
    lens: &Lens,
    layers: &RenderLayers,
    mut last: EntityHashMap<Light>,
    faults: &mut Faults,
) -> Vec<(Entity, Light)> {
    let mut lights = Vec::from_iter(lights.iter().filter(|light| light.layers.intersects(layers)));
    lights
        .sort_by_key(|light| (bevy::math::FloatOrd(light.transform.translation().z), light.entity));
    let placed = lights.into_iter().filter_map(|light| {
        let placed = lens.spot(light.transform)?.light(light.component, last.remove(&light.entity));
        Some((light.entity, faults.check(light.entity, placed)?))
    });
    placed.collect()
}
