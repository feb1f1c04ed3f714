//! Shadows against a brute-force ray test that shares no code with the library.

use std::f32::consts::TAU;

use rand::RngExt;
use veilfx::*;

use super::*;
use crate::support::*;

type Point = [f64; 2];

fn sides(polygon: &[[f32; 2]]) -> impl Iterator<Item = [Point; 2]> {
    (0..polygon.len()).map(|index| {
        [polygon[index], polygon[(index + 1) % polygon.len()]].map(|point| point.map(f64::from))
    })
}

/// Whether the ray meets the side before it reaches `to`. Touching an end counts.
fn is_hit(from: Point, to: Point, [a, b]: [Point; 2]) -> bool {
    let cross = |u: Point, v: Point| u[0] * v[1] - u[1] * v[0];
    let (ray, side, gap) = (
        [to[0] - from[0], to[1] - from[1]],
        [b[0] - a[0], b[1] - a[1]],
        [a[0] - from[0], a[1] - from[1]],
    );
    let (along_ray, along_side) =
        (cross(gap, side) / cross(ray, side), cross(gap, ray) / cross(ray, side));
    along_ray > 0.0 && along_ray < 1.0 && (0.0..=1.0).contains(&along_side)
}

fn lit_pixels(picture: &Image) -> impl Iterator<Item = Point> {
    each_pixel((picture.width(), picture.height()))
        .filter(|&(x, y, _)| red_at(picture, x, y) > 0)
        .map(|(_, _, centre)| centre)
}

#[test]
fn hard_shadows_match_a_ray_test_at_every_pixel() {
    let size = (96, 80);
    let layouts: Vec<_> = (0..30)
        .map(|seed| {
            let rng = &mut seeded(seed);
            let polygons: Vec<_> = (0..10).map(|_| random_polygon(rng, size)).collect();
            // Often outside the view.
            let lamp = [(); 2].map(|()| rng.random_range(-60..250) as f32 / 2.0);
            (lamp, polygons)
        })
        .collect();
    let scenes: Vec<_> = layouts
        .iter()
        .map(|(lamp, polygons)| {
            scene_of([floodlight(*lamp)], polygons.iter().cloned().map(Occluder::polygon))
        })
        .collect();
    for (seed, ((lamp, polygons), picture)) in
        layouts.iter().zip(pictures(&scenes, size)).enumerate()
    {
        for (x, y, centre) in each_pixel(size) {
            let is_shaded = polygons
                .iter()
                .flat_map(|polygon| sides(polygon))
                .any(|side| is_hit(lamp.map(f64::from), centre, side));
            assert_eq!(
                red_at(&picture, x, y),
                if is_shaded { 0 } else { 255 },
                "seed {seed} at ({x}, {y})"
            );
        }
    }
}

#[test]
fn soft_shadows_match_many_rays_to_the_lamps_body() -> Result<()> {
    const RAYS: usize = 2000;
    let (size, lamp, radius) = ((96, 80), [-45.0, 40.0], 8.0);
    let mut penumbra = 0;
    for seed in 0..6 {
        let rng = &mut seeded(seed);
        let polygons: Vec<_> = (0..7).map(|_| random_polygon(rng, size)).collect();
        let scene = scene_of(
            [floodlight(lamp).source_radius(radius as f32)],
            polygons.iter().cloned().map(Occluder::polygon),
        );
        for (x, y, centre) in each_pixel(size).step_by(41) {
            let angle = (centre[1] - 40.0).atan2(centre[0] + 45.0);
            let share = |ray: usize| {
                let place = (ray as f64 + 0.5) / RAYS as f64 * 2.0 - 1.0;
                let from =
                    [-45.0 - place * radius * angle.sin(), 40.0 + place * radius * angle.cos()];
                let is_shaded = polygons
                    .iter()
                    .flat_map(|polygon| sides(polygon))
                    .any(|side| is_hit(from, centre, side));
                if is_shaded { 0.0 } else { 1.5 * (1.0 - place * place) / RAYS as f64 }
            };
            let wanted: f64 = (0..RAYS).map(share).sum();
            let actual = f64::from(scene.light_at(centre[0] as f32, centre[1] as f32)?[0]);
            // Each border between light and shade can be off by one ray.
            assert!(
                (actual - wanted).abs() < 4.0 / RAYS as f64,
                "seed {seed} at ({x}, {y}): {actual}, not {wanted}"
            );
            penumbra += usize::from(wanted > 0.05 && wanted < 0.95);
        }
    }
    assert!(penumbra > 100, "only {penumbra} points were in a penumbra");
    Ok(())
}

