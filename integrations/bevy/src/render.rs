//! The render world's systems, which run once for each camera.

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery};
use bevy::render::texture::GpuImage;
use veilfx::gpu::{Renderer, TextureSource};
use veilfx::{Frame, Result, Space};

use crate::extract::{Faults, Lighting, Lightings, Transitions};
use crate::placement::color;
use crate::view::{View, ViewItem};
use crate::{Picture, ViewTransition};

/// All that belongs to the device. Bevy makes it anew if that is lost.
#[derive(Resource)]
pub(crate) struct Gpu {
    renderer: Renderer,
    /// Each view's frozen frame, and the run of the transition that took it.
    frozen: EntityHashMap<(Option<u64>, TextureSource)>,
}

impl FromWorld for Gpu {
    fn from_world(world: &mut World) -> Self {
        let device = world.resource::<RenderDevice>().wgpu_device();
        Self { renderer: Renderer::new(device, world.resource::<RenderQueue>()), frozen: default() }
    }
}

/// Frees the frozen frames of transitions that have gone.
pub(crate) fn thaw(mut gpu: ResMut<Gpu>, transitions: Res<Transitions>) {
    gpu.frozen.retain(|view, (run, _)| transitions.0.get(view).is_some_and(|now| now.run == *run));
}

#[derive(SystemParam)]
pub(crate) struct Painter<'w, 's> {
    gpu: ResMut<'w, Gpu>,
    faults: ResMut<'w, Faults>,
    images: Res<'w, RenderAssets<GpuImage>>,
    context: RenderContext<'w, 's>,
}

pub(crate) fn lighting(view: ViewQuery<View>, lightings: Res<Lightings>, mut painter: Painter) {
    let (entity, view) = (view.entity(), view.into_inner());
    if let Some(lighting) = lightings.0.get(&entity).filter(|_| !view.is_empty()) {
        let result = painter.lighting(&view, lighting);
        painter.faults.check(view.camera, result);
    }
}

pub(crate) fn transition(
    view: ViewQuery<View>,
    transitions: Res<Transitions>,
    mut painter: Painter,
) {
    let (entity, view) = (view.entity(), view.into_inner());
    if let Some(transition) = transitions.0.get(&entity).filter(|_| !view.is_empty()) {
        let result = painter.transition(entity, &view, transition);
        painter.faults.check(view.camera, result);
    }
}

impl Painter<'_, '_> {
    fn lighting(&mut self, view: &ViewItem, lighting: &Lighting) -> Result<()> {
        let mut frame = Frame::from(view.source()?);
        if let Some(mut scene) = lighting.scene.clone() {
            if let Some(map) = lighting.normal_map.and_then(|id| self.images.get(id)) {
                // Normals are the stored numbers, so only an sRGB view's decoding is undone.
                let view_format = map.texture_view_descriptor.as_ref().and_then(|view| view.format);
                let is_srgb = view_format.unwrap_or(map.texture.format()).is_srgb();
                let space = if is_srgb { Space::Linear } else { Space::Srgb };
                scene.normal_map = Some(TextureSource::new(&map.texture_view)?.space(space).into());
            }
            frame = scene.frame(frame)?;
        }
        let frame = lighting.lights.iter().fold(frame, |base, (_, light)| light.frame(base));
        view.draw(&mut self.gpu.renderer, self.context.command_encoder(), &frame)
    }

    fn transition(
        &mut self,
        entity: Entity,
        view: &ViewItem,
        transition: &ViewTransition,
    ) -> Result<()> {
        if transition.end() == Some(&Picture::View) {
            return Ok(());
        }
        let Gpu { renderer, frozen } = &mut *self.gpu;
        let encoder = self.context.command_encoder();
        let is_taken = frozen.get(&entity).is_some_and(|(run, _)| *run == transition.run);
        if transition.freezes() && !is_taken {
            frozen.insert(entity, (transition.run, view.freeze(renderer, encoder)?));
        }
        let live = Frame::from(view.source()?);
        let frame = transition.frame(|picture| {
            Ok(match picture {
                Picture::View => live.clone(),
                Picture::Frozen => (&frozen[&entity].1).into(),
                Picture::Color(plain) => Frame::from(color(*plain)).over(&live),
                Picture::Image(handle) => match self.images.get(handle) {
                    // To Bevy, whatever a shader reads from an image is linear light.
                    Some(image) => {
                        Frame::from(TextureSource::new(&image.texture_view)?.space(Space::Linear))
                            .over(&live)
                    }
                    None => veilfx::Color::BLACK.into(),
                },
            })
        })?;
        view.draw(renderer, encoder, &frame)
    }
}
