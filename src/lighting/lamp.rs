use std::f32::consts::PI;

use super::fields::{builders, finite_point};
use super::layers::Layers;
use crate::error::{finite, non_negative, within};
use crate::{Color, Error, Image, Result};

pub(super) const MOST_STRENGTH: f32 = 10_000.0;

/// A source of light in a [`Scene`](crate::Scene). Lengths are in world units, and angles are
/// in radians, clockwise from the x axis.
///
/// A lamp inside an occluder lights only its inside. One on its edge, as a torch on a wall
/// is, counts as just outside. One with a radius of zero gives no light.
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
    /// The radius of the glowing body. Above the default of 0, shadows are soft. A wall close by
    /// hides a part of the body, and no light comes through it.
    pub source_radius: f32,
    /// How far above the ground it hangs, for normal maps and for occluders with a height. By
    /// default, a quarter of its radius.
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
    /// The layers that it lights.
    pub layers: Layers,
}

/// How a [`Lamp`]'s light dies away, where `s` is the distance over the radius.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect20", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect20", reflect(no_auto_register), type_path = "veilfx")]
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
#[cfg_attr(feature = "reflect20", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect20", reflect(no_auto_register), type_path = "veilfx")]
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

    pub(super) fn check(self) -> Result<()> {
        within("cone.inner", self.inner, 0.0, PI)?;
        match (self.inner..=PI).contains(&self.outer) {
            true => Ok(()),
            false => {
                Err(Error::invalid("cone.outer", self.outer, "from the inner angle to half a turn"))
            }
        }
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
            layers: Layers::ALL,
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
        layers: Layers,
    }

    /// True only if [`Self::check`] passes. Game logic checks every lamp for each question, so
    /// this has no branches for the usual ones.
    #[inline]
    pub(super) fn is_surely_sound(&self, longest: f32) -> bool {
        let [x, y] = self.position;
        // The bits of floats from 0 up are in order, and those of NaN and of negative ones come after.
        let is_up_to = |value: f32, most: f32| value.to_bits() <= most.to_bits();
        (x + y + self.direction).is_finite()
            & is_up_to(self.radius, longest)
            & is_up_to(self.strength.abs(), MOST_STRENGTH)
            & is_up_to(self.source_radius, f32::MAX)
            & is_up_to(self.height.unwrap_or(0.0), f32::MAX)
            & self.cone.is_none()
    }

    pub(super) fn check(&self, longest: f32) -> Result<()> {
        finite_point("position", self.position)?;
        within("radius", self.radius, 0.0, longest)?;
        within("strength", self.strength, -MOST_STRENGTH, MOST_STRENGTH)?;
        non_negative("source_radius", self.source_radius)?;
        non_negative("height", self.height.unwrap_or_default())?;
        finite("direction", self.direction)?;
        self.cone.map_or(Ok(()), Cone::check)
    }
}
