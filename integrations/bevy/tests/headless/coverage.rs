//! The maps must cover what Bevy draws, pixel for pixel. So things that glow with their own colours in
//! the dark must look as Bevy draws them with no lighting.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::{NoCpuCulling, RenderLayers, VisibilityClass};
use bevy::math::Affine2;
use bevy::mesh::{MeshCompressionArgs, PrimitiveTopology};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, TextureFormat};
use bevy::render::settings::{WgpuSettings, WgpuSettingsPriority};
use bevy::render::sync_world::TemporaryRenderEntity;
use bevy::render::{Extract, ExtractSchedule, RenderApp};
use bevy::sprite::{Anchor, SpriteAlphaMode};
use bevy::sprite_render::*;
use bevy_veilfx::*;

use crate::game::{Game, assert_within, at, bevy_image, pattern, turned};

/// 16x12, with holes and with translucent pixels.
fn art() -> veilfx::Image {
    let pixel = |x: u32, y: u32| {
        let alpha = [255, 255, 255, 0, 255, 150, 90][((x + 3 * y) % 7) as usize];
        veilfx::Color::rgba((x * 16) as u8, (y * 21) as u8, (255 - x * y) as u8, alpha)
    };
    veilfx::Image::from_fn(16, 12, pixel).unwrap()
}

/// Three tiles of 4x4 as an array.
pub fn tileset(game: &mut Game, picture: &veilfx::Image, format: TextureFormat) -> Handle<Image> {
    let mut image = bevy_image(&crate::game::crop(picture, URect::new(0, 0, 4, 12)), format);
    image.reinterpret_stacked_2d_as_array(3).unwrap();
    game.add_asset(image)
}

fn on_black(mut game: Game) -> Game {
    game.insert(game.sprite, Sprite::from_color(Color::BLACK, Vec2::splat(999.0)));
    game.insert(game.sprite, Transform::from_xyz(0.0, 0.0, -9.0));
    game
}

#[track_caller]
fn assert_covered(game: &mut Game, things: &[Entity]) {
    game.remove::<ViewLighting>(game.camera);
    let plain = game.settle();
    let shown = plain.pixels().iter().filter(|&&pixel| pixel != veilfx::Color::BLACK).count();
    assert!(shown > 200, "Bevy has drawn only {shown} pixels");
    game.insert(game.camera, ViewLighting::new(Color::BLACK));
    things.iter().for_each(|&thing| game.insert(thing, Emission2d::new(1.0)));
    assert_within(1, plain, &game.after(1));
}

fn every_kind_of_sprite(game: &mut Game) -> Vec<Entity> {
    let plain = Sprite::from_image(game.add_image(&art()));
    let layout = game.add_asset(TextureAtlasLayout::from_grid(uvec2(8, 6), 2, 2, None, None));
    let frame = |index| Some(TextureAtlas { layout: layout.clone(), index });
    let sized =
        |image_mode| Sprite { custom_size: Some(vec2(22.0, 14.0)), image_mode, ..plain.clone() };
    let slices = |sides_scale_mode, center_scale_mode| {
        let border = BorderRect { min_inset: vec2(3.0, 2.0), max_inset: vec2(5.0, 4.0) };
        let slicer = TextureSlicer { border, sides_scale_mode, center_scale_mode, ..default() };
        sized(SpriteImageMode::Sliced(slicer))
    };
    let tile = |stretch_value| SliceScaleMode::Tile { stretch_value };
    let sprites = [
        Sprite { color: Color::srgba(1.0, 0.7, 0.4, 0.8), ..plain.clone() },
        Sprite { flip_x: true, alpha_mode: SpriteAlphaMode::Mask(0.5), ..plain.clone() },
        Sprite { flip_y: true, alpha_mode: SpriteAlphaMode::Opaque, ..plain.clone() },
        Sprite { texture_atlas: frame(1), flip_x: true, ..plain.clone() },
        Sprite {
            texture_atlas: frame(3),
            rect: Some(Rect::new(1.0, 2.0, 7.0, 6.0)),
            ..plain.clone()
        },
        Sprite { texture_atlas: frame(99), ..sized(SpriteImageMode::Auto) },
        sized(SpriteImageMode::Scale(SpriteScalingMode::FillEnd)),
        sized(SpriteImageMode::Scale(SpriteScalingMode::FitStart)),
        sized(SpriteImageMode::Tiled { tile_x: true, tile_y: false, stretch_value: 0.5 }),
        slices(SliceScaleMode::Stretch, tile(0.5)),
        Sprite { flip_x: true, ..slices(tile(1.0), SliceScaleMode::Stretch) },
    ];
    // Off the grid, so that no pixel's centre lies between two texels.
    let places = (0..).map(|place: u8| {
        at(f32::from(place % 4) * 24.0 - 35.87, 22.13 - f32::from(place / 4) * 17.0)
    });
    let mut things =
        Vec::from_iter(sprites.into_iter().zip(places).map(|sprite| game.spawn(sprite)));
    let askew = turned(30.0, -30.0, 0.6).with_scale(vec3(-1.3, 2.1, 1.0));
    things.push(game.spawn((plain, Anchor(vec2(0.2, -0.5)), askew)));
    things
}

