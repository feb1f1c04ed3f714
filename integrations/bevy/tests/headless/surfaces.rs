//! What the maps hold. The expected maps are painted by hand, for a view with the origin at (48, 32).

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::sprite::Anchor;
use bevy::sprite_render::{TileData, TileOrientation, TilemapChunk, TilemapChunkTileData};
use bevy_veilfx::*;
use veilfx::{Lamp, Layers, Occluder, Sun};

use crate::coverage::tileset;
use crate::game::{
    AMBIENT, Game, assert_within, at, bevy_image, crop, painted, pattern, scene, turned,
};

const WHITE: veilfx::Color = veilfx::Color::WHITE;

/// A lit game whose first sprite is white, and lies behind the rest.
fn on_white() -> Game {
    let mut game = Game::lit(AMBIENT);
    game.insert(game.sprite, (square(999.0), Transform::from_xyz(0.0, 0.0, -9.0)));
    game
}

fn square(side: f32) -> Sprite {
    Sprite::from_color(Color::WHITE, Vec2::splat(side))
}

/// A normal that leans this many levels to the right and up.
fn leaning([right, up]: [i16; 2]) -> veilfx::Color {
    veilfx::Color::rgb((128 + right) as u8, (128 + up) as u8, 220)
}

#[test]
fn a_normal_turns_and_flips_with_its_sprite_mesh_or_tile() -> Result {
    let mut game = on_white();
    let bumps = veilfx::Image::new(4, 12, leaning([80, 30]))?;
    let [linear, srgb] = [TextureFormat::Rgba8Unorm, TextureFormat::Rgba8UnormSrgb]
        .map(|format| NormalMap2d::new(game.add_asset(bevy_image(&bumps, format))));
    let (plain, upright) = (square(16.0), Transform::IDENTITY);
    let top_row = [
        (plain.clone(), srgb, upright, [80, 30]),
        (Sprite { flip_x: true, ..plain.clone() }, linear.clone(), upright, [-80, 30]),
        (
            Sprite { flip_y: true, ..plain.clone() },
            linear.clone(),
            turned(0.0, 0.0, FRAC_PI_2),
            [30, 80],
        ),
        (plain.clone(), linear.clone(), turned(0.0, 0.0, FRAC_PI_2), [-30, 80]),
        (plain.clone(), linear.clone().green_down(true), upright, [80, -30]),
        (
            Sprite::from_color(Color::WHITE, vec2(4.0, 32.0)),
            linear.clone(),
            Transform::from_scale(vec3(-4.0, 0.5, 1.0)),
            [-80, 30],
        ),
    ];
    let mut leans = [[None; 6]; 4];
    for (column, (sprite, normals, transform, lean)) in top_row.into_iter().enumerate() {
        game.spawn((
            sprite,
            normals,
            transform.with_translation(vec3(16.0 * column as f32 - 40.0, 24.0, 0.0)),
        ));
        leans[0][column] = Some(lean);
    }

    let (mesh, white) =
        (game.add_asset(Rectangle::new(32.0, 16.0)), game.add_asset::<ColorMaterial>(Color::WHITE));
    game.spawn((Mesh2d(mesh), MeshMaterial2d(white), linear, turned(0.0, 8.0, 2.0 * FRAC_PI_2)));
    // A plain sprite flattens the half of the mesh that it covers.
    game.spawn((plain, Transform::from_xyz(8.0, 8.0, 1.0)));
    leans[1][2] = Some([-80, -30]);

    // Bevy's tiles turn anticlockwise.
    use TileOrientation::*;
    let tiles = [Default, Rotate90, Rotate180, Rotate270, MirrorH, MirrorHRotate180];
    leans[3] = [[80, 30], [-30, 80], [-80, -30], [30, -80], [-80, 30], [80, -30]].map(Some);
    let normals = NormalMap2d::new(tileset(&mut game, &bumps, TextureFormat::Rgba8Unorm));
    let tileset =
        tileset(&mut game, &veilfx::Image::new(4, 12, WHITE)?, TextureFormat::Rgba8UnormSrgb);
    let chunk = TilemapChunk {
        chunk_size: uvec2(6, 1),
        tile_display_size: uvec2(16, 16),
        tileset,
        ..default()
    };
    let tiles = tiles.map(|orientation| Some(TileData { orientation, ..default() }));
    game.spawn((chunk, TilemapChunkTileData(tiles.into()), normals, at(0.0, -24.0)));

    game.spawn((Lamp2d::new(120.0).height(14.0), at(-6.0, -3.0)));
    let mut expected = scene([Lamp::new([42.0, 35.0], 120.0).height(14.0)], []);
    let normal = |x: u32, y: u32| {
        leans[y as usize / 16][x as usize / 16].map_or(veilfx::Color::TRANSPARENT, leaning)
    };
    expected.normal_map = Some(painted(normal).into());
    let picture = game.settle();
    assert_within(1, expected.frame(WHITE)?, &picture);

    // The light on each thing stays as it is when the camera is upside down.
    game.insert(game.camera, turned(0.0, 0.0, 2.0 * FRAC_PI_2));
    assert_within(1, painted(|x, y| picture.pixel(95 - x, 63 - y).unwrap()), &game.after(1));

    // Flat ground is lit as before when no bumps are in view.
    game.insert(game.camera, at(0.0, -70.0));
    expected.normal_map = Some(veilfx::Color::TRANSPARENT.into());
    expected.camera.offset = [0.0, 70.0];
    assert_within(1, expected.frame(WHITE)?, &game.after(1));
    Ok(())
}

