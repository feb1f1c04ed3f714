//! What a running effect costs the device, and what it leaves behind.

use veilfx::*;

use super::host::*;
use super::{SIZE, every_kind, images};
use crate::support::drivers::Driver;
use crate::support::*;

/// Live buffers and textures, once the device is idle.
fn live(driver: &Driver) -> (isize, isize) {
    driver.submit(driver.encoder());
    live_now(driver)
}

fn live_now(driver: &Driver) -> (isize, isize) {
    let counters = driver.device.get_internal_counters().hal;
    // wgpu 30 counts a Vulkan texture's end but not its start. Ours live as long as their views.
    (
        counters.buffers.read(),
        if driver.is_gl() { counters.textures } else { counters.texture_views }.read(),
    )
}

#[test]
fn a_running_effect_creates_and_uploads_nothing() -> Result<()> {
    let (from, to) = images();
    let transitions: [Transition; 5] = [
        Fade::new().into(),
        Dissolve::new().into(),
        Wipe::new(Mask::clouds(1)).into(),
        Wipe::new(Mask::clock(0.0)?).into(),
        Shader::named("LumaWipe")?.into(),
    ];
    let mut scene = Scene::default();
    scene.lamps.push(Lamp::new([0.0, 0.0], 30.0).texture(noise((8, 8), 1)));
    scene.occluders.push(Occluder::circle([20.0, 20.0], 4.0));
    // This comes into the lamp's range only later.
    scene.occluders.push(Occluder::line([[62.0, -5000.0], [62.0, 5000.0]]));
    let mut light = Light::new(200.0, 9.0, Color::RED)?;
    for driver in drivers::all().iter() {
        let (mut renderer, texture) =
            (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        let mut stats = Vec::new();
        for step in 1..20 {
            scene.lamps[0].position[0] = step as f32 * 9.0;
            light.set_position(step * 2, 9);
            light.set_color(Color::rgb(step as u8, 0, 0));
            light.set_on(step % 3 != 2);
            for transition in &transitions {
                let frame = light.frame(scene.frame(transition.frame(
                    &from,
                    &to,
                    step as f32 / 20.0,
                )?)?);
                driver.draw(&mut renderer, &frame, &texture, &target_of(&texture));
            }
            stats.push(renderer.stats());
        }
        // By the second step, the light has been both on and off.
        assert!(stats[1..].iter().all(|later| *later == stats[1]), "{}: {stats:?}", driver.name);
        assert_eq!(
            (stats[1].falloffs_rendered, stats[1].masks_rendered, stats[1].images_uploaded),
            (1, 2, 4)
        );
    }
    Ok(())
}

#[test]
fn an_iris_that_follows_a_character_renders_no_mask() -> Result<()> {
    let (from, to) = images();
    for driver in drivers::all().iter() {
        let (mut renderer, texture) =
            (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        for step in 1..10 {
            let iris = Wipe::new(Mask::iris([step as f32 / 10.0, 0.5])?);
            let frame = Transition::from(iris).frame(&from, &to, 0.5)?;
            driver.draw(&mut renderer, &frame, &texture, &target_of(&texture));
        }
        let stats = renderer.stats();
        assert_eq!((stats.masks_rendered, stats.pipelines_created), (0, 1), "{}", driver.name);
    }
    Ok(())
}

#[test]
fn a_falloff_can_be_rendered_ahead_and_is_rendered_again_only_when_it_changes() -> Result<()> {
    let drivers = drivers::all();
    let driver = &drivers[0];
    let (mut renderer, texture) = (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
    let (mut light, mut encoder) = (Light::new(200.0, 9.0, Color::RED)?, driver.encoder());
    drop(renderer.prepare(&mut encoder, &light.frame(Color::BLACK), &target_of(&texture))?);
    driver.submit(encoder);
    let ahead = renderer.stats();
    for (intensity, renders) in [(200.0, 1), (150.0, 2), (150.0, 2), (170.0, 3)] {
        light.set_intensity(intensity)?;
        driver.draw(&mut renderer, &light.frame(Color::BLACK), &texture, &target_of(&texture));
        assert_within(
            0,
            &expected(&light.frame(Color::BLACK), SIZE),
            &driver.look(&texture),
            intensity,
        );
        assert_eq!(
            (renderer.stats().falloffs_rendered, renderer.stats().textures_created),
            (renders, ahead.textures_created)
        );
    }
    Ok(())
}

#[test]
fn finishing_frees_the_effects_own_buffers_and_not_the_callers_images() -> Result<()> {
    for driver in drivers::all().iter() {
        let driver = &Driver::open(&driver.adapter, driver.device.limits());
        let (mut renderer, texture, image) =
            (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1), noise(SIZE, 1));
        driver.draw(&mut renderer, &(&image).into(), &texture, &target_of(&texture));
        let before = live(driver);
        let mut dissolver = Dissolver::new(&image, Color::RED)?;
        dissolver.seek(500);
        driver.draw(&mut renderer, &dissolver.frame(), &texture, &target_of(&texture));
        let running = live(driver);
        assert!(running.1 > before.1, "{}", driver.name);
        dissolver.finish();
        assert_eq!(live(driver), before, "{}", driver.name);
        drop(image);
        assert_eq!(live(driver).1, before.1 - 1, "{}", driver.name);
    }
    Ok(())
}

#[test]
fn ten_thousand_frames_that_start_and_drop_effects_leave_the_counts_flat() -> Result<()> {
    for driver in drivers::all().iter() {
        let driver = &Driver::open(&driver.adapter, driver.device.limits());
        let (mut renderer, texture) =
            (driver.renderer(), driver.blank((8, 8), FORMATS[0], EVERY_USE, 1));
        let mut counts = Vec::new();
        for index in 0..10_000 {
            let frames = every_kind(&noise((8, 8), 1).into(), &noise((8, 8), 2).into())?;
            driver.draw(
                &mut renderer,
                &frames[index % frames.len()].0,
                &texture,
                &target_of(&texture),
            );
            drop(frames);
            if index % 1000 == 999 {
                counts.push(live(driver));
            }
        }
        assert!(
            counts[0].1 > 0 && counts.iter().all(|count| *count == counts[0]),
            "{}: {counts:?}",
            driver.name
        );
    }
    Ok(())
}

#[test]
fn frames_that_are_never_submitted_hold_no_memory() -> Result<()> {
    const PHOTO: (u32, u32) = (320, 180);
    for driver in drivers::all().iter() {
        let driver = &Driver::open(&driver.adapter, driver.device.limits());
        let (mut renderer, texture) =
            (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        let (mut video, mut frames, mut held) = (noise(PHOTO, 1), Vec::new(), Vec::new());
        for round in 0..60 {
            frames.clear();
            video.pixels_mut()[round] = Color::RED;
            frames = every_kind(&(&video).into(), &Frame::from(&video).filter(Filter::Smooth))?;
            // A minimised host gives up after preparing, after drawing, or after finishing.
            let mut encoder = driver.encoder();
            for (frame, _) in &frames {
                let prepared = renderer.prepare(&mut encoder, frame, &target_of(&texture))?;
                if round % 3 > 0 {
                    prepared.draw(&mut begin(&mut encoder, &texture));
                }
            }
            drop((round % 3 == 2).then_some(encoder).map(wgpu::CommandEncoder::finish));
            let bytes = driver.device.get_internal_counters().hal.buffer_memory.read();
            held.push((live_now(driver), bytes));
        }
        let ((buffers, textures), bytes) = held[2];
        assert!(buffers > 0 && textures > 0, "{}: wgpu counts nothing", driver.name);
        // The uniforms' buffer is replaced when it is full, and the old one may last a frame more.
        let is_flat = |&((more_buffers, more_textures), more_bytes): &((isize, isize), isize)| {
            more_buffers <= buffers + 1
                && more_textures <= textures
                && more_bytes - bytes < video.as_bytes().len() as isize
        };
        assert!(held[2..].iter().all(is_flat), "{}: {held:?}", driver.name);

        let (frame, bound) = &frames[0];
        driver.draw(&mut renderer, frame, &texture, &target_of(&texture));
        assert_within(*bound, &expected(frame, SIZE), &driver.look(&texture), &driver.name);
    }
    Ok(())
}

#[test]
fn a_dragged_resize_leaves_few_textures_behind_and_trim_none() -> Result<()> {
    let drivers = drivers::all();
    let driver = &Driver::open(&drivers[0].adapter, drivers[0].device.limits());
    let nested = Fader::new(Fader::new(Color::RED, Color::BLUE)?.frame(), Color::GREEN)?.frame();
    let mut renderer = driver.renderer();
    let resize = |renderer: &mut gpu::Renderer, width| {
        let texture = driver.blank((width, 8), FORMATS[0], EVERY_USE, 1);
        driver.draw(renderer, &nested, &texture, &target_of(&texture));
        drop(texture);
        live(driver).1
    };
    let counts: Vec<_> = (1..60).map(|width| resize(&mut renderer, width)).collect();
    let per_size = counts[1] - counts[0];
    assert_eq!(counts[58], counts[0] + 8 * per_size);
    renderer.trim();
    assert_eq!(live(driver).1, counts[0] - per_size);
    Ok(())
}