#[test]
fn sprites_follow_atlases_animation_flips_slices_and_transforms() {
    let mut game = on_black(Game::new(Camera2d));
    let things = every_kind_of_sprite(&mut game);
    assert_covered(&mut game, &things);

    // In the very frame of a change, and from a camera that is turned.
    game.get_mut::<Sprite>(things[3]).texture_atlas.as_mut().unwrap().index = 2;
    game.insert(game.camera, (turned(3.0, 1.0, 0.2), Msaa::Off));
    let lit = game.after(1);
    game.remove::<ViewLighting>(game.camera);
    assert_within(1, game.settle(), &lit);
}

fn every_kind_of_mesh(game: &mut Game) -> Vec<Entity> {
    let uv_transform = Affine2::from_scale_angle_translation(vec2(0.7, 0.9), 0.2, vec2(0.2, 0.0));
    let texture = Some(game.add_image(&art()));
    let textured: Handle<ColorMaterial> =
        game.add_asset(ColorMaterial { texture, uv_transform, ..default() });
    let plain = game.add_asset(Color::srgb(0.9, 0.5, 0.2));
    let corners = vec![
        vec3(-12.0, -9.0, 0.0),
        vec3(12.0, -7.0, 0.0),
        vec3(-9.0, 11.0, 0.0),
        vec3(8.0, 8.0, 0.0),
    ];
    let colors = [LinearRgba::RED, LinearRgba::GREEN, LinearRgba::BLUE, LinearRgba::WHITE];
    let strip = Mesh::new(PrimitiveTopology::TriangleStrip, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners)
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_COLOR,
            colors.map(LinearRgba::to_f32_array).to_vec(),
        );
    let packed = Mesh::from(RegularPolygon::new(12.0, 5))
        .compressed_mesh(&MeshCompressionArgs::regular())
        .unwrap();
    let meshes = [
        (Circle::new(11.0).into(), &textured, -32.0),
        (strip, &plain, -4.0),
        (packed, &textured, 28.0),
    ];
    let meshes = meshes.map(|(mesh, material, x)| {
        let mesh = game.add_asset::<Mesh>(mesh);
        game.spawn((Mesh2d(mesh), MeshMaterial2d(material.clone()), turned(x, 17.0, 0.1)))
    });

    let tileset = tileset(game, &art(), TextureFormat::Rgba8UnormSrgb);
    let tile = |index: u16| TileData {
        tileset_index: index % 3,
        color: if index == 2 { Color::srgba(1.0, 0.5, 0.8, 0.7) } else { Color::WHITE },
        visible: index != 9,
        orientation: TileOrientation::from_bools(index & 1 != 0, index & 2 != 0, index & 4 != 0),
    };
    let data =
        TilemapChunkTileData((0..12).map(|index| (index != 10).then(|| tile(index))).collect());
    let chunks =
        [(AlphaMode2d::Blend, -20.0), (AlphaMode2d::Opaque, 20.0)].map(|(alpha_mode, x)| {
            let (chunk_size, tile_display_size) = (uvec2(4, 3), uvec2(8, 8));
            let chunk = TilemapChunk {
                chunk_size,
                tile_display_size,
                tileset: tileset.clone(),
                alpha_mode,
            };
            game.spawn((chunk, data.clone(), at(x, -15.0)))
        });
    [&meshes[..], &chunks].concat()
}

#[test]
fn meshes_and_chunks_are_covered() {
    let mut game = on_black(Game::new(Camera2d));
    let things = every_kind_of_mesh(&mut game);
    assert_covered(&mut game, &things);
}

#[test]
fn all_of_it_is_drawn_within_webgl2s_limits() {
    let limits = veilfx::wgpu::Limits::downlevel_webgl2_defaults();
    let settings = WgpuSettings { priority: WgpuSettingsPriority::WebGL2, limits, ..default() };
    let mut game = on_black(Game::with(settings, (), Camera2d));
    let things = [every_kind_of_mesh(&mut game), every_kind_of_sprite(&mut game)].concat();
    for &thing in &things {
        game.insert(thing, (Standing2d::new(), NormalMap2d::default()));
    }
    game.insert(game.sprite, Unlit2d);
    assert_covered(&mut game, &things);
}

