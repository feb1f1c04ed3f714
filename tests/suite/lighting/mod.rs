//! Lit scenes.

mod agreement;
mod bodies;
mod games;
mod indirect;
mod lamps;
mod maps;
mod shadows;
mod suns;
mod torches;
mod view;

use rand::RngExt;
use rand::rngs::StdRng;
use veilfx::{Color, Falloff, Image, Lamp, Scene};

use crate::support::{assert_backends_agree, expected, filled};

/// A lamp that is at full strength all over a test's picture, so that only shadows show.
fn floodlight(position: [f32; 2]) -> Lamp {
    Lamp::new(position, 900.0).falloff(Falloff::Flat)
}

fn scene_of(
    lamps: impl IntoIterator<Item = Lamp>,
    occluders: impl IntoIterator<Item = veilfx::Occluder>,
) -> Scene {
    let mut scene = Scene::default();
    scene.lamps.extend(lamps);
    scene.occluders.extend(occluders);
    scene
}

/// The reference's picture of each scene on white, once every backend has agreed with it.
#[track_caller]
fn pictures(scenes: &[Scene], size: (u32, u32)) -> Vec<Image> {
    let frames: Vec<_> = scenes.iter().map(|scene| scene.frame(Color::WHITE).unwrap()).collect();
    assert_backends_agree(1, &frames, &filled(size, Color::RED));
    frames.iter().map(|frame| expected(frame, size)).collect()
}

fn red_at(picture: &Image, x: u32, y: u32) -> u8 {
    picture.pixel(x, y).unwrap().r
}

fn red_light(scene: &Scene, x: f32, y: f32) -> f32 {
    scene.light_at(x, y).unwrap()[0]
}

#[track_caller]
fn assert_close<const N: usize>(actual: [f32; N], wanted: [f32; N]) {
    let is_close = actual.iter().zip(wanted).all(|(actual, wanted)| (actual - wanted).abs() < 1e-4);
    assert!(is_close, "{actual:?} is not {wanted:?}");
}

fn each_pixel((width, height): (u32, u32)) -> impl Iterator<Item = (u32, u32, [f64; 2])> {
    (0..height).flat_map(move |y| {
        (0..width).map(move |x| (x, y, [f64::from(x) + 0.5, f64::from(y) + 0.5]))
    })
}

/// A star-shaped polygon, usually concave and wound either way, with corners on half pixels so
/// that rays often pass exactly through them.
fn random_polygon(rng: &mut StdRng, (width, height): (u32, u32)) -> Vec<[f32; 2]> {
    let centre = [width, height].map(|side| rng.random_range(-20.0..side as f32 + 20.0));
    let (corners, turn) = (rng.random_range(3..8), if rng.random() { 1.0 } else { -1.0 });
    let corner = |index: i32| {
        let angle = turn * std::f32::consts::TAU * (index as f32 + rng.random_range(0.0..0.4))
            / corners as f32;
        let reach = rng.random_range(3.0..14.0);
        [centre[0] + reach * angle.cos(), centre[1] + reach * angle.sin()]
            .map(|along| (along * 2.0).round() / 2.0)
    };
    (0..corners).map(corner).collect()
}
