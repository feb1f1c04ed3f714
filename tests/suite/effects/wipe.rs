use std::f32::consts::{FRAC_PI_2, TAU};

use veilfx::*;

use crate::backends::transitions::masks;
use crate::support::*;

fn revealed(wipe: &Wipe, progress: f32, size: (u32, u32)) -> Image {
    expected(&Transition::from(wipe).frame(Color::BLACK, Color::WHITE, progress).unwrap(), size)
}

/// `rule` gives a pixel centre's place in the wipe from 0 to 1. Those on the edge may go either way.
#[track_caller]
fn assert_shape(mask: Mask, rule: impl Fn(f32, f32) -> f32) {
    for progress in [0.13, 0.4, 0.77] {
        for (index, pixel) in
            revealed(&Wipe::new(mask.clone()), progress, (240, 100)).pixels().iter().enumerate()
        {
            let (x, y) = ((index % 240) as f32 + 0.5, (index / 240) as f32 + 0.5);
            let place = rule(x, y);
            assert!(
                (place - progress).abs() < 0.001 || pixel.r == 255 * u8::from(place < progress),
                "({x}, {y}) at {progress}"
            );
        }
    }
}

#[test]
fn shapes_keep_their_geometry_on_a_wide_target() -> Result<()> {
    assert_shape(Mask::linear(0.0)?, |x, _| x / 240.0);
    assert_shape(Mask::linear(-FRAC_PI_2)?, |_, y| 1.0 - y / 100.0);
    assert_shape(Mask::linear(TAU / 8.0)?, |x, y| (x + y) / 340.0);
    assert_shape(Mask::blinds(4, FRAC_PI_2)?, |_, y| y % 25.0 / 25.0);
    assert_shape(Mask::iris([0.25, 0.5])?, |x, y| {
        (x - 60.0).hypot(y - 50.0) / 180.0_f32.hypot(50.0)
    });
    assert_shape(Mask::diamond([0.5, 0.5])?, |x, y| ((x - 120.0).abs() + (y - 50.0).abs()) / 170.0);
    assert_shape(Mask::clock(0.0)?, |x, y| (x - 120.0).atan2(50.0 - y).rem_euclid(TAU) / TAU);
    assert_shape(Mask::clock(FRAC_PI_2)?, |x, y| (y - 50.0).atan2(x - 120.0).rem_euclid(TAU) / TAU);
    assert_shape(Mask::checker(6)?, |x, y| {
        (x % 40.0 / 40.0 + ((x / 40.0).floor() + (y / 40.0).floor()) % 2.0) / 2.0
    });
    Ok(())
}

#[test]
fn a_16_bit_mask_keeps_its_precision_and_inverts() -> Result<()> {
    let wipe = Wipe::new(Mask::from_luma16(100, 1, (30_000..30_100).collect())?);
    let whites = |wipe: &Wipe, value: f32| {
        revealed(wipe, value / 65536.0, (100, 1))
            .pixels()
            .iter()
            .map(|pixel| pixel.r == 255)
            .collect::<Vec<_>>()
    };
    assert_eq!(whites(&wipe, 30_037.0), (0..100).map(|x| x < 37).collect::<Vec<_>>());
    assert_eq!(
        whites(&wipe.invert(true), 65536.0 - 30_037.0),
        (0..100).map(|x| x >= 37).collect::<Vec<_>>()
    );
    Ok(())
}

#[test]
fn a_soft_edge_moves_smoothly_from_end_to_end() -> Result<()> {
    for mask in masks()? {
        let wipe = Wipe::new(mask).softness(0.25)?;
        let frames: Vec<_> =
            (0..=100).map(|step| revealed(&wipe, step as f32 / 100.0, (24, 16))).collect();
        for (step, pair) in frames.windows(2).enumerate() {
            // A step is 1/20 of the edge's width, and a smoothstep's slope is at most 1.5.
            let most = if step == 0 || step == 99 { 2 } else { 20 };
            assert!(
                pair[0]
                    .pixels()
                    .iter()
                    .zip(pair[1].pixels())
                    .all(|(a, b)| b.r >= a.r && b.r - a.r <= most),
                "{wipe:?}, step {step}"
            );
        }
    }
    Ok(())
}

