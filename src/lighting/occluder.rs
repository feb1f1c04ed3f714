use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use super::scene::{builders, finite_point};
use crate::Result;
use crate::error::{finite, non_negative};

/// A shape that casts shadows in a [`Scene`](crate::Scene).
///
/// A shape with no area, such as a polygon whose points are in line, casts the shadow of its
/// outline. A single point casts none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Occluder {
    shape: Shape,
    /// The centre of a rectangle or a circle, or the origin of a polygon's or a line's points.
    pub position: [f32; 2],
    /// The turn about `position`, in radians, clockwise.
    pub rotation: f32,
    /// Whether its own face is lit, with the shadow starting at its far side. By default the
    /// face is dark.
    pub lit: bool,
    /// A number of your choice, for [`Lamp::ignores`](field@crate::Lamp::ignores).
    pub group: Option<u64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Polygon(Arc<[[f32; 2]]>),
    Line(Arc<[[f32; 2]]>),
    Rectangle([f32; 2]),
    Circle(f32),
}

/// How far a circle's polygon may lie inside it, in pixels.
const CIRCLE_TOLERANCE: f64 = 0.1;

impl Occluder {
    /// A closed polygon, which may be concave and wound either way.
    pub fn polygon(points: impl IntoIterator<Item = [f32; 2]>) -> Self {
        Self::of(Shape::Polygon(points.into_iter().collect()), [0.0, 0.0])
    }

    /// Open line segments from each point to the next: a wall with no thickness.
    pub fn line(points: impl IntoIterator<Item = [f32; 2]>) -> Self {
        Self::of(Shape::Line(points.into_iter().collect()), [0.0, 0.0])
    }

    /// A rectangle, by its centre and its width and height.
    pub fn rectangle(center: [f32; 2], size: [f32; 2]) -> Self {
        Self::of(Shape::Rectangle(size), center)
    }

    /// A circle.
    pub fn circle(center: [f32; 2], radius: f32) -> Self {
        Self::of(Shape::Circle(radius), center)
    }

    builders! { position: [f32; 2], rotation: f32, lit: bool, group: u64 }

    fn of(shape: Shape, position: [f32; 2]) -> Self {
        Self { shape, position, rotation: 0.0, lit: false, group: None }
    }

    pub(super) fn check(&self) -> Result<()> {
        finite_point("position", self.position)?;
        finite("rotation", self.rotation)?;
        match &self.shape {
            Shape::Polygon(points) | Shape::Line(points) => {
                points.iter().try_for_each(|&point| finite_point("points", point))
            }
            Shape::Rectangle(size) => {
                size.iter().try_for_each(|&side| non_negative("size", side).map(drop))
            }
            Shape::Circle(radius) => non_negative("radius", *radius).map(drop),
        }
    }

    pub(super) fn is_closed(&self) -> bool {
        !matches!(self.shape, Shape::Line(_))
    }

    /// No point of the shape is further than this from `position`.
    pub(super) fn reach(&self) -> f64 {
        let length = |[x, y]: [f32; 2]| f64::from(x).abs() + f64::from(y).abs();
        match &self.shape {
            Shape::Polygon(points) | Shape::Line(points) => {
                points.iter().map(|&p| length(p)).fold(0.0, f64::max)
            }
            Shape::Rectangle(size) => length(*size) / 2.0,
            Shape::Circle(radius) => f64::from(*radius),
        }
    }

    /// Calls `visit` with each corner, in world coordinates.
    pub(super) fn corners(&self, zoom: f32, mut visit: impl FnMut([f64; 2])) {
        let (sin, cos) =
            if self.rotation == 0.0 { (0.0, 1.0) } else { libm::sincos(self.rotation.into()) };
        let [left, top] = self.position.map(f64::from);
        let mut place =
            |[x, y]: [f64; 2]| visit([left + x * cos - y * sin, top + x * sin + y * cos]);
        match &self.shape {
            Shape::Polygon(points) | Shape::Line(points) => {
                points.iter().for_each(|p| place(p.map(f64::from)))
            }
            Shape::Rectangle(size) => {
                let [x, y] = size.map(|side| f64::from(side) / 2.0);
                [[-x, -y], [x, -y], [x, y], [-x, y]].into_iter().for_each(place);
            }
            Shape::Circle(radius) => {
                let radius = f64::from(*radius);
                let sides = PI * (radius * f64::from(zoom) / (2.0 * CIRCLE_TOLERANCE)).sqrt();
                // With corners on both axes, it touches what the circle touches there.
                let sides = (sides.clamp(8.0, 4096.0).ceil() as u32).next_multiple_of(4);
                for side in 0..sides {
                    let (sin, cos) = libm::sincos(TAU * f64::from(side) / f64::from(sides));
                    place([radius * cos, radius * sin]);
                }
            }
        }
    }
}
