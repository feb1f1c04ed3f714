//! The formula, worked out by hand for chosen cases.

use std::collections::BTreeSet;
use std::f32::consts::{FRAC_PI_2, PI};

use veilfx::*;

use super::*;
use crate::support::*;

const CENTRE: [f32; 2] = [0.5, 0.5];

fn red_on_pixel(scene: &Scene, x: f32, y: f32) -> f32 {
    red_light(scene, x + 0.5, y + 0.5)
}

#[track_caller]
fn assert_near(actual: f32, wanted: f32) {
    assert!((actual - wanted).abs() < 1e-5, "{actual} is not {wanted}");
}

#[test]
fn ambient_light_alone_multiplies_in_linear_light() -> Result<()> {
    let base = translucent_noise((40, 20), 1);
    let mut day = Scene::new(Scene::DAY);
    day.dither = true;
    let frames = [
        day.frame(&base)?,
        Scene::new(Scene::NIGHT).frame(Color::WHITE)?,
        Scene::new(Color::rgb(188, 188, 188)).frame(Color::rgb(188, 0, 255))?,
    ];
    // 188 is 0.503 in linear light, and its square, 0.253, is 138.
    let wanted =
        [base.clone(), filled((40, 20), Scene::NIGHT), filled((40, 20), Color::rgb(138, 0, 188))];
    assert_backends_draw(0, &frames, &base, &wanted);
    Ok(())
}

#[test]
fn falloffs_follow_their_formulas() {
    let at = |falloff, distance: f32| {
        red_on_pixel(
            &scene_of([Lamp::new(CENTRE, 100.0).falloff(falloff)], []),
            distance * 0.6,
            distance * 0.8,
        )
    };
    assert_near(at(Falloff::Smooth, 50.0), 0.5625);
    assert_near(at(Falloff::Linear, 25.0), 0.75);
    assert_near(at(Falloff::Flat, 95.0), 1.0);
    for falloff in [Falloff::Smooth, Falloff::Linear, Falloff::Flat] {
        assert_eq!((at(falloff, 0.0), at(falloff, 100.0)), (1.0, 0.0));
    }
}

#[test]
fn lamps_add_or_take_the_maximum_and_negative_ones_darken() {
    let mut scene =
        scene_of([0.5, 0.3, -0.1, -0.05].map(|strength| floodlight(CENTRE).strength(strength)), []);
    assert_near(red_on_pixel(&scene, 3.0, 3.0), 0.65);
    scene.combine = Combine::Max;
    assert_near(red_on_pixel(&scene, 3.0, 3.0), 0.4);
    scene.lamps[2].strength = -9.0;
    assert_eq!(red_on_pixel(&scene, 3.0, 3.0), 0.0);
}

#[test]
fn many_dim_lamps_are_summed_before_rounding() {
    let scene = scene_of(vec![floodlight(CENTRE).strength(0.0001); 2000], []);
    assert_eq!(red_at(&pictures(&[scene], (20, 20))[0], 9, 9), encode(0.2).round() as u8);
}

#[test]
fn a_spot_is_full_inside_its_inner_angle_and_dark_outside_its_outer() {
    let scene = scene_of([floodlight(CENTRE).cone(Cone::new(0.3, 0.6)).direction(FRAC_PI_2)], []);
    let off_axis = |angle: f32| red_on_pixel(&scene, 200.0 * angle.sin(), 200.0 * angle.cos());
    assert_eq!(
        [off_axis(0.0), off_axis(-0.29), off_axis(0.61), off_axis(PI)],
        [1.0, 1.0, 0.0, 0.0]
    );
    assert!((off_axis(0.45) - 0.5).abs() < 0.02);
    let all_round = scene_of([floodlight(CENTRE).cone(Cone::new(PI, PI))], []);
    assert_near(red_on_pixel(&all_round, -50.0, 0.0), 1.0);
}

#[test]
fn a_texture_tints_and_turns_with_its_lamp() -> Result<()> {
    let halves =
        Image::from_fn(64, 1, |x, _| if x < 32 { Color::RED } else { Color::BLUE.with_alpha(51) })?;
    let mut scene = scene_of([floodlight(CENTRE).texture(halves)], []);
    assert_eq!(
        [scene.light_at(-300.0, 0.5)?, scene.light_at(300.0, 0.5)?],
        [[1.0, 0.0, 0.0], [0.0, 0.0, 0.2]]
    );
    scene.lamps[0].direction = FRAC_PI_2;
    assert_eq!(
        [scene.light_at(0.5, -300.0)?, scene.light_at(0.5, 300.0)?],
        [[1.0, 0.0, 0.0], [0.0, 0.0, 0.2]]
    );
    Ok(())
}

#[test]
fn normals_follow_lamberts_cosine_and_the_green_switch() {
    let mut scene = scene_of([floodlight(CENTRE).height(30.0)], []);
    scene.normal_map = Some(Color::rgb(128, 128, 255).into());
    assert_near(red_on_pixel(&scene, 0.0, 40.0), 0.6);
    // Tilted (0, 0.8, 0.6): towards a lamp further up the screen, if green is up.
    scene.normal_map = Some(Color::rgb(128, 208, 188).into());
    assert_near(red_on_pixel(&scene, 0.0, 40.0), 1.0);
    scene.green_down = true;
    assert_near(red_on_pixel(&scene, 0.0, 40.0), 0.0);
    assert_near(red_on_pixel(&scene, 0.0, -40.0), 1.0);
}

