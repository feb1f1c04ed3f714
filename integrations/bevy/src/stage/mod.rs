//! The world's lamps, suns, eyes and occluders as veilfx takes them, for cameras and game logic alike.
//!
//! `gather` keeps the stage up with what has changed, and a `Selection` takes from it what one view
//! or one question needs.

mod changes;
pub(crate) mod gather;
pub(crate) mod index;
pub(crate) mod part;
pub(crate) mod pictures;
mod reach;
pub(crate) mod selection;
#[cfg(test)]
mod tests;

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use veilfx::{Lamp, Occluder, Sight, Sun};

use self::index::Index;
use crate::ViewLighting;
use crate::lens::Lens;
use crate::placement::Traced;

/// The resource is seen through [`Lens::PLANE`]. What is hidden, or has a bad number, is not on it.
#[derive(Resource, Default)]
pub(crate) struct Stage {
    pub lamps: Index<Lamp>,
    pub occluders: Index<Occluder>,
    pub suns: Vec<(Sun, RenderLayers)>,
    pub eyes: EntityHashMap<(Sight, RenderLayers)>,
    /// Each occluder that follows its sprite or chunk, with that shape once it is known.
    pub traced: EntityHashMap<Option<Traced>>,
    /// The active ones first, and each in its order.
    pub cameras: Vec<LitCamera>,
}

pub(crate) struct LitCamera {
    pub entity: Entity,
    pub lighting: ViewLighting,
    pub layers: RenderLayers,
    pub lens: Option<Lens>,
}
