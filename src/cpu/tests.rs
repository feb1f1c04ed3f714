//! What the public API cannot reach: the vector levels below this machine's best.

use fearless_simd::{Level, Simd};

use super::Renderer;
use crate::*;

fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best, Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [best.as_avx2().map(Simd::level), best.as_sse4_2().map(Simd::level)].into_iter().flatten(),
    );
    levels
}

#[test]
fn every_vector_level_draws_what_the_reference_does() -> Result<()> {
    let noise = |seed: u32| {
        Image::from_fn(83, 37, |x, y| {
            let color = Color::from(
                (x * 7919 + y * 104_729 + seed).wrapping_mul(0x9E37_79B1).to_be_bytes(),
            );
            if y < 20 { color.with_alpha(255) } else { color }
        })
    };
    let (a, b) = (noise(1)?, noise(99_999)?);
    let mut scene = Scene::new(Scene::NIGHT);
    scene.normal_map = Some(b.clone().into());
    scene.lamps =
        vec![Lamp::new([20.0, 10.0], 70.0), Lamp::new([70.0, 30.0], 2000.0).source_radius(5.0)];
    scene.occluders = vec![Occluder::circle([40.0, 18.0], 6.0)];
    let at = |transition: Transition| transition.frame(&a, &b, 0.4);
    let cases = [
        (at(Fade::new().into())?, 0),
        (at(Dissolve::new().blend(Blend::Alpha).into())?, 0),
        (at(Dissolve::new().block_size(3)?.blend(Blend::Trans).into())?, 0),
        (at(Wipe::new(Mask::clouds(1)).softness(0.3)?.into())?, 0),
        (Light::new(300.0, 7.0, Color::RED)?.at(30, 18).frame(&a), 0),
        (at(Fade::new().space(Space::Linear).dither(true).into())?, 1),
        (scene.frame(&a)?, 1),
    ];
    for (frame, bound) in &cases {
        let (mut expected, mut actual) = (a.clone(), a.clone());
        reference::render(frame, &mut expected)?;
        for level in levels() {
            let mut renderer = Renderer::new();
            renderer.workers.level = level;
            renderer.render(frame, &mut actual)?;
            let comparison = Comparison::new(&expected, &actual)?;
            assert!(comparison.max_difference() <= *bound, "{level:?}, {frame:?}: {comparison}");
        }
    }
    Ok(())
}
