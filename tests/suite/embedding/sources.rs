//! The host's textures as sources.

use veilfx::gpu::{Alpha, TextureSource};
use veilfx::wgpu::TextureFormat;
use veilfx::*;

use super::host::*;
use super::{SIZE, every_kind};
use crate::support::*;

#[test]
fn two_live_textures_of_any_format_and_size_are_read_anew_each_frame() -> Result<()> {
    for driver in drivers::all().iter() {
        let (mut renderer, target) =
            (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        for format in FORMATS {
            let textures = [SIZE, (20, 90)].map(|size| driver.blank(size, format, EVERY_USE, 1));
            let [from, to] = textures
                .each_ref()
                .map(|texture| Frame::from(TextureSource::new(&view(texture)).unwrap()));
            let live = every_kind(&from, &to)?;
            for seed in [1, 2] {
                let pictures = [noise(SIZE, seed), noise((20, 90), seed)];
                textures
                    .iter()
                    .zip(&pictures)
                    .for_each(|(texture, picture)| driver.paint(texture, picture));
                let stretched = expected(&(&pictures[1]).into(), SIZE);
                let twins = every_kind(&(&pictures[0]).into(), &stretched.into())?;
                for ((frame, bound), (twin, _)) in
                    live.iter().zip(&twins).take(if format == FORMATS[0] { 5 } else { 2 })
                {
                    driver.draw(&mut renderer, frame, &target, &target_of(&target));
                    assert_within(
                        bound_for(format).max(*bound),
                        &expected(twin, SIZE),
                        &driver.look(&target),
                        format!("{}, {format:?}", driver.name),
                    );
                }
            }
        }
        assert_eq!(renderer.stats().images_uploaded, 0);
    }
    Ok(())
}

#[test]
fn the_host_can_say_what_a_source_holds() -> Result<()> {
    for driver in drivers::all().iter() {
        let (mut renderer, target) =
            (driver.renderer(), driver.blank((1, 1), FORMATS[0], EVERY_USE, 1));
        let source = |format, bytes: &[u8]| {
            let texture = driver.blank(
                (bytes.len() as u32 / TextureFormat::block_copy_size(&format, None).unwrap(), 1),
                format,
                EVERY_USE,
                1,
            );
            driver.write(&texture, bytes);
            TextureSource::new(&view(&texture))
        };
        let cases = [
            (source(FORMATS[0], &[40, 20, 0, 51])?, [40, 20, 0, 51]),
            (source(FORMATS[0], &[40, 20, 0, 51])?.alpha(Alpha::Premultiplied), [200, 100, 0, 51]),
            (source(FORMATS[0], &[40, 20, 0, 51])?.alpha(Alpha::Opaque), [40, 20, 0, 255]),
            (source(FORMATS[0], &[0, 0, 0, 0])?.alpha(Alpha::Premultiplied), [0, 0, 0, 0]),
            (source(FORMATS[0], &[128, 55, 0, 255])?.space(Space::Linear), [188, 128, 0, 255]),
            // Premultiplied in linear light: 80 is 0.0802, and 0.0802 / 0.2 is 170.
            (source(FORMATS[2], &[80, 0, 0, 51])?.alpha(Alpha::Premultiplied), [170, 0, 0, 51]),
            (
                source(FORMATS[5], &halves(&[0.2, 0.0, 1.0, 1.0]))?.space(Space::Srgb),
                [51, 0, 255, 255],
            ),
            (
                source(FORMATS[0], &[1, 1, 1, 1, 9, 8, 7, 255, 2, 2, 2, 2])?.region(1, 0, 1, 1)?,
                [9, 8, 7, 255],
            ),
        ];
        for (index, (source, wanted)) in cases.into_iter().enumerate() {
            driver.draw(&mut renderer, &source.into(), &target, &target_of(&target));
            assert_eq!(driver.bytes(&target), wanted, "{}, case {index}", driver.name);
        }
    }
    Ok(())
}

#[test]
fn hdr_values_survive_between_float_textures() -> Result<()> {
    for driver in drivers::all().iter() {
        let float = |values: [f64; 4]| {
            let texture = driver.blank((1, 1), TextureFormat::Rgba16Float, EVERY_USE, 1);
            driver.write(&texture, &halves(&values));
            texture
        };
        let [from, to] = [[8.0, 0.5, 100.0, 1.0], [8.0, 0.5, 20.0, 1.0]]
            .map(|values| TextureSource::new(&view(&float(values))).unwrap());
        let linear = Transition::from(Fade::new().space(Space::Linear)).frame(&from, &to, 0.25)?;
        // Past white the curve is a plain power, so an encoded fade is a power mean.
        let encoded = (0.8 * 100_f64.powf(1.0 / 2.4) + 0.2 * 20_f64.powf(1.0 / 2.4)).powf(2.4);
        let cases = [
            (linear.clone(), 80.0),
            (Fader::new(&from, &to)?.init_alpha(51).frame(), encoded),
            (Transition::from(Shader::named("Fade")?).frame(&from, &to, 0.2)?, encoded),
            (Scene::new(Scene::DAY).frame(linear)?, 80.0),
        ];
        let (mut renderer, target) = (driver.renderer(), float([0.0; 4]));
        for (frame, blue) in cases {
            driver.draw(&mut renderer, &frame, &target, &target_of(&target));
            let actual = driver.floats(&target);
            // A half float has 11 bits, and decoding magnifies a nested effect's rounding 2.4 times.
            assert!(
                actual
                    .iter()
                    .zip([8.0, 0.5, blue, 1.0])
                    .all(|(actual, wanted)| (actual / wanted - 1.0).abs() < 0.006),
                "{}: {actual:?}",
                driver.name
            );
        }
    }
    Ok(())
}

#[test]
fn readback_is_right_at_every_alignment() -> Result<()> {
    for driver in drivers::all().iter() {
        for (width, format) in [1, 63, 64, 65, 257]
            .into_iter()
            .flat_map(|width| FORMATS[..4].iter().map(move |&format| (width, format)))
        {
            let image = translucent_noise((width, 5), 1);
            let (device, queue) = (&driver.device, &driver.queue);
            let texture = driver.texture(&image, format);
            assert_eq!(gpu::read_texture(device, queue, &texture)?, image);
            assert_eq!(finish(gpu::read_texture_async(device, queue, &texture))?, image);
        }
    }
    Ok(())
}
