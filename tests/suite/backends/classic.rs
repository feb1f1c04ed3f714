use veilfx::{Blend, Canvas, Color, Dissolver, Fader, Frame, Image, Light, Order, Result, cpu};

use super::source_pairs;
use crate::support::*;

fn faded(from: impl Into<Frame>, to: impl Into<Frame>, alpha: u8) -> Frame {
    Fader::new(from, to).unwrap().init_alpha(alpha).frame()
}

#[test]
fn fades_are_equal() {
    for size in SIZES {
        let at_alphas =
            |(from, to)| [0, 1, 127, 128, 254, 255].map(|alpha| faded(&from, &to, alpha));
        let frames: Vec<_> = source_pairs(size).into_iter().flat_map(at_alphas).collect();
        assert_backends_agree(0, &frames, &noise(size, 9));
    }
}

#[test]
fn the_opaque_fade_is_right_for_every_input() -> Result<()> {
    let from = Image::from_fn(256, 256, |x, y| Color::rgb(x as u8, y as u8, !x as u8))?;
    let to = Image::from_fn(256, 256, |x, y| Color::rgb(y as u8, x as u8, y as u8))?;
    let by_formula = |k: u8| {
        let mix = |a: u8, b: u8| {
            ((f64::from(a) * f64::from(255 - k) + f64::from(b) * f64::from(k)) / 255.0 + 0.5) as u8
        };
        let bytes = from.as_bytes().iter().zip(to.as_bytes()).map(|(&a, &b)| mix(a, b));
        Image::from_bytes(256, 256, bytes.collect()).unwrap()
    };
    let frames: Vec<_> = (0..=255).map(|k| faded(&from, &to, k)).collect();
    let wanted: Vec<_> = (0..=255).map(by_formula).collect();
    for (frame, wanted) in frames.iter().zip(&wanted) {
        assert_within(0, wanted, &expected(frame, (256, 256)), "reference");
    }
    assert_backends_draw(0, &frames, &from, &wanted);
    Ok(())
}

#[test]
fn blends_are_equal_for_every_pair_of_alphas() -> Result<()> {
    let (colors, others) = (noise((256, 256), 1), noise((256, 256), 2));
    let from = Image::from_fn(256, 256, |x, y| colors.pixel(x, y).unwrap().with_alpha(x as u8))?;
    let to = Image::from_fn(256, 256, |x, y| others.pixel(x, y).unwrap().with_alpha(y as u8))?;
    let mut frames: Vec<_> = (0..=255).step_by(15).map(|alpha| faded(&from, &to, alpha)).collect();
    frames.push(Frame::from(&to).over(&from));
    frames.push(veilfx::Transition::default().frame(&from, &to, 0.5)?);
    assert_backends_agree(0, &frames, &colors);
    Ok(())
}

#[test]
fn dissolves_are_equal_forwards_and_backwards() -> Result<()> {
    for size in SIZES {
        let mut frames = Vec::new();
        for (pair, (from, to)) in source_pairs(size).into_iter().enumerate() {
            for blend in [Blend::Pset, Blend::Trans, Blend::Alpha] {
                for order in [Order::Random, Order::Shuffle] {
                    let block_size = [1, 7, 1, 3, 300, 1, 16, 1, 2][(pair + frames.len() / 4) % 9];
                    let dissolver =
                        Dissolver::new(&from, &to)?.size(size.0, size.1)?.block_size(block_size)?;
                    let mut dissolver = dissolver.blend(blend).order(order).seed(pair as u64);
                    for tenths in [2, 6, 1, 10] {
                        dissolver.seek(dissolver.total_ticks() * tenths / 10);
                        frames.push(dissolver.frame());
                    }
                }
            }
        }
        assert_backends_agree(0, &frames, &noise(size, 9));
    }
    Ok(())
}

#[test]
fn a_dissolve_of_more_blocks_than_one_batch_is_equal() -> Result<()> {
    let mut dissolver =
        Dissolver::new(Color::BLACK, Color::WHITE)?.size(1500, 1000)?.order(Order::Shuffle);
    dissolver.seek(1_300_000);
    assert_backends_agree(0, &[dissolver.frame()], &filled((1500, 1000), Color::RED));
    Ok(())
}

