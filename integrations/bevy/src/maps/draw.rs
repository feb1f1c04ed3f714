//! Runs the passes that a view's pieces need, and gives their maps to its scene.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::renderer::{RenderAdapter, RenderDevice};
use veilfx::gpu::{Alpha, TextureSource};
use veilfx::wgpu::{self, TextureFormat};
use veilfx::{Frame, Result, Scene, Space};

use super::batches::{Batcher, Batches, Sources};
use super::pieces::{Finish, Pieces};
use super::pipelines::{Pass, Pipelines};
use super::split::{Settings, Split};
use super::{geometry, objects};
use crate::faults::Faults;
use crate::scratch::{Scratch, Sheet};
use crate::view::ViewItem;

/// All that belongs to the device. Bevy makes it anew if that is lost.
#[derive(Resource)]
pub(crate) struct MapTools {
    device: wgpu::Device,
    square: wgpu::Buffer,
    pipelines: Pipelines,
    split: Split,
    /// WebGL2 does not promise this.
    draws_floats: bool,
}

impl FromWorld for MapTools {
    fn from_world(world: &mut World) -> Self {
        let device = world.resource::<RenderDevice>().wgpu_device();
        let floats = world
            .resource::<RenderAdapter>()
            .get_texture_format_features(TextureFormat::Rgba16Float);
        Self {
            device: device.clone(),
            square: geometry::square(device),
            pipelines: Pipelines::new(device),
            split: Split::new(device),
            draws_floats: floats.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT),
        }
    }
}

pub(crate) fn sweep(mut tools: ResMut<MapTools>) {
    tools.pipelines.sweep();
}

#[derive(SystemParam)]
pub(crate) struct MapPainter<'w> {
    tools: ResMut<'w, MapTools>,
    sources: Sources<'w>,
    scratch: Scratch<'w>,
}

const FLAT: veilfx::Color = veilfx::Color::rgb(128, 128, 255);

/// An alpha that is far from opaque, and that a half float can divide by with no loss.
const FAINT: f32 = 1.0 / 16.0;

impl MapPainter<'_> {
    /// Sets the scene's maps, and returns the base for it to light.
    pub fn paint(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        view: &ViewItem,
        pieces: &Pieces,
        scene: &mut Scene,
        faults: &mut Faults,
    ) -> Result<Frame> {
        let mut base = view.source()?.into();
        scene.normal_map = pieces.has_normals.then(|| FLAT.into());
        if pieces.finishes.is_empty() {
            return Ok(base);
        }
        let MapTools { device, square, pipelines, split, draws_floats } = &mut *self.tools;
        let heights_per_pixel = 1.0 / scene.camera.zoom;
        let batcher = Batcher {
            sources: &self.sources,
            square,
            features: device.features(),
            heights_per_pixel,
            faults,
        };
        let batches = batcher.batches(view.extracted, pieces);
        if batches.instances.is_empty() {
            return Ok(base);
        }
        let mut easel = Easel::new(device, pipelines, view, batches);
        let any = |has: fn(&Finish) -> bool| pieces.finishes.values().any(has);
        let mut sheets =
            |format, samples| [(); 2].map(|()| self.scratch.sheet(view.size(), format, samples));

        let has_normals = any(|finish| finish.normals.is_some());
        let has_surface = any(|finish| finish.feet.is_some() || finish.layer != 0);
        if has_normals || has_surface {
            let pass = Pass { fragment: "relief", format: TextureFormat::Rgba8Unorm, samples: 1 };
            let [r, g, b, a] = <[u8; 4]>::from(FLAT).map(|level| f64::from(level) / 255.0);
            let maps = sheets(pass.format, pass.samples);
            easel.draw(&mut begin(encoder, &maps, wgpu::Color { r, g, b, a }), pass);
            let [normals, surface] = maps.map(|map| source(&map, Alpha::Opaque));
            scene.normal_map = has_normals.then_some(normals?).or(scene.normal_map.take());
            scene.surface_map = has_surface.then_some(surface?);
        }

        let has_unlit = any(|finish| finish.is_unlit);
        if has_unlit || any(|finish| finish.glow.is_some()) {
            let is_indirect = scene.indirect.is_some();
            let needs_range = view.is_hdr() || is_indirect || scene.emission_strength != 1.0;
            let is_float = needs_range && *draws_floats;
            let format =
                if is_float { TextureFormat::Rgba16Float } else { TextureFormat::Rgba8UnormSrgb };
            // Its edges must be as soft as the picture's, or what is behind would glow round it.
            let pass = Pass { fragment: "radiance", format, samples: view.samples_for(format) };
            let maps = sheets(format, pass.samples);
            easel.draw(&mut begin(encoder, &maps, wgpu::Color::TRANSPARENT), pass);
            scene.emission = Some(source(&maps[0], Alpha::Opaque)?);

            if has_unlit || is_indirect {
                let settings = Settings {
                    corner: view.extracted.viewport.xy().as_vec2(),
                    is_encoded: f32::from(view.space() == Space::Srgb),
                    strength: scene.emission_strength,
                    faint: if is_float && is_indirect { FAINT } else { 1.0 },
                    ..default()
                };
                let parts = sheets(format, 1);
                let sources = [view.target.main_texture_view(), &maps[0].view, &maps[1].view];
                split.draw(
                    &mut begin(encoder, &parts, wgpu::Color::TRANSPARENT),
                    format,
                    settings,
                    sources,
                );
                base = source(&parts[0], Alpha::Straight)?;
                scene.emission = Some(source(&parts[1], Alpha::Premultiplied)?);
            }
        }
        Ok(base)
    }
}