#[test]
fn clouds_are_smooth_use_their_range_and_follow_their_seed() {
    let half = |seed| revealed(&Wipe::new(Mask::clouds(seed)), 0.5, (320, 180));
    for seed in 0..8 {
        let picture = half(seed);
        let white =
            picture.pixels().iter().filter(|pixel| pixel.r == 255).count() as f32 / (320.0 * 180.0);
        let changes = picture.pixels().windows(2).filter(|pair| pair[0] != pair[1]).count();
        assert!(
            (0.25..0.75).contains(&white) && changes < 320 * 180 / 15,
            "seed {seed}: {white}, {changes}"
        );
        assert_ne!(picture, half(seed + 1));
    }
}

#[test]
fn push_moves_both_pictures_and_slide_only_the_new_one() -> Result<()> {
    let row = |first: u8| Image::from_fn(4, 1, |x, _| Color::rgb(first + x as u8, 0, 0));
    let reds = |transition: Transition, progress| -> Result<Vec<u8>> {
        Ok(expected(&transition.frame(row(10)?, row(20)?, progress)?, (4, 1))
            .pixels()
            .iter()
            .map(|pixel| pixel.r)
            .collect())
    };
    assert_eq!(reds(Push::new(Direction::Left).into(), 0.25)?, [11, 12, 13, 20]);
    assert_eq!(reds(Push::new(Direction::Right).into(), 0.25)?, [23, 10, 11, 12]);
    assert_eq!(reds(Slide::new(Direction::Left).into(), 0.5)?, [10, 11, 20, 21]);
    assert_eq!(reds(Pixelate::new().block_size(2)?.into(), 0.5)?, [16, 16, 18, 18]);
    Ok(())
}

#[test]
fn every_transition_starts_and_ends_on_its_sources_and_overshoot_holds_there() -> Result<()> {
    let (from, to) = (translucent_noise((9, 7), 1), translucent_noise((9, 7), 2));
    let mut transitions: Vec<Transition> =
        vec![Fade::new().space(Space::Linear).dither(true).into(), Dissolve::new().into()];
    transitions.extend([Push::default().into(), Slide::default().into(), Pixelate::new().into()]);
    transitions.extend(masks()?.into_iter().map(|mask| Wipe::new(mask).into()));
    transitions.extend(Shader::catalogue().map(Transition::from));
    for transition in transitions {
        for (progress, wanted) in [(-0.3, &from), (0.0, &from), (1.0, &to), (1.3, &to)] {
            assert_eq!(&expected(&transition.frame(&from, &to, progress)?, (9, 7)), wanted);
        }
    }
    Ok(())
}

#[test]
fn dither_lets_a_dark_fade_move_between_levels() -> Result<()> {
    let fade = Transition::from(Fade::new().dither(true));
    let sum = |progress| {
        Ok(expected(&fade.frame(Color::BLACK, Color::rgb(2, 2, 2), progress)?, (8, 8))
            .pixels()
            .iter()
            .map(|pixel| u32::from(pixel.g))
            .sum())
    };
    assert_eq!([0.125, 0.25, 0.625].map(sum).map(Result::<u32>::unwrap), [16, 32, 80]);
    Ok(())
}

#[test]
fn bad_input_is_named() -> Result<()> {
    assert_error(Wipe::new(Mask::clouds(0)).softness(1.5), "softness is 1.5");
    assert_error(Mask::linear(f32::NAN), "angle is NaN");
    assert_error(Mask::iris([0.0, f32::NAN]), "center is NaN");
    assert_error(Mask::checker(0), "count is 0");
    assert_error(Pixelate::new().block_size(0), "block_size is 0");
    assert_error(Transition::default().frame(Color::RED, Color::RED, f32::NAN), "progress is NaN");
    Ok(())
}
