//! Indirect light.

mod accuracy;
mod agreement;
mod leaks;
mod motion;
mod tracer;

use veilfx::*;

use super::each_pixel;
use crate::support::*;

/// Cells of 4, and no bounce.
fn glowing(occluders: impl IntoIterator<Item = Occluder>) -> Scene {
    let mut scene = super::scene_of([], occluders);
    scene.indirect = Some(Indirect::new().bounces(0).margin(16));
    scene
}

/// The reference's picture of a scene on white, and then those of the other backends.
fn on_every_backend(scene: &Scene, size: (u32, u32)) -> Vec<Image> {
    let frame = scene.frame(Color::WHITE).unwrap();
    let mut pictures = vec![expected(&frame, size), on_cpu(scene, size)];
    for driver in drivers::all().iter_mut() {
        let mut picture = filled(size, Color::RED);
        driver.offscreen.render(&frame, &mut picture).unwrap();
        pictures.push(picture);
    }
    for (index, picture) in pictures.iter().enumerate() {
        assert_within(2, &pictures[0], picture, format_args!("backend {index}"));
    }
    pictures
}

fn on_cpu(scene: &Scene, size: (u32, u32)) -> Image {
    let mut picture = filled(size, Color::RED);
    cpu::Renderer::new().render(&scene.frame(Color::WHITE).unwrap(), &mut picture).unwrap();
    picture
}

fn light_in(picture: &Image, x: u32, y: u32) -> f32 {
    tracer::linear(picture.pixel(x, y).unwrap().r)
}
