//! Tile maps, holes, depth and glass.

use rand::RngExt;
use veilfx::*;

use super::*;
use crate::support::*;

const CAVE: [&str; 6] = ["########", "#..#...#", "#......#", "##..#..#", "###.#..#", "########"];

fn boxes(rows: &[&str], side: f32) -> Vec<Occluder> {
    let tiles = (0..)
        .zip(rows)
        .flat_map(|(y, row)| (0..).zip(row.chars()).map(move |(x, tile)| (x, y, tile)));
    let centre = |along: i16| (f32::from(along) + 0.5) * side;
    let solid = tiles.filter(|(.., tile)| *tile == '#');
    solid.map(|(x, y, _)| Occluder::rectangle([centre(x), centre(y)], [side; 2])).collect()
}

#[test]
fn touching_boxes_light_as_the_grid_of_their_tiles_does() -> Result<()> {
    let grid = Occluder::tiles(Tiles::from_rows(CAVE)?).tile_size(10.0);
    let looks: [fn(Occluder) -> Occluder; 3] =
        [|of| of.lit(true), |of| of.depth(14.0), |of| of.lit(true).tint(Color::rgb(200, 100, 0))];
    for (look, source_radius) in looks.into_iter().zip([2.0, 0.0, 0.0]) {
        let lamp = floodlight([23.3, 26.1]).source_radius(source_radius);
        let scenes = [
            scene_of([lamp.clone()], [look(grid.clone())]),
            scene_of([lamp], boxes(&CAVE, 10.0).into_iter().map(look)),
        ];
        let drawn = pictures(&scenes, (90, 70));
        assert_within(1, &drawn[0], &drawn[1], "boxes");
    }
    Ok(())
}

#[test]
fn a_turned_wall_of_boxes_has_no_teeth_and_no_leaks() {
    let mut scenes = Vec::new();
    for seed in 0..12 {
        let rng = &mut seeded(seed);
        let (turn, side): (f32, f32) = (rng.random_range(-0.5..0.5), rng.random_range(5.0..9.0));
        // Bricks, so that corners rest on the middles of edges too. Some overlap.
        let brick = |index: i32| {
            let (x, y) = (
                (index / 2 - 14) as f32 * side + (index % 2) as f32 * side * 0.4,
                (index % 2) as f32 * 6.0,
            );
            let centre =
                [32.0 + x * turn.cos() - y * turn.sin(), 30.0 + x * turn.sin() + y * turn.cos()];
            Occluder::rectangle(centre, [side + (seed % 3 / 2) as f32, 6.0])
                .rotation(turn)
                .depth(1e6)
        };
        scenes.push((
            turn,
            scene_of([floodlight([rng.random_range(0.0..64.0), -9.0])], (0..56).map(brick)),
        ));
    }
    let (turns, scenes): (Vec<_>, Vec<_>) = scenes.into_iter().unzip();
    for (turn, picture) in turns.into_iter().zip(pictures(&scenes, (64, 64))) {
        for (x, y, [right, down]) in each_pixel((64, 64)) {
            let into =
                (down - 30.0) * f64::from(turn.cos()) - (right - 32.0) * f64::from(turn.sin());
            if (into - 9.0).abs() > 0.2 {
                assert_eq!(
                    red_at(&picture, x, y),
                    if into < 9.0 { 255 } else { 0 },
                    "turn {turn} at ({x}, {y})"
                );
            }
        }
    }
}

#[test]
fn light_fades_over_the_depth_from_where_it_first_met_the_body() -> Result<()> {
    let wall = |rows: &[&str]| {
        Tiles::from_rows(rows).map(|tiles| Occluder::tiles(tiles).tile_size(10.0).depth(40.0))
    };
    let along =
        |scene: &Scene| [5.0, 15.0, 25.0, 35.0, 45.0, 55.0].map(|x| red_light(scene, x, 5.0));
    let mut scene = scene_of([floodlight([0.0, 5.0])], [wall(&[".#.###"])?]);
    // The gap is outside the body, and so in its shadow.
    assert_close(along(&scene), [1.0, 0.875, 0.0, 0.375, 0.125, 0.0]);
    // Two occluders that do not touch are two bodies.
    scene.occluders = vec![wall(&[".#"])?, wall(&["...###"])?];
    assert_close(along(&scene), [1.0, 0.875, 0.0, 0.0, 0.0, 0.0]);
    // A third joins them, off the ray.
    scene.occluders.push(wall(&["", ".###"])?);
    assert_close(along(&scene), [1.0, 0.875, 0.0, 0.375, 0.125, 0.0]);
    let picture = &pictures(std::slice::from_ref(&scene), (60, 10))[0];
    assert_eq!(red_at(picture, 34, 4), encode(1.0 - 24.5 / 40.0).round() as u8);
    // From a lamp inside the body, the ray has met it from the start.
    scene.lamps[0].position = [35.0, 5.0];
    assert_close(along(&scene), [0.0, 0.5, 0.0, 1.0, 0.75, 0.5]);
    Ok(())
}

