//! Seeded random levels with all that a game has, on every backend.

use rand::RngExt;
use rand::rngs::StdRng;
use veilfx::*;

use super::*;
use crate::support::*;

const SIZE: (u32, u32) = (96, 70);

fn place(rng: &mut StdRng) -> [f32; 2] {
    [rng.random_range(-20.0..110.0), rng.random_range(-20.0..90.0)]
}

fn thing(rng: &mut StdRng) -> Occluder {
    let mut thing = match rng.random_range(0..5) {
        0 => Occluder::polygon(random_polygon(rng, SIZE)),
        1 => Occluder::rectangle(place(rng), [rng.random_range(2.0..20.0), 7.0])
            .rotation(rng.random()),
        2 => Occluder::circle(place(rng), rng.random_range(1.0..9.0)),
        3 => Occluder::line(random_polygon(rng, SIZE)),
        // These fit the level's tiles, and join them.
        _ => {
            return Occluder::rectangle(
                place(rng).map(|along| (along / 8.0).round() * 8.0 + 4.0),
                [8.0; 2],
            )
            .depth(14.0);
        }
    };
    (thing.lit, thing.group) = (rng.random(), Some(rng.random_range(0..6)));
    match rng.random_range(0..6) {
        0 | 1 => thing.height(rng.random_range(0.0..20.0)),
        2 => thing.tint(Color::rgb(rng.random(), 200, rng.random())),
        3 => thing.depth(rng.random_range(2.0..20.0)).height(rng.random_range(5.0..40.0)),
        4 => thing.layers(Layers::from_bits(rng.random())),
        _ => thing,
    }
}

pub fn game(seed: u64) -> Result<Scene> {
    let rng = &mut seeded(seed);
    let mut scene = Scene::new([Color::BLACK, Scene::CAVE][seed as usize % 2]);
    let tiles = Tiles::from_fn(40, 30, |_, _| rng.random_bool(0.1))?;
    scene
        .occluders
        .push(Occluder::tiles(tiles).tile_size(8.0).position([-120.0, -80.0]).depth(14.0));
    scene.occluders.extend((0..14).map(|_| thing(rng)));
    for index in 0..4 {
        // Some are on the tiles' lines, and so often on a wall.
        let position =
            place(rng).map(|along| if index == 1 { (along / 8.0).round() * 8.0 } else { along });
        let lamp = Lamp::new(position, rng.random_range(30.0..120.0)).color(Color::rgb(
            rng.random(),
            rng.random(),
            200,
        ));
        let lamp = lamp
            .height(rng.random_range(0.0..40.0))
            .ignores([index])
            .layers(Layers::from_bits(rng.random::<u32>() | 1));
        scene.lamps.push(lamp.source_radius(if index % 2 == seed % 2 {
            rng.random_range(0.5..7.0)
        } else {
            0.0
        }));
    }
    let direction = if seed.is_multiple_of(4) {
        (seed / 4) as f32 * std::f32::consts::FRAC_PI_4
    } else {
        rng.random_range(0.0..6.2)
    };
    let sun = Sun::new(direction).strength(0.4).elevation(rng.random_range(0.2..1.2)).ignores([5]);
    scene.suns.push(
        sun.spread([0.0, 0.04, 0.3][seed as usize % 3])
            .shadow_length([4096.0, 25.0][seed as usize / 3 % 2]),
    );
    if seed % 2 == 1 {
        let height = |x: u32, y: u32| if x % 20 < 6 { 22 - (y % 23) as u8 } else { 0 };
        scene.surface_map = Some(
            Image::from_fn(SIZE.0, SIZE.1, |x, y| Color::rgb(height(x, y), (y / 9) as u8, 0))?
                .into(),
        );
        (scene.normal_map, scene.emission) = (
            Some(translucent_noise(SIZE, seed).into()),
            Some(translucent_noise((9, 9), seed).into()),
        );
        scene.emission_strength = 0.02;
    }
    if seed % 5 >= 3 {
        let eye = Sight::new(place(rng)).source_radius((seed % 2) as f32 * 3.0);
        scene.sight = Some(eye.unseen(Color::rgb(90, 90, 120)));
    }
    if seed % 7 >= 4 {
        scene.camera = Camera::new([0.0; 2], 1.3)
            .rotation(rng.random_range(-3.0..3.0))
            .showing([48.0, 35.0], [48.0, 35.0]);
    }
    (scene.cell_size, scene.antialias) = ([1, 1, 3, 1, 1, 2][seed as usize % 6], seed % 8 == 6);
    Ok(scene)
}

