//! What goes wrong in a host. A validation error would panic, so none of these causes one.

use veilfx::gpu::{Target, TextureSource};
use veilfx::wgpu::{self, TextureFormat, TextureUsages};
use veilfx::*;

use super::host::*;
use super::{SIZE, every_kind, images};
use crate::support::drivers::Driver;
use crate::support::*;

#[test]
fn unusable_textures_are_typed_errors() -> Result<()> {
    for driver in drivers::all().iter() {
        let (mut renderer, mut encoder, red) =
            (driver.renderer(), driver.encoder(), Frame::from(Color::RED));
        let attachment_only = driver.blank(SIZE, FORMATS[0], TextureUsages::RENDER_ATTACHMENT, 1);
        let sampled = |format| driver.blank(SIZE, format, TextureUsages::TEXTURE_BINDING, 1);
        assert_error(
            TextureSource::new(&view(&attachment_only)),
            "needs the usage TEXTURE_BINDING",
        );
        assert_error(TextureSource::new(&view(&sampled(TextureFormat::Rgba8Uint))), "Rgba8Uint");
        assert_error(
            TextureSource::new(&view(&sampled(TextureFormat::Depth32Float))),
            "Depth32Float",
        );
        assert_error(
            TextureSource::new(&view(&sampled(FORMATS[0])))?.region(60, 0, 4, 4),
            "4x4 at (60, 0)",
        );
        assert_error(
            renderer.freeze(&mut encoder, &attachment_only),
            "COPY_SRC or TEXTURE_BINDING",
        );
        assert_error(
            renderer.render(&mut encoder, &red, &sampled(FORMATS[0])),
            "RENDER_ATTACHMENT",
        );
        assert_error(
            renderer.render(
                &mut encoder,
                &red,
                &driver.blank(SIZE, FORMATS[0], TextureUsages::RENDER_ATTACHMENT, 4),
            ),
            "4 samples",
        );
        assert_error(
            gpu::read_texture(&driver.device, &driver.queue, &attachment_only),
            "COPY_SRC",
        );

        let texture = driver.blank(SIZE, FORMATS[0], EVERY_USE, 1);
        assert_error(
            renderer.render(&mut encoder, &TextureSource::new(&view(&texture))?.into(), &texture),
            "both a source and the target",
        );
        let layers = wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2Array),
            ..Default::default()
        };
        assert_error(
            renderer.prepare(
                &mut encoder,
                &TextureSource::new(&texture.create_view(&layers))?.into(),
                &target_of(&texture),
            ),
            "D2Array",
        );
        let source = Frame::from(TextureSource::new(&view(&texture))?);
        texture.destroy();
        assert_error(renderer.prepare(&mut encoder, &source, &target_of(&texture)), "destroyed");
        driver.submit(encoder);
    }
    Ok(())
}

#[test]
fn unusable_targets_and_sizes_are_typed_errors() -> Result<()> {
    for driver in drivers::all().iter() {
        let (mut renderer, mut encoder) = (driver.renderer(), driver.encoder());
        let limit = driver.device.limits().max_texture_dimension_2d.min(MAX_SIDE);
        let plain = Target::new(FORMATS[0], 4, 4);
        let cases = [
            (Target::new(FORMATS[0], 0, 0), "0x0".to_owned()),
            (Target::new(FORMATS[0], limit + 1, 1), format!("from 1 to {limit}")),
            (Target::new(TextureFormat::R32Uint, 4, 4), "R32Uint".to_owned()),
            (Target::new(TextureFormat::Rgba8Snorm, 4, 4), "Rgba8Snorm".to_owned()),
            (plain.sample_count(3), "3".to_owned()),
            (plain.depth_stencil(FORMATS[0]), "not a depth-stencil format".to_owned()),
        ];
        for (target, words) in cases {
            assert_error(renderer.prepare(&mut encoder, &Color::RED.into(), &target), &words);
        }
        if let Ok(too_wide) = Image::new(limit + 1, 1, Color::RED) {
            assert_error(
                renderer.prepare(&mut encoder, &too_wide.into(), &plain),
                &format!("from 1 to {limit}"),
            );
        }
        let moving: [Transition; 3] =
            [Push::default().into(), Pixelate::new().into(), Shader::named("Cube")?.into()];
        for transition in moving {
            assert_error(
                renderer.prepare(
                    &mut encoder,
                    &transition.frame(Frame::BACKDROP, Color::RED, 0.5)?,
                    &plain,
                ),
                "Renderer::freeze",
            );
        }
        driver.submit(encoder);

        let (frame, widest) =
            (Frame::from(noise((limit, 2), 1)), driver.blank((limit, 2), FORMATS[0], EVERY_USE, 1));
        driver.draw(&mut renderer, &frame, &widest, &target_of(&widest));
        assert_within(0, &expected(&frame, (limit, 2)), &driver.look(&widest), &driver.name);
    }
    Ok(())
}

/// As a host draws and reads a frame.
fn picture(driver: &Driver, renderer: &mut gpu::Renderer, frame: &Frame) -> Result<Image> {
    let (texture, mut encoder) = (driver.blank(SIZE, FORMATS[0], EVERY_USE, 1), driver.encoder());
    renderer.render(&mut encoder, frame, &texture)?;
    driver.submit(encoder);
    gpu::read_texture(&driver.device, &driver.queue, &texture)
}

#[test]
fn effects_carry_on_after_a_lost_device_and_the_old_renderer_gives_errors() -> Result<()> {
    let (from, to) = images();
    let frames = every_kind(&from, &to)?;
    for driver in drivers::all().iter() {
        let doomed = Driver::open(&driver.adapter, driver.device.limits());
        let (mut old, texture) = (doomed.renderer(), doomed.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        for (frame, _) in &frames {
            picture(&doomed, &mut old, frame)?;
        }
        let mut encoder = doomed.encoder();
        doomed.device.destroy();
        doomed.device.poll(wgpu::PollType::wait_indefinitely()).ok();
        let uncached = every_kind(&noise(SIZE, 8).into(), &Color::RED.into())?;
        for (frame, _) in frames.iter().chain(&uncached) {
            let prepared = old.prepare(&mut encoder, frame, &target_of(&texture));
            assert!(matches!(prepared, Err(Error::Device { .. })), "{}: {prepared:?}", driver.name);
        }
        let read = gpu::read_texture(&doomed.device, &doomed.queue, &texture);
        assert!(matches!(read, Err(Error::Device { .. })), "{}: {read:?}", driver.name);

        let mut new = driver.renderer();
        for (frame, bound) in &frames {
            let actual = picture(driver, &mut new, frame)?;
            assert_within(*bound, &expected(frame, SIZE), &actual, &driver.name);
        }
    }
    Ok(())
}

#[test]
fn an_encoder_that_is_never_submitted_spoils_no_cache() -> Result<()> {
    let (from, to) = images();
    for driver in drivers::all().iter() {
        let (mut renderer, texture) =
            (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        for (frame, bound) in every_kind(&from, &to)? {
            drop(renderer.prepare(&mut driver.encoder(), &frame, &target_of(&texture))?);
            driver.draw(&mut renderer, &frame, &texture, &target_of(&texture));
            assert_within(bound, &expected(&frame, SIZE), &driver.look(&texture), &driver.name);
        }
    }
    Ok(())
}