#[test]
fn an_emission_image_follows_the_atlas_and_adds_to_the_light() -> Result {
    let mut game = Game::lit(AMBIENT);
    let frames = |first, second: &veilfx::Image| {
        veilfx::Image::from_fn(192, 64, |x, y| {
            x.checked_sub(96).and_then(|x| second.pixel(x, y)).unwrap_or(first)
        })
    };
    let glow = painted(|x, y| pattern_at(x, y).with_alpha(if x < 30 { 0 } else { 255 }));
    let (image, windows) =
        (game.add_image(&frames(WHITE, &pattern(0))?), game.add_image(&frames(WHITE, &glow)?));
    let layout = game.add_asset(TextureAtlasLayout::from_grid(uvec2(96, 64), 2, 1, None, None));
    let emission = Emission2d::from_image(windows).color(Color::srgb(1.0, 0.0, 1.0)).strength(0.25);
    game.insert(
        game.sprite,
        (Sprite::from_atlas_image(image, TextureAtlas { layout, index: 1 }), emission),
    );
    game.insert(game.camera, ViewLighting::new(AMBIENT).emission_strength(2.0));
    game.spawn(Lamp2d::new(40.0).strength(0.4));
    game.settle();

    let mut expected = scene([Lamp::new([48.0, 32.0], 40.0).strength(0.4)], []);
    expected.emission =
        Some(painted(|x, y| veilfx::Color { g: 0, ..glow.pixel(x, y).unwrap() }).into());
    expected.emission_strength = 0.5;
    game.assert_lit(&expected);
    Ok(())
}

fn pattern_at(x: u32, y: u32) -> veilfx::Color {
    veilfx::Color::rgb((x * 2) as u8, 200, (y * 4) as u8)
}

