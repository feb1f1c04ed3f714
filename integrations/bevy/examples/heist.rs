//! Take every gem, and keep out of the light while a guard looks your way. The arrow keys walk, and
//! Space opens or shuts your lantern. The bar over your head shows how well lit you are. I turns
//! indirect light on and off.

use std::f32::consts::PI;

use bevy::camera::{Hdr, ScalingMode};
use bevy::image::ToExtents;
use bevy::post_process::bloom::Bloom;
use bevy::prelude::*;
use bevy::render::render_resource::{TextureDimension, TextureFormat};
use bevy::sprite::Anchor;
use bevy::sprite_render::{TileData, TilemapChunk, TilemapChunkTileData};
use bevy::window::WindowResolution;
use bevy_veilfx::veilfx::{Cone, Hold, Layers, Mask, Wipe};
use bevy_veilfx::*;

/// Walls, torches (t), red and blue glass, statues (i), guards (< >), gems and the thief.
const MAP: &str = "\
########################
#.......#......#.......#
#.>.....r..t...b....*..#
#.......r......b.......#
#..i..i.#...*..#..i..i.#
#.......##.#####.......#
####.####........<.....#
#.......#..i...#.......#
#..t..i.#......####.####
#..............#.......#
#####...#..>...#..i.t..#
#@.*#...#..............#
#.......#.*..i.#.....*.#
########################";
const TILES: UVec2 = uvec2(24, 14);
const TILE: f32 = 16.0;

/// Pictures of 8 pixels by 12: body (#), face (o) and feet (=).
const FIGURE: &str = "..####.. .######. .#oooo#. .#oooo#. ..####.. .######. \
                      ######## ######## .######. .######. .==..==. .==..==.";
const GEM: &str = "........ ........ ........ ........ ..oooo.. .oo####. \
                   oo###### .######. ..####.. ...##... ........ ........";
const TORCH: &str = "...#.... ...##... ..####.. ..#oo#.. ..#oo#.. .======. \
                     ..====.. ...==... ...==... ...==... ...==... ..====..";

#[derive(Component)]
struct Level;

#[derive(Component)]
struct Thief;

#[derive(Component)]
struct Gem;

/// The way that it walks.
#[derive(Component)]
struct Guard(f32);

fn main() -> AppExit {
    let resolution = WindowResolution::new(1152, 672);
    let primary_window = Some(Window { title: "Heist".into(), resolution, ..default() });
    let window = WindowPlugin { primary_window, ..default() };
    App::new()
        .add_plugins((DefaultPlugins.set(window).set(ImagePlugin::default_nearest()), VeilfxPlugin))
        .add_systems(Startup, (spawn_camera, spawn_level))
        .add_systems(Update, (sneak, patrol, judge, sort, switch_indirect).chain())
        .add_observer(restart)
        .run()
}

fn spawn_camera(mut commands: Commands) {
    let [min_width, min_height] = (TILES.as_vec2() * TILE).into();
    let scaling_mode = ScalingMode::AutoMin { min_width, min_height };
    commands.insert_resource(ClearColor(Color::BLACK));
    commands.spawn((
        Camera2d,
        Projection::from(OrthographicProjection {
            scaling_mode,
            ..OrthographicProjection::default_2d()
        }),
        (Hdr, Bloom::NATURAL, Msaa::Off),
        ViewLighting::new(Color::srgb(0.17, 0.17, 0.26)).texel_size(1.0),
    ));
}

