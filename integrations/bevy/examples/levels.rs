//! Two lit rooms. Space changes the level, each time in another way, and R turns back.

use bevy::prelude::*;
use bevy_veilfx::veilfx::{Cone, Direction, Dissolve, Hold, Mask, Order, Push, Wipe};
use bevy_veilfx::*;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, VeilfxPlugin))
        .add_systems(Startup, setup)
        .add_systems(Update, (change_level, swing))
        .add_observer(swap)
        .run()
}

#[derive(Component)]
struct Level(usize);

#[derive(Component)]
struct Swinging;

fn setup(mut commands: Commands) {
    commands.spawn((Camera2d, ViewLighting::new(Color::srgb(0.2, 0.2, 0.3)).dither(true)));
    spawn_level(&mut commands, 0);
}

fn change_level(
    mut commands: Commands,
    keys: Res<ButtonInput<KeyCode>>,
    camera: Single<(Entity, Option<&mut ViewTransition>), With<Camera>>,
    mut changes: Local<usize>,
) -> Result {
    let (camera, playing) = camera.into_inner();
    if let Some(mut playing) = playing.filter(|playing| !playing.is_done()) {
        if keys.just_pressed(KeyCode::KeyR) {
            playing.reverse();
        }
    } else if keys.just_pressed(KeyCode::Space) {
        let iris = Wipe::new(Mask::iris([0.5, 0.5])?).softness(0.05)?;
        let blocks = Dissolve::new().block_size(32)?.order(Order::Shuffle);
        let transition = match *changes % 3 {
            0 => ViewTransition::new(iris.clone().invert(true), Picture::View, Picture::View, 0.8)?
                .through(Color::BLACK, Hold::Seconds(0.2))?
                .reveal(iris)?,
            1 => ViewTransition::new(blocks, Picture::Frozen, Picture::View, 1.2)?,
            _ => ViewTransition::new(
                Push::new(Direction::Left),
                Picture::Frozen,
                Picture::View,
                1.2,
            )?,
        };
        commands.entity(camera).insert(transition);
        *changes += 1;
    }
    Ok(())
}

fn swap(_: On<TransitionCovered>, mut commands: Commands, level: Single<(Entity, &Level)>) {
    let (old, Level(number)) = *level;
    commands.entity(old).despawn();
    spawn_level(&mut commands, 1 - number);
}

fn spawn_level(commands: &mut Commands, number: usize) {
    let hue = [30.0, 190.0][number];
    let mut level = commands.spawn((Level(number), Transform::default(), Visibility::default()));
    for (x, y) in (-12..=12).flat_map(|x| (-7..=7).map(move |y| (x, y))) {
        let shade = if (x + y) % 2 == 0 { 0.7 } else { 0.6 };
        level.with_child((
            Sprite::from_color(Color::hsl(hue, 0.3, shade), Vec2::splat(80.0)),
            Transform::from_xyz(80.0 * x as f32, 80.0 * y as f32, 0.0),
        ));
    }
    let pillars = 5 + 3 * number;
    for pillar in 0..pillars {
        let angle = std::f32::consts::TAU * pillar as f32 / pillars as f32;
        level.with_child((
            Sprite::from_color(Color::hsl(hue, 0.5, 0.4), Vec2::splat(44.0)),
            Occluder2d::rectangle(Vec2::splat(44.0)).lit(true),
            Transform::from_translation((200.0 * Vec2::from_angle(angle)).extend(1.0))
                .with_rotation(Quat::from_rotation_z(angle)),
        ));
    }
    level.with_child(Lamp2d::new(700.0).color(Color::hsl(hue, 1.0, 0.8)).source_radius(12.0));
    level.with_child(Light2d::new(300.0, 8.0, Color::WHITE));
    level.with_child((
        Lamp2d::new(1000.0).cone(Cone::new(0.15, 0.25)).source_radius(4.0),
        Transform::from_xyz(-520.0, 240.0, 0.0),
        Swinging,
    ));
}

fn swing(time: Res<Time>, mut spot: Single<&mut Transform, With<Swinging>>) {
    spot.rotation = Quat::from_rotation_z(0.4 * time.elapsed_secs().sin() - 0.5);
}
