use std::f32::consts::PI;

use super::scene::{builders, finite_point};
use crate::error::{finite, non_negative, within};
use crate::{Color, Error, Image, Light, Result};

/// A source of light in a [`Scene`](crate::Scene). Lengths are in world units, and angles are
/// in radians, clockwise from the x axis.
///
/// A lamp inside an occluder lights only its inside. One exactly on an edge is not shaded by
/// that edge. One with a radius of zero gives no light.
///
/// ```
/// use veilfx::{Cone, Lamp};
///
/// let torch = Lamp::new([200.0, 120.0], 300.0).cone(Cone::new(0.3, 0.5)).direction(1.2).source_radius(4.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lamp {
    /// Where it is.
    pub position: [f32; 2],
    /// How far it reaches: up to [`Self::MAX_RADIUS`] once zoomed.
    pub radius: f32,
    /// White by default. Its alpha is ignored.
    pub color: Color,
    /// Scales the light, 1 by default and at most 10,000 either way. A negative one darkens.
    pub strength: f32,
    /// How the light dies away.
    pub falloff: Falloff,
    /// The radius of the glowing body. Above the default of 0, shadows are soft. The body shrinks
    /// to stay clear of occluders, so that it never shines through a wall that it is close to.
    pub source_radius: f32,
    /// How far above a normal map it hangs. By default, a quarter of its radius.
    pub height: Option<f32>,
    /// The way that its cone points, and its texture's right-hand side.
    pub direction: f32,
    /// Makes it a spot.
    pub cone: Option<Cone>,
    /// An image that shapes and tints the light. It covers the square around the radius, and its
    /// alpha dims it. Use [`Falloff::Flat`] if the image has its own falloff.
    pub texture: Option<Image>,
    /// Whether occluders shade it. True by default.
    pub shadows: bool,
    /// The [groups](field@crate::Occluder::group) of the occluders that do not shade it, such as
    /// that of the character who carries it.
    pub ignores: Vec<u64>,
}

/// How a [`Lamp`]'s light dies away, where `s` is the distance over the radius.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Falloff {
    /// `(1 - s²)²`.
    #[default]
    Smooth,
    /// `1 - s`.
    Linear,
    /// Full strength, down to nothing over the last 64th of the radius.
    Flat,
}

/// The beam of a spot, as angles from its axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cone {
    /// The light is full up to this angle.
    pub inner: f32,
    /// It has faded out at this angle, which is from `inner` to half a turn.
    pub outer: f32,
}

impl Cone {
    /// A beam that is full up to `inner` radians from its axis, and gone at `outer`.
    pub fn new(inner: f32, outer: f32) -> Self {
        Self { inner, outer }
    }
}

impl Lamp {
    /// The longest radius on the target, in pixels.
    pub const MAX_RADIUS: f32 = 200_000.0;

    /// A white point lamp with smooth falloff and hard shadows.
    pub fn new(position: [f32; 2], radius: f32) -> Self {
        Self {
            position,
            radius,
            color: Color::WHITE,
            strength: 1.0,
            falloff: Falloff::Smooth,
            source_radius: 0.0,
            height: None,
            direction: 0.0,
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
        direction: f32,
        cone: Cone,
        texture: Image,
        shadows: bool,
        ignores: impl Into<Vec<u64>>,
    }

    pub(super) fn check(&self, zoom: f32) -> Result<()> {
        finite_point("position", self.position)?;
        within("radius", self.radius, 0.0, Self::MAX_RADIUS / zoom)
            .and(finite("radius", self.radius))?;
        within("strength", self.strength, -10_000.0, 10_000.0)?;
        non_negative("source_radius", self.source_radius)?;
        non_negative("height", self.height.unwrap_or_default())?;
        finite("direction", self.direction)?;
        if let Some(Cone { inner, outer }) = self.cone {
            within("cone.inner", inner, 0.0, PI)?;
            if !(inner..=PI).contains(&outer) {
                return Err(Error::invalid(
                    "cone.outer",
                    outer,
                    "from the inner angle to half a turn",
                ));
            }
        }
        Ok(())
    }
}

/// A lamp with the light's place, colour and reach, and its straight falloff. It casts no
/// shadows, as the light did not, and has no strength if the light is off. It multiplies the
/// picture in linear light where the light painted over it, so it does not look the same.
impl From<&Light> for Lamp {
    fn from(light: &Light) -> Self {
        let (x, y) = light.position();
        Self::new([x as f32 + 0.5, y as f32 + 0.5], light.intensity() / light.fadeoff())
            .color(light.color())
            .strength(if light.is_on() { light.intensity() / 255.0 } else { 0.0 })
            .falloff(Falloff::Linear)
            .shadows(false)
    }
}
