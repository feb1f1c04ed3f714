//! What gives light, and what sees.

use bevy::prelude::*;
use veilfx::{Cone, Falloff, Layers};

/// A [`veilfx::Lamp`] at this entity, for cameras with [`ViewLighting`](crate::ViewLighting). Its
/// cone and its texture's right-hand side point along the entity's x axis.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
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
    /// How far above the ground it hangs, for normal maps and for occluders with a height. By
    /// default, a quarter of its radius.
    pub height: Option<f32>,
    /// Makes it a spot.
    pub cone: Option<Cone>,
    /// An image that shapes and tints the light, which is dark until that has loaded. It must be
    /// uncompressed, and kept in the main world, as images are by default.
    pub texture: Option<Handle<Image>>,
    /// Whether occluders shade it. True by default.
    pub shadows: bool,
    /// The occluders that do not shade it, such as the character who carries it.
    #[entities]
    pub ignores: Vec<Entity>,
    /// The [light layers](crate::LightLayer2d) that it lights.
    pub layers: Layers,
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
            layers: Layers::ALL,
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
        layers: Layers,
    }
}

/// A lamp that reaches 100 units.
impl Default for Lamp2d {
    fn default() -> Self {
        Self::new(100.0)
    }
}

/// A [`veilfx::Sun`]: parallel light from far away. Turn the entity to move it across the sky.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct Sun2d {
    /// The way that its light travels, in the entity's axes.
    pub direction: Vec2,
    /// White by default.
    pub color: Color,
    /// Scales the light, as for a lamp.
    pub strength: f32,
    /// Its angle above the ground, up to a quarter turn, and an eighth by default. An occluder of
    /// height `h` casts a shadow of length `h / tan(elevation)`.
    pub elevation: f32,
    /// The angular radius of its disc, up to an eighth of a turn. Above the default of 0, shadows
    /// are soft.
    pub spread: f32,
    /// No occluder shades anything further away than this, 4096 by default. Those within it, on
    /// the sun's side of the view, cost as much as those in view.
    pub shadow_length: f32,
    /// Whether occluders shade it. True by default.
    pub shadows: bool,
    /// The occluders that do not shade it.
    #[entities]
    pub ignores: Vec<Entity>,
    /// The [light layers](crate::LightLayer2d) that it lights.
    pub layers: Layers,
}

impl Sun2d {
    /// A white sun with hard shadows, whose light travels in `direction`.
    pub fn new(direction: Vec2) -> Self {
        let veilfx::Sun { strength, elevation, spread, shadow_length, shadows, layers, .. } =
            veilfx::Sun::new(0.0);
        let (color, ignores) = (Color::WHITE, Vec::new());
        Self {
            direction,
            color,
            strength,
            elevation,
            spread,
            shadow_length,
            shadows,
            ignores,
            layers,
        }
    }

    builders! {
        color: Color,
        strength: f32,
        elevation: f32,
        spread: f32,
        shadow_length: f32,
        shadows: bool,
        ignores: impl Into<Vec<Entity>>,
        layers: Layers,
    }
}

/// A sun that shines straight down the screen.
impl Default for Sun2d {
    fn default() -> Self {
        Self::new(Vec2::NEG_Y)
    }
}

/// An eye at this entity, as a [`veilfx::Sight`]. Its cone points along the entity's x axis, and it
/// sees through the entity's own occluder.
///
/// A camera shows what it sees with [`ViewLighting::sight`](field@crate::ViewLighting::sight), and
/// game logic asks with [`LightMeter::sight_at`](crate::LightMeter::sight_at).
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[require(Transform)]
#[non_exhaustive]
pub struct Sight2d {
    /// What it cannot see is multiplied by this, black by default.
    pub unseen: Color,
    /// How far it sees. By default there is no end.
    pub radius: Option<f32>,
    /// Limits what it sees to a cone.
    pub cone: Option<Cone>,
    /// Above the default of 0, the edges of what it sees are soft.
    pub source_radius: f32,
    /// The other occluders that it sees through.
    #[entities]
    pub ignores: Vec<Entity>,
}

impl Sight2d {
    /// An eye that sees all round.
    pub fn new() -> Self {
        Self {
            unseen: Color::BLACK,
            radius: None,
            cone: None,
            source_radius: 0.0,
            ignores: Vec::new(),
        }
    }

    builders! {
        unseen: Color,
        radius: f32,
        cone: Cone,
        source_radius: f32,
        ignores: impl Into<Vec<Entity>>,
    }
}

impl Default for Sight2d {
    fn default() -> Self {
        Self::new()
    }
}

/// A classic [`veilfx::Light`] at this entity: a round glow painted over the view of every camera
/// on its render layers. Lights are painted in order of z, after the lamps.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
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

/// A white glow that reaches 100 units.
impl Default for Light2d {
    fn default() -> Self {
        Self::new(255.0, 2.55, Color::WHITE)
    }
}
