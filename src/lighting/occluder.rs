use super::fields::{builders, finite_point};
use super::layers::Layers;
use super::shape::{Outline, Shape};
use super::tiles::Tiles;
use crate::error::{finite, non_negative};
use crate::{Color, Error, Image, Result};

/// A shape that casts shadows in a [`Scene`](crate::Scene).
///
/// Lit occluders that touch or overlap, and are alike in all but shape, place and colour, are one
/// body: they light as their union would. A shape with no area, such as a polygon whose points are in
/// line, casts the shadow of its outline. A single point casts none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Occluder {
    pub(super) shape: Shape,
    /// The centre of a rectangle or a circle, the origin of a polygon's or a line's points, or the
    /// top left corner of tiles or a mask.
    pub position: [f32; 2],
    /// The turn about `position`, in radians, clockwise.
    pub rotation: f32,
    /// Stretches the shape along its own axes, about `position`. A negative number mirrors it.
    pub scale: [f32; 2],
    /// The side of one tile, or of one pixel of a mask. It is 1 by default.
    pub tile_size: f32,
    /// Whether its own face is lit, with the shadow starting at its far side. By default the
    /// face is dark.
    pub lit: bool,
    /// Light fades into it over this distance, counted along the ray from where that first met the
    /// body. It implies `lit`.
    pub depth: Option<f32>,
    /// How tall it is. It stops a ray only where that passes below its top, so its shadow ends.
    /// By default it is endless.
    pub height: Option<f32>,
    /// Makes it glass: light that crosses it is multiplied by this colour, once. Its alpha is ignored.
    pub tint: Option<Color>,
    /// The layers that it shades.
    pub layers: Layers,
    /// It glows with this colour, times the scene's `emission_strength`. Its own pixels show that,
    /// and with [`Indirect`](crate::Indirect) light it lights all round it. Its alpha is ignored.
    pub emission: Color,
    /// The share of light that bounces off it, a half by default. Its alpha is ignored.
    pub color: Color,
    /// A number of your choice, for [`Lamp::ignores`](field@crate::Lamp::ignores).
    pub group: Option<u64>,
}

impl Occluder {
    /// A closed polygon, which may be concave and wound either way.
    pub fn polygon(points: impl IntoIterator<Item = [f32; 2]>) -> Self {
        Self::polygon_with_holes(points, [[]; 0])
    }

    /// A polygon with holes in it, each of which may be wound either way.
    pub fn polygon_with_holes(
        points: impl IntoIterator<Item = [f32; 2]>,
        holes: impl IntoIterator<Item = impl IntoIterator<Item = [f32; 2]>>,
    ) -> Self {
        let mut rings = vec![Vec::from_iter(points)];
        rings.extend(holes.into_iter().map(Vec::from_iter));
        Self::of(Shape::Outline(Outline::polygon(rings)), [0.0, 0.0])
    }

    /// Open line segments from each point to the next: a wall with no thickness.
    pub fn line(points: impl IntoIterator<Item = [f32; 2]>) -> Self {
        Self::of(Shape::Outline(Outline::line(&Vec::from_iter(points))), [0.0, 0.0])
    }

    /// A rectangle, by its centre and its width and height.
    pub fn rectangle(center: [f32; 2], size: [f32; 2]) -> Self {
        Self::of(Shape::Rectangle(size), center)
    }

    /// A circle.
    pub fn circle(center: [f32; 2], radius: f32) -> Self {
        Self::of(Shape::Circle(radius), center)
    }

    /// The solid tiles of a grid. Only those near the view cost anything, so one occluder can
    /// hold a whole level.
    pub fn tiles(tiles: Tiles) -> Self {
        Self::of(Shape::Tiles(tiles), [0.0, 0.0])
    }

    /// A sprite's shape: solid where its alpha is 128 or more.
    pub fn mask(image: &Image) -> Self {
        Self::tiles(image.into())
    }

    /// The grid of an occluder that is made of tiles or a mask.
    pub fn as_tiles(&self) -> Option<&Tiles> {
        match &self.shape {
            Shape::Tiles(tiles) => Some(tiles),
            _ => None,
        }
    }

    /// The same, to dig or to build on.
    pub fn as_tiles_mut(&mut self) -> Option<&mut Tiles> {
        match &mut self.shape {
            Shape::Tiles(tiles) => Some(tiles),
            _ => None,
        }
    }

    builders! {
        position: [f32; 2],
        rotation: f32,
        scale: [f32; 2],
        tile_size: f32,
        lit: bool,
        depth: f32,
        height: f32,
        tint: Color,
        layers: Layers,
        emission: Color,
        color: Color,
        group: u64,
    }

    fn of(shape: Shape, position: [f32; 2]) -> Self {
        Self {
            shape,
            position,
            rotation: 0.0,
            scale: [1.0, 1.0],
            tile_size: 1.0,
            lit: false,
            depth: None,
            height: None,
            tint: None,
            layers: Layers::ALL,
            emission: Color::BLACK,
            color: Color::rgb(0xbc, 0xbc, 0xbc),
            group: None,
        }
    }

    #[inline]
    pub(super) fn check(&self) -> Result<()> {
        finite_point("position", self.position)?;
        finite("rotation", self.rotation)?;
        finite_point("scale", self.scale)?;
        if finite("tile_size", self.tile_size)? <= 0.0 {
            return Err(Error::invalid("tile_size", self.tile_size, "above 0"));
        }
        non_negative("depth", self.depth.unwrap_or_default())?;
        non_negative("height", self.height.unwrap_or_default())?;
        self.shape.check()
    }

    pub(super) fn has_inside(&self) -> bool {
        self.shape.has_inside() && self.scale[0] != 0.0 && self.scale[1] != 0.0
    }

    /// Whether it has a face, and that is lit.
    pub(super) fn is_lit(&self) -> bool {
        (self.lit || self.depth.is_some()) && self.has_inside()
    }

    pub(super) fn glows(&self) -> bool {
        (self.emission.r, self.emission.g, self.emission.b) != (0, 0, 0)
    }

    /// Whether the two differ in no more than colour, so that a pulsing glow costs no new walls.
    #[inline]
    pub(super) fn shades_like(&self, other: &Self) -> bool {
        match (self.emission, self.color) == (other.emission, other.color) {
            true => self == other,
            false => *self == other.clone().emission(self.emission).color(self.color),
        }
    }

    /// Whether the two are one body where they touch.
    pub(super) fn merges_with(&self, other: &Self) -> bool {
        let kind = |of: &Self| (of.depth, of.height, of.tint, of.layers, of.group);
        self.is_lit() && other.is_lit() && kind(self) == kind(other)
    }

    /// Whether it is endless, opaque and on every layer.
    pub(crate) fn stops_everything(&self) -> bool {
        self.height.is_none() && self.tint.is_none() && self.layers == Layers::ALL
    }
}