#[test]
fn a_mask_is_solid_from_an_alpha_of_128_and_mirrors_with_its_scale() -> Result<()> {
    let sprite =
        Image::from_fn(4, 1, |x, _| Color::RED.with_alpha([0, 127, 128, 255][x as usize]))?;
    let mask = Occluder::mask(&sprite).tile_size(10.0).position([0.0, 10.0]).lit(true);
    let mut scene = scene_of([], [mask]);
    scene.suns.push(Sun::new(std::f32::consts::FRAC_PI_2));
    let row = |scene: &Scene, y: f32| {
        [-35.0, -15.0, 5.0, 15.0, 25.0, 35.0].map(|x| red_light(scene, x, y))
    };
    assert_eq!((row(&scene, 15.0), row(&scene, 25.0)), ([1.0; 6], [1.0, 1.0, 1.0, 1.0, 0.0, 0.0]));
    scene.occluders[0].scale = [-1.0, 1.0];
    assert_eq!((row(&scene, 15.0), row(&scene, 25.0)), ([1.0; 6], [0.0, 1.0, 1.0, 1.0, 1.0, 1.0]));
    Ok(())
}

#[test]
fn ragged_rows_end_in_open_tiles_and_one_tile_can_be_dug() -> Result<()> {
    let mut tiles = Tiles::from_rows(["#", "", ". x█"])?;
    let solid = |tiles: &Tiles| {
        each_pixel((5, 4))
            .filter(|&(x, y, _)| tiles.is_solid(x, y))
            .map(|(x, y, _)| (x, y))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (tiles.width(), tiles.height(), solid(&tiles)),
        (4, 3, vec![(0, 0), (2, 2), (3, 2)])
    );
    let before = tiles.clone();
    assert_eq!(
        [tiles.set(2, 2, false), tiles.set(2, 2, false), tiles.set(9, 0, true)],
        [true, false, false]
    );
    assert_eq!((solid(&tiles), solid(&before).len()), (vec![(0, 0), (3, 2)], 3));
    Ok(())
}

#[test]
fn a_hole_is_outside_its_polygon_however_either_is_wound() {
    let square = |half: f32| [[-half, -half], [half, -half], [half, half], [-half, half]];
    for is_reversed in [false, true] {
        let mut hole = square(10.0);
        if is_reversed {
            hole.reverse();
        }
        let ring =
            Occluder::polygon_with_holes(square(20.0), [hole]).position([24.0, 24.0]).depth(20.0);
        let picture = &pictures(&[scene_of([floodlight([24.0, 24.5])], [ring])], (48, 48))[0];
        assert_eq!(
            [30, 38, 46].map(|x| red_at(picture, x, 24)),
            [255, encode(1.0 - 4.5 / 20.0).round() as u8, 0]
        );
    }
}

#[test]
fn glass_tints_once_for_each_occluder() -> Result<()> {
    let (half, tint) = (decode(188) as f32, Color::rgb(188, 255, 0));
    // A ray crosses both arms of this.
    let fork = Occluder::tiles(Tiles::from_rows([".#.#", ".###"])?).tile_size(10.0).tint(tint);
    let pane = Occluder::line([[50.0, -20.0], [50.0, 40.0]]).tint(tint);
    for source_radius in [0.0, 1.0] {
        let mut scene = scene_of(
            [floodlight([0.0, 5.0]).source_radius(source_radius)],
            [fork.clone(), pane.clone()],
        );
        assert_close(
            [5.0, 15.0, 45.0, 55.0].map(|x| red_light(&scene, x, 5.0)),
            [1.0, half, half, half * half],
        );
        assert_close(scene.light_at(45.0, 5.0)?, [half, 1.0, 0.0]);
        assert_eq!(pictures(std::slice::from_ref(&scene), (60, 10))[0].pixel(45, 5), Some(tint));
        scene.occluders[0].lit = true;
        assert_close([15.0, 35.0].map(|x| red_light(&scene, x, 5.0)), [1.0, half]);
    }
    Ok(())
}
