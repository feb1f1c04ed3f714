//! The glow of an occluder's own pixels.

use crate::lighting::faces::Finish;
use crate::lighting::grid::{Point, plus};
use crate::lighting::view::{SUBSAMPLES, View};
use crate::lighting::world::World;

/// `middle` is a pixel's local point.
pub(super) fn glow(
    world: &mut World<'_>,
    view: &View,
    finishes: &[(u32, Finish)],
    middle: Point,
    antialias: bool,
) -> [f64; 3] {
    let (offsets, mut sum): (&[Point], _) =
        (if antialias { &SUBSAMPLES } else { &[[0, 0]] }, [0.0; 3]);
    for &offset in offsets {
        let mut glowing = finishes.iter().filter(|(_, finish)| finish.glows());
        if let Some((_, finish)) =
            glowing.find(|(index, _)| world.contains(*index, view.origin, plus(middle, offset)))
        {
            sum = [0, 1, 2].map(|c| sum[c] + f64::from(finish.emission[c]) / offsets.len() as f64);
        }
    }
    sum
}
