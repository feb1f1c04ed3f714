//! Outlines of lamps, suns, eyes and occluders, to debug a level with.

mod outlines;
mod overlay;

use bevy::color::palettes::css;
use bevy::gizmos::GizmoMeshSystems;
use bevy::prelude::*;

use crate::VeilfxSystems;

/// Outlines the lamps, suns, eyes and occluders that lit cameras show. Add it after
/// [`VeilfxPlugin`](crate::VeilfxPlugin).
///
/// Bevy draws gizmos before the lighting, where the dark would hide them. While these are enabled, a
/// 2D camera draws all of its gizmos again on top of that.
#[derive(Clone, Debug, Default)]
pub struct LightingGizmosPlugin;

/// The settings of [`LightingGizmosPlugin`], in Bevy's `GizmoConfigStore`, which also turns it off.
/// A lamp or a sun has its own colour.
#[derive(Clone, Debug, GizmoConfigGroup, Reflect)]
#[reflect(Clone, Debug, Default)]
#[type_path = "bevy_veilfx"]
#[non_exhaustive]
pub struct LightingGizmos {
    /// The colour of occluders.
    pub occluder_color: Color,
    /// The colour of eyes.
    pub sight_color: Color,
}

impl Default for LightingGizmos {
    fn default() -> Self {
        Self { occluder_color: css::AQUA.into(), sight_color: css::FUCHSIA.into() }
    }
}

impl Plugin for LightingGizmosPlugin {
    fn build(&self, app: &mut App) {
        app.init_gizmo_group::<LightingGizmos>()
            .add_systems(Last, outlines::draw.after(VeilfxSystems::Gather).before(GizmoMeshSystems))
            .add_plugins(overlay::plugin);
    }
}
