//! The host's textures, filtered, cropped and zoomed.

use veilfx::gpu::{Alpha, TextureSource};
use veilfx::wgpu::TextureFormat;
use veilfx::*;

use super::SIZE;
use super::host::*;
use crate::support::*;

fn windows(source: Frame) -> Result<[Frame; 4]> {
    Ok([
        source.clone().filter(Filter::Nearest),
        source.clone().filter(Filter::Smooth),
        source.clone().zoom(7.3, [0.9, 0.2])?,
        source.crop([0.11, 0.2, 0.7, 0.75])?.filter(Filter::Bilinear),
    ])
}

#[test]
fn a_texture_and_a_region_of_one_are_filtered_as_their_image_is() -> Result<()> {
    let (sheer, solid) = (translucent_noise((170, 131), 1), noise((170, 131), 2));
    let inner = Image::from_fn(150, 21, |x, y| sheer.pixel(x + 9, y + 100).unwrap())?;
    for driver in drivers::all().iter() {
        let (mut renderer, target) =
            (driver.renderer(), driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        let source = |image, format| TextureSource::new(&view(&driver.texture(image, format)));
        let cases = [
            (source(&sheer, FORMATS[1])?, &sheer, 0),
            (source(&sheer, FORMATS[0])?.region(9, 100, 150, 21)?, &inner, 0),
            (source(&solid, TextureFormat::Rgba8UnormSrgb)?.alpha(Alpha::Opaque), &solid, 1),
            (source(&solid, TextureFormat::Rgba16Float)?, &solid, 1),
        ];
        for (index, (source, image, bound)) in cases.into_iter().enumerate() {
            for (frame, twin) in windows(source.into())?.iter().zip(&windows(image.into())?) {
                driver.draw(&mut renderer, frame, &target, &target_of(&target));
                let case = format!("{}, case {index}", driver.name);
                assert_within(bound, &expected(twin, SIZE), &driver.look(&target), case);
            }
        }
    }
    Ok(())
}

#[test]
fn a_float_texture_keeps_its_range_and_its_transparent_texels_lend_no_colour() -> Result<()> {
    for driver in drivers::all().iter() {
        let float = |width| driver.blank((width, 1), TextureFormat::Rgba16Float, EVERY_USE, 1);
        let (mut renderer, texture, target) = (driver.renderer(), float(2), float(1));
        driver.write(&texture, &halves(&[40.0, 0.001, 0.5, 1.0, 0.0, 900.0, 3.0, 0.0]));
        let source = Frame::from(TextureSource::new(&view(&texture))?);
        let cases = [
            (source.clone().filter(Filter::Smooth), 0.5),
            (source.crop([0.0, 0.0, 0.5, 1.0])?.filter(Filter::Nearest), 1.0),
        ];
        for (frame, alpha) in cases {
            driver.draw(&mut renderer, &frame, &target, &target_of(&target));
            let actual = driver.floats(&target);
            // Two steps of a half float: one on the way in, and one on the way out.
            let is_near = |(actual, wanted): (&f64, f64)| (actual / wanted - 1.0).abs() < 0.002;
            let wanted = [40.0, 0.001, 0.5, alpha];
            assert!(actual.iter().zip(wanted).all(is_near), "{}: {actual:?}", driver.name);
        }
    }
    Ok(())
}

#[test]
fn windows_on_one_image_share_a_submit_and_a_moving_one_creates_nothing() -> Result<()> {
    let photo = Frame::from(noise((170, 131), 1));
    let zoom = |step: u8| photo.clone().zoom(1.0 + f32::from(step) / 7.0, [0.3, 0.6]);
    for driver in drivers::all().iter() {
        let (mut renderer, mut preparing, mut drawing) =
            (driver.renderer(), driver.encoder(), driver.encoder());
        let textures = [0, 1, 2].map(|_| driver.blank(SIZE, FORMATS[0], EVERY_USE, 1));
        for (step, texture) in (0..).zip(&textures) {
            let prepared = renderer.prepare(&mut preparing, &zoom(step)?, &target_of(texture))?;
            prepared.draw(&mut begin(&mut drawing, texture));
        }
        driver.queue.submit([preparing.finish(), drawing.finish()]);
        for (step, texture) in (0..).zip(&textures) {
            assert_within(0, &expected(&zoom(step)?, SIZE), &driver.look(texture), &driver.name);
        }
        let before = renderer.stats();
        for step in 3..30 {
            driver.draw(&mut renderer, &zoom(step)?, &textures[0], &target_of(&textures[0]));
        }
        assert_eq!(renderer.stats(), before, "{}", driver.name);
    }
    Ok(())
}
