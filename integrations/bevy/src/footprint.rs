//! The occluder of a standing sprite. Its outline would lie flat behind it, and shade its own feet.

use std::f32::consts::TAU;

use bevy::prelude::*;
use veilfx::Tiles;

const CORNERS: usize = 16;

/// An oval on the ground, in the entity's axes. It holds every point whose light the sprite takes.
#[derive(Clone)]
pub(crate) struct Footprint {
    pub ring: [Vec2; CORNERS],
    pub height: f32,
}

impl Footprint {
    /// `body` holds the sprite's solid pixels, which are `pixel` in size. Its anchor is `lift` above
    /// the ground.
    pub fn new(body: Rect, pixel: Vec2, lift: f32) -> Self {
        // The margins cover filtering, and the rounding of places and heights.
        let height = (body.max.y + lift).max(0.0) + pixel.y;
        let across = 0.55 * body.width() + pixel.x / 2.0;
        // The ground inside is lit, so most of it hides behind the sprite, and a shadow starts at the feet.
        let [in_front, behind] =
            [0.25, 0.8].map(|share| (share * across.min(height)).max(1.4 * pixel.y));
        let feet = vec2(body.center().x, -lift);
        let corner = |index| {
            let way = Vec2::from_angle(TAU * index as f32 / CORNERS as f32);
            // The front is blunt, since the sprite's outermost pixels need that margin too.
            let depth = if way.y < 0.0 { -in_front * (-way.y).powf(0.25) } else { behind * way.y };
            feet + vec2(across * way.x, depth)
        };
        Self { ring: std::array::from_fn(corner), height }
    }
}

/// The box round the solid tiles, if there are any.
pub(crate) fn solid_part(tiles: &Tiles) -> Option<Rect> {
    let all = (0..tiles.height()).flat_map(|y| (0..tiles.width()).map(move |x| uvec2(x, y)));
    all.filter(|tile| tiles.is_solid(tile.x, tile.y))
        .map(|tile| Rect { min: tile.as_vec2(), max: tile.as_vec2() + 1.0 })
        .reduce(|all, tile| all.union(tile))
}
