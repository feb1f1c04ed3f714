//! What goes on a camera.

use bevy::prelude::*;
use veilfx::Combine;

/// Lights this camera's view with ambient light, and with the lamps and suns on its render layers,
/// as a [`veilfx::Scene`] does.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[non_exhaustive]
pub struct ViewLighting {
    /// The light that falls everywhere.
    pub ambient: Color,
    /// How overlapping lamps combine.
    pub combine: Combine,
    /// The view's normals, stretched to the viewport: usually another camera's target. Red is
    /// rightwards, and (128, 128, 255) is flat. It takes the place of every
    /// [`NormalMap2d`](crate::NormalMap2d).
    pub normal_map: Option<Handle<Image>>,
    /// Whether the normal map's green points down. By default it points up.
    pub green_down: bool,
    /// Hides bands in dark gradients.
    pub dither: bool,
    /// For pixel art: each lamp falls off in this many flat rings, up to 256. 0 is smooth.
    pub bands: u32,
    /// For pixel art: the light is the same across square cells of this many physical pixels.
    pub cell_size: u32,
    /// For enlarged pixel art: the side of one of its pixels, in world units. It takes the place of
    /// `cell_size`, with cells that follow the zoom and line up with the world's origin.
    pub texel_size: Option<f32>,
    /// Smooths the edges of hard shadows over one pixel. `Msaa` does not reach those.
    pub antialias: bool,
    /// Scales all that glows, 1 by default. What is [unlit](crate::Unlit2d) stays as it is.
    pub emission_strength: f32,
    /// Darkens what this entity's [`Sight2d`](crate::Sight2d) cannot see, for as long as it has one.
    #[entities]
    pub sight: Option<Entity>,
    /// Lets what glows and the sky give light, and light bounce. It is off by default.
    pub indirect: Option<Indirect2d>,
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
            texel_size: None,
            antialias: false,
            emission_strength: 1.0,
            sight: None,
            indirect: None,
        }
    }

    builders! {
        combine: Combine,
        normal_map: Handle<Image>,
        green_down: bool,
        dither: bool,
        bands: u32,
        cell_size: u32,
        texel_size: f32,
        antialias: bool,
        emission_strength: f32,
        sight: Entity,
        indirect: Indirect2d,
    }
}

/// Daylight, which leaves the picture as it is.
impl Default for ViewLighting {
    fn default() -> Self {
        Self::new(Color::WHITE)
    }
}

/// A camera's [`veilfx::Indirect`] light.
///
/// What has an [`Emission2d`](crate::Emission2d) gives and stops it, but only while in view. An
/// occluder with an [`emission`](field@crate::Occluder2d::emission) counts within the margin too.
#[derive(Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[non_exhaustive]
pub struct Indirect2d {
    /// The side of its cells in physical pixels, from 1 to 64, and 4 by default. They are larger on a
    /// viewport that would have [too many](veilfx::Indirect::MAX_CELLS).
    pub cell_size: u32,
    /// How often light goes on from an occluder, from 0 to 4, and 1 by default.
    pub bounces: u32,
    /// What a ray sees if it meets nothing, black by default.
    pub sky: Color,
    /// Occluders this many physical pixels beyond the view count too, up to 4,096, and 64 by default.
    pub margin: u32,
}

impl Indirect2d {
    /// Cells of 4, one bounce and a black sky.
    pub fn new() -> Self {
        let veilfx::Indirect { cell_size, bounces, margin, .. } = default();
        Self { cell_size, bounces, sky: Color::BLACK, margin }
    }

    builders! { cell_size: u32, bounces: u32, sky: Color, margin: u32 }
}

impl Default for Indirect2d {
    fn default() -> Self {
        Self::new()
    }
}
