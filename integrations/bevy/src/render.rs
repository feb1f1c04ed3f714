//! The render world's systems, which run once for each camera.

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery};
use bevy::render::texture::GpuImage;
use veilfx::gpu::{Renderer, TextureSource};
use veilfx::{Frame, Result, Space, wgpu};

use crate::extract::{Lighting, Lightings, Lit, Transitions};
use crate::faults::Faults;
use crate::maps::draw::MapPainter;
use crate::maps::objects::is_decoded;
use crate::placement::color;
use crate::view::{View, ViewItem};
use crate::{Picture, ViewTransition};

/// All that belongs to the device. Bevy makes it anew if that is lost.
#[derive(Resource)]
pub(crate) struct Gpu {
    renderer: Renderer,
    /// Each view's frozen frame, and the run of the transition that took it.
    frozen: EntityHashMap<(Option<u64>, TextureSource)>,
    /// The kinds of view whose lighting is compiled.
    compiled: HashSet<(wgpu::TextureFormat, Space)>,
    has_compiled_indirect: bool,
}

impl FromWorld for Gpu {
    fn from_world(world: &mut World) -> Self {
        let device = world.resource::<RenderDevice>().wgpu_device();
        Self {
            renderer: Renderer::new(device, world.resource::<RenderQueue>()),
            frozen: default(),
            compiled: default(),
            has_compiled_indirect: false,
        }
    }
}

/// Frees the frozen frames of transitions that have gone.
pub(crate) fn thaw(mut gpu: ResMut<Gpu>, transitions: Res<Transitions>) {
    gpu.frozen.retain(|view, (run, _)| transitions.0.get(view).is_some_and(|now| now.run == *run));
}

#[derive(SystemParam)]
pub(crate) struct Painter<'w, 's> {
    gpu: ResMut<'w, Gpu>,
    pub faults: ResMut<'w, Faults>,
    images: Res<'w, RenderAssets<GpuImage>>,
    context: RenderContext<'w, 's>,
}

pub(crate) fn lighting(
    view: ViewQuery<View>,
    mut lightings: ResMut<Lightings>,
    mut painter: Painter,
    mut maps: MapPainter,
) {
    let (entity, view) = (view.entity(), view.into_inner());
    if let Some(lighting) = lightings.0.get_mut(&entity).filter(|_| !view.is_empty()) {
        let result = painter.lighting(&view, lighting, &mut maps);
        // Indirect light asks most of a device, and the rest can do without it.
        if painter.faults.check(view.camera, result).is_none()
            && lighting.lit.as_mut().and_then(|lit| lit.selection.scene.indirect.take()).is_some()
        {
            let result = painter.lighting(&view, lighting, &mut maps);
            painter.faults.check(view.camera, result);
        }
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
    fn lighting(
        &mut self,
        view: &ViewItem,
        lighting: &mut Lighting,
        maps: &mut MapPainter,
    ) -> Result<()> {
        let frame = match &mut lighting.lit {
            Some(lit) => self.lit(view, lit, maps)?,
            None => view.source()?.into(),
        };
        let frame = lighting.lights.iter().fold(frame, |base, (_, light)| light.frame(base));
        self.draw(view, &frame)
    }

    pub fn draw(&mut self, view: &ViewItem, frame: &Frame) -> Result<()> {
        view.draw(&mut self.gpu.renderer, self.context.command_encoder(), frame)
    }

    fn lit(&mut self, view: &ViewItem, lit: &mut Lit, maps: &mut MapPainter) -> Result<Frame> {
        // A scene holds only what is near, so otherwise the first pane of glass to come would stall a frame.
        if self.gpu.compiled.insert((view.target.main_texture_format(), view.space())) {
            self.gpu.renderer.compile_lighting(view.source()?, &view.canvas())?;
        }
        let scene = &mut lit.selection.scene;
        if scene.indirect.is_some() && !self.gpu.has_compiled_indirect {
            self.gpu.renderer.compile_indirect()?;
            self.gpu.has_compiled_indirect = true;
        }
        let base =
            maps.paint(self.context.command_encoder(), view, &lit.pieces, scene, &mut self.faults)?;
        if let Some((id, green_down)) = lit.normal_map
            && let Some(map) = self.images.get(id)
        {
            // Normals are the stored numbers, so only an sRGB view's decoding is undone.
            let space = if is_decoded(map) { Space::Linear } else { Space::Srgb };
            scene.normal_map = Some(TextureSource::new(&map.texture_view)?.space(space).into());
            scene.green_down = green_down;
        }
        scene.frame(base)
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
        let Gpu { renderer, frozen, .. } = &mut *self.gpu;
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
