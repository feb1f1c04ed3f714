//! From frame to frame.

use super::*;

const SIZE: (u32, u32) = (250, 150);

fn cave() -> Result<Scene> {
    let rows = [
        "####....######",
        "#............#",
        "#...##.......#",
        "#....#....####",
        "#.............",
        "##############",
    ];
    let mut scene = glowing([
        Occluder::tiles(Tiles::from_rows(rows)?).tile_size(21.0).position([-10.0, 5.0]).depth(12.0),
        Occluder::circle([45.0, 85.0], 16.0).emission(Color::rgb(255, 140, 30)),
        Occluder::rectangle([160.0, 80.0], [14.0, 30.0]).rotation(0.5).color(Color::RED),
    ]);
    scene.lamps.push(Lamp::new([130.0, 45.0], 120.0).strength(0.4));
    (scene.indirect, scene.emission_strength) =
        (Some(Indirect::new().sky(Color::rgb(120, 160, 255))), 2.0);
    Ok(scene)
}

#[test]
fn scrolling_by_a_pixel_only_moves_the_picture() -> Result<()> {
    let mut scene = cave()?;
    let mut before = on_cpu(&scene, SIZE);
    for step in 0..40 {
        let [across, down] = [[1, 0], [0, 1], [1, 1]][step % 3];
        scene.camera.offset =
            [scene.camera.offset[0] + across as f32, scene.camera.offset[1] + down as f32];
        let now = on_cpu(&scene, SIZE);
        let part = |picture: &Image, left, top| {
            Image::from_fn(SIZE.0 - 1, SIZE.1 - 1, |x, y| picture.pixel(left + x, top + y).unwrap())
        };
        assert_within(
            3,
            &part(&before, across, down)?,
            &part(&now, 0, 0)?,
            format_args!("step {step}"),
        );
        before = now;
    }
    Ok(())
}

#[test]
fn a_slow_emitter_does_not_flicker() {
    let at = |step: u32| [70.0 + 0.25 * step as f32, 70.0 + 0.1 * step as f32];
    let pictures: Vec<_> = (0..34)
        .map(|step| {
            on_cpu(&glowing([Occluder::circle(at(step), 24.0).emission(Color::WHITE)]), SIZE)
        })
        .collect();
    for (step, pair) in pictures.windows(2).enumerate() {
        // From here on, the closed form changes by less than half a level a step.
        for (x, y, _) in each_pixel(SIZE).filter(|(.., [x, y])| (x - 74.0).hypot(y - 72.0) > 48.0) {
            let [before, now] = [0, 1].map(|index| pair[index].pixel(x, y).unwrap().r);
            assert!(before.abs_diff(now) <= 3, "step {step} at {x}, {y}: from {before} to {now}");
        }
    }
}

/// At some of these steps, its faces lie exactly on the probes' rays.
#[test]
fn nor_does_a_box_that_slides_by_the_finest_steps() {
    let size = (120, 90);
    let scene = |step: u32| {
        glowing([
            Occluder::rectangle([30.0 + step as f32 / 16.0; 2], [40.0; 2]).emission(Color::WHITE)
        ])
    };
    let mut before = on_cpu(&scene(0), size);
    for step in 1..=64 {
        let now = if step % 32 == 26 {
            on_every_backend(&scene(step), size).remove(0)
        } else {
            on_cpu(&scene(step), size)
        };
        for (x, y, _) in each_pixel(size).filter(|&(x, y, _)| x.max(y) > 70) {
            let [before, now] = [&before, &now].map(|picture| picture.pixel(x, y).unwrap().r);
            assert!(before.abs_diff(now) <= 3, "step {step} at {x}, {y}: from {before} to {now}");
        }
        before = now;
    }
}

#[test]
fn a_frame_owes_nothing_to_the_frames_before_it() -> Result<()> {
    let (frame, mut other) = (cave()?.frame(Color::WHITE)?, cave()?);
    (other.indirect, other.emission_strength) =
        (Some(Indirect::new().cell_size(3).sky(Color::WHITE)), 50.0);
    let check = |render: &mut dyn FnMut(&Frame, &mut Image) -> Result<()>| {
        let [mut first, mut again] = [(); 2].map(|()| filled(SIZE, Color::RED));
        render(&frame, &mut first)?;
        render(&other.frame(Color::WHITE)?, &mut again)?;
        render(&frame, &mut again).map(|()| assert_within(0, &first, &again, "again"))
    };
    let mut fast = cpu::Renderer::new();
    check(&mut |frame, picture| fast.render(frame, picture))?;
    drivers::all()
        .iter_mut()
        .try_for_each(|driver| check(&mut |frame, picture| driver.offscreen.render(frame, picture)))
}
