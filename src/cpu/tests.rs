//! What the public API cannot reach: the vector levels below this machine's best.

use fearless_simd::{Level, Simd};

use super::Renderer;
use crate::reference::blend::threshold;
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

fn renderer_at(level: Level) -> Renderer {
    let mut renderer = Renderer::new();
    renderer.workers.level = level;
    renderer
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
        (Transition::default().frame(&a, &b, 0.5)?, 0),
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
            renderer_at(level).render(frame, &mut actual)?;
            let comparison = Comparison::new(&expected, &actual)?;
            assert!(comparison.max_difference() <= *bound, "{level:?}, {frame:?}: {comparison}");
        }
    }
    Ok(())
}

#[test]
fn an_opaque_zoom_is_the_references_at_every_scale_and_vector_level() -> Result<()> {
    // Saturated pixels try the ends of the range, and the width leaves a part of a vector over.
    let paint = |x: u32, y: u32| {
        let bytes = (x * 7919 + y * 104_729).wrapping_mul(0x9E37_79B1).to_be_bytes();
        Color::from(if x % 20 < 6 { [(y / 5 % 2 * 255) as u8; 4] } else { bytes }).with_alpha(255)
    };
    let photo = Frame::from(Image::from_fn(101, 47, paint)?);
    for filter in [Filter::Smooth, Filter::Bilinear, Filter::Nearest] {
        for (step, width) in (0..24).zip([3, 45, 48, 51, 77, 101, 130].into_iter().cycle()) {
            let frame = photo.clone().filter(filter).zoom(1.09f32.powi(step), [0.9, 0.3])?;
            let mut expected = Image::new(width, 29, Color::TRANSPARENT)?;
            let mut actual = expected.clone();
            reference::render(&frame, &mut expected)?;
            for level in levels() {
                renderer_at(level).render(&frame, &mut actual)?;
                assert!(actual == expected, "{level:?}, {filter:?}, step {step}");
            }
        }
    }
    Ok(())
}

/// The level between two others in linear light, by the sRGB standard's formulas.
fn linear_blend(from: u8, to: u8, progress: f32) -> f64 {
    let [from, to] = [from, to].map(|level| match f64::from(level) / 255.0 {
        foot @ ..=0.04045 => foot / 12.92,
        encoded => ((encoded + 0.055) / 1.055).powf(2.4),
    });
    match from + (to - from) * f64::from(progress) {
        foot @ ..=0.003_130_8 => foot * 12.92 * 255.0,
        light => (1.055 * light.powf(1.0 / 2.4) - 0.055) * 255.0,
    }
}

/// What the linear fade may be off by before it rounds.
const CURVE_ERROR: f64 = 0.25;

#[test]
fn a_linear_fade_follows_the_standard_for_every_pair_of_levels() -> Result<()> {
    let fade = Transition::from(Fade::new().space(Space::Linear));
    // AVX-512 has one way for opaque pictures and another for the rest.
    for alpha in [255, 200] {
        let from = Image::from_fn(256, 256, |x, y| Color::rgba(x as u8, y as u8, !x as u8, alpha))?;
        let to = Image::from_fn(256, 256, |x, y| Color::rgba(y as u8, x as u8, y as u8, alpha))?;
        let mut picture = from.clone();
        for progress in [1e-9, 0.0007, 0.02, 0.31, 0.5, 0.996, 0.999_999_9] {
            for level in levels() {
                renderer_at(level).render(&fade.frame(&from, &to, progress)?, &mut picture)?;
                let inputs = from.as_bytes().iter().zip(to.as_bytes());
                for ((&from, &to), &drawn) in inputs.zip(picture.as_bytes()) {
                    let error = f64::from(drawn) - linear_blend(from, to, progress);
                    assert!(
                        error.abs() <= 0.5 + CURVE_ERROR,
                        "{level:?}: {from} to {to} at {progress} gave {drawn}"
                    );
                }
            }
        }
    }
    Ok(())
}

#[test]
fn halfway_from_red_to_green_is_188_up_to_the_last_column() -> Result<()> {
    let fade = Transition::from(Fade::new().space(Space::Linear));
    let mut picture = Image::new(37, 2, Color::BLACK)?;
    for alpha in [255, 200] {
        let frame =
            fade.frame(Color::RED.with_alpha(alpha), Color::GREEN.with_alpha(alpha), 0.5)?;
        for level in levels() {
            renderer_at(level).render(&frame, &mut picture)?;
            assert_eq!(picture, Image::new(37, 2, Color::rgba(188, 188, 0, alpha))?, "{level:?}");
        }
    }
    Ok(())
}

#[test]
fn a_linear_fade_dithers_in_the_references_pattern() -> Result<()> {
    let fade = Transition::from(Fade::new().space(Space::Linear).dither(true));
    let mut picture = Image::new(24, 16, Color::BLACK)?;
    for (alpha, step) in
        [255, 200].into_iter().flat_map(|alpha| (1..20).map(move |step| (alpha, step)))
    {
        let progress = step as f32 / 20.0;
        let [from, to] = [3, 40].map(|grey| Color::rgba(grey, grey, grey, alpha));
        let wanted = linear_blend(3, 40, progress);
        for level in levels() {
            renderer_at(level).render(&fade.frame(from, to, progress)?, &mut picture)?;
            for (index, pixel) in (0..).zip(picture.pixels()) {
                let nudged = wanted + f64::from(threshold(index % 24, index / 24, true));
                let allowed = (nudged - CURVE_ERROR) as u8..=(nudged + CURVE_ERROR) as u8;
                assert!(
                    [pixel.r, pixel.g, pixel.b].iter().all(|channel| allowed.contains(channel)),
                    "{level:?}: pixel {index} at {progress} is {pixel}, not in {allowed:?}"
                );
            }
        }
    }
    Ok(())
}
