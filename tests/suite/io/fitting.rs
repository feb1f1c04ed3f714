use image::ImageFormat;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use veilfx::io::{Fit, ImageFile};
use veilfx::{Color, Image};

use super::{Folder, assert_near, encoded, foreign, ramps};

fn fitted(image: &Image, width: u32, height: u32, fit: Fit) -> Image {
    let folder = Folder::new();
    let path = folder.write("source.png", encoded(&foreign(image), ImageFormat::Png));
    ImageFile::open(path).unwrap().fit(width, height, fit).unwrap()
}

#[test]
fn cover_crops_contain_adds_bars_and_stretch_does_neither() {
    let stripes = [Color::RED, Color::GREEN, Color::BLUE];
    let flag = Image::from_fn(300, 100, |x, _| stripes[x as usize / 100]).unwrap();
    let samples = |fit| {
        let image = fitted(&flag, 60, 60, fit);
        [(5, 30), (30, 30), (54, 30), (30, 19), (30, 20), (30, 39), (30, 40)]
            .map(|(x, y)| image.pixel(x, y).unwrap())
    };
    let ([red, green, blue], bar) = (stripes, Color::BLACK);
    assert_eq!(samples(Fit::Cover), [green; 7]);
    assert_eq!(samples(Fit::Contain), [red, green, blue, bar, green, green, bar]);
    assert_eq!(samples(Fit::Stretch), [red, green, blue, green, green, green, green]);
}

#[test]
fn a_plain_crop_keeps_its_pixels() {
    let image = ramps(13, 80);
    let expected = Image::from_fn(10, 80, |x, y| image.pixel(x + 1, y).unwrap()).unwrap();
    assert_eq!(fitted(&image, 10, 80, Fit::Cover), expected);
}

#[test]
fn fine_detail_averages_out() {
    let paint = |x, y| if (x + y) % 2 == 0 { Color::WHITE } else { Color::BLACK };
    let small = fitted(&Image::from_fn(301, 301, paint).unwrap(), 37, 37, Fit::Cover);
    small.pixels().iter().for_each(|&pixel| assert_near(pixel, Color::rgb(128, 128, 128), 1));
}

#[test]
fn transparent_pixels_lend_no_colour() {
    let orange = Color::rgb(255, 128, 10);
    let paint = |x: u32, y: u32| match x.abs_diff(50).pow(2) + y.abs_diff(50).pow(2) < 900 {
        true => orange,
        false => Color::TRANSPARENT,
    };
    for side in [37, 333] {
        let disc = fitted(&Image::from_fn(100, 100, paint).unwrap(), side, side, Fit::Cover);
        assert!(disc.pixels().iter().any(|pixel| (1..255).contains(&pixel.a)));
        for pixel in disc.pixels().iter().filter(|pixel| pixel.a > 0) {
            assert_eq!(pixel.with_alpha(255), orange);
        }
    }
}

#[test]
fn a_tall_ramp_has_no_seams() {
    for alpha in [255, 200] {
        let ramp = Image::from_fn(3, 256, |_, y| Color::rgba(y as u8, 0, 0, alpha)).unwrap();
        let scaled = fitted(&ramp, 2, 200, Fit::Stretch);
        for y in 0..200 {
            let level = ((f64::from(y) + 0.5) * 256.0 / 200.0 - 0.5).round() as u8;
            assert_near(scaled.pixel(1, y).unwrap(), Color::rgba(level, 0, 0, alpha), 1);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), ..ProptestConfig::default() })]

    #[test]
    fn a_flat_picture_stays_flat_at_any_size(
        sides in prop::array::uniform4(prop_oneof![1..4u32, 1..200u32]),
        alpha in prop::sample::select(vec![255, 90]),
        fit in prop::sample::select(vec![Fit::Cover, Fit::Contain, Fit::Stretch]),
    ) {
        let color = Color::rgba(200, 100, 50, alpha);
        let image = fitted(&Image::new(sides[0], sides[1], color).unwrap(), sides[2], sides[3], fit);
        prop_assert!(image.pixels().contains(&color));
        let is_bar = |pixel| fit == Fit::Contain && pixel == Color::BLACK;
        prop_assert!(image.pixels().iter().all(|&pixel| pixel == color || is_bar(pixel)));
    }
}
