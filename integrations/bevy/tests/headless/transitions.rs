use bevy::camera::visibility::RenderLayers;
use bevy::camera::{CompositingSpace, Hdr, RenderTarget, Viewport};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy_veilfx::*;
use veilfx::{
    Curve, Direction, Dissolve, Easing, Fade, Frame, Hold, Mask, Pixelate, Push, Slide, Transition,
    Wipe,
};

use crate::game::{Game, SIZE, assert_within, crop, pattern};

const TEAL: veilfx::Color = veilfx::Color::rgb(10, 140, 130);
const BEVY_TEAL: Color = Color::srgb_u8(10, 140, 130);

fn looks() -> [Transition; 6] {
    [
        Fade::new().into(),
        Dissolve::new().block_size(5).unwrap().into(),
        Wipe::new(Mask::iris([0.3, 0.6]).unwrap()).softness(0.2).unwrap().into(),
        Push::new(Direction::Up).into(),
        Slide::new(Direction::Right).into(),
        Pixelate::new().block_size(9).unwrap().into(),
    ]
}

fn at(
    look: impl Into<Transition>,
    from: impl Into<Frame>,
    to: impl Into<Frame>,
    progress: f32,
) -> Frame {
    look.into().frame(from, to, progress).unwrap()
}

/// Plays each look on the camera, to a colour and from an image.
#[track_caller]
fn assert_plays(bound: u8, mut game: Game) {
    let image = game.add_image(&pattern(1));
    let view = game.settle();
    for look in looks() {
        game.insert(
            game.camera,
            ViewTransition::new(&look, Picture::View, BEVY_TEAL, 0.5).unwrap(),
        );
        assert_within(bound, &view, &game.after(1));
        assert_within(bound, at(&look, &view, TEAL, 0.3), &game.after(6));

        game.insert(
            game.camera,
            ViewTransition::new(&look, image.clone(), Picture::View, 0.25).unwrap(),
        );
        assert_within(bound, at(&look, pattern(1), &view, 0.4), &game.after(5));
        assert_within(0, &view, &game.after(6));
    }
}

#[test]
fn a_2d_camera_is_exact_with_and_without_msaa() {
    for msaa in [Msaa::Off, Msaa::Sample4] {
        let mut game = Game::new((Camera2d, msaa));
        assert_within(0, pattern(0), &game.settle());
        assert_plays(0, game);
    }
}

#[test]
fn a_camera_that_composites_in_srgb_is_exact() {
    assert_plays(0, Game::new((Camera2d, CompositingSpace::Srgb)));
}

/// Its view is finer than the 8-bit picture that the reference starts from.
#[test]
fn an_hdr_camera_is_within_a_level() {
    assert_plays(1, Game::new((Camera2d, Hdr)));
}

#[test]
fn a_3d_camera_plays_after_tone_mapping() {
    let sky = || Camera { clear_color: Color::linear_rgb(3.0, 0.5, 0.1).into(), ..default() };
    assert_plays(0, Game::new((Camera3d::default(), sky(), Tonemapping::Reinhard)));
    assert_plays(1, Game::new((Camera3d::default(), sky(), Tonemapping::Reinhard, Hdr)));
}

#[test]
fn it_stays_on_its_last_picture_until_removed() -> Result {
    let mut game = Game::new(Camera2d);
    let tint = BEVY_TEAL.with_alpha(0.6);
    game.insert(game.camera, ViewTransition::new(Fade::new(), Picture::View, tint, 0.1)?);
    assert_within(0, Frame::from(TEAL.with_alpha(153)).over(pattern(0)), &game.after(9));
    game.app.world_mut().entity_mut(game.camera).remove::<ViewTransition>();
    assert_within(0, pattern(0), &game.after(1));
    Ok(())
}

/// Shows `pattern(1)` and `pattern(0)` in turn, at each `TransitionCovered`.
fn swap_when_covered(game: &mut Game) {
    let mut other = game.add_image(&pattern(1));
    game.settle();
    game.app.add_observer(move |_: On<TransitionCovered>, mut sprite: Single<&mut Sprite>| {
        std::mem::swap(&mut sprite.image, &mut other);
    });
}

#[test]
fn a_level_change_goes_out_holds_and_comes_in() -> Result {
    let mut game = Game::new(Camera2d);
    let loading = game.add_image(&pattern(2));
    swap_when_covered(&mut game);
    let [_, out, reveal, ..] = looks();
    let change = ViewTransition::new(&out, Picture::View, Picture::View, 0.25)?
        .easing(Easing::ease_in(Curve::Quad))
        .through(loading, Hold::Seconds(0.1))?
        .reveal(&reveal)?;
    game.insert(game.camera, change);
    assert_within(0, at(&out, pattern(0), pattern(2), 0.25), &game.after(6));
    assert_within(0, pattern(2), &game.after(5));
    assert_within(0, pattern(2), &game.after(4));
    assert_within(0, at(&reveal, pattern(2), pattern(1), 0.25), &game.after(5));

    game.app.world_mut().get_mut::<ViewTransition>(game.camera).unwrap().reverse();
    assert_within(0, pattern(2), &game.after(5));
    assert_within(0, at(&out, pattern(0), pattern(2), 0.25), &game.after(9));
    assert_within(0, pattern(0), &game.after(5));
    Ok(())
}

