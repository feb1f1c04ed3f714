//! Copies of the host's textures.

use veilfx::wgpu::{Features, TextureFormat, TextureUsages};
use veilfx::*;

use super::SIZE;
use super::host::*;
use crate::support::drivers::Driver;
use crate::support::*;

#[test]
fn a_frozen_frame_outlives_the_hosts_next_draw() -> Result<()> {
    let (old, new) = (noise(SIZE, 1), noise(SIZE, 2));
    let push = Transition::from(Push::default());
    for driver in drivers::all().iter() {
        let mut renderer = driver.renderer();
        for format in FORMATS {
            for usage in [TextureUsages::COPY_SRC, TextureUsages::TEXTURE_BINDING] {
                let screen =
                    driver.blank(SIZE, format, usage | TextureUsages::RENDER_ATTACHMENT, 1);
                let (target, mut encoder) =
                    (driver.blank(SIZE, FORMATS[0], EVERY_USE, 1), driver.encoder());
                renderer.render(&mut encoder, &(&old).into(), &screen)?;
                let frozen = renderer.freeze(&mut encoder, &screen)?;
                renderer.render(&mut encoder, &(&new).into(), &screen)?;
                renderer.render(&mut encoder, &push.frame(frozen, &new, 0.3)?, &target)?;
                driver.submit(encoder);
                assert_within(
                    bound_for(format),
                    &expected(&push.frame(&old, &new, 0.3)?, SIZE),
                    &driver.look(&target),
                    format!("{}, {format:?}, {usage:?}", driver.name),
                );
            }
        }
    }
    Ok(())
}

/// Formats that cannot be drawn to, each with one block of bytes and the colour that its
/// specification gives them.
fn undrawable() -> [(TextureFormat, Vec<u8>, [u8; 4]); 7] {
    use TextureFormat::*;
    // Both ends are 5:6:5 with red 31, green 0 and blue 16, and every index is 0.
    let bc1 = vec![0x10, 0xf8, 0x10, 0xf8, 0, 0, 0, 0];
    // Mantissas of 256, 128 and 0 in 512ths, with an exponent of 0: light of 0.5 and 0.25.
    let shared_exponent: u32 = 256 | 128 << 9 | 15 << 27;
    // The same light, as exponents of -1 and -2 with a bias of 15.
    let small_floats: u32 = 14 << 6 | 13 << 6 << 11;
    [
        (Bc1RgbaUnorm, bc1.clone(), [255, 0, 132, 255]),
        (Bc1RgbaUnormSrgb, bc1.clone(), [255, 0, 132, 255]),
        (Bc3RgbaUnorm, [&[100, 100, 0, 0, 0, 0, 0, 0], &bc1[..]].concat(), [255, 0, 132, 100]),
        (Rgb9e5Ufloat, shared_exponent.to_le_bytes().into(), [188, 137, 0, 255]),
        (Rg11b10Ufloat, small_floats.to_le_bytes().into(), [188, 137, 0, 255]),
        (Rgba8Snorm, vec![127, 32, 0, 127], [255, 64, 0, 255]),
        (Rgba16Unorm, vec![200, 200, 10, 10, 77, 77, 120, 120], [200, 10, 77, 120]),
    ]
}

#[test]
fn formats_that_cannot_be_drawn_to_freeze_with_their_colours() -> Result<()> {
    const SIDE: u32 = 8;
    let wanted = Features::TEXTURE_COMPRESSION_BC | Features::TEXTURE_FORMAT_16BIT_NORM;
    let (copied, sampled) = (TextureUsages::COPY_SRC, TextureUsages::TEXTURE_BINDING);
    for driver in drivers::all().iter() {
        let features = driver.adapter.features() & wanted;
        let driver = Driver::open_with(&driver.adapter, driver.device.limits(), features);
        let (mut renderer, target) =
            (driver.renderer(), driver.blank((SIDE, SIDE), FORMATS[0], EVERY_USE, 1));
        let offered =
            |(format, ..): &(TextureFormat, _, _)| features.contains(format.required_features());
        for (format, block, color) in undrawable().into_iter().filter(offered) {
            for usage in [copied, sampled, copied | sampled] {
                let texture =
                    driver.blank((SIDE, SIDE), format, usage | TextureUsages::COPY_DST, 1);
                let blocks = (SIDE / format.block_dimensions().0).pow(2) as usize;
                driver.write(&texture, &block.repeat(blocks));
                let mut encoder = driver.encoder();
                let frozen = renderer.freeze(&mut encoder, &texture);
                driver.submit(encoder);
                if driver.is_gl() && usage == copied {
                    assert_error(frozen, "needs the usage TEXTURE_BINDING");
                    continue;
                }
                driver.write(&texture, &vec![0; block.len() * blocks]);
                driver.draw(&mut renderer, &frozen?.into(), &target, &target_of(&target));
                let case = format!("{}, {format:?}, {usage:?}", driver.name);
                assert_within(1, &filled((SIDE, SIDE), color.into()), &driver.look(&target), case);
            }
        }
    }
    Ok(())
}

fn frozen_on(driver: &Driver, image: &Image) -> Result<Frame> {
    let mut encoder = driver.encoder();
    let frozen = driver.renderer().freeze(&mut encoder, &driver.texture(image, FORMATS[0]))?;
    driver.submit(encoder);
    Ok(frozen.into())
}

#[test]
fn a_frozen_frame_serves_every_renderer_of_its_device() -> Result<()> {
    let image = noise(SIZE, 1);
    for driver in drivers::all().iter() {
        let target = driver.blank(SIZE, FORMATS[0], EVERY_USE, 1);
        driver.draw(
            &mut driver.renderer(),
            &frozen_on(driver, &image)?,
            &target,
            &target_of(&target),
        );
        assert_within(0, &image, &driver.look(&target), &driver.name);
    }
    Ok(())
}

#[test]
fn a_frame_frozen_on_another_instance_is_an_error_whether_or_not_its_device_is_lost() -> Result<()>
{
    let image = noise(SIZE, 1);
    for driver in drivers::all().iter() {
        // Each is the first device of its instance, so wgpu numbers their objects alike.
        let [old, new] = [(); 2].map(|()| Driver::open(&driver.adapter, driver.device.limits()));
        let stale = Fader::new(frozen_on(&old, &image)?, Color::RED)?.init_alpha(9).frame();
        let (mut renderer, target) = (new.renderer(), new.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        let mut encoder = new.encoder();
        assert_error(renderer.render(&mut encoder, &stale, &target), "another device");
        old.device.destroy();
        assert_error(renderer.render(&mut encoder, &stale, &target), "another device");
        drop(old);
        assert_error(renderer.render(&mut encoder, &stale, &target), "another device");

        renderer.render(&mut encoder, &(&image).into(), &target)?;
        new.submit(encoder);
        assert_within(0, &image, &new.look(&target), &driver.name);
    }
    Ok(())
}
