//! The demo, played as a user plays it.

use std::process::{Child, Command};
use std::time::Duration;

use veilfx::{Backend, Color, Image};

use crate::harness::{Test, test};
use crate::x11::User;

pub fn tests() -> Vec<Test> {
    vec![
        test(keys_scrub_compare_and_browse),
        test(the_game_walks_and_changes_level),
        test(the_light_follows_the_mouse).cpu_only(),
        test(with_no_display_the_tour_goes_to_a_file).cpu_only(),
    ]
}

struct Demo(Child, User);

impl Demo {
    fn start(line: &str) -> Self {
        let child = Command::new(env!("CARGO_BIN_EXE_veilfx")).args(line.split(' ')).spawn();
        let demo = Self(child.unwrap(), User::arrive());
        demo.wait_for("a window", |user| user.windows().len() == 1);
        demo.wait_for("the tour", |user| user.title().starts_with("veilfx - "));
        demo
    }

    #[track_caller]
    fn wait_for(&self, what: &str, happened: impl Fn(&User) -> bool) {
        for _ in 0..3000 {
            if happened(&self.1) {
                return;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        panic!("there was never {what}");
    }

    #[track_caller]
    fn shows(&self, keys: &str, color: Color) {
        self.1.act(&format!("key {keys}"));
        self.wait_for(keys, |user| user.look().pixels().iter().all(|pixel| *pixel == color));
    }

    #[track_caller]
    fn is_titled(&self, keys: &str, ending: &str) {
        self.1.act(&format!("key {keys}"));
        self.wait_for(ending, |user| user.title().ends_with(ending));
    }
}

impl Drop for Demo {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn keys_scrub_compare_and_browse(backend: Backend) {
    let backend = format!("{backend:?}").to_lowercase();
    let mut demo = Demo::start(&format!("red blue --size 200x120 --backend {backend}"));
    demo.shows("h 1 End", Color::BLUE);
    demo.shows("Home", Color::RED);
    // Two more views than the first, one of which is the difference, and then the first again.
    let (to_difference, back) = if backend == "gpu" { ("g", "g g") } else { ("g g", "g") };
    demo.shows(to_difference, Color::BLACK);
    demo.shows(back, Color::RED);
    demo.shows("p p p End", Color::rgb(0, 0, 128));

    demo.is_titled("6 Up", "(149/149)");
    demo.is_titled("7 Down", "Dungeon: spot (2/5)");
    demo.1.resize(1, 1);
    demo.is_titled("2 b", "Dissolve: shuffle (1/2)");
    demo.1.act("key Escape");
    assert!(demo.0.wait().unwrap().success());
}

fn the_game_walks_and_changes_level(backend: Backend) {
    let backend = format!("{backend:?}").to_lowercase();
    let demo = Demo::start(&format!("red blue --size 200x120 --backend {backend}"));
    demo.is_titled("h 8", "Game: crypt (1/2)");
    demo.is_titled("Next", "Game: hillside (2/2)");
    // The hero comes out just below the door of the crypt.
    demo.1.act("keydown Up");
    demo.wait_for("a way back", |user| user.title().ends_with("Game: crypt (1/2)"));
    demo.1.act("keyup Up");
}

fn the_light_follows_the_mouse(_: Backend) {
    let mut demo = Demo::start("black black --size 640x360 --backend cpu");
    demo.is_titled("h 3 Down c c c c", "Light: one glow (2/2)");
    for (x, y) in [(100, 100), (500, 300)] {
        demo.1.act(&format!("mousemove {x} {y}"));
        demo.wait_for("a glow", |user| user.look().pixel(x, y) == Some(Color::rgb(235, 235, 235)));
    }
    demo.shows("l", Color::BLACK);
    demo.1.press_close_button();
    assert!(demo.0.wait().unwrap().success());
}

fn with_no_display_the_tour_goes_to_a_file(_: Backend) {
    // With the machine's adapters, with none, and with the artwork at awkward sizes.
    let cases =
        [("red blue --size 96x54", "vulkan"), ("--size 1x1", "metal"), ("--size 9x70", "metal")];
    for (line, backend) in cases {
        let (folder, mut command) =
            (tempfile::tempdir().unwrap(), Command::new(env!("CARGO_BIN_EXE_veilfx")));
        command.current_dir(folder.path()).args(line.split(' ')).env("WGPU_BACKEND", backend);
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        let output = command.output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && errors.contains("there is no display"),
            "{line}: {errors}"
        );
        assert_eq!(output.stdout, b"veilfx-tour.gif\n");

        let path = folder.path().join("veilfx-tour.gif");
        let frames = gif::Decoder::new(std::fs::File::open(&path).unwrap()).unwrap().into_iter();
        assert!(frames.map(Result::unwrap).count() > 20, "{line}");
        if line.starts_with("red") {
            let first: Image = veilfx::io::load(&path).unwrap();
            assert_eq!((first.width(), first.pixel(95, 53)), (96, Some(Color::RED)));
        }
    }
}
