//! Occluders, suns and sight. The expected places are worked out by hand, with the origin at (48, 32).

use std::f32::consts::{FRAC_PI_2, PI};

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::sprite::Anchor;
use bevy::sprite_render::{TileData, TilemapChunk, TilemapChunkTileData};
use bevy_veilfx::*;
use veilfx::{Cone, Lamp, Occluder, Sight, Sun, Tiles};

use crate::coverage::tileset;
use crate::game::{AMBIENT, Game, assert_within, at, bevy_image, pattern, scene, turned};

/// A lit game with a lamp at the left, and that lamp.
fn with_lamp() -> (Game, Lamp) {
    let mut game = Game::lit(AMBIENT);
    game.spawn((Lamp2d::new(140.0), at(-37.0, 3.0)));
    (game, Lamp::new([11.0, 29.0], 140.0))
}

/// Spawns what must shade the first sprite, but not show.
fn spawn_behind(game: &mut Game, bundle: impl Bundle, place: Transform) -> Entity {
    let entity = game.spawn((bundle, place));
    game.get_mut::<Transform>(entity).translation.z = -1.0;
    entity
}

#[test]
fn tiles_have_depth_and_can_be_dug() -> Result {
    let (mut game, lamp) = with_lamp();
    let walls =
        Occluder2d::tiles(Tiles::from_rows(["##..", ".#.#", ".###"])?, vec2(4.0, 3.0)).depth(5.0);
    let walls = game.spawn((walls, at(8.0, 1.0).with_scale(Vec3::splat(2.0))));
    let expected = |rows: [&str; 3]| -> Result<_> {
        let tiles =
            Occluder::tiles(Tiles::from_rows(rows)?).position([40.0, 22.0]).scale([8.0, 6.0]);
        Ok(scene([lamp.clone()], [tiles.depth(10.0)]))
    };
    game.assert_lit(&expected(["##..", ".#.#", ".###"])?);

    game.get_mut::<Occluder2d>(walls).as_tiles_mut().unwrap().set(1, 1, false);
    assert!(!game.get_mut::<Occluder2d>(walls).as_tiles().unwrap().is_solid(1, 1));
    game.assert_lit(&expected(["##..", "...#", ".###"])?);
    Ok(())
}

#[test]
fn a_chunks_occluder_follows_its_tiles() -> Result {
    let (mut game, lamp) = with_lamp();
    let tileset = tileset(&mut game, &pattern(1), TextureFormat::Rgba8UnormSrgb);
    let chunk = TilemapChunk {
        chunk_size: uvec2(3, 2),
        tile_display_size: uvec2(8, 8),
        tileset,
        ..default()
    };
    let tiles = TilemapChunkTileData(
        [1, 0, 0, 0, 2, 1].map(|index| Some(TileData::from_tileset_index(index))).into(),
    );
    let chunk =
        spawn_behind(&mut game, (chunk, tiles, Occluder2d::chunk([1, 2]).lit(true)), at(0.0, 0.0));
    let expected = |rows: [&str; 2]| -> Result<_> {
        let tiles = Occluder::tiles(Tiles::from_rows(rows)?).position([36.0, 24.0]).tile_size(8.0);
        Ok(scene([lamp.clone()], [tiles.lit(true)]))
    };
    game.assert_lit(&expected([".##", "#.."])?);

    game.get_mut::<TilemapChunkTileData>(chunk)[4] = None;
    game.assert_lit(&expected(["..#", "#.."])?);
    Ok(())
}

