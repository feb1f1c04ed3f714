//! Against the closed forms, and against brute force.

use std::f64::consts::PI;

use super::tracer::{Boxes, bias_and_error, linear, ways};
use super::*;

const SIZE: (u32, u32) = (400, 280);

#[test]
fn a_disc_of_eight_cells_gives_the_share_of_the_view_that_it_fills() {
    for (index, centre) in [[200.0, 140.0], [141.3, 122.9], [70.6, 201.1]].into_iter().enumerate() {
        let mut scene = glowing([Occluder::circle(centre, 32.0).emission(Color::WHITE)]);
        scene.emission_strength = 2.0;
        let pictures =
            if index == 0 { on_every_backend(&scene, SIZE) } else { vec![on_cpu(&scene, SIZE)] };
        for picture in &pictures {
            // Each as a share of what is right, so that the far, dim light counts as much.
            let shares = each_pixel(SIZE).filter_map(|(x, y, point)| {
                let distance =
                    (point[0] - f64::from(centre[0])).hypot(point[1] - f64::from(centre[1]));
                (distance > 33.0).then(|| {
                    (light_in(picture, x, y) / (2.0 * (32.0 / distance).asin() / PI) as f32, 1.0)
                })
            });
            let (bias, error) = bias_and_error(shares);
            assert!(bias.abs() < 0.03 && error < 0.05, "at {centre:?}: bias {bias}, error {error}");
        }
    }
}

#[test]
fn a_disc_in_the_emission_map_gives_the_same() -> Result<()> {
    let distance = |[x, y]: [f64; 2]| (x - 171.0).hypot(y - 133.0);
    let disc =
        |x: u32, y: u32| {
            Color::WHITE.with_alpha(
                if distance([x, y].map(|along| f64::from(along) + 0.5)) < 32.0 { 255 } else { 0 },
            )
        };
    let mut scene = glowing([]);
    (scene.emission, scene.emission_strength) =
        (Some(Image::from_fn(SIZE.0, SIZE.1, disc)?.into()), 2.0);
    let picture = &on_cpu(&scene, SIZE);
    let outside = each_pixel(SIZE).filter(|&(.., point)| distance(point) > 33.0);
    let (bias, error) = bias_and_error(outside.map(|(x, y, point)| {
        (light_in(picture, x, y) / (2.0 * (32.0 / distance(point)).asin() / PI) as f32, 1.0)
    }));
    assert!(bias.abs() < 0.03 && error < 0.05, "bias {bias}, error {error}");
    Ok(())
}

#[test]
fn a_closed_room_sums_its_bounces() {
    let (size, outline) = ((150, 110), [[9.0, 14.0], [131.0, 6.5], [143.0, 97.0], [17.5, 103.0]]);
    let far = [[-99.0, -99.0], [300.0, -99.0], [300.0, 300.0], [-99.0, 300.0]];
    let room = Occluder::polygon_with_holes(far, [outline])
        .emission(Color::rgb(150, 150, 150))
        .color(Color::rgb(205, 205, 205));
    for bounces in 0..=4 {
        let mut scene = glowing([room.clone()]);
        // Ambient light is not given back.
        (scene.indirect, scene.ambient) =
            (Some(Indirect::new().bounces(bounces).sky(Color::WHITE)), Color::rgb(80, 80, 80));
        let wanted: f32 =
            (0..=bounces).map(|bounce| linear(150) * linear(205).powi(bounce as i32)).sum();
        for picture in &on_every_backend(&scene, size) {
            for (x, y, _) in each_pixel(size)
                .filter(|&(x, y, _)| (19..130).contains(&x) && (15..96).contains(&y))
            {
                let got = light_in(picture, x, y) - linear(80);
                assert!(
                    (got / wanted - 1.0).abs() < 0.05,
                    "{bounces} bounces at {x}, {y}: {got}, not {wanted}"
                );
            }
        }
    }
}

/// The error of `picture`, less the `direct` light, at open points from column `left` on.
fn error_of(picture: &Image, boxes: &Boxes, left: u32, direct: impl Fn([f32; 2]) -> f32) -> f32 {
    let ways = ways(1024);
    let sampled = each_pixel(SIZE).filter(|&(x, y, _)| x >= left && x % 9 == 0 && y % 9 == 0);
    let open = sampled
        .map(|(x, y, point)| (x, y, point.map(|along| along as f32)))
        .filter(|&(.., point)| boxes.is_clear(point, 0.5));
    let (_, error) = bias_and_error(open.map(|(x, y, point)| {
        (light_in(picture, x, y) - direct(point), boxes.light(point, &ways, &direct))
    }));
    error
}

