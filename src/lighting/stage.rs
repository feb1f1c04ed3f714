//! A scene as a frame holds it: all but its pictures, which are frames themselves.

use std::sync::Arc;

use super::camera::Camera;
use super::indirect::Indirect;
use super::lamp::Lamp;
use super::occluder::Occluder;
use super::sight::Sight;
use super::sun::Sun;
use crate::Color;

/// How overlapping lamps combine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect20", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect20", reflect(no_auto_register), type_path = "veilfx")]
#[non_exhaustive]
pub enum Combine {
    /// They add up, as real light does.
    #[default]
    Add,
    /// The brightest wins in each channel, and the strongest darkening lamp is taken from that.
    Max,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub ambient: Color,
    pub combine: Combine,
    pub camera: Camera,
    pub green_down: bool,
    pub dither: bool,
    pub bands: u32,
    pub cell_size: u32,
    pub antialias: bool,
    pub emission_strength: f32,
    pub lean: f32,
    /// No pixel is higher than this.
    pub tallest: u8,
    pub indirect: Option<Indirect>,
}

impl Settings {
    /// For the light that bounces: that of lamps and suns alone, at single points.
    pub fn at_probes(self) -> Self {
        Self { ambient: Color::BLACK, antialias: false, tallest: 0, ..self }
    }
}

#[derive(Debug)]
pub(crate) struct Stage {
    pub settings: Settings,
    pub lamps: Vec<Lamp>,
    pub suns: Vec<Sun>,
    pub sight: Option<Sight>,
    /// A renderer keeps the last frame's, to see what has changed.
    pub occluders: Arc<[Occluder]>,
    /// Whether any of them glows.
    pub has_glow: bool,
}

/// The pictures that line up with a scene's base, in whatever form a backend needs them.
#[derive(Clone, Debug)]
pub(crate) struct Maps<T> {
    pub normals: Option<T>,
    pub emission: Option<T>,
    pub surface: Option<T>,
}

impl<T> Maps<T> {
    pub fn each(&self) -> [Option<&T>; 3] {
        [&self.normals, &self.emission, &self.surface].map(Option::as_ref)
    }

    /// `convert` is told whether a map is data, which is never filtered.
    pub fn try_map<U, E>(
        &self,
        mut convert: impl FnMut(&T, bool) -> Result<U, E>,
    ) -> Result<Maps<U>, E> {
        let mut one =
            |map: &Option<T>, is_data| map.as_ref().map(|map| convert(map, is_data)).transpose();
        Ok(Maps {
            normals: one(&self.normals, false)?,
            emission: one(&self.emission, false)?,
            surface: one(&self.surface, true)?,
        })
    }
}
