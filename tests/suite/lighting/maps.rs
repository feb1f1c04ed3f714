//! Emission, layers, sight and transparent normals.

use veilfx::*;

use super::*;
use crate::support::*;

#[test]
fn emission_is_added_in_linear_light_by_its_alpha_and_strength() -> Result<()> {
    let mut scene = Scene::new(Color::rgb(188, 188, 188));
    (scene.emission, scene.emission_strength) = (Some(Color::rgba(188, 0, 255, 51).into()), 2.0);
    let level = |glow: f64| encode(decode(188) * decode(100) + glow * 0.4).round() as u8;
    let wanted = filled((20, 4), Color::rgb(level(decode(188)), level(0.0), level(1.0)));
    let frame = scene.frame(Color::rgb(100, 100, 100))?;
    assert_within(0, &wanted, &expected(&frame, (20, 4)), "the reference");
    assert_backends_draw(1, &[frame], &wanted, std::slice::from_ref(&wanted));
    // An unlit sprite is black in the base, and keeps its own bytes.
    let sprite = noise((20, 4), 1);
    (scene.emission, scene.emission_strength) = (Some((&sprite).into()), 1.0);
    assert_backends_draw(0, &[scene.frame(Color::BLACK)?], &sprite, std::slice::from_ref(&sprite));
    Ok(())
}

#[test]
fn layers_choose_what_a_lamp_lights_and_an_occluder_shades() -> Result<()> {
    // A map of half the size: it is stretched, but its layers are never blended.
    let map = Image::from_fn(16, 2, |x, _| Color::rgba(0, [0, 5, 31, 200][x as usize / 4], 0, 0))?;
    let lamp = |color, layers| floodlight([-20.0, 2.0]).color(color).layers(layers);
    let lamps = [lamp(Color::RED, Layers::only([0, 31])?), lamp(Color::GREEN, Layers::ALL)];
    let mut scene = scene_of(
        lamps,
        [Occluder::line([[-9.0, -50.0], [-9.0, 50.0]]).layers(Layers::except([5, 31])?)],
    );
    (scene.surface_map, scene.ambient) = (Some(map.into()), Color::BLUE);
    let wanted = Image::from_fn(32, 4, |x, _| {
        [Color::BLUE, Color::rgb(0, 255, 255), Color::WHITE, Color::WHITE][x as usize / 8]
    })?;
    assert_eq!(pictures(std::slice::from_ref(&scene), (32, 4)), [wanted]);
    assert_eq!(scene.light_on([9.0, 2.0], 0.0, 5)?, [0.0, 1.0, 1.0]);
    assert_error(Layers::only([32]), "layer is 32");
    Ok(())
}

#[test]
fn what_the_eye_cannot_see_is_darkened_with_its_glow() -> Result<()> {
    let low_wall = Occluder::line([[20.0, -50.0], [20.0, 8.0]]).height(1.0);
    let mut scene = scene_of([], [low_wall, Occluder::circle([4.0, 4.0], 3.0).group(1).lit(true)]);
    (scene.ambient, scene.emission) = (Color::RED, Some(Color::GREEN.into()));
    scene.sight =
        Some(Sight::new([4.0, 4.0]).ignores([1]).radius(50.0).unseen(Color::rgb(90, 60, 0)));
    let picture = &pictures(std::slice::from_ref(&scene), (64, 32))[0];
    let (seen, unseen) = (Some(Color::rgb(255, 255, 0)), Some(Color::rgb(90, 60, 0)));
    assert_eq!(
        [(15, 4), (30, 4), (30, 25), (60, 30)].map(|(x, y)| picture.pixel(x, y)),
        [seen, unseen, seen, unseen]
    );
    assert_eq!([scene.sight_at(15.0, 4.0)?, scene.sight_at(30.0, 4.0)?], [1.0, 0.0]);
    assert_close(
        [red_light(&scene, 30.0, 4.0), scene.light_on([30.0, 4.0], 0.0, 0)?[0]],
        [decode(90) as f32, 1.0],
    );
    Ok(())
}

#[test]
fn a_transparent_normal_is_flat() {
    let mut scenes = [(); 2].map(|()| scene_of([Lamp::new([10.0, 10.0], 40.0)], []));
    scenes[0].normal_map = Some(Color::rgb(128, 128, 255).into());
    scenes[1].normal_map = Some(Color::rgba(255, 0, 9, 0).into());
    let drawn = pictures(&scenes, (32, 32));
    assert_eq!(drawn[0], drawn[1]);
}

#[test]
fn a_new_part_that_makes_no_sense_is_named() {
    let with = |change: fn(&mut Scene)| {
        let mut scene = scene_of([], [Occluder::circle([0.0; 2], 1.0)]);
        change(&mut scene);
        scene.frame(Color::WHITE)
    };
    assert_error(with(|scene| scene.occluders[0].depth = Some(-1.0)), "occluders[0].depth is -1");
    assert_error(
        with(|scene| scene.occluders[0].height = Some(f32::NAN)),
        "occluders[0].height is NaN",
    );
    assert_error(with(|scene| scene.occluders[0].tile_size = 0.0), "occluders[0].tile_size is 0");
    assert_error(
        with(|scene| scene.suns.push(Sun::new(0.0).elevation(45.0))),
        "suns[0].elevation is 45",
    );
    assert_error(
        with(|scene| scene.sight = Some(Sight::new([f32::NAN, 0.0]))),
        "sight.position is NaN",
    );
    assert_error(with(|scene| scene.camera.rotation = f32::INFINITY), "camera rotation is inf");
    assert_error(with(|scene| scene.lean = -1.0), "lean is -1");
}