#[test]
fn light_through_openings_is_within_a_tenth() {
    let mut boxes = Boxes::default();
    boxes.add([50.0, 130.0], [50.0, 150.0], 0.1, 255, 0);
    for (y, length) in [(20.0, 110.0), (135.0, 40.0), (255.0, 130.0)] {
        boxes.add([141.0, y], [9.0, length], 0.0, 0, 0);
    }
    boxes.add([260.0, 150.0], [30.0, 12.0], 0.7, 0, 0);
    (boxes.scene.indirect, boxes.scene.emission_strength) = (Some(Indirect::new().bounces(0)), 3.0);
    let error = error_of(&on_every_backend(&boxes.scene, SIZE)[0], &boxes, 148, |_| 0.0);
    assert!(error < 0.1, "{error}");
}

#[test]
fn sky_light_is_within_a_twentieth() {
    let mut boxes = Boxes::default();
    boxes.add([200.0, 275.0], [440.0, 30.0], 0.0, 0, 0);
    boxes.add([290.0, 110.0], [220.0, 40.0], -0.15, 0, 0);
    boxes.add([392.0, 180.0], [30.0, 200.0], 0.0, 0, 0);
    boxes.add([70.0, 225.0], [24.0, 90.0], 0.3, 0, 0);
    (boxes.scene.indirect, boxes.sky) = (Some(Indirect::new().bounces(0).sky(Color::WHITE)), 1.0);
    let error = error_of(&on_every_backend(&boxes.scene, SIZE)[0], &boxes, 0, |_| 0.0);
    assert!(error < 0.05, "{error}");
}

#[test]
fn one_bounce_from_a_lamp_is_within_fifteen_hundredths() {
    let mut boxes = Boxes::default();
    boxes.add([200.0, 6.0], [420.0, 21.0], 0.0, 0, 230);
    boxes.add([200.0, 272.0], [420.0, 21.0], 0.03, 0, 255);
    boxes.add([8.0, 140.0], [21.0, 300.0], 0.0, 0, 160);
    boxes.add([230.0, 150.0], [26.0, 110.0], 0.25, 0, 200);
    let at = [130.0, 120.0];
    boxes.scene.lamps.push(Lamp::new(at, 400.0).strength(0.7));
    boxes.scene.indirect = Some(Indirect::new());
    let lamp = |[x, y]: [f32; 2]| {
        let way = [at[0] - x, at[1] - y];
        let falloff = (1.0 - (way[0].hypot(way[1]) / 400.0).powi(2)).max(0.0).powi(2);
        if boxes.free_way([x, y], way) > 1.0 { 0.7 * falloff } else { 0.0 }
    };
    let error = error_of(&on_every_backend(&boxes.scene, SIZE)[0], &boxes, 0, lamp);
    assert!(error < 0.15, "{error}");
}

#[test]
fn a_red_wall_tints_the_shadow_beside_it() {
    let wall = Occluder::rectangle([60.0, 4.0], [120.0, 8.0]).color(Color::RED);
    let mut scene =
        glowing([wall, Occluder::rectangle([50.0, 45.0], [6.0, 30.0]).color(Color::BLACK)]);
    scene.lamps.push(Lamp::new([20.0, 45.0], 400.0));
    let shadow = |scene: &Scene| on_every_backend(scene, (120, 80))[0].pixel(70, 45).unwrap();
    assert_eq!(shadow(&scene), Color::BLACK);
    scene.indirect = Some(Indirect::new());
    assert!(matches!(shadow(&scene), Color { r: 100.., g: 0, b: 0, .. }));
    assert_eq!(scene.light_at(70.5, 45.5).unwrap(), [0.0; 3], "as its docs say");
}

#[test]
fn an_occluder_shows_its_own_glow_with_no_indirect_light() {
    let mut scene =
        glowing(
            [Occluder::rectangle([20.0, 15.0], [10.0, 10.0]).emission(Color::rgb(200, 100, 0))],
        );
    scene.indirect = None;
    for picture in on_every_backend(&scene, (40, 30)) {
        for (x, y, _) in each_pixel((40, 30)) {
            let is_inside = (15..25).contains(&x) && (10..20).contains(&y);
            assert_eq!(
                picture.pixel(x, y),
                Some(if is_inside { Color::rgb(200, 100, 0) } else { Color::BLACK }),
                "{x}, {y}"
            );
        }
    }
}

/// In a smooth field, cells of either colour of a checkerboard, or of odd and even rows, sum alike.
#[test]
fn no_pattern_of_cells_shows() {
    let mut scene = glowing([Occluder::circle([40.0, 140.0], 32.0).emission(Color::WHITE)]);
    scene.emission_strength = 5.0;
    let picture = on_cpu(&scene, SIZE);
    let cell = |x: u32, y: u32| f32::from(picture.pixel(4 * x + 2, 4 * y + 2).unwrap().r);
    let mut worst = 0.0_f32;
    for (x, y) in (30..98).flat_map(|x| (1..68).map(move |y| (x, y))) {
        let bends = [cell(x - 1, y) + cell(x + 1, y), cell(x, y - 1) + cell(x, y + 1)]
            .map(|sum| sum / 2.0 - cell(x, y));
        worst = bends.into_iter().fold(worst, |worst, bend| worst.max(bend.abs()));
    }
    assert!(worst <= 2.0, "a cell is {worst} levels off its neighbours");
}
