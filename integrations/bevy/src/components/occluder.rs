//! What casts shadows.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use veilfx::{Layers, Tiles};

/// A shape in this entity's xy plane that casts shadows, as a [`veilfx::Occluder`] does.
///
/// Lit occluders that touch, and are alike in all but shape, place and colour, light as one body.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct Occluder2d {
    pub(crate) shape: Shape,
    /// Whether its own face is lit, with the shadow starting at its far side. By default the
    /// face is dark.
    pub lit: bool,
    /// Light fades into it over this distance. It implies `lit`.
    pub depth: Option<f32>,
    /// How tall it is, which gives its shadow an end. By default it is endless.
    pub height: Option<f32>,
    /// Makes it glass: light that crosses it is multiplied by this colour.
    pub tint: Option<Color>,
    /// The [light layers](crate::LightLayer2d) that it shades.
    pub layers: Layers,
    /// Its face glows with this, times the camera's `emission_strength`, and with
    /// [indirect light](crate::Indirect2d) it lights all round it. Black by default.
    pub emission: Color,
    /// The share of indirect light that bounces off it, a half by default.
    pub color: Color,
}

/// Saved scenes hold these names.
#[derive(Clone, Debug, PartialEq, Reflect)]
#[type_path = "bevy_veilfx"]
pub(crate) enum Shape {
    Polygon(Vec<Vec2>),
    Line(Vec<Vec2>),
    Rectangle(Vec2),
    Circle(f32),
    Tiles { tiles: TileRows, tile_size: Vec2 },
    Chunk { solid: Vec<u16> },
    Sprite,
}

impl Occluder2d {
    /// A closed polygon, which may be concave and wound either way.
    pub fn polygon(points: impl IntoIterator<Item = Vec2>) -> Self {
        Self::of(Shape::Polygon(points.into_iter().collect()))
    }

    /// Open line segments from each point to the next: a wall with no thickness.
    pub fn line(points: impl IntoIterator<Item = Vec2>) -> Self {
        Self::of(Shape::Line(points.into_iter().collect()))
    }

    /// A rectangle centred on the entity, as a sprite of this size is.
    pub fn rectangle(size: Vec2) -> Self {
        Self::of(Shape::Rectangle(size))
    }

    /// A circle centred on the entity.
    pub fn circle(radius: f32) -> Self {
        Self::of(Shape::Circle(radius))
    }

    /// The solid tiles of a grid that is centred on the entity, with its row 0 at the top. Only
    /// those near the view cost anything, so one occluder can hold a whole level.
    pub fn tiles(tiles: Tiles, tile_size: Vec2) -> Self {
        Self::of(Shape::Tiles { tiles: TileRows(tiles), tile_size })
    }

    /// Those tiles of this entity's `TilemapChunk` whose tileset index is in `solid`. It follows
    /// the chunk's data.
    pub fn chunk(solid: impl IntoIterator<Item = u16>) -> Self {
        Self::of(Shape::Chunk { solid: solid.into_iter().collect() })
    }

    /// The pixels of this entity's `Sprite` whose alpha is a half or more. It follows the atlas
    /// frame, `rect`, flips, size and anchor, and takes every `image_mode` as a plain stretch.
    ///
    /// With a [`Standing2d`](crate::Standing2d) it is an oval round the sprite's feet, a little wider
    /// than those pixels. That is always `lit`, and by default as tall as they reach. A
    /// sprite that is shrunk to under 10 pixels wide can shade its own edges.
    ///
    /// The image must be uncompressed, and kept in the main world, as images are by default.
    pub fn sprite() -> Self {
        Self::of(Shape::Sprite)
    }

    /// The grid of an occluder that is made of [tiles](Self::tiles).
    pub fn as_tiles(&self) -> Option<&Tiles> {
        match &self.shape {
            Shape::Tiles { tiles, .. } => Some(&tiles.0),
            _ => None,
        }
    }

    /// The same, to dig or to build on.
    pub fn as_tiles_mut(&mut self) -> Option<&mut Tiles> {
        match &mut self.shape {
            Shape::Tiles { tiles, .. } => Some(&mut tiles.0),
            _ => None,
        }
    }

    builders! {
        lit: bool,
        depth: f32,
        height: f32,
        tint: Color,
        layers: Layers,
        emission: Color,
        color: Color,
    }

    fn of(shape: Shape) -> Self {
        Self {
            shape,
            lit: false,
            depth: None,
            height: None,
            tint: None,
            layers: Layers::ALL,
            emission: Color::BLACK,
            color: Color::linear_rgb(0.5, 0.5, 0.5),
        }
    }
}

/// The shape of the entity's sprite.
impl Default for Occluder2d {
    fn default() -> Self {
        Self::sprite()
    }
}

/// Tiles that a scene saves as rows of text.
#[derive(Clone, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(opaque, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
#[type_path = "bevy_veilfx"]
pub(crate) struct TileRows(pub Tiles);

impl TryFrom<Vec<String>> for TileRows {
    type Error = veilfx::Error;

    fn try_from(rows: Vec<String>) -> veilfx::Result<Self> {
        Tiles::from_rows(rows).map(Self)
    }
}

impl From<TileRows> for Vec<String> {
    fn from(TileRows(tiles): TileRows) -> Self {
        let mark = |x, y| if tiles.is_solid(x, y) { '#' } else { '.' };
        (0..tiles.height()).map(|y| (0..tiles.width()).map(|x| mark(x, y)).collect()).collect()
    }
}
