//! Seeded random scenes with every feature, on every backend.

use rand::RngExt;
use veilfx::*;

use super::{each_pixel, random_polygon, scene_of};
use crate::support::*;

const SIZE: (u32, u32) = (150, 101);

fn random_scene(seed: u64) -> Scene {
    let rng = &mut seeded(seed);
    let mut scene = Scene::new([Color::BLACK, Scene::CAVE, Scene::DUSK][seed as usize % 3]);
    let place = |rng: &mut rand::rngs::StdRng| {
        [rng.random_range(-40.0..190.0), rng.random_range(-40.0..140.0)]
    };
    for index in 0..12 {
        let mut lamp = Lamp::new(place(rng), rng.random_range(5.0..160.0))
            .color(Color::rgb(rng.random(), rng.random(), rng.random()))
            .strength(rng.random_range(-0.6..2.0))
            .falloff([Falloff::Smooth, Falloff::Linear, Falloff::Flat][index % 3])
            .direction(rng.random_range(-7.0..7.0))
            .shadows(index != 5)
            .ignores([index as u64 % 4 + 1]);
        if index % 2 == 0 {
            lamp.source_radius = rng.random_range(0.0..15.0);
        }
        if index % 5 == 1 {
            let inner = rng.random_range(0.0..1.5);
            lamp.cone = Some(Cone::new(inner, inner + [0.0, 0.4][index % 2]));
        }
        if index % 7 == 3 {
            lamp.texture = Some(translucent_noise((5 + index as u32, 9), seed));
        }
        scene.lamps.push(lamp);
    }
    for index in 0..24 {
        let occluder = match index % 4 {
            0 => Occluder::polygon(random_polygon(rng, SIZE)),
            1 => Occluder::rectangle(place(rng), [rng.random_range(0.0..20.0), 7.0])
                .rotation(rng.random()),
            2 => Occluder::circle(place(rng), rng.random_range(0.0..9.0)),
            _ => Occluder::line(random_polygon(rng, SIZE)),
        };
        scene.occluders.push(occluder.lit(rng.random()).group(rng.random_range(0..5)));
    }
    // Few sets of options, since each costs every driver a compile.
    match seed % 4 {
        1 => {
            (scene.normal_map, scene.green_down, scene.dither) =
                (Some(noise(SIZE, seed).into()), seed % 8 == 1, true)
        }
        2 => {
            (scene.combine, scene.bands, scene.cell_size) =
                (Combine::Max, 5, 3 + 17 * (seed as u32 % 8 / 4))
        }
        3 => {
            scene.camera = Camera::new([13.3, -7.7], 1.7);
            scene.lamps.push(
                Lamp::new([-9000.0, 70_000.0], 110_000.0)
                    .source_radius(seed as f32 % 8.0 * 200.0 - 600.0),
            );
            scene.occluders.push(Occluder::line([[-1e7, -3e6], [1e7, 3e6 + 170.0]]));
        }
        _ => {}
    }
    scene
}

#[test]
fn backends_agree_within_a_level_on_random_scenes() -> Result<()> {
    let base = translucent_noise(SIZE, 1);
    let frames = (0..24).map(|seed| random_scene(seed).frame(&base)).collect::<Result<Vec<_>>>()?;
    assert_backends_agree(1, &frames, &base);
    Ok(())
}

#[test]
fn backends_agree_at_awkward_sizes() -> Result<()> {
    for size in SIZES {
        assert_backends_agree(1, &[random_scene(0).frame(Frame::BACKDROP)?], &noise(size, 2));
    }
    Ok(())
}

#[test]
fn light_at_agrees_with_the_picture() -> Result<()> {
    for seed in 0..4 {
        let mut scene = random_scene(seed);
        scene.dither = false;
        let picture = expected(&scene.frame(Color::WHITE)?, SIZE);
        for (x, y, centre) in each_pixel(SIZE).step_by(37) {
            let [world_x, world_y] = [0, 1]
                .map(|axis| centre[axis] as f32 / scene.camera.zoom + scene.camera.offset[axis]);
            let levels =
                scene.light_at(world_x, world_y)?.map(|light| encode(light.into()).round() as u8);
            let Color { r, g, b, .. } = picture.pixel(x, y).unwrap();
            assert_eq!(levels, [r, g, b], "seed {seed} at ({x}, {y})");
        }
    }
    Ok(())
}

#[test]
fn more_lamps_than_fit_one_layer_of_a_webgl2_texture_are_all_drawn() -> Result<()> {
    // 9,000 lamps on 256 tiles each make 4.6 million records, past 2048 x 2048.
    let lamps =
        vec![Lamp::new([2048.0, 0.5], 9000.0).falloff(Falloff::Flat).strength(0.5 / 9000.0); 9000];
    let frame = scene_of(lamps, []).frame(Color::WHITE)?;
    let mut drivers = drivers::all();
    let driver = drivers.iter_mut().find(|driver| driver.name.contains("without compute")).unwrap();
    let mut picture = filled((2048, 17), Color::RED);
    driver.offscreen.render(&frame, &mut picture)?;
    assert_within(1, &filled((2048, 17), Color::rgb(188, 188, 188)), &picture, &driver.name);
    Ok(())
}
