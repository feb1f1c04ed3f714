//! A Bevy app with no window, whose camera draws to an image.

use std::time::Duration;

use bevy::app::{Plugins, TerminalCtrlCHandlerPlugin};
use bevy::camera::RenderTarget;
use bevy::ecs::component::Mutable;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::error_handler::RenderErrorHandler;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::settings::WgpuSettings;
use bevy::render::texture::GpuImage;
use bevy::render::{RenderApp, RenderPlugin};
use bevy::time::TimeUpdateStrategy;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_veilfx::{VeilfxPlugin, ViewLighting};
use veilfx::{Comparison, Frame, Lamp, Occluder, Scene};

pub const SIZE: UVec2 = uvec2(96, 64);

/// Each frame lasts a fortieth of a second.
pub const STEP: Duration = Duration::from_millis(25);

/// The ambient light of [`scene`].
pub const AMBIENT: Color = Color::srgb_u8(0x20, 0x20, 0x30);

pub fn scene(lamps: impl Into<Vec<Lamp>>, occluders: impl Into<Vec<Occluder>>) -> Scene {
    let mut scene = Scene::new(Scene::CAVE);
    (scene.lamps, scene.occluders) = (lamps.into(), occluders.into());
    scene
}

pub fn at(x: f32, y: f32) -> Transform {
    Transform::from_xyz(x, y, 0.0)
}

pub fn turned(x: f32, y: f32, angle: f32) -> Transform {
    at(x, y).with_rotation(Quat::from_rotation_z(angle))
}

/// A picture of the view's size.
pub fn painted(paint: impl FnMut(u32, u32) -> veilfx::Color) -> veilfx::Image {
    veilfx::Image::from_fn(SIZE.x, SIZE.y, paint).unwrap()
}

pub struct Game {
    pub app: App,
    pub camera: Entity,
    /// Fills the view of a plain 2D camera with `pattern(0)`.
    pub sprite: Entity,
    pub target: Handle<Image>,
}

impl Game {
    pub fn new(camera: impl Bundle) -> Self {
        Self::with(default(), (), camera)
    }

    /// A 2D camera with this ambient light.
    pub fn lit(ambient: Color) -> Self {
        Self::new((Camera2d, ViewLighting::new(ambient)))
    }

    pub fn with<M>(settings: WgpuSettings, more: impl Plugins<M>, camera: impl Bundle) -> Self {
        let render_creation = settings.into();
        let plugins = DefaultPlugins
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin {
                render_creation,
                synchronous_pipeline_compilation: true,
                ..default()
            })
            .set(ImagePlugin::default_nearest())
            .disable::<WinitPlugin>()
            .disable::<LogPlugin>()
            .disable::<TerminalCtrlCHandlerPlugin>()
            .disable::<PipelinedRenderingPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, VeilfxPlugin, more));
        app.insert_resource(TimeUpdateStrategy::ManualDuration(STEP));
        app.insert_resource(RenderErrorHandler(|error, _, _| panic!("{}", error.description)));
        app.finish();
        app.cleanup();

        let (camera, sprite) = (app.world_mut().spawn(camera).id(), Entity::PLACEHOLDER);
        let mut game = Self { app, camera, sprite, target: default() };
        game.target = game.add_target();
        game.insert(camera, RenderTarget::from(game.target.clone()));
        let image = game.add_image(&pattern(0));
        game.sprite = game.spawn(Sprite::from_image(image));
        game.settle();
        game
    }

    pub fn add_target(&mut self) -> Handle<Image> {
        let mut target =
            Image::new_target_texture(SIZE.x, SIZE.y, TextureFormat::Rgba8UnormSrgb, None);
        target.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        self.app.world_mut().add_asset(target)
    }

    pub fn add_image(&mut self, picture: &veilfx::Image) -> Handle<Image> {
        self.app.world_mut().add_asset(bevy_image(picture, TextureFormat::Rgba8UnormSrgb))
    }

    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.app.world_mut().spawn(bundle).id()
    }

    pub fn insert(&mut self, entity: Entity, bundle: impl Bundle) {
        self.app.world_mut().entity_mut(entity).insert(bundle);
    }

    pub fn remove<B: Bundle>(&mut self, entity: Entity) {
        self.app.world_mut().entity_mut(entity).remove::<B>();
    }

    pub fn get_mut<C: Component<Mutability = Mutable>>(&mut self, entity: Entity) -> Mut<'_, C> {
        self.app.world_mut().get_mut(entity).unwrap()
    }

    pub fn add_asset<A: Asset>(&mut self, asset: impl Into<A>) -> Handle<A> {
        self.app.world_mut().add_asset(asset)
    }

    /// Checks the next frame against `scene` on the first sprite. Backends agree on a scene within a level.
    #[track_caller]
    pub fn assert_lit(&mut self, scene: &Scene) {
        assert_within(1, scene.frame(pattern(0)).unwrap(), &self.after(1));
    }

    /// Lets Bevy's own assets and pipelines arrive, and returns the picture.
    pub fn settle(&mut self) -> veilfx::Image {
        self.after(4)
    }

    /// The picture after this many more frames.
    pub fn after(&mut self, frames: u32) -> veilfx::Image {
        (0..frames).for_each(|_| self.app.update());
        let world = self.app.sub_app(RenderApp).world();
        let target = world.resource::<RenderAssets<GpuImage>>().get(&self.target).unwrap();
        let device = world.resource::<RenderDevice>().wgpu_device();
        veilfx::gpu::read_texture(device, world.resource::<RenderQueue>(), &target.texture).unwrap()
    }
}

pub fn bevy_image(picture: &veilfx::Image, format: TextureFormat) -> Image {
    let size = Extent3d { width: picture.width(), height: picture.height(), ..default() };
    Image::new(size, TextureDimension::D2, picture.as_bytes().to_vec(), format, default())
}

/// A picture with no symmetry, and another for each seed.
pub fn pattern(seed: u32) -> veilfx::Image {
    let pixel = |x: u32, y: u32| {
        let [r, g, b] = [2 * x + 60, 3 * y + 60, (x / 8 + y / 8) % 2 * 90 + 120];
        veilfx::Color::rgb((r + seed * 77) as u8, (g + seed * 131) as u8, (b + seed * 53) as u8)
    };
    painted(pixel)
}

pub fn crop(picture: &veilfx::Image, area: URect) -> veilfx::Image {
    let pixel = |x, y| picture.pixel(area.min.x + x, area.min.y + y).unwrap();
    veilfx::Image::from_fn(area.width(), area.height(), pixel).unwrap()
}

/// Compares with the reference's picture of `expected`. On a failure, writes both for a look.
#[track_caller]
pub fn assert_within(bound: u8, expected: impl Into<Frame>, actual: &veilfx::Image) {
    let mut picture = veilfx::Image::new(actual.width(), actual.height(), default()).unwrap();
    veilfx::reference::render(&expected.into(), &mut picture).unwrap();
    let comparison = Comparison::new(&picture, actual).unwrap();
    if comparison.max_difference() > bound {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let stem = format!("{}/{test}", env!("CARGO_TARGET_TMPDIR"));
        for (name, side) in [("expected", &picture), ("actual", actual)] {
            let (path, kind) = (format!("{stem}-{name}.png"), image::ColorType::Rgba8);
            image::save_buffer(path, side.as_bytes(), side.width(), side.height(), kind).unwrap();
        }
        panic!("{comparison} (see {stem}-*.png)");
    }
}
