//! The light for game logic, in an app with no renderer. A lamp gives (1 - s²)² at s radii.

use bevy::camera::visibility::{InheritedVisibility, RenderLayers};
use bevy::ecs::system::SystemState;
use bevy::prelude::*;
use bevy::time::TimePlugin;
use bevy_veilfx::*;
use veilfx::{Cone, Layers};

use crate::game::at;

struct Server(App);

impl Server {
    fn new() -> Self {
        let mut app = App::new();
        app.add_plugins((TaskPoolPlugin::default(), TimePlugin, TransformPlugin, VeilfxPlugin));
        Self(app)
    }

    fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.0.world_mut().spawn((bundle, InheritedVisibility::VISIBLE)).id()
    }

    fn ask<T>(&mut self, question: impl FnOnce(LightMeter) -> T) -> T {
        self.0.update();
        let world = self.0.world_mut();
        question(SystemState::<LightMeter>::new(world).get(world).unwrap())
    }

    #[track_caller]
    fn assert_light(&mut self, probe: impl Into<Probe2d>, expected: [f32; 3]) {
        let light = self.ask(|meter| meter.light_at(probe)).unwrap().to_vec3();
        assert!(light.abs_diff_eq(expected.into(), 1e-4), "{light} is not {expected:?}");
    }
}

#[test]
fn it_reads_lamps_shadows_glass_heights_and_layers() -> Result {
    let mut server = Server::new();
    server.spawn((
        Lamp2d::new(200.0).strength(2.0).height(50.0).layers(Layers::except([3])?),
        at(1000.0, 500.0),
    ));
    let wall =
        server.spawn((Occluder2d::rectangle(vec2(10.0, 10.0)).height(30.0), at(1060.0, 500.0)));
    server.spawn((Occluder2d::circle(5.0).tint(Color::srgb(1.0, 0.0, 0.0)), at(1000.0, 550.0)));

    let (halfway, behind_wall) = (2.0 * 0.5625, Probe2d::new(vec2(1100.0, 500.0)));
    server.assert_light(vec2(1000.0, 400.0), [halfway; 3]);
    server.assert_light(vec2(1000.0, 600.0), [halfway, 0.0, 0.0]);
    server.assert_light(Probe2d::new(vec2(1000.0, 400.0)).layer(3), [0.0; 3]);
    server.assert_light(behind_wall.clone(), [0.0; 3]);
    server.assert_light(behind_wall.clone().height(40.0), [halfway; 3]);
    server.assert_light(behind_wall.clone().ignores([wall]), [halfway; 3]);

    server.0.world_mut().despawn(wall);
    server.assert_light(behind_wall, [halfway; 3]);
    assert!(server.ask(|meter| meter.light_at(Vec2::NAN)).is_err());
    assert!(server.ask(|meter| meter.light_at(Probe2d::new(Vec2::ZERO).layer(32))).is_err());
    Ok(())
}

#[test]
fn it_takes_ambient_light_and_render_layers_from_a_camera() {
    let mut server = Server::new();
    let second = (
        Camera { order: 1, ..default() },
        ViewLighting::new(Color::srgb(0.0, 0.0, 1.0)),
        RenderLayers::layer(1),
    );
    let second = server.spawn(second);
    server.spawn((Camera::default(), ViewLighting::new(Color::srgb(1.0, 0.0, 0.0))));
    server.spawn((Sun2d::new(Vec2::X).strength(0.5), RenderLayers::layer(1)));
    server.spawn((Occluder2d::circle(9.0), at(-3000.0, 100.0), RenderLayers::layer(1)));
    server.assert_light(Vec2::ZERO, [1.0, 0.0, 0.0]);
    server.assert_light(Probe2d::new(Vec2::ZERO).camera(second), [0.5, 0.5, 1.5]);
    server.assert_light(Probe2d::new(vec2(0.0, 100.0)).camera(second), [0.0, 0.0, 1.0]);
    server.assert_light(Probe2d::new(Vec2::ZERO).camera(Entity::PLACEHOLDER), [0.0; 3]);
}

#[test]
fn each_eye_sees_for_itself() {
    let mut server = Server::new();
    let guard = server
        .spawn((Sight2d::new().cone(Cone::new(0.5, 0.6)).radius(200.0), Occluder2d::circle(8.0)));
    let owl = server.spawn((Sight2d::new(), at(100.0, 300.0)));
    let pillar = server.spawn((Occluder2d::circle(6.0), at(50.0, 0.0)));
    let mut seen = |eye, x, y| server.ask(|meter| meter.sight_at(eye, vec2(x, y))).unwrap();
    assert_eq!([seen(guard, 100.0, 30.0), seen(owl, 100.0, 0.0)], [1.0; 2]);
    assert_eq!(seen(guard, 100.0, 0.0), 0.0, "behind the pillar");
    assert_eq!(seen(guard, 10.0, 100.0), 0.0, "outside the cone");
    assert_eq!(seen(guard, 250.0, 80.0), 0.0, "too far");
    assert_eq!(seen(pillar, 60.0, 0.0), 0.0, "it has no eye");
}