/// Under ambient light alone, Bevy can draw the answer: the lit things tinted, and the unlit ones not.
#[test]
fn what_is_unlit_keeps_its_colours_through_translucency_and_soft_edges() {
    let mut game = Game::new(Camera2d);
    let tint = |color: Color| {
        LinearRgba::from_vec4(color.to_linear().to_vec4() * DUSK.to_linear().to_vec4()).into()
    };
    const DUSK: Color = Color::srgb_u8(0xb8, 0x8c, 0x90);
    let (orange, veil) = (Color::srgb(1.0, 0.6, 0.2), Color::srgba(0.3, 0.9, 0.8, 0.5));
    for (color, x) in [(orange, -20.0), (veil, 16.0)] {
        let place = turned(x, 0.0, 0.5).with_translation(vec3(x, 0.0, 1.0));
        game.spawn((Sprite::from_color(color, Vec2::splat(34.0)), Unlit2d, place));
    }
    let pane = game.spawn((
        Sprite::from_color(tint(veil), vec2(90.0, 10.0)),
        Transform::from_xyz(0.0, 4.0, 2.0),
    ));
    game.get_mut::<Sprite>(game.sprite).color = tint(Color::WHITE);
    let expected = game.settle();

    game.get_mut::<Sprite>(game.sprite).color = Color::WHITE;
    game.get_mut::<Sprite>(pane).color = veil;
    for strength in [1.0, 0.0, 30.0] {
        game.insert(game.camera, ViewLighting::new(DUSK).emission_strength(strength));
        // Each side has blended three layers in 8 bits.
        assert_within(2, &expected, &game.settle());
    }
}

#[test]
fn what_is_unlit_takes_no_lamp_and_no_shadow() -> Result {
    let mut game = Game::lit(AMBIENT);
    let half = Sprite {
        rect: Some(Rect::new(0.0, 0.0, 48.0, 64.0)),
        ..Sprite::from_image(game.add_image(&pattern(1)))
    };
    game.spawn((half, Unlit2d, Transform::from_xyz(-24.0, 0.0, 1.0)));
    game.spawn((Lamp2d::new(80.0).strength(50.0), at(8.0, 0.0)));
    game.spawn(Occluder2d::circle(3.0));

    let (under, over) = (pattern(0), pattern(1));
    let mut expected = scene(
        [Lamp::new([56.0, 32.0], 80.0).strength(50.0)],
        [Occluder::circle([48.0, 32.0], 3.0)],
    );
    let only = |picture: &veilfx::Image, is_left| {
        painted(|x, y| {
            picture.pixel(x, y).filter(|_| (x < 48) == is_left).unwrap_or(veilfx::Color::BLACK)
        })
    };
    expected.emission = Some(only(&over, true).into());
    assert_within(1, expected.frame(only(&under, false))?, &game.settle());
    Ok(())
}

#[test]
fn lamps_suns_and_occluders_choose_their_layers() -> Result {
    let mut game = on_white();
    // Only the pixels that are half opaque or more are on its layer.
    let alphas =
        veilfx::Image::from_fn(4, 1, |x, _| WHITE.with_alpha([255, 140, 110, 0][x as usize]))?;
    let sky = Sprite {
        custom_size: Some(vec2(96.0, 32.0)),
        ..Sprite::from_image(game.add_image(&alphas))
    };
    game.spawn((sky, LightLayer2d(5), at(0.0, 16.0)));
    game.spawn((square(16.0), LightLayer2d(700), at(32.0, -16.0)));
    let (sky, ground) = (Layers::only([5])?, Layers::except([5, 31])?);
    game.spawn(Lamp2d::new(70.0).layers(ground));
    game.spawn(Sun2d::new(Vec2::Y).strength(0.4).layers(sky));
    game.spawn((Occluder2d::circle(4.0).layers(ground), at(-20.0, -8.0)));

    let mut expected = scene(
        [Lamp::new([48.0, 32.0], 70.0).layers(ground)],
        [Occluder::circle([28.0, 40.0], 4.0).layers(ground)],
    );
    expected.suns.push(Sun::new(-FRAC_PI_2).strength(0.4).layers(sky));
    let layer = |x, y| match (x, y) {
        (..48, ..32) => 5,
        (72..88, 40..56) => 31,
        _ => 0,
    };
    expected.surface_map = Some(painted(|x, y| veilfx::Color::rgb(0, layer(x, y), 0)).into());
    assert_within(1, expected.frame(WHITE)?, &game.settle());
    Ok(())
}

