#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod components;
mod extract;
mod faults;
mod footprint;
mod framing;
#[cfg(feature = "gizmos")]
mod gizmos;
mod lens;
mod maps;
mod meter;
mod placement;
mod render;
mod scratch;
mod stage;
mod transition;
mod view;

use bevy::core_pipeline::upscaling::upscaling;
use bevy::core_pipeline::{Core2d, Core2dSystems, Core3d, Core3dSystems};
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::render::{ExtractSchedule, GpuResourceAppExt, Render, RenderApp, RenderSystems};

pub use components::camera::{Indirect2d, ViewLighting};
pub use components::lights::{Lamp2d, Light2d, Sight2d, Sun2d};
pub use components::occluder::Occluder2d;
pub use components::surface::{
    Emission2d, LightLayer2d, NormalMap2d, Silhouette2d, Standing2d, Unlit2d,
};
#[cfg(feature = "gizmos")]
pub use gizmos::{LightingGizmos, LightingGizmosPlugin};
pub use meter::{LightMeter, Probe2d};
pub use transition::{Picture, TransitionCovered, TransitionDone, ViewTransition};
pub use veilfx;

/// Plays [`ViewTransition`]s and draws lights. Add it after `DefaultPlugins`.
///
/// In an app with no renderer, transitions still run and trigger their events, and a [`LightMeter`]
/// still reads.
#[derive(Clone, Debug, Default)]
pub struct VeilfxPlugin;

/// The plugin's systems, to order your own against.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VeilfxSystems {
    /// In `PreUpdate`: moves transitions on and triggers their events.
    Advance,
    /// In `Core2d` and `Core3d`: after the main pass, and before bloom, tone mapping and UI.
    DrawLighting,
    /// In `Core2d` and `Core3d`: after post-processing, and after UI with the feature `bevy_ui`.
    DrawTransition,
    /// In `Last`: takes in the lamps, suns, eyes and occluders that have changed.
    Gather,
}

impl Plugin for VeilfxPlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(PreUpdate, transition::advance.in_set(VeilfxSystems::Advance))
            .add_systems(Last, transition::start)
            .add_plugins(stage::gather::plugin)
            .register_type::<(ViewLighting, Lamp2d, Sun2d, Sight2d, Light2d, Occluder2d)>()
            .register_type::<(NormalMap2d, Emission2d, Unlit2d, LightLayer2d, Standing2d, Silhouette2d)>();

        let Some(render_app) = app.get_sub_app_mut(RenderApp) else { return };
        render_app
            .init_resource::<extract::Transitions>()
            .init_resource::<extract::Lightings>()
            .init_resource::<faults::Faults>()
            .init_gpu_resource::<render::Gpu>()
            .init_gpu_resource::<maps::draw::MapTools>()
            .add_systems(ExtractSchedule, (extract::transitions, extract::lightings))
            .add_systems(Render, (render::thaw, maps::draw::sweep).in_set(RenderSystems::Cleanup));
        {
            use Core2dSystems::*;
            add_draws(render_app, Core2d, [MainPass, EarlyPostProcess, PostProcess]);
        }
        use Core3dSystems::*;
        add_draws(render_app, Core3d, [MainPass, EarlyPostProcess, PostProcess]);
    }
}

fn add_draws<S: SystemSet + Clone>(
    render_app: &mut SubApp,
    schedule: impl ScheduleLabel,
    [main_pass, early_post_process, post_process]: [S; 3],
) {
    let lighting = render::lighting
        .in_set(VeilfxSystems::DrawLighting)
        .after(main_pass)
        .before(early_post_process.clone())
        .before(post_process.clone());
    let transition = render::transition
        .in_set(VeilfxSystems::DrawTransition)
        .after(early_post_process)
        .after(post_process)
        .before(upscaling);
    #[cfg(feature = "bevy_ui")]
    let transition = transition.after(bevy::ui_render::ui_pass);
    render_app.add_systems(schedule, (lighting, transition));
}
