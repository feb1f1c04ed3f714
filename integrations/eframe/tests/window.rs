//! The app in a real window: what the X server shows must be what the reference draws.
//! scripts/test-playground uses the rest of it, in a browser.

#[path = "../../../art/mod.rs"]
mod art;
#[path = "../../../tests/suite/host3d/desktop.rs"]
mod desktop;
#[path = "../../../tests/suite/xvfb.rs"]
mod xvfb;

use std::process::Command;
use std::sync::LazyLock;

use veilfx::*;

use self::art::{Courtyard, NIGHT, SUNSET, landscape};
use self::desktop::{Desktop, within};

const PROGRAM: &str = env!("CARGO_BIN_EXE_veilfx_eframe");

/// In points. The stage is at the left, under the row of links.
const WINDOW: (u32, u32) = (1280, 760);
const STAGE: (u32, u32) = (896, 664);
const LINKS: u32 = 48;

/// The right-hand ends of sliders, and the middles of buttons.
const PROGRESS: (u32, u32) = (838, 736);
const FIRST_SETTING: (u32, u32) = (1193, 582);
const INTENSITY: (u32, u32) = (1193, 142);
const SCENE_CODE: (u32, u32) = (1016, 69);
const SAVE_THE_BASE: (u32, u32) = (990, 145);

/// The progress that a page starts at when it is named.
const START: f32 = 0.4;

static FROM: LazyLock<Image> = LazyLock::new(|| landscape(&SUNSET, STAGE).unwrap());
static TO: LazyLock<Image> = LazyLock::new(|| landscape(&NIGHT, STAGE).unwrap());

struct App {
    desktop: Desktop,
    top: u32,
    size: (u32, u32),
}

impl App {
    fn open(arguments: &[&str], scale_factor: f32) -> Self {
        let pixels = |points: u32| (points as f32 * scale_factor) as u32;
        let mut app = Command::new(PROGRAM);
        app.args(arguments).env("WINIT_X11_SCALE_FACTOR", scale_factor.to_string());
        app.current_dir(env!("CARGO_TARGET_TMPDIR"));
        Self {
            desktop: Desktop::run(&mut app, pixels(WINDOW.0), pixels(WINDOW.1)),
            top: pixels(LINKS),
            size: (pixels(STAGE.0), pixels(STAGE.1)),
        }
    }

    #[track_caller]
    fn shows(&mut self, bound: u8, frame: Frame) {
        let (width, height) = self.size;
        let mut expected = Image::new(width, height, Color::BLACK).unwrap();
        reference::render(&frame.over(Color::BLACK), &mut expected).unwrap();
        self.desktop.wait_for(|screen| {
            let picture = |x, y| screen.pixel(x, self.top + y).unwrap();
            within(bound, &expected, &Image::from_fn(width, height, picture).unwrap())
        });
    }

    /// The button stays down, so that a slow frame cannot miss it.
    fn press(&self, (x, y): (u32, u32)) {
        self.desktop.act(&format!("mousemove {x} {y} mousedown 1"));
    }

    /// Clicks once the row is there, which its first button's amber shows.
    fn click(&mut self, (x, y): (u32, u32), amber_row: u32) {
        let amber = Some(Color::rgb(0xff, 0xb6, 0x5c));
        self.desktop.wait_for(|screen| {
            let is_there = (0..WINDOW.0).any(|x| screen.pixel(x, amber_row) == amber);
            is_there.then_some(()).ok_or(format!("row {amber_row} has no amber"))
        });
        self.desktop.act(&format!("mousemove {x} {y} click 1"));
    }
}

fn play(transition: impl Into<Transition>) -> Result<Frame> {
    transition.into().frame(&*FROM, &*TO, START)
}

#[test]
fn the_fader_follows_the_progress_slider() -> Result<()> {
    let mut app = App::open(&["fader"], 1.0);
    let mut fader = Fader::new(&*FROM, &*TO)?;
    fader.seek(102);
    app.shows(0, fader.frame());
    app.press(PROGRESS);
    app.shows(0, (&*TO).into());
    Ok(())
}

#[test]
fn the_dissolver_follows_its_block_size() -> Result<()> {
    let mut app = App::open(&["dissolver"], 1.0);
    // 112 x 83 blocks take 930 ticks, and 14 x 11 take 16.
    for (block_size, tick) in [(8, 372), (64, 6)] {
        let dissolver = Dissolver::new(&*FROM, &*TO)?.block_size(block_size)?;
        let mut dissolver = dissolver.blocks_per_tick(10)?.order(Order::Shuffle);
        dissolver.seek(tick);
        app.shows(0, dissolver.frame());
        app.press(FIRST_SETTING);
    }
    Ok(())
}

#[test]
fn the_light_follows_its_intensity() -> Result<()> {
    let mut app = App::open(&["light"], 1.0);
    for intensity in [300.0, Light::MAX_INTENSITY] {
        let light = Light::new(intensity, 1.5, Color::rgb(255, 240, 200))?.at(448, 332);
        app.shows(0, light.frame(&*TO));
        app.press(INTENSITY);
    }
    Ok(())
}

#[test]
fn a_wipe_is_exact_at_a_fractional_scale_factor() -> Result<()> {
    let mut app = App::open(&["wipe"], 1.25);
    let iris = Transition::from(Wipe::new(Mask::iris([0.5, 0.5])?).softness(0.1)?);
    app.shows(0, iris.frame(landscape(&SUNSET, app.size)?, landscape(&NIGHT, app.size)?, START)?);
    Ok(())
}

#[test]
fn the_other_transitions_are_the_references() -> Result<()> {
    App::open(&["fade"], 1.0).shows(1, play(Fade::new().space(Space::Linear).dither(true))?);
    App::open(&["push"], 1.0).shows(0, play(Push::new(Direction::Left))?);
    App::open(&["slide"], 1.0).shows(0, play(Slide::new(Direction::Left))?);
    App::open(&["pixelate"], 1.0).shows(0, play(Pixelate::new())?);
    Ok(())
}

/// The catalogue has no reference, but its `fade` is a plain mix in floats.
#[test]
fn the_catalogues_fade_is_a_fade() -> Result<()> {
    App::open(&["catalogue", "fade"], 1.0).shows(1, play(Fade::new())?);
    Ok(())
}

#[test]
fn the_scene_saves_its_files_in_a_folder() -> Result<()> {
    let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/veilfx-playground/base.png");
    std::fs::remove_file(file).ok();
    let mut app = App::open(&["scene"], 1.0);
    app.click(SCENE_CODE, PROGRESS.1);
    app.click(SAVE_THE_BASE, 96);
    let expected = Courtyard::new(STAGE)?.picture;
    app.desktop.wait_for(|_| {
        let bytes = image::open(file).map_err(|error| error.to_string())?.into_bytes();
        within(0, &expected, &Image::from_bytes(STAGE.0, STAGE.1, bytes).unwrap())
    });
    Ok(())
}

#[test]
fn an_unknown_page_or_transition_is_refused_in_words() {
    for (arguments, hint) in [(["fadr", "cube"], "fader"), (["catalogue", "cubee"], "Cube")] {
        let output = Command::new(PROGRAM).args(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(hint), "{message}");
    }
}
