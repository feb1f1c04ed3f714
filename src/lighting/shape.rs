//! An occluder's outline, in its own coordinates.
//!
//! An outline comes in pieces of a few edges that lie close together, so that only the part of a
//! large shape that is near a light is ever worked on. A closed shape's inside is where
//! `cross(b - a, p - a)` is positive.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use super::grid::{Area, Spot, minus, spot_cross, spot_dot};
use super::tiles::Tiles;
use crate::Result;
use crate::error::{finite, non_negative};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Outline(Outline),
    Rectangle([f32; 2]),
    Circle(f32),
    Tiles(Tiles),
}

/// A polygon or a line. What is known of it is worked out once.
#[derive(Clone, Debug)]
pub(super) struct Outline(Arc<Edges>);

#[derive(Debug)]
struct Edges {
    ends: Vec<[[f32; 2]; 2]>,
    pieces: Vec<Area>,
    area: Area,
    has_inside: bool,
    is_convex: bool,
    not_finite: Option<f32>,
}

const EDGES_IN_A_PIECE: usize = 16;

/// How far a circle's polygon may lie inside it, in pixels.
const CIRCLE_TOLERANCE: f64 = 0.1;

impl PartialEq for Outline {
    fn eq(&self, Self(other): &Self) -> bool {
        Arc::ptr_eq(&self.0, other)
            || (self.0.has_inside, &self.0.ends) == (other.has_inside, &other.ends)
    }
}

fn wide(point: [f32; 2]) -> Spot {
    point.map(f64::from)
}

impl Outline {
    pub fn line(points: &[[f32; 2]]) -> Self {
        Self::of(points.windows(2).map(|pair| [pair[0], pair[1]]).collect(), points, false, false)
    }

    /// The first ring is the outline, and the others are holes in it.
    pub fn polygon(mut rings: Vec<Vec<[f32; 2]>>) -> Self {
        let (mut ends, mut has_inside) = (Vec::new(), false);
        for (index, ring) in rings.iter_mut().enumerate() {
            let from_first = |point| minus(wide(point), wide(ring[0]));
            let area: f64 = ring
                .windows(2)
                .map(|pair| spot_cross(from_first(pair[0]), from_first(pair[1])))
                .sum();
            has_inside |= index == 0 && area != 0.0;
            if (area < 0.0) == (index == 0) {
                ring.reverse();
            }
            ends.extend(ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]));
        }
        let is_convex = has_inside && rings.len() == 1 && is_convex(&ends);
        Self::of(ends, &rings.concat(), has_inside, is_convex)
    }

    fn of(
        ends: Vec<[[f32; 2]; 2]>,
        points: &[[f32; 2]],
        has_inside: bool,
        is_convex: bool,
    ) -> Self {
        let around =
            |ends: &[[[f32; 2]; 2]]| Area::around(ends.as_flattened().iter().copied().map(wide));
        let pieces = ends.chunks(EDGES_IN_A_PIECE).map(around).collect();
        let area = if ends.is_empty() { Area::at([0.0; 2]) } else { around(&ends) };
        let not_finite = points.as_flattened().iter().copied().find(|along| !along.is_finite());
        Self(Arc::new(Edges { ends, pieces, area, has_inside, is_convex, not_finite }))
    }
}

/// Whether a ring turns only one way, and goes round only once.
fn is_convex(ends: &[[[f32; 2]; 2]]) -> bool {
    let ways = || ends.iter().map(|&[a, b]| minus(wide(b), wide(a)));
    let heads_down = |way: Spot| (way[1], way[0]) > (0.0, 0.0);
    let mut reversals = 0;
    let turns_one_way = ways().zip(ways().cycle().skip(1)).all(|(way, onward)| {
        reversals += u32::from(heads_down(way) != heads_down(onward));
        (spot_cross(way, onward), spot_dot(way, onward)) > (0.0, 0.0)
    });
    turns_one_way && reversals == 2
}

impl Shape {
    #[inline]
    pub fn check(&self) -> Result<()> {
        match self {
            Self::Outline(outline) => finite("points", outline.0.not_finite.unwrap_or(0.0)),
            Self::Rectangle([width, height]) => {
                non_negative("size", *width).and_then(|_| non_negative("size", *height))
            }
            Self::Circle(radius) => non_negative("radius", *radius),
            Self::Tiles(_) => Ok(0.0),
        }
        .map(drop)
    }

    /// False for a line, and for a shape with no area.
    pub fn has_inside(&self) -> bool {
        match self {
            Self::Outline(outline) => outline.0.has_inside,
            Self::Rectangle([width, height]) => *width > 0.0 && *height > 0.0,
            Self::Circle(radius) => *radius > 0.0,
            Self::Tiles(_) => true,
        }
    }

    /// True only if the inside is surely on the positive side of every edge.
    pub fn is_well_wound(&self) -> bool {
        match self {
            Self::Outline(outline) => outline.0.is_convex,
            _ => self.has_inside(),
        }
    }

    pub fn area(&self) -> Area {
        let about_origin = |half: Spot| Area { min: half.map(|side| -side), max: half };
        match self {
            Self::Outline(outline) => outline.0.area,
            Self::Rectangle(size) => about_origin(wide(*size).map(|side| side / 2.0)),
            Self::Circle(radius) => about_origin(wide([*radius; 2])),
            Self::Tiles(tiles) => tiles.area(),
        }
    }

    /// Calls `visit` with each piece that may touch `area`, which is worked out only if needed.
    pub fn pieces(&self, area: impl FnOnce() -> Area, mut visit: impl FnMut(u32)) {
        match self {
            Self::Outline(Outline(edges)) if edges.pieces.len() != 1 => {
                let area = area();
                (0..)
                    .zip(&edges.pieces)
                    .filter(|(_, piece)| piece.overlaps(area))
                    .for_each(|(piece, _)| visit(piece));
            }
            Self::Tiles(tiles) => tiles.pieces(area(), visit),
            _ => visit(0),
        }
    }

    /// Calls `visit` with at least those of a piece's edges that touch `area`. One unit of the
    /// shape is `zoom` pixels.
    pub fn edges(&self, piece: u32, area: Area, zoom: f64, visit: &mut impl FnMut(Spot, Spot)) {
        match self {
            Self::Outline(Outline(edges)) => {
                let ends = edges.ends.iter().skip(piece as usize * EDGES_IN_A_PIECE);
                ends.take(EDGES_IN_A_PIECE).for_each(|&[a, b]| visit(wide(a), wide(b)));
            }
            Self::Rectangle(_) => {
                let corners = self.area().corners();
                (0..4).for_each(|side| visit(corners[side], corners[(side + 1) % 4]));
            }
            &Self::Circle(radius) => {
                let radius = f64::from(radius);
                let sides = PI * (radius * zoom / (2.0 * CIRCLE_TOLERANCE)).sqrt();
                // With corners on both axes, it touches what the circle touches there.
                let sides = (sides.clamp(8.0, 4096.0).ceil() as u32).next_multiple_of(4);
                let mut last = [radius, 0.0];
                for side in 1..=sides {
                    let (sin, cos) = libm::sincos(TAU * f64::from(side % sides) / f64::from(sides));
                    let corner = [radius * cos, radius * sin];
                    visit(std::mem::replace(&mut last, corner), corner);
                }
            }
            Self::Tiles(tiles) => tiles.edges(piece, area, visit),
        }
    }
}