#[test]
fn what_is_in_front_hides_a_glow_but_for_its_transparent_pixels() {
    let mut game = on_black(Game::new(Camera2d));
    let image = game.add_image(&art());
    let mut spawn = |x: f32, z: f32, color, alpha_mode| {
        let sprite = Sprite { color, alpha_mode, ..Sprite::from_image(image.clone()) };
        game.spawn((sprite, Transform::from_xyz(x, x / 4.0, z).with_scale(Vec3::splat(2.0))))
    };
    let (blend, mask) = (SpriteAlphaMode::Blend, SpriteAlphaMode::Mask(0.5));
    let glowing =
        [(-32.0, 1.0), (0.0, 0.0), (24.0, 5.0)].map(|(x, z)| spawn(x, z, Color::WHITE, blend));
    // Black ones look the same in the dark. They are before, behind and level with the others.
    let [late, ..] = [
        (8.0, 0.0, blend),
        (-24.0, 2.0, blend),
        (-8.0, 0.0, mask),
        (32.0, 4.0, blend),
        (-36.0, 3.0, mask),
    ]
    .map(|(x, z, alpha_mode)| spawn(x, z, Color::BLACK, alpha_mode));
    game.spawn((
        Sprite::from_color(Color::WHITE, Vec2::splat(50.0)),
        Unlit2d,
        RenderLayers::layer(1),
    ));
    game.spawn((Sprite::from_color(Color::WHITE, Vec2::splat(50.0)), Unlit2d, Visibility::Hidden));
    assert_covered(&mut game, &glowing);

    // At one z, Bevy draws last whatever came into view last.
    for thing in [late, glowing[1]] {
        game.insert(thing, Visibility::Hidden);
        game.after(1);
        game.insert(thing, Visibility::Visible);
        assert_covered(&mut game, &glowing);
    }
}

/// Bevy draws it in magenta.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct Foreign {}

impl Material2d for Foreign {}

/// Stands for a text, or for another crate's renderer: it reaches the render world as a text does.
#[derive(Component)]
struct Label(Handle<Image>);

fn extract_labels(
    mut commands: Commands,
    mut sprites: ResMut<ExtractedSprites>,
    mut slices: ResMut<ExtractedSlices>,
    labels: Extract<Query<(Entity, &Label, &GlobalTransform)>>,
) {
    slices.slices = Vec::from([-9.0, 11.0].map(|x| ExtractedSlice {
        offset: vec2(x, 2.0),
        rect: Rect::new(5.0 + x / 4.0, 1.0, 13.0, 11.0),
        size: vec2(17.0, 21.0),
    }));
    let glyphs = labels.iter().map(|(main_entity, label, transform)| ExtractedSprite {
        main_entity,
        render_entity: commands.spawn(TemporaryRenderEntity::default()).id(),
        transform: *transform,
        color: LinearRgba::rgb(1.0, 0.8, 0.6),
        image_handle_id: label.0.id(),
        flip_y: true,
        kind: ExtractedSpriteKind::Slices { indices: 0..2 },
    });
    sprites.sprites = glyphs.collect();
}

#[test]
fn texts_and_foreign_materials_are_covered() {
    let labels = |app: &mut App| {
        app.sub_app_mut(RenderApp)
            .add_systems(ExtractSchedule, extract_labels.after(extract_text2d_sprite));
    };
    let mut game =
        on_black(Game::with(default(), (Material2dPlugin::<Foreign>::default(), labels), Camera2d));
    let class = VisibilityClass([std::any::TypeId::of::<Sprite>()].into_iter().collect());
    let image = game.add_image(&art());
    let label = game.spawn((Label(image), class, Visibility::Visible, turned(-20.1, 3.1, 0.3)));
    let (disc, material) =
        (game.add_asset::<Mesh>(Rectangle::new(20.0, 30.0)), game.add_asset::<Foreign>(Foreign {}));
    let foreign = game.spawn((Mesh2d(disc), MeshMaterial2d(material), at(24.0, 0.0), Unlit2d));
    assert_covered(&mut game, &[label]);

    // With no component of ours, it still hides what glows behind it.
    game.remove::<Unlit2d>(foreign);
    game.remove::<Emission2d>(label);
    let backdrop = game.add_image(&pattern(0));
    game.insert(game.sprite, (Sprite::from_image(backdrop), Unlit2d));
    game.insert(label, Visibility::Hidden);
    let is_hidden = |x, y| (62..82).contains(&x) && (17..47).contains(&y);
    let picture = pattern(0);
    let expected = crate::game::painted(|x, y| {
        if is_hidden(x, y) { veilfx::Color::BLACK } else { picture.pixel(x, y).unwrap() }
    });
    assert_within(0, expected, &game.settle());
}

#[test]
fn a_silhouette_stands_in_for_what_another_renderer_draws() {
    let mut game = Game::lit(Color::BLACK);
    // The first sprite is the other renderer's picture. The right half of this mask is clear.
    let mask =
        veilfx::Image::from_fn(2, 1, |x, _| veilfx::Color::WHITE.with_alpha(255 * (1 - x as u8)));
    let (mesh, mask) = (game.add_asset(Rectangle::new(40.0, 20.0)), game.add_image(&mask.unwrap()));
    game.spawn((Silhouette2d::new(mesh).image(mask), Unlit2d, Transform::from_xyz(0.0, 10.0, 2.0)));
    let cover = game.add_asset(Rectangle::new(4.0, 64.0));
    game.spawn((Silhouette2d::new(cover), NoCpuCulling, Transform::from_xyz(-10.0, 0.0, 3.0)));

    let is_unlit = |x, y| (28..48).contains(&x) && (12..32).contains(&y) && !(36..40).contains(&x);
    let picture = pattern(0);
    let expected = crate::game::painted(|x, y| {
        if is_unlit(x, y) { picture.pixel(x, y).unwrap() } else { veilfx::Color::BLACK }
    });
    assert_within(0, expected, &game.settle());
}
