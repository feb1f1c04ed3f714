//! What a short ray meets first.

use crate::lighting::borders::Stops;
use crate::lighting::faces::{self, Finish};
use crate::lighting::grid::{Point, cross, dot, minus, near_points, plus};
use crate::lighting::probes::{PEEK, Probes, TIE};
use crate::lighting::view::View;
use crate::lighting::world::World;
use crate::reference::lighting::view::pixel_of;
use crate::{Color, Image};

/// Its ends are grid points.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    ends: [Point; 2],
    stops: Stops,
    finish: Finish,
}

/// What a ray sees where it ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Hit {
    pub emission: [f32; 3],
    pub color: [f32; 3],
}

pub struct Tracer<'a> {
    pub(super) probes: &'a Probes,
    target: &'a View,
    walls: Vec<Wall>,
    /// The emission map, and its strength.
    map: Option<(&'a Image, f32)>,
}

impl<'a> Tracer<'a> {
    pub fn new(
        world: &mut World<'_>,
        finishes: &[(u32, Finish)],
        probes: &'a Probes,
        target: &'a View,
        map: Option<(&'a Image, f32)>,
    ) -> Self {
        let mut walls = Vec::new();
        for &(index, finish) in finishes {
            world.walls(index, faces::area(probes), |wall| {
                let ends = near_points(wall.ends.map(|end| minus(end, probes.view.origin)));
                let stops = Stops::of(wall.role, finish.is_lit);
                walls.extend(ends.filter(|_| stops != Stops::Nothing).map(|ends| Wall {
                    ends,
                    stops,
                    finish,
                }));
            });
        }
        Self { probes, target, walls, map }
    }

    /// The walls that a probe's rays may meet.
    pub(super) fn walls_near(&self, middle: Point) -> Vec<Wall> {
        let reach = self.probes.reach();
        let is_near = |&&Wall { ends: [a, b], .. }: &&Wall| {
            (0..2).all(|axis| {
                a[axis].min(b[axis]) <= middle[axis] + reach
                    && middle[axis] - reach <= a[axis].max(b[axis])
            })
        };
        self.walls.iter().filter(is_near).copied().collect()
    }

    pub(super) fn trace(&self, walls: &[Wall], from: Point, to: Point) -> Option<Hit> {
        let wall = first_wall(walls, from, to);
        let seen = self.march(from, to, wall).map(|emission| Hit { emission, color: [0.0; 3] });
        seen.or(wall.map(|(_, Finish { emission, color, .. })| Hit { emission, color }))
    }

    /// Whether the emission map is opaque at a grid point.
    pub(super) fn is_covered(&self, point: Point) -> bool {
        self.opaque(self.pixel(point)).is_some()
    }

    fn pixel(&self, point: Point) -> Point {
        pixel_of(self.target, plus(point, self.probes.corner))
    }

    fn opaque(&self, [x, y]: Point) -> Option<Color> {
        self.map?.0.pixel(x.try_into().ok()?, y.try_into().ok()?).filter(|color| color.a >= 128)
    }

    /// The emission of the first opaque pixel on the way, up to a wall.
    fn march(&self, from: Point, to: Point, wall: Option<(f32, Finish)>) -> Option<[f32; 3]> {
        let (strength, start) = (self.map?.1, self.pixel(from));
        let way = minus(self.pixel(to), start);
        let steps = way[0].abs().max(way[1].abs());
        let last = match wall {
            Some((share, finish)) if steps > 0 => {
                (share * steps as f32 + PEEK[usize::from(!finish.is_closed)]) as i32
            }
            _ => steps,
        };
        let at = |step: i32| {
            plus(
                start,
                way.map(|along| along.signum() * ((2 * along.abs() * step + steps) / (2 * steps))),
            )
        };
        let color = (1..=last).find_map(|step| {
            let (before, here) = (at(step - 1), at(step));
            // Two pixels that meet at a corner leave no gap.
            let beside =
                || self.opaque([before[0], here[1]]).and(self.opaque([here[0], before[1]]));
            self.opaque(here).or_else(beside)
        })?;
        Some(color.to_light().map(|channel| channel * strength))
    }
}

/// The share of the way at which a ray ends, and what it ends on.
pub(super) fn first_wall(walls: &[Wall], from: Point, to: Point) -> Option<(f32, Finish)> {
    let mut first = None;
    for &Wall { ends: [a, b], stops, finish } in walls {
        let (was_inside, is_inside) = (is_left([a, b], from, true), is_left([a, b], to, true));
        if was_inside != is_inside
            && (is_inside || stops == Stops::All)
            && is_left([from, to], a, false) != is_left([from, to], b, false)
        {
            let [start, end] = [from, to].map(|point| cross(minus(b, a), minus(point, a)) as f64);
            let share = (start / (start - end)) as f32;
            if first.is_none_or(|(nearest, _)| share < nearest - TIE) {
                first = Some((share, finish));
            }
        }
    }
    first
}

/// Ties go as if a ray's ends were a little to the right, and still less below.
fn is_left([a, b]: [Point; 2], point: Point, is_ray_end: bool) -> bool {
    let along = minus(b, a);
    match cross(along, minus(point, a)) {
        0 => ((-along[1], along[0]) > (0, 0)) == is_ray_end,
        side => side > 0,
    }
}

pub(super) fn is_on_a_wall(walls: &[Wall], point: Point) -> bool {
    walls.iter().any(|wall| {
        let [a, b] = wall.ends.map(|end| minus(end, point));
        cross(a, b) == 0 && dot(a, b) <= 0
    })
}
