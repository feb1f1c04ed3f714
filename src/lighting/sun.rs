use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use super::fields::builders;
use super::lamp::MOST_STRENGTH;
use super::layers::Layers;
use crate::error::{finite, non_negative, within};
use crate::{Color, Result};

/// Parallel light from far away, in a [`Scene`](crate::Scene). Lengths are in world units, and
/// angles in radians.
///
/// ```
/// use veilfx::{Color, Sun};
///
/// let evening = Sun::new(0.4).color(Color::rgb(255, 208, 160)).elevation(0.3).spread(0.02);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sun {
    /// The way that its light travels, clockwise from the x axis.
    pub direction: f32,
    /// White by default. Its alpha is ignored.
    pub color: Color,
    /// Scales the light, as for a [lamp](field@crate::Lamp::strength). With the colour, it is the
    /// light on open ground, whatever the elevation. A normal map dims it as it does a lamp.
    pub strength: f32,
    /// Its angle above the ground, up to a quarter turn, and an eighth by default. An occluder of
    /// height `h` casts a shadow of length `h / tan(elevation)`.
    pub elevation: f32,
    /// The angular radius of its disc, up to an eighth of a turn. Above the default of 0, shadows
    /// are soft.
    pub spread: f32,
    /// No occluder shades anything further away than this, 4096 by default.
    pub shadow_length: f32,
    /// Whether occluders shade it. True by default.
    pub shadows: bool,
    /// The [groups](field@crate::Occluder::group) of the occluders that do not shade it.
    pub ignores: Vec<u64>,
    /// The layers that it lights.
    pub layers: Layers,
}

impl Sun {
    /// A white sun with hard shadows, whose light travels in `direction`.
    pub fn new(direction: f32) -> Self {
        Self {
            direction,
            color: Color::WHITE,
            strength: 1.0,
            elevation: FRAC_PI_4,
            spread: 0.0,
            shadow_length: 4096.0,
            shadows: true,
            ignores: Vec::new(),
            layers: Layers::ALL,
        }
    }

    builders! {
        color: Color,
        strength: f32,
        elevation: f32,
        spread: f32,
        shadow_length: f32,
        shadows: bool,
        ignores: impl Into<Vec<u64>>,
        layers: Layers,
    }

    pub(super) fn check(&self) -> Result<()> {
        finite("direction", self.direction)?;
        within("strength", self.strength, -MOST_STRENGTH, MOST_STRENGTH)?;
        within("elevation", self.elevation, 0.0, FRAC_PI_2)?;
        within("spread", self.spread, 0.0, FRAC_PI_4)?;
        non_negative("shadow_length", self.shadow_length).map(drop)
    }
}
