//! The `pixels` program in a real window: what the X server shows must be what the reference draws.
#![cfg(target_os = "linux")]

#[path = "../../../art/mod.rs"]
mod art;
#[path = "../../../tests/suite/host3d/desktop.rs"]
mod desktop;
#[path = "../../../tests/suite/xvfb.rs"]
mod xvfb;

use std::process::Command;

use veilfx::*;

use self::desktop::{Desktop, within};

#[test]
fn the_buffer_is_lit_at_the_mouse_and_space_changes_it() -> Result<()> {
    let mut desktop =
        Desktop::run(&mut Command::new(env!("CARGO_BIN_EXE_veilfx_pixels")), 640, 360);
    let steps = [
        ("mousemove 320 180", &art::SUNSET, [320.0, 180.0]),
        ("mousemove 100 250", &art::SUNSET, [100.0, 250.0]),
        (
            "search --name veilfx windowfocus --sync key --window 0 space",
            &art::NIGHT,
            [100.0, 250.0],
        ),
    ];
    for (action, mood, mouse) in steps {
        let buffer = art::landscape(mood, (160, 90))?;
        let enlarged = Image::from_fn(640, 360, |x, y| buffer.pixel(x / 4, y / 4).unwrap())?;
        let (mut scene, mut expected) = (Scene::new(Color::rgb(130, 130, 150)), enlarged.clone());
        scene.lamps.push(Lamp::new(mouse, 240.0).strength(1.5));
        reference::render(&scene.frame(enlarged)?, &mut expected)?;
        desktop.act(action);
        desktop.wait_for(|screen| within(1, &expected, screen));
    }
    Ok(())
}
