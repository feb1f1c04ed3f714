//! Kinds of camera and of target, each with a level that needs all the maps.

use bevy::camera::{CompositingSpace, Hdr, RenderTarget, ScalingMode, Viewport};
use bevy::image::ToExtents;
use bevy::post_process::bloom::Bloom;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::sprite::Anchor;
use bevy_veilfx::*;
use veilfx::{Camera as Seen, Frame, Lamp, Occluder};

use crate::game::{AMBIENT, Game, SIZE, assert_within, at, bevy_image, crop, scene};

const BUMP: veilfx::Color = veilfx::Color::rgb(60, 150, 230);
const BLACK: veilfx::Color = veilfx::Color::BLACK;
const WHITE: veilfx::Color = veilfx::Color::WHITE;

/// On white ground: a lamp, a box, and four squares of 8 that are unlit, glowing, bumpy and standing.
fn level(camera: impl Bundle) -> Game {
    let mut game = Game::new((Camera2d, ViewLighting::new(AMBIENT), camera));
    game.insert(
        game.sprite,
        (Sprite::from_color(Color::WHITE, Vec2::splat(999.0)), Transform::from_xyz(0.0, 0.0, -1.0)),
    );
    let square = |color| (Sprite::from_color(color, Vec2::splat(8.0)), Anchor::BOTTOM_LEFT);
    let bump = bevy_image(&veilfx::Image::new(1, 1, BUMP).unwrap(), TextureFormat::Rgba8Unorm);
    let bump = NormalMap2d::new(game.add_asset(bump));
    game.spawn((square(Color::srgb_u8(40, 90, 200)), Unlit2d, at(-16.0, 0.0)));
    game.spawn((
        square(Color::WHITE),
        Emission2d::new(1.0).color(Color::srgb_u8(150, 0, 0)),
        at(-8.0, 0.0),
    ));
    game.spawn((square(Color::WHITE), bump, at(0.0, 0.0)));
    game.spawn((square(Color::WHITE), Standing2d::new(), at(8.0, 0.0)));
    game.spawn((Lamp2d::new(60.0).height(20.0), at(-9.0, -9.0)));
    game.spawn((Occluder2d::rectangle(vec2(2.0, 4.0)), at(3.0, -7.0)));
    game
}

/// The level about the world point `centre`, in a view of `size`.
fn expected(size: UVec2, centre: Vec2, zoom: f32, cell_size: u32) -> Frame {
    // In pixels from the world's origin.
    let corner = vec2(centre.x, -centre.y) * zoom - size.as_vec2() / 2.0;
    let map = |paint: &dyn Fn(Option<u8>, u8) -> veilfx::Color| {
        let pixel = |x, y| {
            let from_origin = corner + uvec2(x, y).as_vec2();
            let world = (from_origin + 0.5) / zoom;
            let is_on_squares = (-16.0..16.0).contains(&world.x) && (-8.0..0.0).contains(&world.y);
            paint(is_on_squares.then_some(((world.x + 16.0) / 8.0) as u8), -from_origin.y as u8)
        };
        Frame::from(veilfx::Image::from_fn(size.x, size.y, pixel).unwrap())
    };
    let lamp = Lamp::new([-9.0 * zoom, 9.0 * zoom], 60.0 * zoom).height(20.0 * zoom);
    let mut scene =
        scene([lamp], [Occluder::rectangle([3.0 * zoom, 7.0 * zoom], [2.0 * zoom, 4.0 * zoom])]);
    (scene.camera, scene.cell_size) = (Seen::new(corner.into(), 1.0), cell_size);
    scene.emission = Some(map(&|square, _| match square {
        Some(0) => veilfx::Color::rgb(40, 90, 200),
        Some(1) => veilfx::Color::rgb(150, 0, 0),
        _ => BLACK,
    }));
    scene.normal_map =
        Some(map(&|square, _| if square == Some(2) { BUMP } else { veilfx::Color::TRANSPARENT }));
    scene.surface_map =
        Some(map(&|square, up| veilfx::Color::rgb(if square == Some(3) { up } else { 0 }, 0, 0)));
    scene.frame(map(&|square, _| if square == Some(0) { BLACK } else { WHITE })).unwrap()
}

fn zoomed(zoom: f32) -> Projection {
    OrthographicProjection { scale: 1.0 / zoom, ..OrthographicProjection::default_2d() }.into()
}

#[test]
fn hdr_msaa_and_srgb_compositing_give_the_same_picture() {
    let mut game = level(());
    let expected = expected(SIZE, Vec2::ZERO, 1.0, 1);
    for (is_hdr, msaa, space) in [
        (false, Msaa::Off, CompositingSpace::Linear),
        (false, Msaa::Sample4, CompositingSpace::Linear),
        (true, Msaa::Off, CompositingSpace::Linear),
        (true, Msaa::Sample4, CompositingSpace::Linear),
        (false, Msaa::Sample4, CompositingSpace::Srgb),
    ] {
        game.remove::<Hdr>(game.camera);
        game.insert(game.camera, (msaa, space));
        if is_hdr {
            game.insert(game.camera, Hdr);
        }
        assert_within(1, &expected, &game.settle());
    }
}

