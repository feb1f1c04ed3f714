//! What it adds to a frame to make occluders of 100,000 still entities outside the view.

use std::time::Instant;

use bevy::prelude::*;
use bevy_veilfx::{Occluder2d, VeilfxSystems};

use crate::level::{Level, Lighting};
use crate::rig::{Rig, Setup, median, race};

#[derive(Resource)]
struct Stopwatch {
    start: Instant,
    laps: Vec<f64>,
}

pub fn run() {
    println!("| 100,000 still | target | frame | as occluders | more | of which in `Gather` |");
    println!("|---|---|--:|--:|--:|--:|");
    let (full, tiny) = (("1920x1080", Setup::Full, 21), ("96x54", Setup::Tiny, 61));
    for (name, have_sprites, (size, setup, rounds)) in
        [("sprites", true, full), ("sprites", true, tiny), ("bare transforms", false, tiny)]
    {
        let mut rigs = [false, true].map(|are_occluders| rig(setup, have_sprites, are_occluders));
        let [plain, occluding] = race(&mut rigs, rounds);
        let gather = rigs.map(|rig| median(rig.app.world().resource::<Stopwatch>().laps.clone()));
        let (more, gather) = (100.0 * (occluding / plain - 1.0), gather[1] - gather[0]);
        println!("| {name} | {size} | {plain:.1} | {occluding:.1} | {more:+.1}% | {gather:.2} |");
    }
}

/// The smallest of the scenes, whose frame hides least, with a camera that scrolls.
fn rig(setup: Setup, have_sprites: bool, are_occluders: bool) -> Rig {
    let mut rig = Level::new(1, 800.0, 10, 1.0).rig(setup, Lighting::Ours);
    let start = |mut watch: ResMut<Stopwatch>| watch.start = Instant::now();
    let stop = |mut watch: ResMut<Stopwatch>| {
        let lap = watch.start.elapsed().as_secs_f64() * 1e3;
        watch.laps.push(lap);
    };
    let scroll = |mut camera: Single<&mut Transform, With<Camera>>| camera.translation.x += 3.0;
    rig.app
        .insert_resource(Stopwatch { start: Instant::now(), laps: Vec::new() })
        .add_systems(Update, scroll)
        .add_systems(
            Last,
            (start.before(VeilfxSystems::Gather), stop.after(VeilfxSystems::Gather)),
        );

    let size = Vec2::splat(16.0);
    for index in 0..100_000_u32 {
        let at = vec2(2000.0, -5000.0) + 32.0 * uvec2(index % 320, index / 320).as_vec2();
        let place = Transform::from_translation(at.extend(0.0));
        let mut entity = rig.app.world_mut().spawn((place, Visibility::default()));
        if have_sprites {
            entity.insert(Sprite::from_color(Color::WHITE, size));
        }
        if are_occluders {
            entity.insert(Occluder2d::rectangle(size));
        }
    }
    rig
}
