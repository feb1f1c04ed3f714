//! The rings that lamps and the sun are dragged by.

use eframe::egui::{Color32, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2};
use veilfx::{Color, Scene};

use crate::stage::Touch;
use crate::theme;

/// In points: a finger's reach, and less to see.
const REACH: f32 = 24.0;
const RING: f32 = 11.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    Lamp(usize),
    Sun,
}

/// Each, with its place on the screen and its light's colour.
fn all(scene: &Scene, touch: &Touch) -> Vec<(Handle, Pos2, Color)> {
    let lamps = scene.lamps.iter().enumerate().map(|(index, lamp)| {
        let pixel = pos2(lamp.position[0], lamp.position[1]) * scene.camera.zoom;
        (Handle::Lamp(index), touch.to_screen * pixel, lamp.color)
    });
    // The sun runs round the stage's edge, on the side that its light comes from.
    let track = touch.response.rect.shrink(REACH + 2.0);
    let sun = scene.suns.first().map(|sun| {
        let way = -Vec2::angled(sun.direction);
        let distance = (track.size() / 2.0 / way.abs()).min_elem();
        (Handle::Sun, track.center() + way * distance, sun.color)
    });
    lamps.chain(sun).collect()
}

/// The nearest within reach of a point on the screen.
pub fn at(scene: &Scene, touch: &Touch, point: Pos2) -> Option<Handle> {
    let near = all(scene, touch).into_iter().map(|(handle, at, _)| (handle, at.distance(point)));
    let nearest = near.filter(|(_, away)| *away <= REACH).min_by(|a, b| a.1.total_cmp(&b.1));
    nearest.map(|(handle, _)| handle)
}

pub fn drag(handle: Handle, scene: &mut Scene, touch: &Touch, pixel: Pos2) {
    let picture = touch.to_screen.from();
    match handle {
        Handle::Lamp(index) => {
            let world = (picture.clamp(pixel).to_vec2() / scene.camera.zoom).round();
            scene.lamps.get_mut(index).into_iter().for_each(|lamp| lamp.position = world.into());
        }
        Handle::Sun => {
            let degrees = (picture.center() - pixel).angle().to_degrees().round().rem_euclid(360.0);
            scene.suns.iter_mut().for_each(|sun| sun.direction = degrees.to_radians());
        }
    }
}

pub fn show(ui: &Ui, scene: &Scene, touch: &Touch, chosen_lamp: usize) {
    let painter = ui.painter_at(touch.response.rect);
    for (handle, at, Color { r, g, b, .. }) in all(scene, touch) {
        let color = Color32::from_rgb(r, g, b);
        let name = match handle {
            Handle::Lamp(index) => format!("lamp {}", index + 1),
            Handle::Sun => "sun".into(),
        };
        let place = Rect::from_center_size(at, Vec2::splat(2.0 * RING));
        let response = ui.interact(place, ui.scope_id().with(&name), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
        if handle == Handle::Sun {
            painter.circle_filled(at, RING + 10.0, Color32::from_black_alpha(130));
            for ray in (0..8).map(|ray| Vec2::angled(ray as f32 * std::f32::consts::FRAC_PI_4)) {
                painter.line_segment([at + ray * RING, at + ray * (RING + 5.0)], (2.0, color));
            }
        } else {
            let ink = if handle == Handle::Lamp(chosen_lamp) { theme::AMBER } else { theme::TEXT };
            painter.circle(at, RING + 2.0, Color32::from_black_alpha(70), Stroke::new(2.0, ink));
        }
        painter.circle_filled(at, RING - 4.0, color);
    }
}