#[test]
fn a_sprites_alpha_follows_its_asset_frame_flip_anchor_and_turn() -> Result {
    let (mut game, lamp) = with_lamp();
    let image = game.app.world().resource::<Assets<Image>>().reserve_handle();
    let layout = game.add_asset(TextureAtlasLayout::from_grid(uvec2(3, 2), 2, 1, None, None));
    let sprite = Sprite::from_atlas_image(image.clone(), TextureAtlas { layout, index: 0 });
    let sprite = Sprite { custom_size: Some(vec2(12.0, 16.0)), ..sprite };
    let sprite = spawn_behind(&mut game, (sprite, Occluder2d::sprite()), at(0.0, 0.0));
    game.assert_lit(&scene([lamp.clone()], []));

    let rows = [b"#..##.", b"##...#"];
    let alpha = |x, y| if rows[y as usize][x as usize] == b'#' { 128 } else { 127 };
    let picture = veilfx::Image::from_fn(6, 2, |x, y| veilfx::Color::RED.with_alpha(alpha(x, y)))?;
    let picture = bevy_image(&picture, TextureFormat::Rgba8UnormSrgb);
    game.app.world_mut().resource_mut::<Assets<Image>>().insert(&image, picture)?;
    let expected = |rows: &[&str], corner, tile| -> Result<_> {
        Ok(scene(
            [lamp.clone()],
            [Occluder::tiles(Tiles::from_rows(rows)?).position(corner).scale(tile)],
        ))
    };
    game.assert_lit(&expected(&["#..", "##."], [42.0, 24.0], [4.0, 8.0])?);

    game.get_mut::<Sprite>(sprite).texture_atlas.as_mut().unwrap().index = 1;
    game.assert_lit(&expected(&["##.", "..#"], [42.0, 24.0], [4.0, 8.0])?);
    game.get_mut::<Sprite>(sprite).flip_x = true;
    game.assert_lit(&expected(&[".##", "#.."], [42.0, 24.0], [4.0, 8.0])?);
    game.insert(sprite, Anchor::BOTTOM_LEFT);
    game.assert_lit(&expected(&[".##", "#.."], [48.0, 16.0], [4.0, 8.0])?);
    game.get_mut::<Transform>(sprite).rotate_z(FRAC_PI_2);
    game.assert_lit(&expected(&["#.", "#.", ".#"], [32.0, 20.0], [8.0, 4.0])?);

    game.remove::<Sprite>(sprite);
    game.assert_lit(&scene([lamp], []));
    Ok(())
}

#[test]
fn heights_tints_and_bodies_reach_the_scene() {
    let (mut game, lamp) = with_lamp();
    game.spawn((Occluder2d::circle(2.0).height(6.0), at(-15.0, 20.0).with_scale(Vec3::splat(2.0))));
    game.spawn((
        Occluder2d::line([vec2(0.0, 4.0), vec2(0.0, -4.0)]).tint(Color::srgb(1.0, 0.0, 0.0)),
        at(-10.0, 2.0),
    ));
    for x in [-14.0, -6.0] {
        game.spawn((Occluder2d::rectangle(vec2(8.0, 10.0)).lit(true), at(x, -16.0)));
    }
    let occluders = [
        Occluder::circle([33.0, 12.0], 4.0).height(12.0),
        Occluder::line([[38.0, 26.0], [38.0, 34.0]]).tint(veilfx::Color::RED),
        Occluder::rectangle([38.0, 48.0], [16.0, 10.0]).lit(true),
    ];
    game.assert_lit(&scene([lamp], occluders));
}

#[test]
fn a_sun_turns_with_its_entity_and_is_shaded_from_far_outside_the_view() {
    let mut game = Game::lit(AMBIENT);
    let ignored = game.spawn((Occluder2d::circle(5.0), at(20.0, 0.0)));
    let sun = Sun2d::new(Vec2::X).color(Color::srgb_u8(255, 208, 160)).elevation(0.5).spread(0.004);
    game.spawn((sun.ignores([ignored]), turned(0.0, 0.0, -PI / 4.0)));
    game.spawn((Sun2d::default(), RenderLayers::layer(2)));
    game.spawn((Occluder2d::circle(4.0).height(9.0), at(-10.0, -10.0)));
    game.spawn((Occluder2d::circle(12.0), at(-2000.0, 2020.0)));

    let occluders = [
        Occluder::circle([38.0, 42.0], 4.0).height(9.0),
        Occluder::circle([-1952.0, -1988.0], 12.0),
    ];
    let mut expected = scene([], occluders);
    expected.suns.push(
        Sun::new(PI / 4.0).color(veilfx::Color::rgb(255, 208, 160)).elevation(0.5).spread(0.004),
    );
    game.assert_lit(&expected);
}

