//! No light gets through a wall. It is so bright here that a millionth would show.

use rand::RngExt;

use super::*;

const SIZE: (u32, u32) = (90, 70);

/// `walls` stand between white sky and glare, and the pixels for which `is_dark` holds.
#[track_caller]
fn assert_tight(walls: Vec<Occluder>, cell_size: u32, is_dark: impl Fn([f64; 2]) -> bool) {
    let glare =
        [[2.0, 2.0], [88.0, 68.0]].map(|at| Occluder::circle(at, 5.0).emission(Color::WHITE));
    let mut scene = glowing(walls.into_iter().chain(glare));
    scene.emission_strength = 1000.0;
    scene.lamps.push(Lamp::new([88.0, 2.0], 200.0).strength(50.0));
    scene.indirect = Some(Indirect::new().cell_size(cell_size).sky(Color::WHITE).margin(8));
    let frame = scene.frame(Color::WHITE).unwrap();
    let mut pictures = vec![expected(&frame, SIZE), on_cpu(&scene, SIZE)];
    pictures.push(filled(SIZE, Color::RED));
    drivers::all()[0].offscreen.render(&frame, &mut pictures[2]).unwrap();
    for (backend, picture) in pictures.iter().enumerate() {
        assert!(light_in(picture, 12, 1) > 0.5);
        let inside: Vec<_> = each_pixel(SIZE).filter(|&(.., point)| is_dark(point)).collect();
        assert!(inside.len() > 100);
        for (x, y, _) in inside {
            assert_eq!(
                picture.pixel(x, y),
                Some(Color::BLACK),
                "backend {backend}, cells of {cell_size}, at {x}, {y}"
            );
        }
    }
}

/// Convex and clockwise.
fn ring(seed: u64) -> Vec<[f32; 2]> {
    let rng = &mut seeded(seed);
    let corner = |index: u8| {
        ((f32::from(index) + rng.random_range(0.0..0.7)) * std::f32::consts::TAU / 5.0).sin_cos()
    };
    (0..5)
        .map(corner)
        .map(|(sin, cos)| {
            [45.0 + 30.0 * cos, 35.0 + 28.0 * sin].map(|along| (along * 2.0).round() / 2.0)
        })
        .collect()
}

fn sides(ring: &[[f32; 2]]) -> impl Iterator<Item = [[f32; 2]; 2]> {
    (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
}

fn is_within(ring: &[[f32; 2]], [x, y]: [f64; 2]) -> bool {
    sides(ring)
        .map(|ends| ends.map(|end| end.map(f64::from)))
        .all(|[a, b]| (b[0] - a[0]) * (y - a[1]) > (b[1] - a[1]) * (x - a[0]))
}

#[test]
fn lines_of_no_thickness_that_meet_at_their_ends_are_tight() {
    for (seed, cell_size) in (0..).zip([1, 2, 3, 4, 4, 5, 8, 13, 32]) {
        let ring = ring(seed);
        assert_tight(sides(&ring).map(Occluder::line).collect(), cell_size, |point| {
            is_within(&ring, point)
        });
    }
}

#[test]
fn slivers_that_touch_at_their_tips_are_tight() {
    for (seed, cell_size) in (20..).zip([2, 4, 4, 7]) {
        let ring = ring(seed);
        let sliver = |[a, b]: [[f32; 2]; 2]| {
            Occluder::polygon([
                a,
                b,
                [
                    (a[0] + b[0]) / 2.0 + (b[1] - a[1]) / 60.0,
                    (a[1] + b[1]) / 2.0 - (b[0] - a[0]) / 60.0,
                ],
            ])
        };
        assert_tight(sides(&ring).map(sliver).collect(), cell_size, |point| {
            is_within(&ring, point)
        });
    }
}

#[test]
fn tiles_that_touch_only_at_corners_are_tight() -> Result<()> {
    for (side, cell_size) in [(4.0, 4), (3.0, 4), (1.0, 4), (5.0, 2)] {
        let (half, reach) = ((40.0 / side) as i32, (28.0 / side) as i32);
        let distance = move |x: i32, y: i32| (x - half).abs() + (y - half).abs();
        let tiles = Tiles::from_fn(2 * half as u32, 2 * half as u32, |x, y| {
            distance(x as i32, y as i32) == reach
        })?;
        let is_inside = |[x, y]: [f64; 2]| {
            distance(
                ((x - 4.0) / f64::from(side)).floor() as i32,
                ((y + 4.0) / f64::from(side)).floor() as i32,
            ) < reach
        };
        assert_tight(
            vec![Occluder::tiles(tiles).tile_size(side).position([4.0, -4.0])],
            cell_size,
            is_inside,
        );
    }
    Ok(())
}

#[test]
fn light_stops_within_a_cell_of_a_thin_line_in_the_emission_map() -> Result<()> {
    let distance = |x: u32, y: u32| x.abs_diff(45) + y.abs_diff(35);
    let mut scene = glowing([]);
    scene.indirect = Some(Indirect::new().sky(Color::WHITE));
    scene.emission = Some(
        Image::from_fn(SIZE.0, SIZE.1, |x, y| {
            Color::BLACK.with_alpha(if distance(x, y) == 30 { 255 } else { 0 })
        })?
        .into(),
    );
    for picture in on_every_backend(&scene, SIZE) {
        assert!(light_in(&picture, 1, 1) > 0.5);
        for (x, y, _) in each_pixel(SIZE).filter(|&(x, y, _)| distance(x, y) < 22) {
            assert_eq!(picture.pixel(x, y), Some(Color::BLACK), "{x}, {y}");
        }
    }
    Ok(())
}
