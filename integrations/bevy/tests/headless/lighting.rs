//! The expected places are worked out by hand: the view is 96x64, with the origin at (48, 32).

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use bevy::camera::visibility::RenderLayers;
use bevy::camera::{Hdr, ImageRenderTarget, RenderTarget, Viewport};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy_veilfx::*;
use veilfx::{Combine, Cone, Falloff, Lamp, Light, Occluder};

use crate::game::{AMBIENT, Game, assert_within, bevy_image, crop, pattern, scene, turned};

#[test]
fn classic_lights_follow_their_transforms_in_order_of_z() -> Result {
    let mut game = Game::new(Camera2d);
    let red = Light2d::new(300.0, 9.0, Color::srgb(1.0, 0.0, 0.0));
    let top = game.spawn((red, Transform::from_xyz(-10.0, 20.0, 1.0)));
    game.spawn(Light2d::new(400.0, 12.0, Color::WHITE));
    let red = Light::new(300.0, 9.0, veilfx::Color::RED)?.at(38, 12);
    let white = Light::new(400.0, 12.0, veilfx::Color::WHITE)?.at(48, 32);
    assert_within(0, red.frame(white.frame(pattern(0))), &game.after(1));

    game.insert(top, Transform::from_xyz(5.5, -3.5, -1.0).with_scale(Vec3::splat(2.0)));
    let red = Light::new(300.0, 4.5, veilfx::Color::RED)?.at(53, 35);
    assert_within(0, white.frame(red.frame(pattern(0))), &game.after(1));

    game.app.world_mut().despawn(top);
    assert_within(0, white.frame(pattern(0)), &game.after(1));
    Ok(())
}

#[test]
fn y_is_up_and_turns_are_anticlockwise() {
    let mut game = Game::lit(AMBIENT);
    let spot = Lamp2d::new(120.0).cone(Cone::new(0.5, 0.7)).source_radius(2.0).strength(1.5);
    game.spawn((spot.color(Color::srgb_u8(255, 200, 90)), turned(-40.0, -24.0, 0.6)));
    game.spawn((Occluder2d::rectangle(vec2(4.0, 10.0)), turned(-16.0, -4.0, 0.3)));
    game.spawn((Occluder2d::circle(3.0).lit(true), turned(0.0, -16.0, 1.0)));
    let triangle = [vec2(0.0, 0.0), vec2(8.0, 0.0), vec2(0.0, 5.0)];
    game.spawn((Occluder2d::polygon(triangle), turned(10.0, 0.0, 0.0)));
    game.spawn((
        Occluder2d::line([vec2(0.0, 0.0), vec2(7.0, 0.0)]),
        turned(-30.0, -2.0, FRAC_PI_2),
    ));

    let spot = Lamp::new([8.0, 56.0], 120.0).cone(Cone::new(0.5, 0.7)).direction(-0.6);
    let spot = spot.source_radius(2.0).strength(1.5).color(veilfx::Color::rgb(255, 200, 90));
    let occluders = [
        Occluder::rectangle([32.0, 36.0], [4.0, 10.0]).rotation(-0.3),
        Occluder::circle([48.0, 48.0], 3.0).lit(true),
        Occluder::polygon([[58.0, 32.0], [66.0, 32.0], [58.0, 27.0]]),
        Occluder::line([[18.0, 34.0], [18.0, 27.0]]),
    ];
    game.assert_lit(&scene([spot], occluders));
}

/// A lamp at (-10, 5) and a box at the origin, seen by a camera that `aim` has changed.
#[track_caller]
fn assert_seen_as(aim: impl FnOnce(&mut Game), area: URect, lamp: Lamp, occluder: Occluder) {
    let mut game = Game::new(Camera2d);
    aim(&mut game);
    let view = crop(&game.settle(), area);
    game.insert(game.camera, ViewLighting::new(AMBIENT));
    game.spawn((Lamp2d::new(30.0).source_radius(1.0), Transform::from_xyz(-10.0, 5.0, 0.0)));
    game.spawn(Occluder2d::rectangle(vec2(2.0, 6.0)));
    assert_within(1, scene([lamp], [occluder]).frame(view).unwrap(), &crop(&game.after(1), area));
}

const WHOLE: URect = URect { min: UVec2::ZERO, max: crate::game::SIZE };