#[test]
fn backends_agree_within_a_level_on_random_levels() -> Result<()> {
    let base = noise(SIZE, 1);
    let frames = (0..18).map(|seed| game(seed)?.frame(&base)).collect::<Result<Vec<_>>>()?;
    assert_backends_agree(1, &frames, &base);
    Ok(())
}

#[test]
fn the_fast_cpu_path_agrees_on_many_more() -> Result<()> {
    let (mut renderer, mut picture) = (cpu::Renderer::new(), filled(SIZE, Color::RED));
    for seed in 18..60 {
        let frame = game(seed)?.frame(Color::WHITE)?;
        renderer.render(&frame, &mut picture)?;
        assert_within(1, &expected(&frame, SIZE), &picture, format_args!("seed {seed}"));
    }
    Ok(())
}

/// At this zoom, lamps have fans for a part of their disc, and a sun's search takes many steps.
#[test]
fn the_fast_cpu_path_agrees_in_a_close_view_of_a_wide_level() -> Result<()> {
    let (mut renderer, mut picture) = (cpu::Renderer::new(), filled((48, 36), Color::RED));
    for seed in 0..40 {
        let mut scene = game(seed)?;
        scene.camera = Camera::new(place(&mut seeded(!seed)), [9.0, 30.0][seed as usize % 2])
            .rotation(scene.camera.rotation);
        (scene.ambient, scene.sight) = (Color::BLACK, None);
        let frame = scene.frame(Color::WHITE)?;
        renderer.render(&frame, &mut picture)?;
        assert_within(1, &expected(&frame, (48, 36)), &picture, format_args!("seed {seed}"));
    }
    Ok(())
}

#[test]
fn light_at_agrees_with_the_picture_of_a_level() -> Result<()> {
    for seed in 0..18 {
        let mut scene = game(seed)?;
        (scene.emission, scene.camera) = (None, Camera::default());
        let picture = expected(&scene.frame(Color::WHITE)?, SIZE);
        for (x, y, [right, down]) in each_pixel(SIZE).step_by(23) {
            let levels = scene
                .light_at(right as f32, down as f32)?
                .map(|light| encode(light.into()).round() as u8);
            let Color { r, g, b, .. } = picture.pixel(x, y).unwrap();
            assert_eq!(levels, [r, g, b], "seed {seed} at ({x}, {y})");
        }
    }
    Ok(())
}

fn edit(scene: &mut Scene, rng: &mut StdRng) {
    let (lamp, occluder) =
        (rng.random_range(0..scene.lamps.len()), rng.random_range(1..scene.occluders.len()));
    match rng.random_range(0..12) {
        0 => scene.lamps[lamp].position = place(rng),
        1 => scene.lamps[lamp].radius *= rng.random_range(0.6..1.6),
        2 => scene.lamps[lamp].source_radius = rng.random_range(0.0..6.0),
        3 => scene.lamps[lamp].ignores = vec![rng.random_range(0..6)],
        4 => scene.occluders[occluder] = thing(rng),
        5 => scene.occluders[occluder].position[0] += 8.0,
        6 => scene.occluders.extend([thing(rng), thing(rng)]),
        7 if scene.occluders.len() > 3 => drop(scene.occluders.remove(occluder)),
        8 => scene.camera.offset = place(rng).map(|along| along / 3.0),
        9 => scene.camera.zoom = [1.0, 1.5][rng.random_range(0..2)],
        _ => {
            let (x, y, tiles) = (
                rng.random_range(13..28),
                rng.random_range(8..20),
                scene.occluders[0].as_tiles_mut().unwrap(),
            );
            tiles.set(x, y, !tiles.is_solid(x, y));
        }
    }
}