/// Bevy's own way to bloom is a sprite that is brighter than white.
#[test]
fn light_and_emission_above_white_feed_bloom() {
    let mut game = Game::new((Camera2d, Hdr, Bloom::NATURAL));
    let square = |color: LinearRgba| Sprite::from_color(color, Vec2::splat(8.0));
    game.insert(game.sprite, Sprite::from_color(Color::BLACK, Vec2::splat(999.0)));
    let colors = [LinearRgba::RED, LinearRgba::GREEN, LinearRgba::BLUE];
    let bright = |color: LinearRgba| square((color * 12.0).with_alpha(1.0));
    let [glowing, lit, unlit] = [0, 1, 2].map(|index| {
        game.spawn((
            bright(colors[index]),
            Transform::from_xyz(index as f32 * 32.0 - 32.0, 0.0, 1.0),
        ))
    });
    let expected = game.after(8);
    assert!(expected.pixel(16, 40).unwrap().r > 40, "Bevy has not bloomed");

    game.insert(game.camera, ViewLighting::new(Color::BLACK));
    game.insert(glowing, (square(colors[0]), Emission2d::new(12.0)));
    game.insert(
        lit,
        (square(colors[1]), Lamp2d::new(20.0).falloff(veilfx::Falloff::Flat).strength(12.0)),
    );
    game.insert(unlit, Unlit2d);
    assert_within(1, expected, &game.settle());
}

#[test]
fn each_half_of_a_split_screen_has_its_own_view() {
    let halves = [URect::new(0, 0, 48, 64), URect::new(48, 0, 96, 64)];
    let [left, right] = [0, 1].map(|order| {
        let viewport = Viewport {
            physical_position: halves[order].min,
            physical_size: halves[order].size(),
            ..default()
        };
        Camera { viewport: Some(viewport), order: order as isize, ..default() }
    });
    let mut game = level(left);
    let target = RenderTarget::from(game.target.clone());
    game.spawn((Camera2d, right, target, ViewLighting::new(AMBIENT), zoomed(2.0), at(6.0, 1.0)));
    let picture = game.settle();
    assert_within(1, expected(uvec2(48, 64), Vec2::ZERO, 1.0, 1), &crop(&picture, halves[0]));
    assert_within(1, expected(uvec2(48, 64), vec2(6.0, 1.0), 2.0, 1), &crop(&picture, halves[1]));
}

#[test]
fn pixel_art_is_lit_on_a_small_target() -> Result {
    let mut game = level(Msaa::Off);
    let small =
        game.add_asset(Image::new_target_texture(48, 32, TextureFormat::Rgba8UnormSrgb, None));
    // Bevy measures a camera's target again when its projection changes.
    game.insert(game.camera, (RenderTarget::from(small.clone()), zoomed(1.0)));
    game.get_mut::<Camera>(game.camera).order = -1;
    let screen = bevy::camera::visibility::RenderLayers::layer(1);
    game.spawn((Sprite::from_image(small), screen.clone()));
    game.spawn((Camera2d, RenderTarget::from(game.target.clone()), zoomed(2.0), screen));
    let mut art = veilfx::Image::new(48, 32, BLACK)?;
    veilfx::reference::render(&expected(uvec2(48, 32), Vec2::ZERO, 1.0, 1), &mut art)?;
    assert_within(1, crate::game::painted(|x, y| art.pixel(x / 2, y / 2).unwrap()), &game.settle());
    Ok(())
}

#[test]
fn enlarged_pixel_art_is_lit_in_cells() {
    let mut game = level((zoomed(3.0), at(1.0, 0.0)));
    game.insert(game.camera, ViewLighting::new(AMBIENT).texel_size(1.0));
    assert_within(1, expected(SIZE, Vec2::X, 3.0, 3), &game.settle());
}

#[test]
fn a_resized_target_is_right_in_every_frame() {
    let scaling_mode = ScalingMode::FixedVertical { viewport_height: 32.0 };
    let mut game = level(Projection::from(OrthographicProjection {
        scaling_mode,
        ..OrthographicProjection::default_2d()
    }));
    game.settle();
    for size in [uvec2(130, 96), uvec2(40, 32), SIZE] {
        let mut images = game.app.world_mut().resource_mut::<Assets<Image>>();
        images.get_mut(&game.target).unwrap().resize(size.to_extents());
        // Bevy's camera hears of an image's new size a frame late.
        assert_within(1, expected(size, Vec2::ZERO, size.y as f32 / 32.0, 1), &game.after(2));
    }
}

#[test]
fn a_mirrored_camera_shows_the_mirrored_picture() {
    let mut game = level(());
    let picture = game.settle();
    game.insert(game.camera, Transform::from_scale(vec3(-1.0, 1.0, 1.0)));
    assert_within(
        1,
        crate::game::painted(|x, y| picture.pixel(95 - x, y).unwrap()),
        &game.settle(),
    );
}