#[test]
fn a_frozen_frame_outlives_its_level_and_is_taken_anew_each_time() -> Result {
    let mut game = Game::new(Camera2d);
    swap_when_covered(&mut game);
    let push = Push::new(Direction::Left);
    let change = ViewTransition::new(&push, Picture::Frozen, Picture::View, 0.25)?;
    for (old, new) in [(0, 1), (1, 0)] {
        game.insert(game.camera, change.clone());
        assert_within(0, pattern(old), &game.after(2));
        assert_within(0, at(&push, pattern(old), pattern(new), 0.3), &game.after(3));
    }
    Ok(())
}

#[test]
fn another_cameras_target_is_a_live_picture() -> Result {
    let mut game = Game::new(Camera2d);
    let (target, layer) = (game.add_target(), RenderLayers::layer(1));
    let images = [1, 2].map(|seed| game.add_image(&pattern(seed)));
    let first = Camera { order: -1, ..default() };
    game.spawn((Camera2d, first, RenderTarget::from(target.clone()), layer.clone()));
    let sprite = game.spawn((Sprite::from_image(images[0].clone()), layer));
    game.settle();
    game.insert(game.camera, ViewTransition::new(Fade::new(), Picture::View, target, 0.25)?);
    assert_within(0, at(Fade::new(), pattern(0), pattern(1), 0.2), &game.after(3));
    game.insert(sprite, Sprite::from_image(images[1].clone()));
    assert_within(0, at(Fade::new(), pattern(0), pattern(2), 0.4), &game.after(2));
    Ok(())
}

#[test]
fn an_image_that_has_not_loaded_still_covers() -> Result {
    let mut game = Game::new(Camera2d);
    let missing = game.app.world().resource::<Assets<Image>>().reserve_handle();
    game.insert(game.camera, ViewTransition::new(Fade::new(), missing, Picture::View, 1.0)?);
    assert_within(0, veilfx::Color::BLACK, &game.after(1));
    Ok(())
}

#[test]
fn split_screen_cameras_keep_to_their_viewports_under_an_overlay() -> Result {
    let halves = [URect::new(0, 0, 40, SIZE.y), URect::new(40, 0, SIZE.x, SIZE.y)];
    let [left, right] = [0, 1].map(|index| {
        let (physical_position, physical_size) = (halves[index].min, halves[index].size());
        let viewport = Some(Viewport { physical_position, physical_size, ..default() });
        let clear_color = [ClearColorConfig::Default, ClearColorConfig::None][index];
        (Camera2d, Camera { viewport, clear_color, order: index as isize, ..default() }, Msaa::Off)
    });
    let mut game = Game::new(left);
    let target = RenderTarget::from(game.target.clone());
    let cameras = [game.camera, game.spawn((right, target.clone()))];
    let overlay = Camera { order: 2, clear_color: ClearColorConfig::None, ..default() };
    let overlay = game.spawn((Camera2d, overlay, Msaa::Off, target, RenderLayers::layer(1)));
    let plain = game.settle();

    let [_, _, wipe, push, ..] = looks();
    game.insert(cameras[0], ViewTransition::new(&wipe, Picture::View, BEVY_TEAL, 0.25)?);
    game.insert(cameras[1], ViewTransition::new(&push, Picture::Frozen, Color::WHITE, 0.5)?);
    let [plain, actual] = [plain, game.after(5)].map(|whole| halves.map(|half| crop(&whole, half)));
    assert_within(0, at(wipe, &plain[0], TEAL, 0.4), &actual[0]);
    assert_within(0, at(push, &plain[1], veilfx::Color::WHITE, 0.15), &actual[1]);

    // The last camera's transition takes in what the others have drawn, transitions and all.
    for camera in cameras {
        game.app.world_mut().get_mut::<ViewTransition>(camera).unwrap().set_paused(true);
    }
    let (under, across) = (game.after(1), Push::new(Direction::Left));
    game.insert(overlay, ViewTransition::new(&across, Picture::View, BEVY_TEAL, 0.25)?);
    assert_within(0, at(across, under, TEAL, 0.2), &game.after(3));
    Ok(())
}

#[cfg(feature = "catalogue")]
#[test]
fn the_catalogue_plays() -> Result {
    let mut game = Game::new(Camera2d);
    let mix_in_floats = veilfx::Shader::named("fade")?;
    game.insert(game.camera, ViewTransition::new(mix_in_floats, Picture::View, BEVY_TEAL, 0.25)?);
    assert_within(1, at(Fade::new(), pattern(0), TEAL, 0.4), &game.after(5));
    Ok(())
}

#[cfg(feature = "bevy_ui")]
#[test]
fn ui_is_unlit_and_under_the_transition() -> Result {
    let mut game = Game::new((Camera2d, ViewLighting::new(Color::BLACK)));
    let panel = Node { width: percent(100), height: percent(100), ..default() };
    game.spawn((panel, BackgroundColor(Color::WHITE), UiTargetCamera(game.camera)));
    let view = game.settle();
    assert_eq!(view.pixel(40, 30), Some(veilfx::Color::WHITE));
    game.insert(game.camera, ViewTransition::new(Fade::new(), Picture::View, BEVY_TEAL, 0.25)?);
    assert_within(0, at(Fade::new(), view, TEAL, 0.4), &game.after(5));
    Ok(())
}
