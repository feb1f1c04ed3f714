//! The outlines, in a view that is black without them.

use bevy::prelude::*;
use bevy_veilfx::*;
use veilfx::Tiles;

use crate::game::{Game, assert_within, at};

#[test]
fn lamps_and_occluders_are_outlined_over_the_dark() -> Result {
    let mut game =
        Game::with(default(), LightingGizmosPlugin, (Camera2d, ViewLighting::new(Color::BLACK)));
    game.spawn((
        Lamp2d::new(10.0).strength(0.0).color(Color::srgb(1.0, 0.0, 0.0)),
        at(-24.0, 0.0).with_scale(Vec3::splat(2.0)),
    ));
    game.spawn((Occluder2d::rectangle(vec2(20.0, 12.0)), at(20.0, 16.0)));
    game.spawn((
        Occluder2d::tiles(Tiles::from_rows(["##", "#."])?, Vec2::splat(10.0)),
        at(20.0, -16.0),
    ));
    let picture = game.settle();

    let (aqua, black) = (veilfx::Color::rgb(0, 255, 255), veilfx::Color::BLACK);
    let lamp = [(4, 32, veilfx::Color::RED), (24, 12, veilfx::Color::RED), (14, 32, black)];
    let rectangle = [(58, 16, aqua), (68, 21, aqua), (68, 16, black)];
    let tiles = [(73, 48, aqua), (68, 53, aqua), (63, 38, aqua), (68, 43, black), (77, 54, black)];
    for (x, y, color) in [&lamp[..], &rectangle, &tiles].concat() {
        assert_eq!(picture.pixel(x, y), Some(color), "at ({x}, {y})");
    }

    game.app
        .world_mut()
        .resource_mut::<GizmoConfigStore>()
        .config_mut::<LightingGizmos>()
        .0
        .enabled = false;
    assert_within(0, black, &game.settle());
    Ok(())
}