#[test]
fn a_standing_sprite_takes_the_light_at_its_anchor_whatever_a_unit_is() -> Result {
    let mut expected = scene(
        [Lamp::new([10.0, 40.0], 110.0).height(30.0)],
        [
            Occluder::circle([30.0, 30.0], 4.0),
            Occluder::rectangle([40.0, 46.0], [2.0, 12.0]).height(18.0),
        ],
    );
    // Its feet are on row 52. The other is lifted above row 70, which is out of view.
    let height = |x, y| match (x, y) {
        (56..68, 12..52) => 52 - y,
        (76..84, 50..60) => 70 - y,
        _ => 0,
    };
    expected.surface_map =
        Some(painted(|x, y| veilfx::Color::rgb(height(x, y) as u8, 0, 0)).into());

    let mut game = on_white();
    let level = game.spawn((
        Transform::default(),
        Visibility::default(),
        children![
            (Lamp2d::new(110.0).height(30.0), at(-38.0, -8.0)),
            (Occluder2d::circle(4.0), at(-18.0, 2.0)),
            (Occluder2d::rectangle(vec2(2.0, 12.0)).height(18.0), at(-8.0, -14.0)),
            (
                Sprite::from_color(Color::WHITE, vec2(12.0, 40.0)),
                Anchor::BOTTOM_CENTER,
                Standing2d::new(),
                at(14.0, -20.0)
            ),
        ],
    ));
    let jumper = game.spawn((
        Sprite::from_color(Color::WHITE, vec2(8.0, 10.0)),
        at(32.0, -23.0),
        ChildOf(level),
    ));
    // Units of a pixel, metres, and tiny ones.
    for scale in [1.0, 1.0 / 32.0, 8.0] {
        game.insert(level, Transform::from_scale(Vec3::splat(scale)));
        game.insert(jumper, Standing2d::new().lift(15.0 * scale));
        game.insert(
            game.camera,
            Projection::from(OrthographicProjection {
                scale,
                ..OrthographicProjection::default_2d()
            }),
        );
        assert_within(1, expected.frame(WHITE)?, &game.settle());
    }
    Ok(())
}

#[test]
fn a_standing_sprites_own_occluder_shades_the_ground_and_never_the_sprite() -> Result {
    let mut game = on_white();
    // In a frame of 20x24, a figure of 10x20 that stands off the middle.
    let is_solid = |x, y| (8..18).contains(&x) && y >= 4;
    let figure =
        veilfx::Image::from_fn(20, 24, |x, y| WHITE.with_alpha(255 * u8::from(is_solid(x, y))))?;
    let figure = Sprite::from_image(game.add_image(&figure));
    let figure = game.spawn((figure, Anchor::BOTTOM_CENTER, Occluder2d::sprite(), at(0.0, 0.0)));
    let sun = game.spawn(Sun2d::default());
    game.settle();

    for (lift, flip_x, left, y) in
        [(0, false, 46, 0.0), (0, true, 40, 0.45), (0, false, 46, -0.45), (6, false, 46, 0.0)]
    {
        game.insert(figure, at(0.0, y));
        game.insert(figure, Standing2d::new().lift(lift as f32));
        game.get_mut::<Sprite>(figure).flip_x = flip_x;
        for eighth in 0..8_u8 {
            let way = Vec2::from_angle(f32::from(eighth) * FRAC_PI_2 / 2.0);
            game.insert(sun, Sun2d::new(way));
            let picture = game.after(1);
            let shown = crop(&picture, URect::new(left, 12, left + 10, 32));
            assert_within(0, WHITE, &shown);

            // At an eighth of a turn up, a shadow is as long as its figure's top is high.
            let feet = vec2(left as f32 + 5.0, (32 + lift) as f32);
            let ground = |distance: f32| {
                let UVec2 { x, y } = (feet + distance * vec2(way.x, -way.y)).as_uvec2();
                picture.pixel(x, y)
            };
            if way.y < 0.5 {
                assert_eq!(ground(18.0), Some(veilfx::Scene::CAVE), "{lift} {flip_x} {way}");
            }
            if way.y < -0.9 {
                assert_eq!(ground(2.5), Some(veilfx::Scene::CAVE), "it floats: {lift} {flip_x}");
            }
            if way.y > -0.9 && lift == 0 {
                assert_eq!(ground(30.0), Some(WHITE), "{flip_x} {way}");
            }
        }
    }

    // Lying down again, it is its outline, whose face is dark.
    game.remove::<Standing2d>(figure);
    assert_eq!(game.after(1).pixel(50, 20), Some(veilfx::Scene::CAVE));
    Ok(())
}