/// The light on a line across the shadow of a long wall's end, `behind` pixels behind it.
fn across_the_edge(source_radius: f32, turn: f32, behind: f32) -> Vec<f32> {
    let turned =
        |[x, y]: [f32; 2]| [x * turn.cos() - y * turn.sin(), x * turn.sin() + y * turn.cos()];
    let wall = Occluder::line([turned([100.0, 0.0]), turned([100.0, 300.0])]);
    let scene = scene_of([floodlight([0.0, 0.0]).source_radius(source_radius)], [wall]);
    let light = |step: i32| turned([100.0 + behind, step as f32 + 0.5]);
    (-40..40).map(light).map(|[x, y]| scene.light_at(x, y).unwrap()[0]).collect()
}

#[test]
fn a_soft_shadow_widens_is_the_same_at_every_angle_and_tends_to_the_hard_one() {
    let width =
        |profile: Vec<f32>| profile.iter().filter(|&&light| light > 0.0 && light < 1.0).count();
    // By similar triangles, the penumbra is 2 * radius * behind / 100 wide.
    assert_eq!(
        [50.0, 100.0, 200.0].map(|behind| width(across_the_edge(10.0, 0.0, behind))),
        [10, 20, 40]
    );
    for step in 1..16 {
        let turned = across_the_edge(10.0, step as f32 * TAU / 15.5, 200.0);
        let gaps = turned.iter().zip(across_the_edge(10.0, 0.0, 200.0)).map(|(a, b)| (a - b).abs());
        // Snapping moves the edge by up to 1/22 pixel, which is 3 times that 200 pixels on.
        assert!(gaps.fold(0.0, f32::max) < 0.007, "step {step}");
    }
    assert_eq!(width(across_the_edge(2.0, 0.0, 100.0)), 4);
    assert_eq!(across_the_edge(0.25, 0.0, 100.0), across_the_edge(0.0, 0.0, 100.0));
}

#[test]
fn no_light_leaks_from_a_room_of_occluders_that_only_touch() {
    let size = (200, 200);
    let mut scenes = Vec::new();
    for seed in 0..40 {
        let rng = &mut seeded(seed);
        let (turn, shift): (f32, f32) = (rng.random_range(0.0..TAU), rng.random());
        let place = |[x, y]: [f32; 2]| {
            [
                100.0 + shift + x * turn.cos() - y * turn.sin(),
                100.0 + x * turn.sin() + y * turn.cos(),
            ]
        };
        // A pinwheel: each wall ends on the middle of the next, where no corner can be shared.
        let wall = |quarter: usize| {
            let spun = |point: [f32; 2]| place((0..quarter).fold(point, |[x, y], _| [-y, x]));
            match seed % 2 {
                0 => Occluder::line([[-10.0, -10.0], [14.0, -10.0]].map(spun)),
                _ => Occluder::polygon(
                    [[-10.0, -10.0], [14.0, -10.0], [14.0, -11.0], [-10.0, -11.0]].map(spun),
                )
                .lit(seed % 4 == 1),
            }
        };
        // Close to a wall, rays run along it and into the joint.
        let lamps = [[0.0, 0.0], [9.8, 9.0], [-9.85, -3.0], [2.0, 9.8]]
            .map(|at| floodlight(place(at)).source_radius((seed % 3) as f32 * 6.0));
        scenes.push(scene_of(lamps, (0..4).map(wall)));
    }
    for (seed, picture) in pictures(&scenes, size).iter().enumerate() {
        assert!(lit_pixels(picture).count() > 300);
        let leak = lit_pixels(picture).find(|[x, y]| (x - 100.5).hypot(y - 100.0) > 19.0);
        assert_eq!(leak, None, "seed {seed}");
    }
}

#[test]
fn no_light_slips_between_boxes_along_their_seam_or_through_their_corners() {
    let boxes =
        |centres: [[f32; 2]; 2]| centres.map(|centre| Occluder::rectangle(centre, [10.0, 10.0]));
    let mut scenes = Vec::new();
    for source_radius in [0.0, 1.0] {
        scenes.push(scene_of(
            [floodlight([5.5, 20.5]).source_radius(source_radius)],
            boxes([[25.5, 15.5], [25.5, 25.5]]),
        ));
        scenes.push(scene_of(
            [floodlight([5.5, 5.5]).source_radius(source_radius)],
            boxes([[25.5, 15.5], [15.5, 25.5]]),
        ));
    }
    for drawn in pictures(&scenes, (64, 64)).chunks(2) {
        assert!(
            (31..64)
                .all(|along| red_at(&drawn[0], along, 20) == 0
                    && red_at(&drawn[1], along, along) == 0)
        );
    }
}

