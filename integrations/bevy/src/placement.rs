//! Turns components into the parts of a scene.

use std::f32::consts::TAU;

use bevy::prelude::*;
use veilfx::{Lamp, Light, Occluder, Sight, Sun, Tiles};

use crate::components::occluder::Shape;
use crate::footprint::Footprint;
use crate::lens::{Lens, Spot, around, corners};
use crate::{Lamp2d, Light2d, Occluder2d, Sight2d, Sun2d};

pub(crate) fn color(color: Color) -> veilfx::Color {
    color.to_srgba().to_u8_array().into()
}

/// Stands for an endless length, and leaves room to scale it.
const LONGEST: f32 = 1e18;

/// A grid of tiles in an entity's axes.
#[derive(Clone)]
pub(crate) struct Patch {
    pub tiles: Tiles,
    /// The outer corner of tile (0, 0).
    pub corner: Vec2,
    /// From each tile to the next.
    pub step: Vec2,
}

impl Patch {
    /// Tiles that fill `size`, with row 0 at the top. A negative side mirrors them.
    pub fn filling(tiles: Tiles, centre: Vec2, size: Vec2) -> Self {
        let span = vec2(size.x, -size.y);
        Self { corner: centre - span / 2.0, step: span / count(&tiles), tiles }
    }

    pub fn centred(tiles: Tiles, tile_size: Vec2) -> Self {
        let size = count(&tiles) * tile_size;
        Self::filling(tiles, Vec2::ZERO, size)
    }

    pub fn area(&self) -> Rect {
        self.area_of(Rect { min: Vec2::ZERO, max: count(&self.tiles) })
    }

    pub fn area_of(&self, tiles: Rect) -> Rect {
        Rect::from_corners(self.corner + self.step * tiles.min, self.corner + self.step * tiles.max)
    }
}

fn count(tiles: &Tiles) -> Vec2 {
    uvec2(tiles.width(), tiles.height()).as_vec2()
}

/// The shape of an entity's sprite or chunk.
#[derive(Clone)]
pub(crate) enum Traced {
    Patch(Patch),
    Footprint(Box<Footprint>),
}