#[test]
fn a_camera_moves_and_scales_everything() {
    let world = |scale: f32, [x, y]: [f32; 2]| {
        let lamp = Lamp::new([x + 10.0 * scale, y + 12.0 * scale], 40.0 * scale)
            .source_radius(2.0 * scale);
        scene_of([lamp], [Occluder::circle([x + 20.0 * scale, y + 15.0 * scale], 3.0 * scale)])
    };
    let mut zoomed = world(1.0, [-500.0, 4000.0]);
    zoomed.camera = Camera::new([-500.0, 4000.0], 2.0);
    let drawn = pictures(&[zoomed, world(2.0, [0.0, 0.0])], (90, 60));
    assert_within(0, &drawn[1], &drawn[0], "zoomed");
}

#[test]
fn light_at_works_far_from_the_camera() -> Result<()> {
    let scene =
        scene_of([floodlight([4e6, -4e6])], [Occluder::rectangle([4e6 + 20.0, -4e6], [4.0, 20.0])]);
    assert_eq!(
        [scene.light_at(4e6 - 50.0, -4e6)?[0], scene.light_at(4e6 + 50.0, -4e6)?[0]],
        [1.0, 0.0]
    );
    Ok(())
}

#[test]
fn bands_and_cells_give_flat_rings_and_squares() {
    let mut scene = scene_of([Lamp::new([32.0, 32.0], 30.0).falloff(Falloff::Linear)], []);
    (scene.bands, scene.cell_size) = (3, 4);
    let picture = &pictures(&[scene], (64, 64))[0];
    let levels: BTreeSet<_> = picture.pixels().iter().map(|pixel| pixel.r).collect();
    assert_eq!(
        levels,
        [0.0, 1.0 / 6.0, 0.5, 5.0 / 6.0].map(|light| encode(light).round() as u8).into()
    );
    assert!(
        each_pixel((64, 64))
            .all(|(x, y, _)| red_at(picture, x, y) == red_at(picture, x / 4 * 4, y / 4 * 4))
    );
}

#[test]
fn dither_keeps_the_fraction_of_a_level_on_average() {
    let mut scene = scene_of([floodlight(CENTRE).strength(3.3 / 255.0 / 12.92)], []);
    scene.dither = true;
    let picture = &pictures(&[scene], (8, 8))[0];
    let mean = picture.pixels().iter().map(|pixel| f32::from(pixel.r)).sum::<f32>() / 64.0;
    assert!((mean - 3.3).abs() < 1.0 / 64.0, "{mean}");
}

#[test]
fn a_classic_light_becomes_a_lamp_with_its_place_reach_and_slope() -> Result<()> {
    let mut light = Light::new(510.0, 2.0, Color::RED)?.at(10, 20);
    let scene = scene_of([Lamp::from(&light)], [Occluder::circle([50.0, 20.0], 9.0)]);
    assert_near(red_on_pixel(&scene, 214.0, 20.0), (510.0 - 204.0 * 2.0) / 255.0);
    light.toggle();
    assert_eq!(red_on_pixel(&scene_of([Lamp::from(&light)], []), 10.0, 20.0), 0.0);
    Ok(())
}

#[test]
fn numbers_that_make_no_sense_are_errors_that_say_where() {
    let lamp = || Lamp::new(CENTRE, 9.0);
    let with_lamp = |bad| scene_of([lamp(), bad], []);
    let mut no_zoom = Scene::default();
    no_zoom.camera.zoom = 0.0;
    let cases = [
        (with_lamp(Lamp::new([f32::NAN, 0.0], 1.0)), "lamps[1].position is NaN"),
        (with_lamp(Lamp::new(CENTRE, -1.0)), "lamps[1].radius is -1"),
        (with_lamp(Lamp::new(CENTRE, 1e6)), "lamps[1].radius is 1000000"),
        (with_lamp(lamp().strength(f32::INFINITY)), "lamps[1].strength is inf"),
        (with_lamp(lamp().source_radius(f32::NAN)), "lamps[1].source_radius is NaN"),
        (with_lamp(lamp().cone(Cone::new(0.5, 0.25))), "lamps[1].cone.outer is 0.25"),
        (scene_of([], [Occluder::polygon([[0.0, f32::NAN]])]), "occluders[0].points is NaN"),
        (scene_of([], [Occluder::circle(CENTRE, -2.0)]), "occluders[0].radius is -2"),
        (no_zoom, "camera zoom is 0"),
    ];
    for (scene, start) in cases {
        for message in
            [scene.frame(Color::WHITE).unwrap_err(), scene.light_at(0.0, 0.0).unwrap_err()]
                .map(|error| error.to_string())
        {
            assert!(message.starts_with(start), "{message}");
        }
    }
}

#[test]
fn many_bands_keep_a_small_lamps_radius() {
    for radius in [7.9, 23.0] {
        let mut scene = scene_of([Lamp::new(CENTRE, radius).falloff(Falloff::Linear)], []);
        scene.bands = 256;
        assert!(red_on_pixel(&scene, radius - 0.5, 0.0) > 0.0);
        assert_eq!(red_on_pixel(&scene, radius + 0.5, 0.0), 0.0);
    }
}