fn source(sheet: &Sheet, alpha: Alpha) -> Result<Frame> {
    Ok(TextureSource::new(&sheet.view)?.alpha(alpha).into())
}

/// The second map starts as nothing.
fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    maps: &[Sheet; 2],
    first: wgpu::Color,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("veilfx maps"),
        color_attachments: &[
            maps[0].cleared_to(first),
            maps[1].cleared_to(wgpu::Color::TRANSPARENT),
        ],
        ..default()
    })
}

/// One view's batches, on the GPU.
struct Easel<'a> {
    pipelines: &'a mut Pipelines,
    view: wgpu::BindGroup,
    instances: wgpu::Buffer,
    batches: Batches<'a>,
}

impl<'a> Easel<'a> {
    fn new(
        device: &wgpu::Device,
        pipelines: &'a mut Pipelines,
        view: &ViewItem,
        batches: Batches<'a>,
    ) -> Self {
        let view = view.extracted;
        let clip_from_world = view
            .clip_from_world
            .unwrap_or(view.clip_from_view * view.world_from_view.to_matrix().inverse());
        let uniform = objects::buffer(
            device,
            wgpu::BufferUsages::UNIFORM,
            bytemuck::bytes_of(&clip_from_world),
        );
        Self {
            view: objects::bind(device, &pipelines.view_layout, [uniform.as_entire_binding()]),
            instances: objects::buffer(
                device,
                wgpu::BufferUsages::VERTEX,
                bytemuck::cast_slice(&batches.instances),
            ),
            pipelines,
            batches,
        }
    }

    fn draw(&mut self, pass: &mut wgpu::RenderPass, kind: Pass) {
        pass.set_bind_group(0, &self.view, &[]);
        pass.set_vertex_buffer(1, self.instances.slice(..));
        for (draw, instances) in &self.batches.draws {
            pass.set_pipeline(self.pipelines.pipeline(kind, draw));
            pass.set_bind_group(1, self.pipelines.skin(&draw.skin), &[]);
            pass.set_blend_constant(if draw.is_unlit {
                wgpu::Color::WHITE
            } else {
                wgpu::Color::TRANSPARENT
            });
            draw.geometry.draw(pass, instances.clone());
        }
    }
}
