//! The lighting components. Lengths are in world units, and follow the entity's scale.

use bevy::prelude::*;
use veilfx::{Combine, Cone, Falloff};

/// Builder methods that set the public field of the same name.
macro_rules! builders {
    ($($field:ident: $value:ty),* $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $field(self, $field: $value) -> Self {
            Self { $field: $field.into(), ..self }
        }
    )*};
}

/// Lights this camera's view with ambient light and the [`Lamp2d`]s on its render layers, as a
/// [`veilfx::Scene`] does.
#[derive(Component, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewLighting {
    /// The light that falls everywhere.
    pub ambient: Color,
    /// How overlapping lamps combine.
    pub combine: Combine,
    /// The view's normals, stretched to the viewport: usually another camera's target. Red is
    /// rightwards, and (128, 128, 255) is flat.
    pub normal_map: Option<Handle<Image>>,
    /// Whether the normal map's green points down. By default it points up.
    pub green_down: bool,
    /// Hides bands in dark gradients.
    pub dither: bool,
    /// For pixel art: each lamp falls off in this many flat rings, up to 256. 0 is smooth.
    pub bands: u32,
    /// For pixel art: the light is the same across square cells of this many physical pixels.
    pub cell_size: u32,
}

impl ViewLighting {
    /// Smooth lighting with this ambient light.
    pub fn new(ambient: Color) -> Self {
        Self {
            ambient,
            combine: Combine::Add,
            normal_map: None,
            green_down: false,
            dither: false,
            bands: 0,
            cell_size: 1,
        }
    }

    builders! {
        combine: Combine,
        normal_map: Handle<Image>,
        green_down: bool,
        dither: bool,
        bands: u32,
        cell_size: u32,
    }
}

/// A [`veilfx::Lamp`] at this entity, for cameras with [`ViewLighting`]. Its cone and its
/// texture's right-hand side point along the entity's x axis.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct Lamp2d {
    /// How far it reaches.
    pub radius: f32,
    /// White by default. Use `strength` to go beyond white.
    pub color: Color,
    /// Scales the light, 1 by default and at most 10,000 either way. A negative one darkens.
    pub strength: f32,
    /// How the light dies away.
    pub falloff: Falloff,
    /// The radius of the glowing body. Above the default of 0, shadows are soft.
    pub source_radius: f32,
    /// How far above a normal map it hangs. By default, a quarter of its radius.
    pub height: Option<f32>,
    /// Makes it a spot.
    pub cone: Option<Cone>,
    /// An image that shapes and tints the light, which is dark until that has loaded. It must be
    /// uncompressed, and kept in the main world, as images are by default.
    pub texture: Option<Handle<Image>>,
    /// Whether occluders shade it. True by default.
    pub shadows: bool,
    /// The occluders that do not shade it, such as the character who carries it.
    pub ignores: Vec<Entity>,
}

impl Lamp2d {
    /// A white point lamp with smooth falloff and hard shadows.
    pub fn new(radius: f32) -> Self {
        Self {
            radius,
            color: Color::WHITE,
            strength: 1.0,
            falloff: Falloff::Smooth,
            source_radius: 0.0,
            height: None,
            cone: None,
            texture: None,
            shadows: true,
            ignores: Vec::new(),
        }
    }

    builders! {
        color: Color,
        strength: f32,
        falloff: Falloff,
        source_radius: f32,
        height: f32,
        cone: Cone,
        texture: Handle<Image>,
        shadows: bool,
        ignores: impl Into<Vec<Entity>>,
    }
}

/// A shape in this entity's xy plane that casts shadows from [`Lamp2d`]s.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct Occluder2d {
    pub(crate) shape: Shape,
    /// Whether its own face is lit, with the shadow starting at its far side. By default the
    /// face is dark.
    pub lit: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Polygon(Vec<Vec2>),
    Line(Vec<Vec2>),
    Circle(f32),
}

impl Occluder2d {
    /// A closed polygon, which may be concave and wound either way.
    pub fn polygon(points: impl IntoIterator<Item = Vec2>) -> Self {
        Self { shape: Shape::Polygon(points.into_iter().collect()), lit: false }
    }

    /// Open line segments from each point to the next: a wall with no thickness.
    pub fn line(points: impl IntoIterator<Item = Vec2>) -> Self {
        Self { shape: Shape::Line(points.into_iter().collect()), lit: false }
    }

    /// A rectangle centred on the entity, as a sprite of this size is.
    pub fn rectangle(size: Vec2) -> Self {
        let corners = [vec2(-0.5, -0.5), vec2(0.5, -0.5), vec2(0.5, 0.5), vec2(-0.5, 0.5)];
        Self::polygon(corners.map(|corner| corner * size))
    }

    /// A circle centred on the entity.
    pub fn circle(radius: f32) -> Self {
        Self { shape: Shape::Circle(radius), lit: false }
    }

    builders! { lit: bool }
}

/// A classic [`veilfx::Light`] at this entity: a round glow painted over the view of every camera
/// on its render layers. Lights are painted in order of z, after [`ViewLighting`].
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct Light2d {
    /// The alpha at the centre, out of 255. It may be higher, which makes a solid core.
    pub intensity: f32,
    /// The alpha lost per world unit of distance. Once zoomed, it is kept within
    /// [`veilfx::Light`]'s range per pixel.
    pub fadeoff: f32,
    /// The colour. Its alpha is ignored.
    pub color: Color,
}

impl Light2d {
    /// A light that reaches `intensity / fadeoff` world units.
    pub fn new(intensity: f32, fadeoff: f32, color: Color) -> Self {
        Self { intensity, fadeoff, color }
    }
}
