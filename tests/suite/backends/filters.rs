//! `Frame::filter`, `crop` and `zoom`. All backends take their weights from one place, so these
//! tests work out the pictures for themselves.

use std::f64::consts::TAU;

use rand::RngExt;
use veilfx::*;

use crate::support::*;

const FILTERS: [Filter; 3] = [Filter::Nearest, Filter::Bilinear, Filter::Smooth];

/// Every backend, the reference among them, draws `wanted`, and all draw the same bytes.
#[track_caller]
fn assert_draws(bound: u8, frame: Frame, wanted: &Image) {
    let size = (wanted.width(), wanted.height());
    assert_within(bound, wanted, &expected(&frame, size), "reference");
    assert_backends_agree(0, &[frame], &filled(size, Color::TRANSPARENT));
}

fn grey(level: f64) -> Color {
    let level = level.round() as u8;
    Color::rgb(level, level, level)
}

#[test]
fn all_backends_give_equal_bytes_for_any_window_on_any_source() -> Result<()> {
    let mut rng = seeded(1);
    let sources: [Frame; 5] = [
        noise((200, 150), 1).into(),
        translucent_noise((301, 7), 2).into(),
        translucent_noise((1, 1), 3).into(),
        Fader::new(translucent_noise((9, 9), 4), Color::RED)?.init_alpha(40).frame(),
        Frame::BACKDROP,
    ];
    for size in SIZES {
        let mut frames = Vec::new();
        for (source, filter) in
            sources.iter().flat_map(|source| FILTERS.map(|filter| (source, filter)))
        {
            let [x, y, width, height] = [(); 4].map(|()| rng.random_range(0.001..0.5));
            let cropped = source.clone().crop([x, y, width, height])?.filter(filter);
            frames.extend([
                source.clone().filter(filter),
                source.clone().zoom(1.0 / width, [x, 2.0 * y])?.filter(filter),
                Fader::new(&cropped, Color::BLUE)?.init_alpha(99).frame(),
                // The CPU keeps a result from its second use on.
                cropped.clone(),
                cropped,
            ]);
        }
        assert_backends_agree(0, &frames, &translucent_noise(size, 5));
    }
    Ok(())
}

#[test]
fn nearest_takes_the_pixel_under_each_centre() -> Result<()> {
    let art = noise((16, 9), 1);
    for (width, height) in [(48, 27), (37, 23), (5, 3)] {
        let under = |pixel: u32, from: u32, to: u32| (2 * pixel + 1) * from / (2 * to);
        let wanted = Image::from_fn(width, height, |x, y| {
            art.pixel(under(x, 16, width), under(y, 9, height)).unwrap()
        })?;
        assert_draws(0, Frame::from(&art).filter(Filter::Nearest), &wanted);
    }
    Ok(())
}

#[test]
fn nearest_holds_for_a_zoom_that_follows_it_on_any_frame() -> Result<()> {
    let art = noise((16, 8), 1);
    let wanted = Image::from_fn(16, 8, |x, y| art.pixel(4 + x / 2, 2 + y / 2).unwrap())?;
    for source in [Frame::from(&art), Fader::new(&art, &art)?.init_alpha(9).frame()] {
        assert_draws(0, source.filter(Filter::Nearest).zoom(2.0, [0.5, 0.5])?, &wanted);
    }
    Ok(())
}

#[test]
fn a_crop_on_whole_pixels_copies_them_and_a_zoom_stops_at_the_edges() -> Result<()> {
    let photo = noise((64, 32), 1);
    let part = |left, top| Image::from_fn(16, 8, |x, y| photo.pixel(left + x, top + y).unwrap());
    let whole = || Frame::from(&photo);
    for filter in FILTERS {
        assert_draws(0, whole().crop([0.5, 0.125, 0.25, 0.25])?.filter(filter), &part(32, 4)?);
        assert_draws(0, whole().zoom(4.0, [0.25, 0.5])?.filter(filter), &part(8, 12)?);
        assert_draws(0, whole().zoom(4.0, [7.0, -7.0])?.filter(filter), &part(48, 0)?);
    }
    assert_draws(0, whole().crop([0.5, 0.0, 0.5, 0.5])?.zoom(2.0, [0.0, 1.0])?, &part(32, 8)?);
    Ok(())
}

#[test]
fn a_pan_between_pixels_moves_a_ramp_by_just_that_much() -> Result<()> {
    let ramp = Frame::from(Image::from_fn(16, 1, |x, _| grey(f64::from(x) * 16.0))?);
    for sixteenths in [0_u8, 1, 5, 8, 15] {
        let shift = f32::from(sixteenths) / 16.0;
        let wanted = Image::from_fn(8, 1, |x, _| grey(f64::from(x * 16 + u32::from(sixteenths))))?;
        assert_draws(0, ramp.clone().crop([shift / 16.0, 0.0, 0.5, 1.0])?, &wanted);
    }
    Ok(())
}

