//! The `host3d` example, run in a real window.

mod desktop;

use std::collections::HashSet;
use std::process::Command;

use veilfx::{Color, Direction, Dissolve, Fade, Image, Mask, Push, Transition, Wipe};

use self::desktop::{Desktop, within};
use crate::support::expected;

const SIZE: (u32, u32) = (640, 480);

/// The skies of the example's two views, which it gives in linear light.
const SKIES: [Color; 2] = [Color::rgb(89, 149, 218), Color::rgb(63, 25, 89)];

fn run(backend: &str, arguments: &[&str]) -> Desktop {
    // `cargo test --test suite` builds no examples.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--example", "host3d"]);
    let built = cargo.args((!cfg!(debug_assertions)).then_some("--release")).status().unwrap();
    assert!(built.success());
    let suite = std::env::current_exe().unwrap();
    let mut example = Command::new(suite.ancestors().nth(2).unwrap().join("examples/host3d"));
    Desktop::run(example.args(arguments).env("WGPU_BACKEND", backend), SIZE.0, SIZE.1)
}

/// One view alone, once its sky has reached both the first pixel and the last.
fn view(backend: &str, index: usize, seconds: &str) -> Image {
    let is_sky = |screen: &Image| {
        let corners = [screen.pixel(0, 0), screen.pixel(SIZE.0 - 1, SIZE.1 - 1)];
        (corners == [Some(SKIES[index]); 2]).then_some(()).ok_or(format!("corners: {corners:?}"))
    };
    let mut desktop = run(backend, &["fade", &index.to_string(), seconds]);
    desktop.wait_for(is_sky);
    // The first look may have begun before the frame was whole.
    desktop.wait_for(is_sky)
}

#[test]
fn each_transition_between_the_two_views_is_the_references() {
    let iris = Wipe::new(Mask::iris([0.5, 0.5]).unwrap()).softness(0.1).unwrap();
    let looks: [(&str, Transition); 4] = [
        ("fade", Fade::new().into()),
        ("dissolve", Dissolve::new().block_size(16).unwrap().into()),
        ("iris", iris.into()),
        ("push", Push::new(Direction::Left).into()),
    ];
    for (backend, seconds) in [("vulkan", "0.7"), ("gl", "2.1")] {
        let [from, to] = [0, 1].map(|index| view(backend, index, seconds));
        let colors: HashSet<_> = from.pixels().iter().collect();
        assert!(colors.len() > 30, "flat faces alone make few colours, and MSAA edges make many");
        for (name, look) in &looks {
            let expected = expected(&look.frame(&from, &to, 0.3).unwrap(), SIZE);
            run(backend, &[name, "0.3", seconds]).wait_for(|screen| within(0, &expected, screen));
        }
    }
}

#[test]
fn it_spins_and_changes_view_on_a_key() {
    let mut desktop = run("vulkan", &[]);
    desktop.act("mousemove 9 9");
    for sky in SKIES {
        let shows = |screen: &Image| screen.pixel(0, 0) == Some(sky);
        let first =
            desktop.wait_for(|screen| shows(screen).then_some(()).ok_or(format!("no {sky} sky")));
        desktop.wait_for(|screen| (*screen != first).then_some(()).ok_or("it is still".into()));
        desktop.act("search --name veilfx windowfocus --sync key --window 0 space");
    }
}
