//! Lamps on walls, and close to them.

use veilfx::*;

use super::*;

#[test]
fn a_lamp_on_a_slanted_wall_is_outside_it_wherever_the_camera_is() {
    let triangle = Occluder::polygon([[0.0, 0.0], [80.0, 40.0], [80.0, 0.0]]);
    let mut scene = scene_of([floodlight([40.3, 20.15])], [triangle]);
    let mut scenes = Vec::new();
    for step in 0..40 {
        scene.camera = Camera::new([30.0 + step as f32 * 0.037, 10.0 + step as f32 * 0.037], 3.0);
        assert_eq!(
            [red_light(&scene, 30.0, 30.0), red_light(&scene, 50.0, 10.0)],
            [1.0, 0.0],
            "step {step}"
        );
        scenes.extend((step % 8 == 0).then(|| scene.clone()));
    }
    for picture in pictures(&scenes, (60, 60)) {
        assert_eq!([red_at(&picture, 10, 50), red_at(&picture, 50, 10)], [255, 0]);
    }
}

#[test]
fn a_torch_lights_its_room_from_any_face_or_corner_and_nothing_behind() -> Result<()> {
    let room =
        Occluder::tiles(Tiles::from_rows(["######", "#....#", "#....#", "#....#", "######"])?)
            .tile_size(8.0);
    let places = [[8.0, 20.0], [24.0, 8.0], [40.0, 16.0], [16.0, 32.0], [8.0, 8.0], [40.0, 32.0]];
    let scenes = [0.0, 5.0, 30.0].map(|radius| {
        places.map(|at| scene_of([floodlight(at).source_radius(radius)], [room.clone()]))
    });
    for (index, picture) in pictures(scenes.as_flattened(), (56, 48)).iter().enumerate() {
        for (x, y, _) in each_pixel((56, 48)) {
            let is_in_room = (8..40).contains(&x) && (8..32).contains(&y);
            assert_eq!(red_at(picture, x, y) > 0, is_in_room, "scene {index} at ({x}, {y})");
        }
    }
    Ok(())
}

#[test]
fn a_soft_lamp_on_a_wall_keeps_its_soft_shadows() {
    let post = Occluder::line([[100.0, 0.0], [100.0, 300.0]]);
    let free = scene_of([floodlight([0.0, 0.0]).source_radius(10.0)], [post.clone()]);
    let mut mounted = free.clone();
    mounted.occluders.push(Occluder::rectangle([-10.0, 0.0], [20.0, 600.0]));
    // By similar triangles the penumbra is 20 wide there, and the wall hides nothing from in front.
    let profile = |scene: &Scene| {
        std::array::from_fn::<_, 30, _>(|step| red_light(scene, 200.0, step as f32 - 14.5))
    };
    assert_eq!(profile(&mounted).iter().filter(|&&light| light > 0.0 && light < 1.0).count(), 20);
    assert!(profile(&mounted).iter().zip(profile(&free)).all(|(a, b)| (a - b).abs() < 0.002));
    // From along the wall, it hides half of the body.
    assert!((red_light(&mounted, 0.25, -200.0) - 0.5).abs() < 0.02);
}