#[test]
fn smooth_shrinking_shows_no_moire_where_bilinear_does() -> Result<()> {
    // A 6000x4000 photo on 320x213, at a fifth of the size. Its fine waves average to the slope.
    let (size, slope) = ((64, 43), |x: f64| 90.0 + x / 16.0);
    let photo = Frame::from(Image::from_fn(1200, 800, |x, y| {
        let (x, y) = (f64::from(x) + 0.5, f64::from(y) + 0.5);
        grey(slope(x) + 40.0 * (TAU * x / 3.1).sin() + 40.0 * (TAU * (x + 2.0 * y) / 9.0).sin())
    })?);
    let worst = |frame: &Frame| {
        let picture = expected(frame, size);
        let inside = (1..size.0 - 1).flat_map(|x| (1..size.1 - 1).map(move |y| (x, y)));
        let off = |(x, y)| {
            f64::from(picture.pixel(x, y).unwrap().r) - slope((f64::from(x) + 0.5) * 18.75)
        };
        inside.map(off).map(f64::abs).fold(0.0, f64::max)
    };
    let smooth = photo.clone().filter(Filter::Smooth);
    assert!(worst(&smooth) < 1.0, "{}", worst(&smooth));
    assert!(worst(&photo) > 40.0, "{}", worst(&photo));
    assert_backends_agree(0, &[smooth], &filled(size, Color::BLACK));
    Ok(())
}

#[test]
fn the_longest_row_shrinks_to_its_mean() -> Result<()> {
    // WebGL2's longest. Its weights are only 5 to 11 parts in 16,384, and their rounding can add up.
    let stripes = Image::from_fn(2048, 2, |x, _| grey(f64::from(x % 2 * 200)))?;
    assert_draws(1, Frame::from(stripes).filter(Filter::Smooth), &filled((1, 1), grey(100.0)));
    Ok(())
}

#[test]
fn transparent_pixels_lend_no_colour() -> Result<()> {
    let (seen, unseen) = (Color::rgb(200, 30, 10), Color::rgba(0, 255, 255, 0));
    let lace = Frame::from(Image::from_fn(40, 40, |x, y| [seen, unseen][(x + y) as usize % 2])?);
    assert_draws(1, lace.clone().filter(Filter::Smooth), &filled((4, 4), seen.with_alpha(128)));
    for (filter, size) in
        FILTERS.into_iter().flat_map(|filter| [(filter, (13, 9)), (filter, (90, 70))])
    {
        let frame = lace.clone().zoom(1.3, [0.4, 0.4])?.filter(filter);
        let is_clean = |pixel: &Color| pixel.a == 0 || pixel.with_alpha(255) == seen;
        assert!(expected(&frame, size).pixels().iter().all(is_clean), "{filter:?} at {size:?}");
        assert_backends_agree(0, &[frame], &filled(size, Color::TRANSPARENT));
    }
    Ok(())
}

#[test]
fn a_changed_image_is_filtered_anew() -> Result<()> {
    let (mut video, mut fast) = (filled((30, 30), Color::RED), cpu::Renderer::new());
    let mut drivers = drivers::all();
    for color in [Color::RED, Color::BLUE] {
        video.pixels_mut().fill(color);
        let (frame, mut picture) = (Frame::from(&video).filter(Filter::Smooth), noise((7, 7), 1));
        for _ in 0..3 {
            fast.render(&frame, &mut picture)?;
            assert_eq!(picture, filled((7, 7), color));
        }
        for driver in drivers.iter_mut() {
            driver.offscreen.render(&frame, &mut picture)?;
            assert_eq!(picture, filled((7, 7), color), "{}", driver.name);
        }
    }
    Ok(())
}

#[test]
fn bad_windows_are_errors_that_name_the_value() {
    let photo = || Frame::from(noise((4, 4), 1));
    for bad in [[0.0, 0.0, 0.0, 1.0], [0.6, 0.0, 0.5, 1.0], [-0.1, 0.0, 0.5, 1.0], [f32::NAN; 4]] {
        assert_error(photo().crop(bad), &format!("the crop is {bad:?}"));
    }
    for bad in [0.5, f32::NAN, f32::INFINITY] {
        assert_error(photo().zoom(bad, [0.5; 2]), &format!("zoom is {bad}"));
    }
    assert_error(photo().zoom(2.0, [0.5, f32::NAN]), "center is NaN");
}