#[test]
fn a_lamp_in_line_with_an_edge_casts_no_stray_wedge() {
    let end_on = || Occluder::line([[20.5, 20.5], [40.5, 20.5]]);
    let level_box = Occluder::rectangle([30.0, 25.0], [10.0, 10.0]);
    let drawn = pictures(
        &[
            scene_of([floodlight([5.5, 20.5])], [end_on()]),
            scene_of([floodlight([5.0, 20.0])], [level_box]),
        ],
        (64, 64),
    );
    assert_eq!(drawn[0], filled((64, 64), Color::WHITE));
    assert!(each_pixel((64, 20)).all(|(x, y, _)| red_at(&drawn[1], x, y) == 255));
    assert_eq!(red_at(&drawn[1], 50, 20), 0);
}

#[test]
fn faces_are_lit_by_choice_and_lamps_can_ignore_occluders() {
    let corners = [[20.0, 10.0], [30.0, 10.0], [30.0, 30.0], [20.0, 30.0]];
    let (clockwise, anticlockwise) =
        (Occluder::polygon(corners), Occluder::polygon(corners.into_iter().rev()));
    for lamp in [floodlight([5.0, 20.0]), floodlight([5.0, 20.0]).source_radius(3.0)] {
        let scenes = [
            scene_of([lamp.clone()], [clockwise.clone()]),
            scene_of([lamp.clone()], [clockwise.clone().lit(true)]),
            scene_of([lamp.clone()], [anticlockwise.clone().lit(true)]),
            scene_of([lamp.clone().ignores([7])], [clockwise.clone().group(7)]),
            scene_of([lamp.clone().ignores([7])], [clockwise.clone().group(8)]),
            scene_of([lamp.clone().ignores([0])], [clockwise.clone()]),
            scene_of([lamp.shadows(false)], [clockwise.clone()]),
        ];
        let face_and_behind: Vec<_> = pictures(&scenes, (48, 40))
            .iter()
            .map(|picture| (red_at(picture, 25, 20), red_at(picture, 40, 20)))
            .collect();
        assert_eq!(
            face_and_behind,
            [(0, 0), (255, 0), (255, 0), (255, 255), (0, 0), (0, 0), (255, 255)]
        );
    }
}

#[test]
fn an_occluder_outside_the_view_casts_into_it_until_it_moves_or_goes() {
    let mut scene =
        scene_of([floodlight([-300.0, 16.0])], [Occluder::circle([-200.0, 16.0], 30.0)]);
    let mut scenes = vec![scene.clone()];
    scene.occluders[0].position[1] = 500.0;
    scenes.extend([scene.clone(), scenes[0].clone()]);
    scene.occluders.clear();
    scenes.push(scene);
    assert_eq!(
        pictures(&scenes, (32, 32)),
        [Color::BLACK, Color::WHITE, Color::BLACK, Color::WHITE]
            .map(|color| filled((32, 32), color))
    );
}

#[test]
fn degenerate_input_has_its_documented_result() {
    let room = || Occluder::rectangle([20.0, 20.0], [10.0, 10.0]);
    let points = [
        Occluder::polygon([]),
        Occluder::line([[9.0, 9.0]]),
        Occluder::polygon([[9.5, 9.5]; 4]),
        Occluder::circle([9.5, 9.5], 0.0),
    ];
    let in_line = [[10.0, -5.0], [10.0, 50.0], [10.0, 20.0]];
    let scenes = [
        scene_of([floodlight([20.0, 20.0]).source_radius(40.0)], [room()]),
        scene_of([floodlight([15.0, 20.0])], [room()]),
        scene_of([floodlight([0.5, 0.5]), Lamp::new([5.5, 5.5], 0.0).strength(-1.0)], points),
        scene_of(
            [floodlight([0.0, 20.0])],
            [Occluder::polygon(in_line).lit(true), Occluder::circle([3e38, -3e38], 1e38)],
        ),
    ];
    let drawn = pictures(&scenes, (40, 40));
    for (x, y, _) in each_pixel((40, 40)) {
        let is_inside = (15..25).contains(&x) && (15..25).contains(&y);
        let wanted = [is_inside, x < 15, true, x < 10].map(|is_lit| u8::from(is_lit) * 255);
        assert_eq!([0, 1, 2, 3].map(|index| red_at(&drawn[index], x, y)), wanted, "({x}, {y})");
    }
}