#[test]
fn the_camera_moves_turns_and_zooms() {
    let aim = |game: &mut Game| {
        let place =
            Transform::from_xyz(4.0, 2.0, 0.0).with_rotation(Quat::from_rotation_z(FRAC_PI_2));
        let zoom = OrthographicProjection { scale: 0.5, ..OrthographicProjection::default_2d() };
        game.insert(game.camera, (place, Projection::from(zoom)));
    };
    // The world's up is now the view's right, and its right is the view's down.
    let lamp = Lamp::new([54.0, 4.0], 60.0).source_radius(2.0);
    assert_seen_as(aim, WHOLE, lamp, Occluder::rectangle([44.0, 24.0], [12.0, 4.0]));
}

#[test]
fn a_viewport_and_a_scale_factor_are_followed() {
    let area = URect::new(10, 4, 90, 60);
    let aim = |game: &mut Game| {
        let viewport =
            Viewport { physical_position: area.min, physical_size: area.size(), ..default() };
        let target = ImageRenderTarget { handle: game.target.clone(), scale_factor: 2.0 };
        let camera = Camera { viewport: Some(viewport), ..default() };
        game.insert(game.camera, (camera, RenderTarget::Image(target)));
    };
    let lamp = Lamp::new([20.0, 18.0], 60.0).source_radius(2.0);
    assert_seen_as(aim, area, lamp, Occluder::rectangle([40.0, 28.0], [4.0, 12.0]));
}

#[test]
fn an_hdr_camera_is_lit_alike() {
    let aim = |game: &mut Game| game.insert(game.camera, Hdr);
    let lamp = Lamp::new([38.0, 27.0], 30.0).source_radius(1.0);
    assert_seen_as(aim, WHOLE, lamp, Occluder::rectangle([48.0, 32.0], [2.0, 6.0]));
}

#[test]
fn a_perspective_camera_sees_what_is_in_front_of_it() -> Result {
    let wide = PerspectiveProjection { fov: 2.0 * FRAC_PI_4, ..default() };
    let white = Camera { clear_color: Color::WHITE.into(), ..default() };
    let lighting = ViewLighting::new(AMBIENT);
    let mut game = Game::new((
        Camera3d::default(),
        white,
        Projection::from(wide),
        Tonemapping::None,
        lighting,
    ));
    // Sixteen units away, a unit is two pixels.
    game.spawn((Lamp2d::new(15.0), Transform::from_xyz(10.0, 5.0, -16.0)));
    game.spawn((Lamp2d::new(15.0), Transform::from_xyz(0.0, 0.0, 16.0)));
    let expected = scene([Lamp::new([68.0, 22.0], 30.0)], []).frame(veilfx::Color::WHITE)?;
    assert_within(1, expected, &game.after(1));
    Ok(())
}

#[test]
fn a_parents_scale_stretches_shapes_far_from_the_origin() {
    let mut game = Game::lit(AMBIENT);
    let far = Transform::from_xyz(1e6, -1e6, 0.0);
    for entity in [game.camera, game.sprite] {
        game.insert(entity, far);
    }
    game.settle();
    let parent = game.spawn((far.with_scale(vec3(2.0, 1.0, 1.0)), Visibility::default()));
    game.spawn((Lamp2d::new(40.0), Transform::from_xyz(-15.0, 0.0, 0.0), ChildOf(parent)));
    game.spawn((Occluder2d::circle(6.0), ChildOf(parent)));
    let actual = game.after(1);
    let ellipse = (0..256).map(|step| Vec2::from_angle(TAU * step as f32 / 256.0));
    let ellipse =
        Occluder::polygon(ellipse.map(|at| (vec2(48.0, 32.0) + at * vec2(12.0, 6.0)).into()));
    let mut expected = pattern(0);
    let frame = scene([Lamp::new([18.0, 32.0], 80.0)], [ellipse]).frame(pattern(0)).unwrap();
    veilfx::reference::render(&frame, &mut expected).unwrap();
    // Two polygons of one ellipse differ along the shadow's edge, so look on both sides of that.
    for (x, y, side) in
        [(20, 20, 14), (37, 31, 2), (57, 31, 2), (46, 22, 3), (66, 26, 12), (60, 2, 14)]
    {
        let area = URect::new(x, y, x + side, y + side);
        assert_within(1, crop(&expected, area), &crop(&actual, area));
    }
}