#[test]
fn lights_are_equal_on_partly_off_and_wholly_off_the_target() -> Result<()> {
    for size in SIZES {
        let mut frames = Vec::new();
        for base in [
            Frame::from(noise(size, 1)),
            translucent_noise(size, 2).into(),
            Color::BLUE.into(),
            Frame::BACKDROP,
        ] {
            let mut all = base.clone();
            for (intensity, fadeoff) in [(0.0, 1.0), (255.0, 8.0), (700.3, 16.0), (90.0, 0.7)] {
                let mut light = Light::new(intensity, fadeoff, Color::rgba(255, 200, 90, 3))?;
                for (x, y) in
                    [(0, 0), (30, 2), (-20, 40), (70, -9), (9000, 0), (i32::MIN, i32::MAX)]
                {
                    light.set_position(x, y);
                    frames.push(light.frame(&base));
                    all = light.frame(all);
                }
            }
            frames.push(all);
        }
        assert_backends_agree(0, &frames, &translucent_noise(size, 9));
    }
    Ok(())
}

#[test]
fn a_light_larger_than_its_buffer_is_equal_across_the_buffers_edge() -> Result<()> {
    let mut light = Light::new(2047.0, 0.125, Color::WHITE)?;
    let mut frames = Vec::new();
    for (intensity, x, y) in
        [(2047.0, -16_000, 20), (2047.0, 11_000, -11_000), (640.0, -4000, 3), (400.0, 100, -2030)]
    {
        light.set_intensity(intensity)?;
        light.set_position(x, y);
        frames.push(light.frame(Color::BLACK));
    }
    assert_backends_agree(0, &frames, &filled((1100, 40), Color::RED));
    Ok(())
}

#[test]
fn stretched_images_are_equal() {
    for size in SIZES {
        let sources = [noise((17, 90), 1), translucent_noise((300, 7), 2), noise((1, 1), 3)];
        let frames = sources.map(|image| faded(image, Color::RED, 40));
        assert_backends_agree(0, &frames, &noise(size, 9));
    }
}

#[test]
fn a_changed_image_is_drawn_as_changed() -> Result<()> {
    let mut image = noise((20, 20), 1);
    let mut fast = cpu::Renderer::new();
    let mut drivers = drivers::all();
    for level in [10, 200] {
        image.pixels_mut()[5] = Color::rgba(level, 0, 0, level);
        let frame = faded(&image, Color::BLUE, 9);
        let (wanted, mut picture) = (expected(&frame, (30, 30)), filled((30, 30), Color::RED));
        fast.render(&frame, &mut picture)?;
        assert_within(0, &wanted, &picture, "fast CPU");
        for driver in drivers.iter_mut() {
            driver.offscreen.render(&frame, &mut picture)?;
            assert_within(0, &wanted, &picture, &driver.name);
        }
    }
    Ok(())
}

#[test]
fn a_stride_leaves_the_bytes_between_rows_alone() -> Result<()> {
    // Large enough to be split between threads, with a stride that is no whole number of pixels.
    let (size, stride) = ((601, 333), 601 * 4 + 7);
    let frame = Light::new(900.0, 2.0, Color::RED)?.at(300, 200).frame(faded(
        noise(size, 1),
        noise(size, 2),
        77,
    ));
    let wanted = expected(&frame, size);
    for parallel in [false, true] {
        let mut buffer = vec![0xAB; stride * 333 - 7];
        cpu::Renderer::new()
            .parallel(parallel)
            .render(&frame, Canvas::new(&mut buffer, 601, 333, stride)?)?;
        for (row, wanted) in buffer.chunks(stride).zip(wanted.as_bytes().chunks(601 * 4)) {
            assert_eq!(&row[..601 * 4], wanted);
            assert!(row[601 * 4..].iter().all(|&byte| byte == 0xAB));
        }
    }
    Ok(())
}

#[test]
fn a_run_of_frames_comes_back_in_order() -> Result<()> {
    let frames: Vec<_> =
        (0..20).map(|step| faded(noise((65, 9), 1), Frame::BACKDROP, step * 12)).collect();
    let mut on_cpu = veilfx::Offscreen::new(veilfx::Backend::Cpu)?;
    for offscreen in
        drivers::all().iter_mut().map(|driver| &mut driver.offscreen).chain([&mut on_cpu])
    {
        let mut count = 0;
        for (picture, frame) in offscreen.render_all(frames.clone(), 65, 9).zip(&frames) {
            assert_within(0, &expected(frame, (65, 9)), &picture?, count);
            count += 1;
        }
        assert_eq!(count, 20);
    }
    Ok(())
}