#[test]
fn a_camera_shows_what_its_eye_sees() -> Result {
    let mut game = Game::lit(Color::WHITE);
    let sight =
        Sight2d::new().unseen(Color::srgb_u8(44, 44, 64)).cone(Cone::new(0.1, 0.2)).radius(330.0);
    // The eye, its own body, and what blocks its view are all outside the picture.
    let eye =
        game.spawn((sight.source_radius(1.0), Occluder2d::circle(6.0), turned(300.0, 0.0, PI)));
    game.spawn((Occluder2d::circle(3.0), at(200.0, 4.0)));
    game.spawn(Sight2d::new());
    game.insert(game.sprite, Unlit2d);
    game.insert(game.camera, ViewLighting::new(Color::WHITE).sight(eye));

    let mut expected = scene([], [Occluder::circle([248.0, 28.0], 3.0)]);
    let sight =
        Sight::new([348.0, 32.0]).unseen(veilfx::Color::rgb(44, 44, 64)).cone(Cone::new(0.1, 0.2));
    (expected.ambient, expected.sight) =
        (veilfx::Color::WHITE, Some(sight.radius(330.0).source_radius(1.0).direction(PI)));
    game.assert_lit(&expected);

    game.app.world_mut().despawn(eye);
    assert_within(0, pattern(0), &game.after(1));
    Ok(())
}

#[test]
fn every_kind_of_change_shows_in_its_own_frame() {
    let (mut game, lamp) = with_lamp();
    let parent = game.spawn((Transform::default(), Visibility::default()));
    let pillar = game.spawn((Occluder2d::circle(4.0), at(5000.0, 0.0), ChildOf(parent)));
    let (open, shaded) =
        (scene([lamp.clone()], []), scene([lamp], [Occluder::circle([48.0, 32.0], 4.0)]));
    game.assert_lit(&open);
    game.insert(parent, at(-5000.0, 0.0));
    game.assert_lit(&shaded);

    type Change = fn(&mut EntityWorldMut);
    let changes: [(Entity, Change, Change); 5] = [
        (parent, |it| _ = it.insert(Visibility::Hidden), |it| _ = it.insert(Visibility::Visible)),
        (pillar, |it| _ = it.insert(RenderLayers::layer(1)), |it| _ = it.remove::<RenderLayers>()),
        (pillar, |it| _ = it.insert(Disabled), |it| _ = it.remove::<Disabled>()),
        (pillar, |it| _ = it.remove::<Occluder2d>(), |it| _ = it.insert(Occluder2d::circle(4.0))),
        (
            pillar,
            |it| it.get_mut::<Occluder2d>().unwrap().depth = Some(-1.0),
            |it| it.get_mut::<Occluder2d>().unwrap().depth = None,
        ),
    ];
    for (entity, take_away, bring_back) in changes {
        take_away(&mut game.app.world_mut().entity_mut(entity));
        game.assert_lit(&open);
        game.assert_lit(&open);
        bring_back(&mut game.app.world_mut().entity_mut(entity));
        game.assert_lit(&shaded);
    }
    game.app.world_mut().despawn(parent);
    game.assert_lit(&open);
}

#[test]
fn a_camera_that_scrolls_over_a_large_world_misses_nothing() {
    let mut game = Game::lit(AMBIENT);
    game.insert(game.sprite, ChildOf(game.camera));
    let mut world = scene([], []);
    for index in 0..600_u16 {
        let [x, y] = [index * 37 % 601, index * 91 % 307].map(f32::from);
        if index % 6 == 0 {
            let radius = 20.0 + f32::from(index % 17 * 9);
            game.spawn((Lamp2d::new(radius).strength(0.3), at(x + 0.25, y)));
            world.lamps.push(Lamp::new([x + 0.25, -y], radius).strength(0.3));
        } else {
            game.spawn((Occluder2d::rectangle(vec2(3.0, 2.0)), at(x, y)));
            world.occluders.push(Occluder::rectangle([x, -y], [3.0, 2.0]));
        }
    }
    for [x, y] in [
        [100.0, 100.0],
        [101.0, 100.0],
        [109.0, 97.0],
        [140.0, 120.0],
        [520.0, 250.0],
        [100.0, 100.0],
    ] {
        game.insert(game.camera, at(x, y));
        world.camera.offset = [x - 48.0, -y - 32.0];
        game.assert_lit(&world);
    }
}