#[test]
fn what_is_hidden_on_another_layer_ignored_or_invalid_is_left_out() {
    let mut game = Game::lit(AMBIENT);
    let pillar = |x, y| (Occluder2d::circle(4.0), Transform::from_xyz(x, y, 0.0));
    let carrier = game.spawn(pillar(0.0, 0.0));
    game.spawn(Lamp2d::new(60.0).ignores([carrier]));
    game.spawn(pillar(20.0, 0.0));

    let all = || (pillar(-20.0, 0.0), Lamp2d::new(90.0), Light2d::new(255.0, 4.0, Color::WHITE));
    let hidden = game.spawn((Transform::default(), Visibility::Hidden));
    game.spawn((all(), ChildOf(hidden)));
    game.spawn((all(), RenderLayers::layer(3)));
    game.spawn((Lamp2d::new(f32::NAN), Light2d::new(f32::NAN, 1.0, Color::WHITE)));
    game.spawn((Occluder2d::circle(-5.0), Lamp2d::new(-5.0)));
    for place in [Transform::from_xyz(f32::NAN, 0.0, 0.0), Transform::from_scale(Vec3::ZERO)] {
        let entity = game.spawn(all());
        game.insert(entity, place);
    }
    let expected = scene([Lamp::new([48.0, 32.0], 60.0)], [Occluder::circle([68.0, 32.0], 4.0)]);
    game.assert_lit(&expected);

    game.app.world_mut().entity_mut(game.camera).remove::<ViewLighting>();
    assert_within(0, pattern(0), &game.after(1));
}

#[test]
fn the_cameras_options_reach_the_scene() {
    let mut game = Game::lit(AMBIENT);
    game.spawn((Lamp2d::new(50.0).height(9.0), Transform::from_xyz(-12.0, 0.0, 0.0)));
    game.spawn((Lamp2d::new(40.0).falloff(Falloff::Linear), Transform::from_xyz(12.0, 0.0, 0.0)));
    let lamps = [
        Lamp::new([36.0, 32.0], 50.0).height(9.0),
        Lamp::new([60.0, 32.0], 40.0).falloff(Falloff::Linear),
    ];
    let mut expected = scene(lamps.clone(), []);
    (expected.combine, expected.bands, expected.cell_size) = (Combine::Max, 4, 3);
    game.insert(
        game.camera,
        ViewLighting::new(AMBIENT).combine(Combine::Max).bands(4).cell_size(3),
    );
    game.assert_lit(&expected);

    let mut expected = scene(lamps, []);
    (expected.normal_map, expected.green_down, expected.dither) =
        (Some(pattern(0).into()), true, true);
    for format in [TextureFormat::Rgba8Unorm, TextureFormat::Rgba8UnormSrgb] {
        let map = game.app.world_mut().add_asset(bevy_image(&pattern(0), format));
        game.insert(
            game.camera,
            ViewLighting::new(AMBIENT).normal_map(map).green_down(true).dither(true),
        );
        game.settle();
        game.assert_lit(&expected);
    }
}

#[test]
fn a_lamps_texture_follows_its_asset() -> Result {
    let mut game = Game::lit(AMBIENT);
    let handle = game.app.world().resource::<Assets<Image>>().reserve_handle();
    game.spawn(Lamp2d::new(30.0).falloff(Falloff::Flat).texture(handle.clone()));
    game.assert_lit(&scene([], []));
    for texture in [pattern(1), pattern(2)] {
        let image = bevy_image(&texture, TextureFormat::Rgba8UnormSrgb);
        game.app.world_mut().resource_mut::<Assets<Image>>().insert(&handle, image)?;
        let lamp = Lamp::new([48.0, 32.0], 30.0).falloff(Falloff::Flat).texture(texture);
        game.assert_lit(&scene([lamp], []));
    }
    Ok(())
}

#[test]
fn a_transition_covers_the_lit_view() -> Result {
    let mut game = Game::lit(AMBIENT);
    game.spawn((Lamp2d::new(50.0), Light2d::new(200.0, 16.0, Color::WHITE)));
    let lit = game.after(1);
    let light = Light::new(200.0, 16.0, veilfx::Color::WHITE)?.at(48, 32);
    assert_within(
        1,
        light.frame(scene([Lamp::new([48.0, 32.0], 50.0)], []).frame(pattern(0))?),
        &lit,
    );

    let fade = veilfx::Transition::default();
    game.insert(game.camera, ViewTransition::new(&fade, Picture::Frozen, Color::WHITE, 0.25)?);
    assert_within(0, fade.frame(lit, veilfx::Color::WHITE, 0.4)?, &game.after(6));
    Ok(())
}
