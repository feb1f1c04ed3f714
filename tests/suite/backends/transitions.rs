use veilfx::*;

use super::source_pairs;
use crate::support::*;

pub fn masks() -> Result<Vec<Mask>> {
    let grey = (0..40 * 30).map(|index: u32| index.wrapping_mul(0x9E37_79B1) as u16).collect();
    Ok(vec![
        Mask::linear(0.0)?,
        Mask::linear(4.0)?,
        Mask::blinds(7, 1.0)?,
        Mask::blinds(4096, -2.0)?,
        Mask::iris([0.5, 0.5])?,
        Mask::iris([-3.0, 100.0])?,
        Mask::diamond([0.1, 0.8])?,
        Mask::clock(0.7)?,
        Mask::checker(5)?,
        Mask::clouds(u64::MAX - 5),
        Mask::from_luma16(40, 30, grey)?,
        Mask::from(&noise((63, 65), 5)),
    ])
}

#[test]
fn wipes_are_equal() -> Result<()> {
    for size in SIZES {
        let (pairs, mut frames) = (source_pairs(size), Vec::new());
        for mask in masks()? {
            for (softness, invert, progress) in
                [(0.0, false, 0.3), (1.0, false, 0.5), (0.2, true, 0.9)]
            {
                let (from, to) = &pairs[frames.len() % pairs.len()];
                let wipe = Wipe::new(mask.clone()).softness(softness)?.invert(invert);
                frames.push(Transition::from(wipe).frame(from, to, progress)?);
            }
        }
        assert_backends_agree(0, &frames, &noise(size, 9));
    }
    Ok(())
}

#[test]
fn push_slide_and_pixelate_are_equal() -> Result<()> {
    let mut transitions: Vec<Transition> =
        vec![Pixelate::new().into(), Pixelate::new().block_size(5)?.into()];
    for direction in [Direction::Left, Direction::Right, Direction::Up, Direction::Down] {
        transitions.extend([Push::new(direction).into(), Slide::new(direction).into()]);
    }
    for size in SIZES {
        let mut frames = Vec::new();
        for transition in &transitions {
            for (from, to) in [
                (noise(size, 1).into(), translucent_noise(size, 2).into()),
                (Frame::BACKDROP, Frame::from(Color::RED)),
            ] {
                for progress in [0.001, 0.37, 0.5, 0.999] {
                    frames.push(transition.frame(&from, &to, progress)?);
                }
            }
        }
        assert_backends_agree(0, &frames, &noise(size, 9));
    }
    Ok(())
}

#[test]
fn linear_and_dithered_fades_agree_within_a_level() -> Result<()> {
    let ramp = Image::from_fn(256, 256, |x, y| Color::rgb(x as u8, y as u8, (x / 16) as u8))?;
    let across = Image::from_fn(256, 256, |x, y| Color::rgb(y as u8, (x / 16) as u8, 0))?;
    let mut pairs = source_pairs((256, 256));
    pairs.push((ramp.into(), across.into()));
    let mut frames = Vec::new();
    for (space, dither) in [(Space::Linear, false), (Space::Linear, true), (Space::Srgb, true)] {
        for (from, to) in &pairs[3..] {
            for progress in [0.002, 0.5, 0.97] {
                frames.push(
                    Transition::from(Fade::new().space(space).dither(dither))
                        .frame(from, to, progress)?,
                );
            }
        }
    }
    assert_backends_agree(1, &frames, &noise((256, 256), 9));
    Ok(())
}

#[test]
fn the_stated_halfway_colours_and_equal_images_are_exact_everywhere() -> Result<()> {
    let (size, image) = ((40, 9), translucent_noise((40, 9), 1));
    let halfway = |fade: Fade, from: Frame, to: Frame| Transition::from(fade).frame(from, to, 0.5);
    let linear = Fade::new().space(Space::Linear);
    let frames = [
        halfway(linear.clone(), Color::RED.into(), Color::GREEN.into())?,
        halfway(Fade::new(), Color::WHITE.into(), Color::BLACK.into())?,
        halfway(linear.dither(true), (&image).into(), (&image).into())?,
        halfway(Fade::new(), (&image).into(), (&image).into())?,
    ];
    let wanted = [
        filled(size, Color::rgb(188, 188, 0)),
        filled(size, Color::rgb(128, 128, 128)),
        image.clone(),
        image.clone(),
    ];
    for (frame, wanted) in frames.iter().zip(&wanted) {
        assert_within(0, wanted, &expected(frame, size), "reference");
    }
    assert_backends_draw(0, &frames, &image, &wanted);
    Ok(())
}

#[test]
fn nested_effects_are_equal() -> Result<()> {
    let size = (63, 65);
    let wiped = Transition::from(Wipe::new(Mask::clock(0.0)?)).frame(
        noise(size, 1),
        Frame::BACKDROP,
        0.4,
    )?;
    let lit = Light::new(300.0, 9.0, Color::GREEN)?.at(9, 9).frame(translucent_noise(size, 2));
    let dissolved = Transition::from(Dissolve::new().block_size(4)?).frame(&wiped, &lit, 0.2)?;
    let pushed =
        Transition::from(Push::new(Direction::Up)).frame(&dissolved, lit.over(wiped), 0.3)?;
    assert_backends_agree(0, &[dissolved, pushed], &noise(size, 9));
    Ok(())
}
