//! Where a lamp or an occluder must be to change the light in an area.

use bevy::prelude::*;
use veilfx::Scene;

use super::index::overlap;

/// A slanted sun's strip is covered by up to this many boxes.
const MOST_STEPS: f32 = 16.0;

/// Boxes that hold every ray from `area` to the scene's lamps, suns and eye.
pub(super) fn of_shadows(scene: &Scene, area: Rect) -> Vec<Rect> {
    let square = |centre: [f32; 2], radius: f32| Rect {
        min: Vec2::from(centre) - radius,
        max: Vec2::from(centre) + radius,
    };
    let lamps = scene.lamps.iter().filter(|lamp| lamp.shadows);
    let lamps = lamps.map(|lamp| (lamp.position, lamp.radius, lamp.source_radius));
    let eye = scene
        .sight
        .iter()
        .map(|eye| (eye.position, eye.radius.unwrap_or(f32::MAX), eye.source_radius));
    // A lamp on a wall is moved off it, by less than a pixel.
    let pixel = 1.0 / scene.camera.zoom;
    let bodies = lamps.chain(eye).filter(|&(at, radius, _)| overlap(square(at, radius), area));
    let hull = bodies
        .fold(area, |hull, (at, radius, body)| hull.union(square(at, body.min(radius) + pixel)));

    let mut areas = vec![hull];
    for sun in scene.suns.iter().filter(|sun| sun.shadows) {
        let steps =
            (2.0 * sun.shadow_length / area.size().max_element()).ceil().clamp(1.0, MOST_STEPS);
        let towards = |step: u8| {
            let distance = sun.shadow_length * f32::from(step) / steps;
            let way = -distance * Vec2::from_angle(sun.direction);
            Rect { min: area.min + way, max: area.max + way }.inflate(distance * sun.spread.tan())
        };
        areas.extend((0..steps as u8).map(|step| towards(step).union(towards(step + 1))));
    }
    areas
}

/// Rounds `area` outwards, so that it stays the same for many frames of a scroll.
pub(super) fn steadied(area: Rect, view: Rect) -> Rect {
    let step = (view.size().max_element() / 16.0).max(1e-6).log2().floor().exp2();
    Rect { min: (area.min / step).floor() * step, max: (area.max / step).ceil() * step }
}
