//! Draws a lit view's gizmos again, over the lighting.
//!
//! They go into a texture of their own first, since with MSAA a draw to the view would bring back the
//! samples from before the lighting.

use bevy::core_pipeline::core_2d::{CORE_2D_DEPTH_FORMAT, Transparent2d};
use bevy::core_pipeline::{Core2d, Core2dSystems};
use bevy::prelude::*;
use bevy::render::render_phase::ViewSortedRenderPhases;
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::{Extract, ExtractSchedule, Render, RenderApp, RenderSystems};
use veilfx::gpu::{Alpha, TextureSource};
use veilfx::{Frame, wgpu};

use super::LightingGizmos;
use crate::VeilfxSystems;
use crate::extract::Lightings;
use crate::render::Painter;
use crate::scratch::{Scratch, Sheet};
use crate::view::View;

#[derive(Resource, Default)]
struct Overlays {
    are_enabled: bool,
    views: bevy::ecs::entity::EntityHashMap<Overlay>,
}

struct Overlay {
    color: Sheet,
    depth: wgpu::TextureView,
    /// Of the view's transparent things, the gizmos are this one and all after it.
    first: usize,
}

pub(super) fn plugin(app: &mut App) {
    let Some(render_app) = app.get_sub_app_mut(RenderApp) else { return };
    let draws = (draw, lay_over).chain().after(VeilfxSystems::DrawLighting);
    render_app
        .init_resource::<Overlays>()
        .add_systems(ExtractSchedule, extract)
        .add_systems(Render, prepare.in_set(RenderSystems::PrepareResources))
        .add_systems(
            Core2d,
            draws.before(Core2dSystems::EarlyPostProcess).before(Core2dSystems::PostProcess),
        );
}

fn extract(mut overlays: ResMut<Overlays>, store: Extract<Res<GizmoConfigStore>>) {
    overlays.are_enabled = store.config::<LightingGizmos>().0.enabled;
}

fn prepare(
    mut overlays: ResMut<Overlays>,
    mut scratch: Scratch,
    views: Query<(Entity, View)>,
    lightings: Res<Lightings>,
    phases: Res<ViewSortedRenderPhases<Transparent2d>>,
) {
    let lit = views.iter().filter(|(entity, view)| {
        overlays.are_enabled
            && !view.is_empty()
            && lightings.0.get(entity).is_some_and(|own| own.lit.is_some())
    });
    let wanted = lit.filter_map(|(entity, view)| {
        let items = &phases.get(&view.extracted.retained_view_entity)?.items;
        let first = items.values().position(|item| item.sort_key.0 == f32::INFINITY)?;
        let format = view.target.main_texture_format();
        let (size, samples) = (view.size(), view.samples_for(format));
        let depth = scratch.texture(size, CORE_2D_DEPTH_FORMAT, samples);
        Some((entity, Overlay { color: scratch.sheet(size, format, samples), depth, first }))
    });
    overlays.views = wanted.collect();
}

fn draw(
    world: &World,
    view: ViewQuery<View>,
    overlays: Res<Overlays>,
    phases: Res<ViewSortedRenderPhases<Transparent2d>>,
    mut context: RenderContext,
) {
    let (entity, view) = (view.entity(), view.into_inner());
    let phase = phases.get(&view.extracted.retained_view_entity);
    let Some((overlay, phase)) = overlays.views.get(&entity).zip(phase) else { return };
    let mut pass = context.begin_tracked_render_pass(wgpu::RenderPassDescriptor {
        label: Some("veilfx gizmos"),
        color_attachments: &[overlay.color.cleared_to(wgpu::Color::TRANSPARENT)],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &overlay.depth,
            depth_ops: Some(wgpu::Operations {
                load: wgpu::LoadOp::Clear(0.0),
                store: wgpu::StoreOp::Discard,
            }),
            stencil_ops: None,
        }),
        ..default()
    });
    // Bevy has logged any failure already, when it drew them itself.
    _ = phase.render_range(&mut pass, world, entity, overlay.first..);
}

fn lay_over(view: ViewQuery<View>, overlays: Res<Overlays>, mut painter: Painter) {
    let (entity, view) = (view.entity(), view.into_inner());
    if let Some(overlay) = overlays.views.get(&entity) {
        let lines = TextureSource::new(&overlay.color.view);
        let lines =
            lines.map(|lines| Frame::from(lines.space(view.space()).alpha(Alpha::Premultiplied)));
        let result = lines.and_then(|lines| painter.draw(&view, &lines.over(view.source()?)));
        painter.faults.check(view.camera, result);
    }
}
