//! Every backend, size and limit.

use rand::RngExt;

use super::*;
use crate::lighting::games::game;

fn level(seed: u64) -> Result<Scene> {
    let (mut scene, rng) = (game(seed)?, &mut seeded(!seed));
    let color = |rng: &mut rand::rngs::StdRng| Color::rgb(rng.random(), rng.random(), rng.random());
    for occluder in &mut scene.occluders {
        occluder.color = color(rng);
        occluder.emission = if rng.random_bool(0.3) { color(rng) } else { Color::BLACK };
    }
    let spots =
        |x: u32, y: u32| {
            Color::rgb(250, (3 * x) as u8, 90)
                .with_alpha(if (x / 7 + 3 * (y / 5)).is_multiple_of(17) { 200 } else { 9 })
        };
    (scene.emission, scene.emission_strength) = (
        seed.is_multiple_of(3).then(|| Image::from_fn(96, 70, spots)).transpose()?.map(Frame::from),
        1.5,
    );
    let indirect = Indirect::new()
        .cell_size([4, 2, 7, 3, 16][seed as usize % 5])
        .bounces(seed as u32 % 4)
        .margin(rng.random_range(0..30));
    scene.indirect = (seed % 11 != 10).then_some(indirect.sky(if seed % 4 < 2 {
        Color::BLACK
    } else {
        color(rng)
    }));
    Ok(scene)
}

#[test]
fn backends_agree_within_two_levels_on_random_levels() -> Result<()> {
    let base = noise((96, 70), 1);
    let frames = (0..14).map(|seed| level(seed)?.frame(&base)).collect::<Result<Vec<_>>>()?;
    assert_backends_agree(2, &frames, &base);
    Ok(())
}

#[test]
fn the_fast_cpu_path_agrees_on_many_more() -> Result<()> {
    for seed in 14..50 {
        let scene = level(seed)?;
        assert_within(
            2,
            &expected(&scene.frame(Color::WHITE)?, (96, 70)),
            &on_cpu(&scene, (96, 70)),
            format_args!("seed {seed}"),
        );
    }
    Ok(())
}

#[test]
fn any_shape_of_target_and_cell_will_do() {
    let mut scene = glowing([Occluder::circle([9.0, 2.0], 5.0).emission(Color::WHITE)]);
    for (size, cell_size, margin) in
        [((1, 1), 64, 0), ((1, 1), 1, 20), ((257, 3), 1, 0), ((2, 301), 4, 3), ((63, 65), 64, 200)]
    {
        scene.indirect =
            Some(Indirect::new().cell_size(cell_size).margin(margin).sky(Color::rgb(0, 0, 200)));
        assert!(
            on_every_backend(&scene, size)[0].pixel(0, 0).is_some_and(|corner| corner.b > 100),
            "{size:?}"
        );
    }
}

#[test]
fn too_many_cells_are_refused_with_a_size_that_fits() -> Result<()> {
    let mut scene = glowing([]);
    scene.indirect = Some(Indirect::new().cell_size(1));
    // With its margin, the target is 2,048 by 1,208 pixels.
    let (frame, mut picture) = (scene.frame(Color::WHITE)?, filled((1920, 1080), Color::RED));
    assert_error(reference::render(&frame, &mut picture), "at least 2 ");
    assert_error(cpu::Renderer::new().render(&frame, &mut picture), "at least 2 ");
    assert_error(drivers::all()[0].offscreen.render(&frame, &mut picture), "at least 2 ");
    assert_eq!(picture.pixel(0, 0), Some(Color::RED));
    for (indirect, name) in [
        (Indirect::new().cell_size(0), "cell_size"),
        (Indirect::new().bounces(5), "bounces"),
        (Indirect::new().margin(u32::MAX), "margin"),
    ] {
        scene.indirect = Some(indirect);
        assert_error(scene.frame(Color::WHITE), name);
    }
    Ok(())
}

#[test]
fn it_is_free_when_off_and_can_be_compiled_ahead() -> Result<()> {
    let drivers = drivers::all();
    let (device, queue) = (&drivers[0].device, &drivers[0].queue);
    let (mut renderer, target) = (
        gpu::Renderer::new(device, queue),
        gpu::Target::new(wgpu::TextureFormat::Bgra8UnormSrgb, 96, 70),
    );
    renderer.compile_lighting(Frame::BACKDROP, &target)?;
    let without = renderer.stats().pipelines_created;
    renderer.compile_indirect()?;
    let with = renderer.stats().pipelines_created;
    assert!(with >= without + 8);
    let frames =
        (0..12).map(|seed| level(seed)?.frame(Frame::BACKDROP)).collect::<Result<Vec<_>>>()?;
    let mut prepare_all = || {
        for frame in &frames {
            let encoder = &mut device.create_command_encoder(&Default::default());
            drop(renderer.prepare(encoder, frame, &target)?);
        }
        Ok::<_, Error>(renderer.stats())
    };
    assert_eq!(prepare_all()?.pipelines_created, with);
    assert_eq!(prepare_all()?.textures_created, prepare_all()?.textures_created);
    Ok(())
}