#[test]
fn what_a_renderer_keeps_never_changes_a_picture() -> Result<()> {
    let mut drivers = drivers::all();
    let (mut kept, mut picture, mut fresh) =
        (cpu::Renderer::new(), filled(SIZE, Color::RED), filled(SIZE, Color::RED));
    for seed in 0..4 {
        let (mut scene, rng) = (game(seed)?, &mut seeded(!seed));
        // Enough for the occluders to be indexed.
        scene.occluders.extend((0..50 * (seed % 2)).map(|_| thing(rng).scale([0.3; 2])));
        for step in 0..80 {
            edit(&mut scene, rng);
            let frame = scene.frame(Color::WHITE)?;
            kept.render(&frame, &mut picture)?;
            cpu::Renderer::new().render(&frame, &mut fresh)?;
            assert_within(0, &fresh, &picture, format_args!("seed {seed}, step {step}"));
            if seed == 0 {
                drivers[0].offscreen.render(&frame, &mut picture)?;
                assert_within(1, &fresh, &picture, format_args!("the GPU, step {step}"));
            }
        }
    }
    Ok(())
}

#[test]
fn after_one_call_no_scene_compiles_a_pipeline() -> Result<()> {
    let drivers = drivers::all();
    let (device, queue) = (&drivers[0].device, &drivers[0].queue);
    let (mut renderer, base) = (gpu::Renderer::new(device, queue), noise(SIZE, 1));
    let target = gpu::Target::new(wgpu::TextureFormat::Bgra8UnormSrgb, SIZE.0, SIZE.1);
    let bases = [Frame::BACKDROP, base.into()];
    bases.iter().try_for_each(|base| renderer.compile_lighting(base, &target))?;
    let compiled = renderer.stats().pipelines_created;
    let spot = Lamp::new([9.0, 9.0], 50.0).cone(Cone::new(0.1, 0.2)).source_radius(3.0);
    let mut scenes = vec![
        Scene::default(),
        scene_of([spot.clone()], []),
        scene_of([spot], [Occluder::circle([30.0, 9.0], 4.0)]),
    ];
    scenes[2].camera.zoom = 900.0;
    for seed in 0..8 {
        scenes.push(game(seed)?);
        scenes.last_mut().unwrap().emission.iter_mut().for_each(|map| *map = noise(SIZE, 2).into());
    }
    for (scene, base) in scenes.iter().flat_map(|scene| bases.iter().map(move |base| (scene, base)))
    {
        drop(renderer.prepare(
            &mut device.create_command_encoder(&Default::default()),
            &scene.frame(base)?,
            &target,
        )?);
    }
    assert_eq!(renderer.stats().pipelines_created, compiled);
    Ok(())
}

#[test]
fn lamps_that_cover_too_much_are_refused_before_anything_is_drawn() -> Result<()> {
    let frame =
        scene_of(vec![Lamp::new([960.0, 540.0], 3000.0); 10_000], []).frame(Color::WHITE)?;
    let mut picture = filled((1920, 1080), Color::RED);
    assert_error(
        cpu::Renderer::new().render(&frame, &mut picture),
        "the area that the lamps cover",
    );
    assert_error(reference::render(&frame, &mut picture), "the area that the lamps cover");
    assert_error(
        drivers::all()[0].offscreen.render(&frame, &mut picture),
        &Scene::MAX_LAMP_AREA.to_string(),
    );
    assert_eq!(picture, filled((1920, 1080), Color::RED));
    Ok(())
}
