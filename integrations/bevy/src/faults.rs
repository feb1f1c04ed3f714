//! Bad input is left out, and its cause is logged.

use std::fmt::Display;

use bevy::ecs::entity::EntityHashSet;
use bevy::prelude::*;

/// Logs what cannot be drawn, once for each entity and not at every frame.
#[derive(Resource, Default)]
pub(crate) struct Faults(EntityHashSet);

impl Faults {
    pub fn check<T>(&mut self, entity: Entity, result: Result<T, impl Display>) -> Option<T> {
        if let Err(error) = &result
            && self.0.insert(entity)
        {
            tracing::error!("veilfx cannot draw the effect on {entity}: {error}");
        }
        result.ok()
    }
}