/// An occluder's shape, with whatever it takes from the rest of its entity.
pub(crate) enum Outline<'a> {
    Polygon(&'a [Vec2]),
    Line(&'a [Vec2]),
    Rectangle(Vec2),
    Circle(f32),
    Patch(Patch),
    Footprint(&'a Footprint),
}

impl<'a> Outline<'a> {
    /// `traced` is `None` until it is known.
    pub fn of(occluder: &'a Occluder2d, traced: Option<&'a Traced>) -> Option<Self> {
        Some(match &occluder.shape {
            Shape::Polygon(points) => Self::Polygon(points),
            Shape::Line(points) => Self::Line(points),
            Shape::Rectangle(size) => Self::Rectangle(size.abs()),
            Shape::Circle(radius) => Self::Circle(*radius),
            Shape::Tiles { tiles, tile_size } => {
                Self::Patch(Patch::centred(tiles.0.clone(), *tile_size))
            }
            Shape::Chunk { .. } | Shape::Sprite => match traced? {
                Traced::Patch(patch) => Self::Patch(patch.clone()),
                Traced::Footprint(footprint) => Self::Footprint(footprint),
            },
        })
    }

    /// In the entity's axes.
    pub fn area(&self) -> Rect {
        match self {
            Self::Polygon([]) | Self::Line([]) => Rect::default(),
            Self::Polygon(points) | Self::Line(points) => around(points.iter().copied()),
            &Self::Rectangle(size) => Rect { min: -size / 2.0, max: size / 2.0 },
            &Self::Circle(radius) => Rect { min: Vec2::splat(-radius), max: Vec2::splat(radius) },
            Self::Patch(patch) => patch.area(),
            Self::Footprint(footprint) => around(footprint.ring),
        }
    }
}

/// A circle that is sheared, or seen in perspective, has this many sides.
const RING_SIDES: u16 = 128;

impl Lens {
    /// `None` if any of it is behind the camera.
    pub fn occluder(
        &self,
        occluder: &Occluder2d,
        outline: &Outline,
        transform: &GlobalTransform,
    ) -> Option<Occluder> {
        let place = |points: &[Vec2]| -> Option<Vec<[f32; 2]>> {
            points.iter().map(|&point| Some(self.point(transform, point)?.into())).collect()
        };
        let Spot { point, axes: [x, y], scale, is_bent } = self.spot(transform)?;
        let along = x.normalize_or(Vec2::X);
        let stretch = vec2(x.length(), y.dot(along.perp()));
        let is_square = !is_bent && y.dot(along).abs() <= 1e-5 * y.length();
        let is_round = (stretch.x - stretch.y.abs()).abs() <= 1e-5 * stretch.x;
        let posed = |shape: Occluder, size: Vec2| shape.rotation(x.to_angle()).scale(size.into());

        let mut placed = match *outline {
            Outline::Polygon(points) => Occluder::polygon(place(points)?),
            Outline::Line(points) => Occluder::line(place(points)?),
            Outline::Rectangle(size) if is_square => {
                posed(Occluder::rectangle(point.into(), size.into()), stretch.abs())
            }
            Outline::Rectangle(_) => Occluder::polygon(place(&corners(outline.area()))?),
            Outline::Circle(radius) if is_square && is_round || radius < 0.0 => {
                Occluder::circle(point.into(), radius * stretch.x)
            }
            Outline::Circle(radius) if is_square => {
                posed(Occluder::circle(point.into(), radius), stretch.abs())
            }
            Outline::Circle(radius) => {
                let turn = |side| TAU * f32::from(side) / f32::from(RING_SIDES);
                let ring = (0..RING_SIDES).map(|side| radius * Vec2::from_angle(turn(side)));
                Occluder::polygon(place(&Vec::from_iter(ring))?)
            }
            Outline::Patch(Patch { ref tiles, corner, step }) => {
                let corner = self.point(transform, corner)?;
                posed(Occluder::tiles(tiles.clone()).position(corner.into()), stretch * step)
            }
            Outline::Footprint(Footprint { ring, height }) => {
                Occluder::polygon(place(ring)?).lit(true).height(*height)
            }
        };
        placed.lit |= occluder.lit;
        placed.depth = occluder.depth.map(|depth| depth * scale);
        placed.height = occluder.height.or(placed.height).map(|height| height * scale);
        placed.tint = occluder.tint.map(color);
        placed.layers = occluder.layers;
        placed.emission = color(occluder.emission);
        placed.color = color(occluder.color);
        Some(placed)
    }
}

fn groups(entities: &[Entity]) -> Vec<u64> {
    entities.iter().map(|entity| entity.to_bits()).collect()
}

impl Spot {
    /// The lamp, without its texture.
    pub fn lamp(&self, lamp: &Lamp2d) -> Lamp {
        let mut placed = Lamp::new(self.point.into(), self.length(lamp.radius))
            .color(color(lamp.color))
            .strength(lamp.strength)
            .falloff(lamp.falloff)
            .source_radius(lamp.source_radius * self.scale)
            .direction(self.axes[0].to_angle())
            .shadows(lamp.shadows)
            .ignores(groups(&lamp.ignores))
            .layers(lamp.layers);
        placed.height = lamp.height.map(|height| height * self.scale);
        placed.cone = lamp.cone;
        placed
    }

    pub fn sun(&self, sun: &Sun2d) -> Sun {
        Sun::new((Mat2::from_cols(self.axes[0], self.axes[1]) * sun.direction).to_angle())
            .color(color(sun.color))
            .strength(sun.strength)
            .elevation(sun.elevation)
            .spread(sun.spread)
            .shadow_length(self.length(sun.shadow_length))
            .shadows(sun.shadows)
            .ignores(groups(&sun.ignores))
            .layers(sun.layers)
    }

    pub fn sight(&self, eye: Entity, sight: &Sight2d) -> Sight {
        let mut placed = Sight::new(self.point.into())
            .unseen(color(sight.unseen))
            .direction(self.axes[0].to_angle())
            .source_radius(sight.source_radius * self.scale)
            .ignores(groups(&sight.ignores));
        placed.ignores.push(eye.to_bits());
        placed.radius = sight.radius.map(|radius| self.length(radius));
        placed.cone = sight.cone;
        placed
    }

    /// Updates the last frame's light if there was one, since that keeps its rendered falloff.
    pub fn light(&self, light: &Light2d, last: Option<Light>) -> veilfx::Result<Light> {
        let (intensity, fadeoff) = match self.scale {
            0.0 => (0.0, light.fadeoff),
            scale => (light.intensity, light.fadeoff / scale),
        };
        let mut placed = last.map_or_else(|| Light::new(intensity, fadeoff, default()), Ok)?;
        placed.set_intensity(intensity)?;
        placed.set_fadeoff(fadeoff)?;
        placed.set_color(color(light.color));
        // Whole coordinates lie on pixel borders, where rounding errors must not pick the side.
        let pixel = (self.point + 1.0 / 64.0).floor().as_ivec2();
        placed.set_on(self.point.is_finite());
        Ok(placed.at(pixel.x, pixel.y))
    }

    /// NaN stays, to be refused.
    fn length(&self, own: f32) -> f32 {
        (own * self.scale).clamp(f32::MIN, LONGEST)
    }
}
