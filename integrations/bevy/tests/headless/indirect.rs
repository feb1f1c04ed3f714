//! Light from what glows, from the sky and off walls. Backends agree on it within 2 levels.

use bevy::camera::Hdr;
use bevy::prelude::*;
use bevy_veilfx::*;
use veilfx::{Indirect, Lamp, Occluder, Scene};

use crate::game::{AMBIENT, Game, assert_within, at, painted, pattern, scene};

const BLACK: veilfx::Color = veilfx::Color::BLACK;

fn lit_by(indirect: Indirect2d) -> Game {
    Game::new((Camera2d, ViewLighting::new(AMBIENT).indirect(indirect)))
}

fn with(indirect: Indirect, mut scene: Scene) -> Scene {
    scene.indirect = Some(indirect);
    scene
}

#[test]
fn what_is_outside_the_view_but_inside_the_margin_glows_and_bounces() -> Result {
    let mut game =
        lit_by(Indirect2d::new().cell_size(2).bounces(2).margin(90).sky(Color::srgb_u8(0, 0, 90)));
    let (lava, green) = (veilfx::Color::rgb(255, 120, 0), veilfx::Color::rgb(0, 255, 0));
    let glowing = Occluder2d::rectangle(vec2(8.0, 200.0)).emission(Color::srgb_u8(255, 120, 0));
    game.spawn((glowing, at(-130.0, 0.0)));
    // This lamp's own light does not reach the view.
    game.spawn((Lamp2d::new(40.0).strength(6.0), at(110.0, 0.0)));
    let wall = Occluder2d::rectangle(vec2(8.0, 80.0)).color(Color::srgb(0.0, 1.0, 0.0));
    game.spawn((wall, at(128.0, 0.0)));
    game.spawn(Occluder2d::circle(8.0));

    let occluders = [
        Occluder::rectangle([-130.0, 0.0], [8.0, 200.0]).emission(lava),
        Occluder::rectangle([128.0, 0.0], [8.0, 80.0]).color(green),
        Occluder::circle([0.0; 2], 8.0),
    ];
    let indirect =
        Indirect::new().cell_size(2).bounces(2).margin(90).sky(veilfx::Color::rgb(0, 0, 90));
    let mut expected =
        with(indirect, scene([Lamp::new([110.0, 0.0], 40.0).strength(6.0)], occluders));
    expected.camera.offset = [-48.0, -32.0];
    let picture = game.after(1);
    assert_within(2, expected.frame(pattern(0))?, &picture);
    assert!(picture.pixel(2, 60).unwrap().r > 25 && picture.pixel(94, 60).unwrap().g > 80);
    Ok(())
}

#[test]
fn a_glowing_sprite_gives_light_while_plain_and_unlit_ones_neither_give_nor_stop_it() -> Result {
    let mut game = lit_by(Indirect2d::new());
    game.insert(game.sprite, Sprite::from_color(Color::WHITE, Vec2::splat(999.0)));
    let bar =
        |color, x| (Sprite::from_color(color, vec2(16.0, 48.0)), Transform::from_xyz(x, 0.0, 1.0));
    game.spawn((
        bar(Color::BLACK, -32.0),
        Emission2d::from_image(default()).color(Color::srgb_u8(255, 90, 0)),
    ));
    game.spawn((bar(Color::srgb_u8(10, 200, 250), -8.0), Unlit2d));
    game.spawn(bar(Color::WHITE, 16.0));

    let is_on = |left: u32, x, y| (left..left + 16).contains(&x) && (8..56).contains(&y);
    let mut lit = with(Indirect::new(), scene([], []));
    lit.camera.offset = [-48.0, -32.0];
    let glow = |x, y| veilfx::Color::rgb(255, 90, 0).with_alpha(255 * u8::from(is_on(8, x, y)));
    lit.emission = Some(painted(glow).into());
    let mut ground = painted(|x, y| if is_on(8, x, y) { BLACK } else { veilfx::Color::WHITE });
    veilfx::reference::render(&lit.frame(ground.clone())?, &mut ground)?;
    assert!(ground.pixel(80, 32).unwrap().r > 80);
    let expected = painted(|x, y| match is_on(32, x, y) {
        true => veilfx::Color::rgb(10, 200, 250),
        false => ground.pixel(x, y).unwrap(),
    });

    assert_within(2, &expected, &game.settle());
    game.insert(game.camera, Hdr);
    assert_within(2, &expected, &game.settle());
    Ok(())
}

#[test]
fn a_grid_that_is_too_fine_gets_coarser_and_a_bad_setting_leaves_the_lamps() {
    let mut game = lit_by(Indirect2d::new().bounces(9).sky(Color::WHITE));
    game.spawn(Lamp2d::new(40.0));
    game.assert_lit(&scene([Lamp::new([48.0, 32.0], 40.0)], []));

    // An open sky gives its own colour everywhere, and the lamp does not reach the corner.
    let options = Indirect2d::new().cell_size(1).bounces(0).margin(500).sky(Color::WHITE);
    game.insert(game.camera, ViewLighting::new(Color::BLACK).indirect(options));
    let corner = |picture: &veilfx::Image| crate::game::crop(picture, URect::new(0, 0, 8, 8));
    assert_within(2, corner(&pattern(0)), &corner(&game.after(1)));
}
