use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use veilfx::{Color, Fader, Frame, Result};

use crate::support::*;

fn fade(from: Color, to: Color, alpha: u8) -> Color {
    pixel(&Fader::new(from, to).unwrap().init_alpha(alpha).frame())
}

fn alphas(mut fader: Fader) -> Vec<u8> {
    let mut alphas = vec![fader.alpha()];
    while fader.update() {
        alphas.push(fader.alpha());
    }
    assert!(fader.is_done() && !fader.update());
    assert_eq!(fader.ticks() as usize, alphas.len() - 1);
    alphas
}

#[test]
fn the_alpha_steps_by_the_interval_and_stops_at_its_end() -> Result<()> {
    let fader = Fader::new(Color::RED, Color::BLUE)?;
    assert_eq!(alphas(fader.clone()), (0..=255).collect::<Vec<_>>());
    assert_eq!(alphas(fader.clone().interval(100)?), [0, 100, 200, 255]);
    assert_eq!(alphas(fader.clone().interval(-100)?), [255, 155, 55, 0]);
    assert_eq!(alphas(fader.clone().init_alpha(60).interval(-30)?), [60, 30, 0]);
    assert_eq!(alphas(fader.clone().interval(i32::MIN)?), [255, 0]);
    assert_eq!(alphas(fader.init_alpha(255)), [255]);
    Ok(())
}

#[test]
fn fading_down_shows_the_frames_of_the_swapped_fade_up() -> Result<()> {
    let mut down = Fader::new(Color::RED, Color::BLUE)?.interval(-3)?;
    let mut up = Fader::new(Color::BLUE, Color::RED)?.interval(3)?;
    while down.update() & up.update() {
        assert_eq!(pixel(&down.frame()), pixel(&up.frame()));
    }
    assert_eq!((down.ticks(), up.ticks()), (85, 85));
    Ok(())
}

#[test]
fn blends_worked_by_hand() {
    let (faint, strong) = (Color::rgba(200, 0, 10, 100), Color::rgba(0, 100, 20, 200));
    // Weights 100 * 155 and 200 * 100: 87.3, 56.3, 15.6, and 35500 / 255 = 139.2.
    assert_eq!(fade(faint, strong, 100), Color::rgba(87, 56, 16, 139));
    // Weights 100 * 55 and 200 * 255: 19.47, 90.3, 19.03, and 56500 / 255 = 221.6.
    assert_eq!(pixel(&Frame::from(strong).over(faint)), Color::rgba(19, 90, 19, 222));
    assert_eq!(fade(Color::RED.with_alpha(0), Color::BLUE, 51), Color::BLUE.with_alpha(51));
    assert_eq!(
        fade(Color::RED.with_alpha(0), Color::BLUE.with_alpha(0), 51),
        Color::rgba(204, 0, 51, 0)
    );
    assert_eq!(
        pixel(&Frame::from(Color::BLUE.with_alpha(0)).over(Color::RED.with_alpha(0))),
        Color::RED.with_alpha(0)
    );
    // Weights 1 * 254 and 254 * 1 put red exactly on a half, which goes up.
    assert_eq!(fade(Color::rgba(0, 0, 0, 1), Color::rgba(1, 0, 0, 254), 1).r, 1);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_ends_are_the_inputs_and_equal_inputs_stay(a: [u8; 4], b: [u8; 4], alpha: u8) {
        let (a, b) = (Color::from(a), Color::from(b));
        prop_assert_eq!([fade(a, b, 0), fade(a, b, 255), fade(a, a, alpha)], [a, b, a]);
        prop_assert_eq!(fade(a, b, alpha), fade(b, a, 255 - alpha));
    }
}

#[test]
fn a_translucent_source_is_drawn_over_the_backdrop() -> Result<()> {
    let frame = Fader::new(Frame::BACKDROP, Color::BLACK.with_alpha(102))?.init_alpha(255).frame();
    assert_eq!(
        expected_on(&frame, &filled((1, 1), Color::WHITE)).pixels(),
        [Color::rgb(153, 153, 153)]
    );
    Ok(())
}

#[test]
fn bad_input_is_named() -> Result<()> {
    assert_error(Fader::new(Color::RED, Color::BLUE)?.interval(0), "interval is 0");
    assert_error(Fader::new(noise((2, 3), 0), noise((3, 2), 0)), "2x3 and 3x2");
    Ok(())
}
