//! How much of a lamp a point can see.

use crate::lighting::layout::{Placed, Point, cross, dot, minus};
use crate::lighting::walls::Wall;

/// The share of the lamp that shows from `point`, which is relative to the lamp.
pub(super) fn visibility(lamp: &Placed<'_>, walls: &[Wall], point: Point) -> f64 {
    let facing = walls.iter().filter_map(|wall| {
        let (a, b) = (minus(wall.a, lamp.at), minus(wall.b, lamp.at));
        // Each wall is turned so that the point is on its negative side. A point on it is not shaded.
        match cross(minus(a, point), minus(b, point)) {
            ..=-1 => Some([a, b]),
            1.. if !wall.one_way => Some([b, a]),
            _ => None,
        }
    });
    match lamp.source_radius {
        0 => f64::from(!facing.into_iter().any(|wall| blocks(wall, point))),
        radius => {
            let mut hidden: Vec<_> =
                facing.filter_map(|wall| hidden_span(wall, point, radius)).collect();
            hidden.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let (mut visible, mut reached) = (0.0, -1.0);
            for [start, end] in hidden.into_iter().chain([[1.0, 1.0]]) {
                visible += (brightness_up_to(start) - brightness_up_to(reached)).max(0.0);
                reached = end.max(reached);
            }
            visible
        }
    }
}

/// Whether the ray from the lamp to the point meets the wall. Its ends count, so that no light
/// slips between walls that share one.
fn blocks([a, b]: [Point; 2], point: Point) -> bool {
    cross(a, b) > 0 && cross(a, point) >= 0 && cross(point, b) >= 0
}

/// From the point, the lamp's body looks like a bar across the line of sight, running from -1
/// to 1. This is the part of the bar that the wall hides.
fn hidden_span(wall: [Point; 2], point: Point, source_radius: i32) -> Option<[f64; 2]> {
    let distance = (dot(point, point) as f64).sqrt();
    if distance <= f64::from(source_radius) {
        return None;
    }
    // Each end as (sideways, depth), with depth 0 at the point and 1 at the lamp.
    let [a, b] = wall.map(|end| {
        (
            cross(point, end) as f64 / distance,
            dot(minus(point, end), point) as f64 / dot(point, point) as f64,
        )
    });
    if a.1.max(b.1) <= 0.0 || a.1.min(b.1) >= 1.0 {
        return None;
    }
    let project = |end: (f64, f64), beside_point: f64| {
        let sideways = match end.1 {
            ..=0.0 => return beside_point,
            1.0.. => a.0 + (b.0 - a.0) * (1.0 - a.1) / (b.1 - a.1),
            depth => end.0 / depth,
        };
        (sideways / f64::from(source_radius)).clamp(-1.0, 1.0)
    };
    Some([project(a, -1.0), project(b, 1.0)]).filter(|[start, end]| start < end)
}

/// The light from the bar's start up to `place`. The middle of a round body gives the most.
fn brightness_up_to(place: f64) -> f64 {
    0.5 + 0.75 * place - 0.25 * place.powi(3)
}
