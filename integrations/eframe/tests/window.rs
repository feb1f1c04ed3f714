//! The app in a real window: what the X server shows must be what the reference draws.

#[path = "../../../tests/suite/host3d/desktop.rs"]
mod desktop;
#[path = "../src/pictures.rs"]
mod pictures;
#[path = "../../../tests/suite/xvfb.rs"]
mod xvfb;

use std::process::Command;

use veilfx::*;

use self::desktop::{Desktop, within};
use self::pictures::{floor, floor_normals, keyed_floor, sunset};

/// The width of the controls, in points. The picture has the rest of the window.
const PANEL: u32 = 300;

/// The progress that the app starts at.
const START: f32 = 0.4;

struct App {
    desktop: Desktop,
    panel: u32,
    size: (u32, u32),
}

impl App {
    fn open(arguments: &[&str], scale_factor: f32) -> Self {
        let [panel, width, height] =
            [PANEL, 640, 480].map(|side| (side as f32 * scale_factor) as u32);
        let mut app = Command::new(env!("CARGO_BIN_EXE_veilfx_eframe"));
        app.args(arguments).env("WINIT_X11_SCALE_FACTOR", scale_factor.to_string());
        Self {
            desktop: Desktop::run(&mut app, panel + width, height),
            panel,
            size: (width, height),
        }
    }

    #[track_caller]
    fn shows(&mut self, bound: u8, frame: Frame) {
        let (width, height) = self.size;
        let mut expected = Image::new(width, height, Color::BLACK).unwrap();
        reference::render(&frame.over(Color::BLACK), &mut expected).unwrap();
        self.desktop.wait_for(|screen| {
            let picture = |x, y| screen.pixel(self.panel + x, y).unwrap();
            within(bound, &expected, &Image::from_fn(width, height, picture).unwrap())
        });
    }

    /// Presses the right-hand end of the slider on this row. The button stays down, so that a slow
    /// frame cannot miss it.
    fn max_out(&self, y: u32) {
        self.desktop.act(&format!("mousemove 106 {y} mousedown 1"));
    }
}

const PROGRESS_ROW: u32 = 11;
const FIRST_ROW: u32 = 128;

fn play(transition: impl Into<Transition>) -> Result<Frame> {
    transition.into().frame(sunset(), floor(), START)
}

#[test]
fn the_fader_follows_the_progress_slider() -> Result<()> {
    let mut app = App::open(&[], 1.0);
    let mut fader = Fader::new(sunset(), floor())?;
    fader.seek(102);
    app.shows(0, fader.frame());
    app.max_out(PROGRESS_ROW);
    app.shows(0, floor().into());
    Ok(())
}

#[test]
fn the_dissolver_follows_its_block_size() -> Result<()> {
    let mut app = App::open(&["dissolver"], 1.0);
    for (block_size, tick) in [(8, 192), (64, 3)] {
        let mut dissolver = Dissolver::new(sunset(), keyed_floor())?
            .block_size(block_size)?
            .blocks_per_tick(10)?
            .blend(Blend::Trans)
            .order(Order::Shuffle);
        dissolver.seek(tick);
        app.shows(0, dissolver.frame());
        app.max_out(FIRST_ROW);
    }
    Ok(())
}

#[test]
fn the_light_follows_its_intensity() -> Result<()> {
    let mut app = App::open(&["light"], 1.0);
    for intensity in [300.0, Light::MAX_INTENSITY] {
        let light = Light::new(intensity, 1.5, Color::rgb(255, 240, 200))?.at(320, 240);
        app.shows(0, light.frame(floor()));
        app.max_out(FIRST_ROW);
    }
    Ok(())
}

#[test]
fn a_wipe_is_exact_at_a_fractional_scale_factor() -> Result<()> {
    let iris = Wipe::new(Mask::iris([0.5, 0.5])?).softness(0.1)?;
    App::open(&["wipe"], 1.25).shows(0, play(iris)?);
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
fn the_scene_follows_its_bands() -> Result<()> {
    let mut scene = Scene::new(Scene::CAVE);
    scene.normal_map = Some(floor_normals().into());
    let torch = Lamp::new([200.0, 220.0], 420.0).color(Color::rgb(255, 217, 160));
    let spot = Lamp::new([600.0, 40.0], 600.0).cone(Cone::new(0.2, 0.35)).direction(2.1);
    scene.lamps.extend([torch.source_radius(10.0), spot.strength(2.0)]);
    scene.occluders.push(Occluder::rectangle([310.0, 260.0], [40.0, 90.0]).rotation(0.4));
    scene.occluders.push(Occluder::circle([490.0, 200.0], 24.0).lit(true));
    let lava = Occluder::rectangle([120.0, 420.0], [120.0, 30.0]);
    scene.occluders.push(lava.emission(Color::rgb(255, 110, 20)));
    let mut app = App::open(&["scene"], 1.0);
    for bands in [0, 16] {
        scene.bands = bands;
        app.shows(1, scene.frame(floor())?);
        app.max_out(FIRST_ROW);
    }
    Ok(())
}
