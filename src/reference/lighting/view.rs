//! Where a pixel takes its light, and what the maps say of the surface there.

use crate::Color;
use crate::lighting::grid::{Point, UNIT, minus, plus};
use crate::lighting::placed::scaled;
use crate::lighting::stage::Settings;
use crate::lighting::view::{TURN_BITS, View};

/// A place that takes light.
#[derive(Clone, Copy)]
pub(crate) struct Surface {
    pub point: Point,
    pub height: f32,
    pub layer: u32,
    /// Of length 1, in the world's axes.
    pub normal: Option<[f64; 3]>,
}

/// The middle of the cell that a local point is in. With no cells, it is the point.
pub(crate) fn cell_middle(view: &View, point: Point) -> Point {
    if !view.has_cells() {
        return point;
    }
    let within =
        minus(point, view.first_cell).map(|along| along.rem_euclid(view.pitch) - view.pitch / 2);
    minus(point, within)
}

/// The pixel that shows a local point.
pub(crate) fn pixel_of(view: &View, point: Point) -> Point {
    let back = View { turn: [view.turn[0], -view.turn[1]], ..*view };
    back.local(point).map(|along| along.div_euclid(UNIT))
}

impl Surface {
    /// `normal` and `data` are the maps' pixels at `point`.
    pub fn new(
        view: &View,
        settings: &Settings,
        point: Point,
        normal: Option<Color>,
        data: Option<Color>,
    ) -> Self {
        let Color { r: height, g: layer, .. } = data.unwrap_or_default();
        let [cos, sin] = view.turn.map(|part| f64::from(part) / f64::from(1 << TURN_BITS));
        let normal = normal.map(|Color { r, g, b, a }| {
            let share = f64::from(a) / 255.0;
            let [right, green, out] = [r, g, b].map(|level| (f64::from(level) - 128.0) * share);
            let (down, out) =
                (if settings.green_down { green } else { -green }, out + 127.0 * (1.0 - share));
            let length = (right * right + down * down + out * out).max(1.0).sqrt();
            [right * cos - down * sin, right * sin + down * cos, out].map(|along| along / length)
        });
        Self {
            point: plus(point, view.local([0, view.drop(height)])),
            height: scaled(height.into(), view.scale),
            layer: layer.min(31).into(),
            normal,
        }
    }
}
