//! Suns, and shadows that heights end.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use veilfx::*;

use super::*;

fn sunny(sun: Sun, occluders: impl IntoIterator<Item = Occluder>) -> Scene {
    let mut scene = scene_of([], occluders);
    scene.suns.push(sun);
    scene
}

#[test]
fn a_sun_casts_a_parallel_shadow_of_its_length() {
    let block = Occluder::rectangle([20.0, 20.0], [20.0, 10.0]);
    let scenes = [
        sunny(Sun::new(0.0), [block.clone()]),
        sunny(Sun::new(0.0).shadow_length(8.0), [block.clone()]),
        sunny(Sun::new(0.0).shadow_length(8.0), [block.lit(true)]),
    ];
    for (picture, columns) in pictures(&scenes, (64, 40)).iter().zip([10..64, 10..38, 30..38]) {
        for (x, y, _) in each_pixel((64, 40)) {
            assert_eq!(
                red_at(picture, x, y) == 0,
                columns.contains(&x) && (15..25).contains(&y),
                "({x}, {y})"
            );
        }
    }
}

#[test]
fn open_ground_gets_a_suns_colour_and_a_normal_map_dims_it() {
    let mut scene = sunny(Sun::new(1.0).strength(0.8).elevation(0.3), []);
    assert_close([red_light(&scene, 9.0, 9.0)], [0.8]);
    scene.normal_map = Some(Color::rgb(128, 128, 255).into());
    assert_close([red_light(&scene, 9.0, 9.0)], [0.8 * 0.3_f32.sin()]);
}

#[test]
fn a_soft_suns_penumbra_widens_by_its_spread() {
    let scene =
        sunny(Sun::new(0.0).spread(0.05_f32.atan()), [Occluder::line([[0.0, 0.0], [0.0, 900.0]])]);
    let width = |x: f32| {
        (-40..40)
            .map(|y| red_light(&scene, x, y as f32 + 0.5))
            .filter(|&light| light > 0.0 && light < 1.0)
            .count()
    };
    assert_eq!([100.0, 200.0, 400.0].map(width), [10, 20, 40]);
    // The middle of a round body gives the most: 1/2 + 3s/4 - s^3/4.
    assert_close([red_light(&scene, 200.0, -5.0)], [0.84375]);
}

#[test]
fn a_sun_has_no_limit_on_zoom() {
    let mut scenes = Vec::new();
    for zoom in [1.0, 300.0, 1e4, 1e6] {
        for spread in [0.0, 0.01] {
            let mut scene = sunny(
                Sun::new(0.0).spread(spread),
                [Occluder::rectangle([-3000.0, 500.0], [10.0, 1000.0])],
            );
            scene.camera = Camera::new([0.0, -8.0 / zoom], zoom);
            scenes.push(scene);
        }
    }
    for (index, drawn) in pictures(&scenes, (16, 16)).chunks(2).enumerate() {
        assert!(
            each_pixel((16, 16))
                .all(|(x, y, _)| red_at(&drawn[0], x, y) == if y < 8 { 255 } else { 0 }),
            "zoom {index}"
        );
        // The whole view is in the middle of a penumbra that is 60 units wide.
        assert!(
            index == 0 || drawn[1].pixels().iter().all(|pixel| pixel.r.abs_diff(188) <= 1),
            "zoom {index}"
        );
    }
}

#[test]
fn a_height_ends_a_suns_shadow_and_a_lamps() {
    let wall = Occluder::rectangle([15.0, 4.0], [10.0, 200.0]).height(12.0);
    let scenes = [
        sunny(Sun::new(0.0).elevation(FRAC_PI_4), [wall.clone()]),
        sunny(Sun::new(0.0).elevation(0.5_f32.atan()), [wall.clone().lit(true)]),
        sunny(Sun::new(0.0).elevation(FRAC_PI_2), [wall.clone()]),
        // By similar triangles, it ends 20 * 36 / (36 - 12) from the lamp.
        scene_of([floodlight([0.0, 4.5]).height(36.0)], [wall.clone()]),
        scene_of([floodlight([0.0, 4.5]).height(12.0)], [wall.clone()]),
        scene_of([floodlight([0.0, 4.5]).height(0.0)], [wall.height(0.0)]),
    ];
    for (picture, dark) in
        pictures(&scenes, (64, 8)).iter().zip([10..32, 20..44, 10..20, 10..30, 10..64, 0..0])
    {
        let row: Vec<_> = (0..64).map(|x| red_at(picture, x, 4)).collect();
        assert_eq!(
            row,
            (0..64).map(|x| if dark.contains(&x) { 0 } else { 255 }).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_standing_sprite_takes_the_light_at_its_feet() -> Result<()> {
    // It stands on row 40, and a band of shadow lies on the ground behind it.
    let sprite = |x: u32, y: u32| {
        if (20..28).contains(&x) && (10..40).contains(&y) { 40 - y as u8 } else { 0 }
    };
    let mut scene = sunny(Sun::new(0.0), [Occluder::line([[2.0, 15.0], [2.0, 25.0]])]);
    scene.surface_map = Some(Image::from_fn(48, 48, |x, y| Color::rgb(sprite(x, y), 0, 0))?.into());
    let mut from_above = scene.clone();
    from_above.lean = 0.0;
    // A low wall by its feet shades it up to 10 - 4.5 high.
    let mut walled = scene.clone();
    walled.occluders = vec![Occluder::line([[20.0, 38.0], [20.0, 44.0]]).height(10.0)];
    let drawn = pictures(&[scene.clone(), from_above, walled], (48, 48));
    assert_eq!(
        [red_at(&drawn[0], 10, 20), red_at(&drawn[0], 24, 20), red_at(&drawn[1], 24, 20)],
        [0, 255, 0]
    );
    assert_eq!([34, 35].map(|y| red_at(&drawn[2], 24, y)), [255, 0]);
    assert_eq!([red_light(&scene, 10.5, 20.5), red_light(&scene, 24.5, 20.5)], [0.0, 1.0]);
    assert_eq!(scene.light_on([24.5, 20.5], 0.0, 0)?, [0.0; 3]);
    Ok(())
}
