//! The example game in a real window. Its map is 24 by 14 tiles of 16 units, and fills the window.

#[path = "../../../../tests/suite/host3d/desktop.rs"]
#[expect(dead_code, reason = "the game has no reference picture")]
mod desktop;

use std::process::Command;

use veilfx::Image;

use self::desktop::Desktop;

/// Whether the gem in column 3 of row 11 glows, when a unit is `zoom` pixels.
fn gem_shows(screen: &Image, zoom: u32) -> bool {
    let pixel = screen.pixel(56 * zoom, 179 * zoom).unwrap();
    pixel.g > 220 && pixel.r < 140
}

fn expect(what: &str, is_so: bool) -> Result<(), String> {
    if is_so { Ok(()) } else { Err(format!("expected {what}")) }
}

#[test]
fn the_game_is_lit_follows_its_window_and_can_be_played() {
    // Cargo builds the examples beside the tests, unless it is told to build one test alone.
    let game = std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples/heist");
    assert!(game.exists(), "run `cargo build --example heist` first");
    let mut desktop = Desktop::run(&mut Command::new(game), 1152, 672);
    desktop.wait_for(|screen| expect("a gem", gem_shows(screen, 3)));

    desktop.act("search --name Heist windowsize 384 224 windowfocus");
    // The floor beside the thief, which nothing but the lantern reaches.
    let floor = |screen: &Image| screen.pixel(34, 194).unwrap().r;
    desktop.wait_for(|screen| expect("a smaller gem", gem_shows(screen, 1) && floor(screen) > 80));

    desktop.act("key space");
    desktop.wait_for(|screen| expect("a dark floor", gem_shows(screen, 1) && floor(screen) < 40));

    desktop.act("keydown Right");
    desktop.wait_for(|screen| expect("the gem to be taken", !gem_shows(screen, 1)));
}