fn paint(size: UVec2, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Image {
    let bytes = (0..size.x * size.y).flat_map(|at| pixel(at % size.x, at / size.x)).collect();
    let format = TextureFormat::Rgba8UnormSrgb;
    Image::new(size.to_extents(), TextureDimension::D2, bytes, format, default())
}

/// Tile 0 is paving, and tile 1 is brick. `pixel` gets the tile, and which way its stone slopes.
fn tileset(pixel: impl Fn(u32, IVec2) -> [u8; 4]) -> Result<Image> {
    let slope = |within: u32, side: u32| i32::from(within == side - 1) - i32::from(within == 0);
    let mut image = paint(uvec2(16, 32), |x, y| {
        let height = if y < 16 { 8 } else { 4 };
        pixel(y / 16, ivec2(slope((x + y / height % 2 * 4) % 8, 8), -slope(y % height, height)))
    });
    image.reinterpret_stacked_2d_as_array(2)?;
    Ok(image)
}

fn spawn_level(mut commands: Commands, mut images: ResMut<Assets<Image>>) -> Result {
    let level = ChildOf(commands.spawn((Level, Transform::default(), Visibility::default())).id());
    let stone = |tile, slope: IVec2| match (tile, slope.x > 0 || slope.y < 0) {
        (0, is_joint) => [150, 146, 140, 255].map(|c| c - 22 * u8::from(is_joint && c < 255)),
        (_, false) => [196, 140, 112, 255],
        (_, true) => [120, 92, 84, 255],
    };
    let bevel = |_, way: IVec2| [(128 + 40 * way.x) as u8, (128 + 40 * way.y) as u8, 245, 255];
    let rows = MAP.lines().rev().flat_map(str::chars);
    let tiles = rows.map(|mark| Some(TileData::from_tileset_index((mark == '#').into())));
    let (tile_display_size, tileset_image) = (UVec2::splat(16), images.add(tileset(stone)?));
    commands.spawn((
        TilemapChunk { chunk_size: TILES, tile_display_size, tileset: tileset_image, ..default() },
        TilemapChunkTileData(tiles.collect()),
        NormalMap2d::new(images.add(tileset(bevel)?)),
        Occluder2d::chunk([1]).depth(14.0).color(Color::srgb_u8(220, 170, 140)),
        level.clone(),
    ));

    let mut draw = |art: &str, colors: [u32; 3]| {
        let color = |mark| b"#o=".iter().position(|&it| it == mark).map_or(0, |at| colors[at]);
        let pixel = |x, y| color(art.as_bytes()[(9 * y + x) as usize]).to_be_bytes();
        images.add(paint(uvec2(8, 12), pixel))
    };
    let standing = |image| (Sprite::from_image(image), Anchor::BOTTOM_CENTER, Standing2d::new());
    let body = || Occluder2d::circle(3.0).lit(true).height(12.0);
    let warm = Color::srgb(1.0, 0.78, 0.5);
    for (row, line) in MAP.lines().enumerate() {
        for (column, mark) in line.chars().enumerate().filter(|(_, mark)| !"#.".contains(*mark)) {
            let from_middle = vec2(column as f32, row as f32) + 0.5 - TILES.as_vec2() / 2.0;
            let place = Transform::from_xyz(from_middle.x * TILE, -from_middle.y * TILE, 1.0);
            let mut it = commands.spawn((place, Visibility::default(), level.clone()));
            let own = [it.id()];
            match mark {
                't' => it.insert((
                    standing(draw(TORCH, [0xff8020ff, 0xfff0a0ff, 0x504038ff])),
                    Emission2d::from_image(draw(TORCH, [0xff8020ff, 0xfff0a0ff, 0])).strength(4.0),
                    Lamp2d::new(140.0).color(warm).strength(2.2).height(26.0).source_radius(2.5),
                )),
                'r' | 'b' => {
                    let tint = Color::hsl(if mark == 'r' { 355.0 } else { 205.0 }, 1.0, 0.65);
                    let size = vec2(4.0, TILE);
                    let glass = Occluder2d::rectangle(size).lit(true).tint(tint);
                    it.insert((Sprite::from_color(tint, size), glass))
                }
                'i' => it.insert((standing(draw(FIGURE, [0xd8d8e0ff; 3])), body())),
                '*' => it.insert((
                    (Gem, standing(draw(GEM, [0x10e070ff, 0xb0ffd8ff, 0])), Emission2d::new(1.5)),
                    Lamp2d::new(24.0).color(Color::srgb(0.2, 1.0, 0.5)).strength(0.4),
                )),
                '@' => {
                    let look = standing(draw(FIGURE, [0x7060c0ff, 0xf0c8a0ff, 0x302830ff]));
                    let lantern = Lamp2d::new(70.0).color(warm).height(16.0).ignores(own);
                    let bar = Sprite::from_color(Color::WHITE, vec2(12.0, 1.0));
                    it.insert((Thief, look, body(), lantern));
                    it.with_child((bar, Unlit2d, Transform::from_xyz(0.0, 14.5, 1.0)))
                }
                _ => {
                    let look = standing(draw(FIGURE, [0xd04038ff, 0xf0c8a0ff, 0x302830ff]));
                    let beam = Lamp2d::new(150.0).cone(Cone::new(0.25, 0.45)).strength(2.0);
                    let eye = Sight2d::new().cone(Cone::new(0.8, 1.0)).radius(150.0);
                    let glow = Lamp2d::new(14.0).strength(0.6).layers(Layers::only([1])?);
                    it.insert((Guard(if mark == '>' { 1.0 } else { -1.0 }), look, body()));
                    // On a layer of its own, a guard is out of the beam that starts at its feet.
                    it.insert((LightLayer2d(1), glow.shadows(false)));
                    let beam = beam.source_radius(1.0).layers(Layers::except([1])?);
                    it.with_child((beam.ignores(own), eye.ignores(own)))
                }
            };
        }
    }
    Ok(())
}

/// Takes the step, unless something is in the way.
fn walk(walker: &mut Transform, step: Vec2) -> bool {
    let to = walker.translation.xy() + step;
    let is_open = [-4.0, 4.0].iter().flat_map(|&x| [vec2(x, -3.0), vec2(x, 3.0)]).all(|corner| {
        let tile = ((to + corner) / TILE * vec2(1.0, -1.0) + TILES.as_vec2() / 2.0).as_uvec2();
        !b"#rb".contains(&MAP.as_bytes()[(tile.y * (TILES.x + 1) + tile.x) as usize])
    });
    if is_open {
        walker.translation = to.extend(walker.translation.z);
    }
    is_open
}

fn sneak(
    time: Res<Time>,
    keys: Res<ButtonInput<KeyCode>>,
    thief: Single<(&mut Transform, &mut Lamp2d), With<Thief>>,
) {
    use KeyCode::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Space};
    let (mut place, mut lantern) = thief.into_inner();
    let axis = |less, more| f32::from(keys.pressed(more)) - f32::from(keys.pressed(less));
    let way = vec2(axis(ArrowLeft, ArrowRight), axis(ArrowDown, ArrowUp)).normalize_or_zero();
    // One axis at a time, to slide along walls.
    for along in Vec2::AXES {
        walk(&mut place, along * way * 48.0 * time.delta_secs());
    }
    if keys.just_pressed(Space) {
        lantern.strength = 1.0 - lantern.strength;
    }
}

