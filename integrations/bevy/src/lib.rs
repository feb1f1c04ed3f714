#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod extract;
mod lighting;
mod placement;
mod render;
mod transition;
mod view;

use bevy::core_pipeline::upscaling::upscaling;
use bevy::core_pipeline::{Core2d, Core2dSystems, Core3d, Core3dSystems};
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::render::{ExtractSchedule, GpuResourceAppExt, Render, RenderApp, RenderSystems};

pub use lighting::{Lamp2d, Light2d, Occluder2d, ViewLighting};
pub use transition::{Picture, TransitionCovered, TransitionDone, ViewTransition};
pub use veilfx;

/// Plays [`ViewTransition`]s and draws lights. Add it after `DefaultPlugins`.
///
/// In an app with no renderer, transitions still run and trigger their events.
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
}

impl Plugin for VeilfxPlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(PreUpdate, transition::advance.in_set(VeilfxSystems::Advance))
            .add_systems(Last, transition::start);

        let Some(render_app) = app.get_sub_app_mut(RenderApp) else { return };
        render_app
            .init_resource::<extract::Transitions>()
            .init_resource::<extract::Lightings>()
            .init_resource::<extract::LampTextures>()
            .init_resource::<extract::Faults>()
            .init_gpu_resource::<render::Gpu>()
            .add_systems(ExtractSchedule, (extract::transitions, extract::lightings))
            .add_systems(Render, render::thaw.in_set(RenderSystems::Cleanup));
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
