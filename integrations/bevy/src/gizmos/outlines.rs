//! The lines of the gizmos.

use std::f32::consts::PI;

use bevy::ecs::entity::EntityHashSet;
use bevy::gizmos::gizmos::GizmoBuffer;
use bevy::prelude::*;
use veilfx::Cone;

use super::LightingGizmos;
use crate::lens::{around, corners, on_plane};
use crate::placement::{Outline, Patch};
use crate::stage::gather::Placed;
use crate::stage::index::Index;
use crate::stage::{LitCamera, Stage};
use crate::{Lamp2d, Occluder2d, Sight2d, Sun2d};

/// The length of a sun's arrow, and of the cone of an eye with no radius.
const MARK: f32 = 64.0;

const EVERYWHERE: Rect = Rect { min: Vec2::splat(-1e18), max: Vec2::splat(1e18) };

pub(super) fn draw(
    mut gizmos: Gizmos<LightingGizmos>,
    stage: Res<Stage>,
    lamps: Placed<Lamp2d>,
    suns: Placed<Sun2d>,
    eyes: Query<(&Sight2d, &GlobalTransform)>,
    occluders: Placed<Occluder2d>,
) {
    if !gizmos.config.enabled {
        return;
    }
    let LightingGizmos { occluder_color, sight_color } = *gizmos.config_ext;
    let views = Vec::from_iter(stage.cameras.iter().filter_map(shown_by));

    for lamp in near(&stage.lamps, &views).into_iter().filter_map(|entity| lamps.get(entity)) {
        let Lamp2d { radius, source_radius, cone, color, .. } = *lamp.component;
        let mut pen = Pen::unstretched(&mut gizmos, lamp.transform, color);
        pen.beam(radius, cone);
        pen.beam(source_radius.max(radius / 50.0), None);
    }
    for sun in suns.iter() {
        let (from, way) = (sun.transform.translation(), sun.component.direction.extend(0.0));
        let way = sun.transform.affine().transform_vector3(way).normalize_or_zero();
        gizmos.arrow_2d(from.xy(), (from + MARK * way).xy(), sun.component.color);
    }
    for (eye, transform) in eyes {
        Pen::unstretched(&mut gizmos, transform, sight_color)
            .beam(eye.radius.unwrap_or(MARK), eye.cone);
    }
    for shown in
        near(&stage.occluders, &views).into_iter().filter_map(|entity| occluders.get(entity))
    {
        let mut pen =
            Pen { gizmos: &mut gizmos, transform: *shown.transform, color: occluder_color };
        let traced = stage.traced.get(&shown.entity).and_then(Option::as_ref);
        match Outline::of(shown.component, traced) {
            Some(Outline::Polygon(points)) => pen.ring(points),
            Some(Outline::Footprint(footprint)) => pen.ring(&footprint.ring),
            Some(Outline::Line(points)) => pen.line(points.iter().copied()),
            Some(outline @ Outline::Rectangle(_)) => pen.ring(&corners(outline.area())),
            Some(Outline::Circle(radius)) => pen.beam(radius, None),
            Some(Outline::Patch(patch)) => views.iter().for_each(|&view| pen.tiles(&patch, view)),
            None => {}
        }
    }
}

/// On the plane.
fn shown_by(camera: &LitCamera) -> Option<Rect> {
    let lens = camera.lens?;
    let pixels = corners(Rect { min: Vec2::ZERO, max: lens.size() });
    let area =
        |camera: veilfx::Camera| around(pixels.map(|pixel| camera.world_at(pixel.into()).into()));
    Some(lens.on_plane().map_or(EVERYWHERE, area))
}

fn near<T>(index: &Index<T>, views: &[Rect]) -> EntityHashSet {
    let mut found = EntityHashSet::new();
    views.iter().for_each(|&view| index.near(view, |entity| _ = found.insert(entity)));
    found
}

/// Draws in an entity's axes.
struct Pen<'a> {
    gizmos: &'a mut GizmoBuffer<LightingGizmos, ()>,
    transform: GlobalTransform,
    color: Color,
}

impl<'a> Pen<'a> {
    /// Light stays round, however its entity is scaled.
    fn unstretched(
        gizmos: &'a mut GizmoBuffer<LightingGizmos, ()>,
        own: &GlobalTransform,
        color: Color,
    ) -> Self {
        let axes = own.affine().matrix3;
        let transform = Transform::from_translation(own.translation())
            .with_rotation(Quat::from_rotation_z(axes.x_axis.xy().to_angle()))
            .with_scale(Vec3::splat(axes.x_axis.length().max(axes.y_axis.length())));
        Self { gizmos, transform: transform.into(), color }
    }

    fn line(&mut self, points: impl IntoIterator<Item = Vec2>) {
        let points =
            points.into_iter().map(|point| self.transform.transform_point(point.extend(0.0)));
        self.gizmos.linestrip(points, self.color);
    }

    fn ring(&mut self, points: &[Vec2]) {
        self.line(points.iter().chain(points.first()).copied());
    }

    /// A circle, or the slice of one that a cone covers.
    fn beam(&mut self, radius: f32, cone: Option<Cone>) {
        let half = cone.map_or(PI, |cone| cone.outer);
        let arc =
            (-32..=32_i8).map(|step| radius * Vec2::from_angle(half * f32::from(step) / 32.0));
        let apex = cone.map(|_| Vec2::ZERO);
        self.line(apex.into_iter().chain(arc).chain(apex));
    }

    /// The sides between solid and open tiles, within `view`.
    fn tiles(&mut self, Patch { tiles, corner, step }: &Patch, view: Rect) {
        let local_from_world = self.transform.affine().inverse();
        let tile_at = |point: Vec2| {
            (local_from_world.transform_point3(on_plane(point).extend(0.0)).xy() - corner) / step
        };
        let Rect { min, max } = around(corners(view).map(tile_at));
        let (first, last) =
            (min.as_uvec2(), max.ceil().as_uvec2().min(uvec2(tiles.width(), tiles.height())));
        for (x, y) in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| (x, y))) {
            let start = corner + step * uvec2(x, y).as_vec2();
            for (beside, side) in
                [((x.wrapping_sub(1), y), Vec2::Y), ((x, y.wrapping_sub(1)), Vec2::X)]
            {
                if tiles.is_solid(x, y) != tiles.is_solid(beside.0, beside.1) {
                    self.line([start, start + side * step]);
                }
            }
        }
    }
}
