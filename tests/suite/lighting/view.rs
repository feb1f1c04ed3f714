//! The camera: scrolling, turning and antialiasing.

use std::f32::consts::FRAC_PI_2;

use veilfx::*;

use super::games::game;
use super::*;
use crate::support::*;

#[test]
fn scrolling_moves_the_light_and_changes_nothing_else() -> Result<()> {
    for (seed, cell_size) in [(0, 1), (1, 3), (2, 4)] {
        let mut scene = game(seed)?;
        (scene.normal_map, scene.surface_map, scene.emission) = (None, None, None);
        (scene.cell_size, scene.dither) = (cell_size, true);
        let at = |pixels: [f32; 2]| {
            let mut scene = scene.clone();
            scene.camera = Camera::new(pixels.map(|along| (along + 0.3) / 1.7), 1.7);
            scene
        };
        let drawn = pictures(&[at([0.0, 0.0]), at([7.0, 5.0])], (70, 50));
        for (x, y, _) in each_pixel((63, 45)) {
            assert_eq!(
                drawn[1].pixel(x, y),
                drawn[0].pixel(x + 7, y + 5),
                "seed {seed} at ({x}, {y})"
            );
        }
    }
    Ok(())
}

#[test]
fn a_camera_turns_clockwise_about_its_corner() -> Result<()> {
    let mut upright = game(0)?;
    (upright.normal_map, upright.surface_map, upright.emission) = (None, None, None);
    upright.camera = Camera::default();
    let mut turned = upright.clone();
    turned.camera = Camera::new([64.0, 0.0], 1.0).rotation(FRAC_PI_2);
    let drawn = pictures(&[upright, turned.clone()], (64, 64));
    assert_within(
        0,
        &Image::from_fn(64, 64, |x, y| drawn[0].pixel(63 - y, x).unwrap())?,
        &drawn[1],
        "turned",
    );
    assert_close(turned.camera.world_at([10.0, 4.0]), [60.0, 10.0]);
    assert_close(turned.camera.showing([5.0, 6.0], [10.0, 4.0]).world_at([10.0, 4.0]), [5.0, 6.0]);
    Ok(())
}

#[test]
fn antialiasing_smooths_a_hard_edge_over_one_pixel() {
    let mut scene =
        scene_of([floodlight([-20.0, 0.0])], [Occluder::line([[-10.0, 2.0], [-10.0, 90.0]])]);
    scene.antialias = true;
    let picture = &pictures(&[scene], (48, 24))[0];
    let mut partial = 0;
    for (x, y, [right, down]) in each_pixel((48, 24)) {
        let covered = (0.5 - (down - 0.2 * (right + 20.0))).clamp(0.0, 1.0);
        // Four samples are within an eighth of the area, and the slope adds up to 0.075.
        assert!((decode(red_at(picture, x, y)) - covered).abs() < 0.21, "({x}, {y})");
        partial += usize::from((1..255).contains(&red_at(picture, x, y)));
    }
    assert!(partial >= 28, "{partial}");
}

#[test]
fn a_tile_map_lights_the_same_far_from_the_origin() -> Result<()> {
    let at = |origin: f32| {
        let walls = Occluder::tiles(Tiles::from_rows(["####", "#..#", "#.##"])?)
            .tile_size(16.0)
            .depth(20.0);
        let mut scene = scene_of(
            [Lamp::new([origin + 24.0, 24.0], 60.0).source_radius(3.0)],
            [walls.position([origin, 0.0])],
        );
        scene.camera.offset[0] = origin;
        Ok::<_, Error>(scene)
    };
    // Every whole number up to 2^24 is an `f32`.
    let drawn = pictures(&[at(0.0)?, at(16_000_000.0)?], (64, 48));
    assert_eq!(drawn[0], drawn[1]);
    Ok(())
}