fn patrol(
    time: Res<Time>,
    guards: Query<(&mut Guard, &mut Transform, &Children)>,
    mut heads: Query<&mut Transform, Without<Guard>>,
) -> Result {
    for (mut guard, mut place, children) in guards {
        if !walk(&mut place, Vec2::X * guard.0 * 14.0 * time.delta_secs()) {
            guard.0 = -guard.0;
        }
        let sway = 0.35 * (1.3 * time.elapsed_secs()).sin();
        let facing = Quat::from_rotation_z(sway + if guard.0 < 0.0 { PI } else { 0.0 });
        heads.get_mut(children[0])?.rotation.smooth_nudge(&facing, 5.0, time.delta_secs());
    }
    Ok(())
}

fn judge(
    mut commands: Commands,
    meter: LightMeter,
    thief: Single<(Entity, &Transform, &Children), With<Thief>>,
    mut sprites: Query<&mut Sprite>,
    eyes: Query<Entity, With<Sight2d>>,
    gems: Query<(Entity, &Transform), With<Gem>>,
    camera: Single<(Entity, Option<&ViewTransition>), With<Camera>>,
) -> Result {
    let (thief, place, children) = *thief;
    let probe = Probe2d::new(place.translation.xy()).ignores([thief]);
    let light = meter.light_at(probe.clone())?.luminance().min(1.0);
    let mut bar = sprites.get_mut(children[0])?;
    bar.custom_size = Some(vec2(2.0 + 10.0 * light, 1.0));
    bar.color = Color::hsl(120.0 * (1.0 - 4.0 * light).max(0.0), 0.9, 0.55);

    let mut is_caught = false;
    for eye in eyes {
        is_caught |= meter.sight_at(eye, probe.clone())? * light > 0.25;
    }
    for (gem, at) in gems {
        if at.translation.xy().distance(probe.position) < 10.0 {
            commands.entity(gem).despawn();
        }
    }
    let (camera, playing) = *camera;
    if (is_caught || gems.is_empty()) && playing.is_none_or(ViewTransition::is_done) {
        let cover = if is_caught { Color::srgb(0.4, 0.0, 0.0) } else { Color::srgb(1.0, 0.8, 0.3) };
        let iris = Wipe::new(Mask::iris([0.5, 0.5])?).softness(0.05)?;
        let ending = ViewTransition::new(iris, Picture::Frozen, Picture::View, 0.7)?;
        commands.entity(camera).insert(ending.through(cover, Hold::Seconds(0.4))?);
    }
    Ok(())
}

/// Whatever stands lower on the screen is in front.
fn sort(standing: Query<&mut Transform, (With<Standing2d>, Changed<Transform>)>) {
    for mut place in standing {
        place.translation.z = 2.0 - place.translation.y / 1000.0;
    }
}

fn switch_indirect(keys: Res<ButtonInput<KeyCode>>, mut lighting: Single<&mut ViewLighting>) {
    if keys.just_pressed(KeyCode::KeyI) {
        lighting.indirect = lighting.indirect.xor(Some(Indirect2d::new().cell_size(6)));
    }
}

fn restart(_: On<TransitionCovered>, mut commands: Commands, level: Single<Entity, With<Level>>) {
    commands.entity(*level).despawn();
    commands.run_system_cached(spawn_level);
}
