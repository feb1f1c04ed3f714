//! A Bevy app that shows 1920x1080 units with no window, and the timing of its frames.

use std::time::Instant;

use bevy::app::TerminalCtrlCHandlerPlugin;
use bevy::camera::RenderTarget;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{TextureFormat, TextureUsages};
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice, RenderQueue};
use bevy::render::settings::WgpuSettings;
use bevy::render::texture::GpuImage;
use bevy::render::{RenderApp, RenderPlugin};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use veilfx::wgpu;

pub const SIZE: UVec2 = uvec2(1920, 1080);

pub struct Rig {
    pub app: App,
    pub camera: Entity,
    target: Handle<Image>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Setup {
    /// A pixel for each unit.
    Full,
    /// A target so small that a frame is almost all Bevy's work and ours, as it is with a fast GPU.
    Tiny,
}

impl Rig {
    pub fn new(setup: Setup, build: impl FnOnce(&mut App)) -> Self {
        let settings = WgpuSettings { instance_flags: wgpu::InstanceFlags::empty(), ..default() };
        let plugins = DefaultPlugins
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin {
                render_creation: settings.into(),
                synchronous_pipeline_compilation: true,
                ..default()
            })
            .disable::<WinitPlugin>()
            .disable::<LogPlugin>()
            .disable::<TerminalCtrlCHandlerPlugin>()
            .disable::<PipelinedRenderingPlugin>();
        let mut app = App::new();
        build(app.add_plugins(plugins));
        app.finish();
        app.cleanup();

        let format = TextureFormat::Rgba8UnormSrgb;
        let shrink = if setup == Setup::Tiny { 20 } else { 1 };
        let mut target = Image::new_target_texture(SIZE.x / shrink, SIZE.y / shrink, format, None);
        target.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        let target = app.world_mut().add_asset(target);
        let projection =
            OrthographicProjection { scale: shrink as f32, ..OrthographicProjection::default_2d() };
        let camera =
            (Camera2d, Msaa::Off, Projection::from(projection), RenderTarget::from(target.clone()));
        Self { camera: app.world_mut().spawn(camera).id(), app, target }
    }

    pub fn adapter(&self) -> String {
        let info = self.app.world().resource::<RenderAdapterInfo>();
        format!("{}, {}", info.name, info.driver_info)
    }

    /// The milliseconds until the device has finished it.
    pub fn frame(&mut self) -> f64 {
        let start = Instant::now();
        self.app.update();
        let device = self.app.world().resource::<RenderDevice>().wgpu_device();
        device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        assert_eq!(self.app.should_exit(), None, "wgpu has reported an error");
        start.elapsed().as_secs_f64() * 1e3
    }

    pub fn picture(&self) -> veilfx::Image {
        let world = self.app.sub_app(RenderApp).world();
        let target = world.resource::<RenderAssets<GpuImage>>().get(&self.target).unwrap();
        let device = world.resource::<RenderDevice>().wgpu_device();
        veilfx::gpu::read_texture(device, world.resource::<RenderQueue>(), &target.texture).unwrap()
    }
}

/// The apps take turns, a frame each, and each gives its median.
pub fn race<const N: usize>(rigs: &mut [Rig; N], rounds: usize) -> [f64; N] {
    let mut round = || rigs.each_mut().map(Rig::frame);
    // Shaders load and compile over the first frames.
    (0..3).for_each(|_| _ = round());
    let rounds = Vec::from_iter((0..rounds).map(|_| round()));
    std::array::from_fn(|rig| median(rounds.iter().map(|round| round[rig])))
}

pub fn median(times: impl IntoIterator<Item = f64>) -> f64 {
    let mut times = Vec::from_iter(times);
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