#[test]
fn a_sprite_taller_than_255_pixels_stands_too() -> Result {
    let mut game = on_white();
    let tower = Sprite::from_color(Color::WHITE, vec2(96.0, 900.0));
    game.spawn((tower, Anchor::BOTTOM_CENTER, Standing2d::new(), at(0.0, -800.0)));
    game.spawn((Lamp2d::new(900.0), at(-500.0, -800.0)));
    let expected = scene([Lamp::new([-452.0, 0.5], 900.0)], []);
    let mut at_its_feet = veilfx::Image::new(96, 1, WHITE)?;
    veilfx::reference::render(&expected.frame(WHITE)?, &mut at_its_feet)?;
    assert_within(1, painted(|x, _| at_its_feet.pixel(x, 0).unwrap()), &game.settle());
    Ok(())
}

#[test]
fn a_map_that_is_missing_or_of_the_wrong_kind_is_left_out() {
    let mut game = Game::lit(AMBIENT);
    let array = tileset(&mut game, &pattern(1), TextureFormat::Rgba8UnormSrgb);
    let integers = game.add_asset(bevy_image(&pattern(1), TextureFormat::Rgba8Uint));
    let missing = game.app.world().resource::<Assets<Image>>().reserve_handle();
    game.spawn(Lamp2d::new(60.0));
    let mut expected = scene([Lamp::new([48.0, 32.0], 60.0)], []);
    expected.normal_map = Some(veilfx::Color::TRANSPARENT.into());
    for image in [array, integers, missing] {
        game.insert(game.sprite, (NormalMap2d::new(image.clone()), Emission2d::from_image(image)));
        game.settle();
        game.assert_lit(&expected);
    }
    game.insert(game.sprite, (Emission2d::new(f32::NAN), Standing2d::new().lift(f32::NAN)));
    game.assert_lit(&expected);
}

#[test]
fn things_that_are_shrunk_to_nothing_or_lost_leave_the_rest_lit() {
    let mut game = Game::lit(AMBIENT);
    game.spawn(Lamp2d::new(60.0));
    let image = game.add_image(&pattern(1));
    for place in [
        at(9.0, 9.0).with_scale(Vec3::ZERO),
        at(f32::NAN, 0.0),
        at(0.0, f32::INFINITY),
        at(3e38, -3e38),
    ] {
        let surface = (Standing2d::new(), Emission2d::new(1.0), Unlit2d, LightLayer2d(1));
        let sprite = Sprite::from_image(image.clone());
        game.spawn((
            sprite,
            surface,
            Occluder2d::sprite(),
            Lamp2d::new(9.0),
            Sight2d::new(),
            place,
        ));
    }
    let outside = Some(Rect::new(200.0, 200.0, 210.0, 210.0));
    let clear = Sprite { rect: outside, color: Color::NONE, ..Sprite::from_image(image) };
    game.spawn((clear, Occluder2d::sprite(), at(9.0, 0.0)));
    game.spawn((Occluder2d::chunk([0]), at(9.0, 0.0)));
    game.settle();
    game.assert_lit(&scene([Lamp::new([48.0, 32.0], 60.0)], []));
}
