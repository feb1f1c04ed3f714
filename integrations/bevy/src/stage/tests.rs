//! Work follows what changed. These count it.

use bevy::prelude::*;
use veilfx::{Camera, Occluder};

use super::selection::Selection;
use super::{Stage, gather};
use crate::{Lamp2d, Occluder2d, Sun2d, ViewLighting, framing};

struct Level {
    app: App,
    selection: Selection,
}

fn at(x: f32, y: f32) -> (GlobalTransform, InheritedVisibility) {
    (GlobalTransform::from_xyz(x, y, 0.0), InheritedVisibility::VISIBLE)
}

impl Level {
    /// Twenty boxes and a lamp in view, and `far` boxes to the right of it.
    fn new(far: u32) -> Self {
        let mut app = App::new();
        app.add_plugins(gather::plugin);
        let near = (0..20).map(|index| at(30.0 * index as f32, -100.0));
        let far = (0..far)
            .map(|index| at(2000.0 + 20.0 * (index % 300) as f32, 20.0 * (index / 300) as f32));
        app.world_mut().spawn_batch(
            near.chain(far).map(|place| (Occluder2d::rectangle(Vec2::splat(8.0)), place)),
        );
        app.world_mut().spawn((Lamp2d::new(300.0), at(100.0, -50.0)));
        Self { app, selection: default() }
    }

    /// How many occluders a frame has placed, and those that it gives to a view of 640x360.
    fn frame(&mut self, scroll: f32) -> (usize, Vec<Occluder>) {
        self.app.update();
        let (stage, layers) = (self.app.world().resource::<Stage>(), default());
        let seen = (Camera::new([scroll, 0.0], 1.0), vec2(640.0, 360.0));
        let outlook = framing::frame(
            &mut self.selection.scene,
            &ViewLighting::default(),
            seen,
            None,
            &layers,
        );
        self.selection.follow(stage, &outlook);
        (stage.occluders.changed.len(), self.selection.scene.occluders.clone())
    }
}

#[test]
fn still_occluders_outside_the_view_are_placed_once_and_never_drawn() {
    let mut level = Level::new(100_000);
    // Its light comes from the left.
    level.app.world_mut().spawn((Sun2d::new(Vec2::X), at(0.0, 0.0)));
    let (placed, first) = level.frame(0.0);
    assert_eq!((placed, first.len()), (100_020, 20));
    assert_eq!(level.frame(0.0), (0, first.clone()));

    let walker = level.app.world_mut().spawn((Occluder2d::circle(4.0), at(5.0, -5.0))).id();
    for step in [6.0, 7.0] {
        level.app.world_mut().entity_mut(walker).insert(at(step, -5.0));
        let (placed, shown) = level.frame(0.0);
        assert_eq!(
            (placed, shown),
            (1, [&first[..], &[Occluder::circle([step, 5.0], 4.0)]].concat())
        );
    }
}

#[test]
fn a_scroll_disturbs_one_place_in_the_list_for_each_occluder_that_leaves() {
    let mut level = Level::new(0);
    let (_, mut last) = level.frame(0.0);
    for scroll in 1..40_u8 {
        let (placed, shown) = level.frame(10.0 * f32::from(scroll));
        let moved = last.iter().zip(&shown).filter(|(old, new)| old != new).count();
        assert!(placed == 0 && moved <= last.len() - shown.len());
        last = shown;
    }
    assert!(last.len() < 20);
}

#[test]
fn painting_on_an_image_traces_only_the_sprites_that_show_it() {
    let mut level = Level::new(0);
    let world = level.app.world_mut();
    let mut images = Assets::<Image>::default();
    let [terrain, tree] = [(); 2].map(|()| images.add(Image::default()));
    world.insert_resource(images);
    for image in [&terrain, &tree, &tree] {
        world.spawn((Sprite::from_image(image.clone()), Occluder2d::sprite(), at(9.0, -9.0)));
    }
    assert_eq!(level.frame(0.0).0, 23);
    level.app.world_mut().write_message(AssetEvent::Modified { id: terrain.id() });
    assert_eq!(level.frame(0.0).0, 1);
}
