use veilfx::{Color, Light, Result};

use crate::support::*;

#[test]
fn the_alpha_is_within_a_level_of_the_formula_over_the_whole_range() -> Result<()> {
    for intensity in [0.0, 0.4, 17.3, 255.0, 1000.7, 2047.0] {
        for fadeoff in [0.125, 0.1337, 1.0, 2.9, 16.0] {
            let reach = intensity / fadeoff;
            // Strips through the centre and across the rim, along an axis and on the diagonal.
            for (x, y) in [
                (100, 4),
                (260 - reach as i32, 0),
                (260 - (reach * 0.707) as i32, (reach * 0.707) as i32),
            ] {
                let picture = expected(
                    &Light::new(intensity, fadeoff, Color::RED.with_alpha(9))?
                        .at(x, y)
                        .frame(Color::BLACK),
                    (300, 8),
                );
                for (index, pixel) in (0..).zip(picture.pixels()) {
                    let distance = f64::from(index % 300 - x).hypot(f64::from(index / 300 - y));
                    let wanted =
                        (f64::from(intensity) - distance * f64::from(fadeoff)).clamp(0.0, 255.0);
                    assert!(
                        (f64::from(pixel.r) - wanted).abs() < 1.0,
                        "{intensity}, {fadeoff} at {distance}: {pixel}"
                    );
                }
            }
        }
    }
    Ok(())
}

#[test]
fn setters_keep_to_their_ranges_and_return_the_value_in_force() -> Result<()> {
    let mut light = Light::new(100.0, 1.0, Color::WHITE)?;
    assert_eq!(
        [light.set_intensity(-5.0)?, light.set_intensity(1e9)?, light.set_intensity(7.5)?],
        [0.0, 2047.0, 7.5]
    );
    assert_eq!(
        [light.set_fadeoff(0.0)?, light.set_fadeoff(99.0)?, light.set_fadeoff(2.0)?],
        [0.125, 16.0, 2.0]
    );
    assert_error(light.set_intensity(f32::NAN), "intensity is NaN");
    assert_error(light.set_fadeoff(f32::INFINITY), "fadeoff is inf");
    assert_eq!((light.intensity(), light.fadeoff()), (7.5, 2.0));
    Ok(())
}

#[test]
fn the_buffer_grows_and_shrinks_without_changing_the_picture() -> Result<()> {
    let mut light = Light::new(100.0, 4.0, Color::WHITE)?.at(20, 20);
    let mut frames = vec![light.frame(Color::BLACK)];
    assert_eq!(
        [light.buffer_size(), light.set_buffer_size(10), light.set_buffer_size(4096)],
        [51, 51, 4097]
    );
    frames.push(light.frame(Color::BLACK));
    assert_eq!(light.tighten_buffer(), 51);
    light.set_intensity(400.0)?;
    assert!(light.buffer_size() >= 201);
    light.set_intensity(100.0)?;
    frames.push(light.frame(Color::BLACK));
    assert_eq!(light.set_buffer_size(u32::MAX), Light::MAX_BUFFER_SIZE);
    let wanted = expected(&frames[0], (50, 50));
    assert_backends_draw(0, &frames, &wanted, &[wanted.clone(), wanted.clone(), wanted.clone()]);
    Ok(())
}

#[test]
fn a_light_that_is_off_draws_nothing() -> Result<()> {
    let mut light = Light::new(255.0, 1.0, Color::WHITE)?;
    assert!(!light.toggle());
    assert_eq!(pixel(&light.frame(Color::BLUE)), Color::BLUE);
    light.set_on(true);
    assert_eq!(pixel(&light.frame(Color::BLUE)), Color::WHITE);
    Ok(())
}
