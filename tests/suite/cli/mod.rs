//! The program, run as a user runs it.

mod effects;
mod errors;
mod help;
mod join;
#[cfg(unix)]
mod process;

use std::process::{Command, Output};

use veilfx::{Color, Image, io};

use crate::io::{Folder, decoded, ramps};

/// A folder to run the program in. It holds `a.png` and `b.png`, both 32x24.
struct Shell(Folder);

impl std::ops::Deref for Shell {
    type Target = Folder;

    fn deref(&self) -> &Folder {
        &self.0
    }
}

fn a() -> Image {
    ramps(32, 24)
}

fn b() -> Image {
    Image::from_fn(32, 24, |x, y| Color::rgb(250 - y as u8 * 9, 30, x as u8 * 7)).unwrap()
}

impl Shell {
    fn new() -> Self {
        let folder = Folder::new();
        io::save(&a(), folder.path("a.png")).unwrap();
        io::save(&b(), folder.path("b.png")).unwrap();
        Self(folder)
    }

    /// The program with the words of `line`.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_veilfx"));
        command.current_dir(self.path(".")).args(line.split_whitespace());
        command
    }

    #[track_caller]
    fn succeed(&self, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "{line}: {}", errors(&output));
        output
    }

    #[track_caller]
    fn text(&self, line: &str) -> String {
        String::from_utf8(self.succeed(line).stdout).unwrap()
    }

    #[track_caller]
    fn picture(&self, line: &str) -> Image {
        self.succeed(&format!("{line} -o out.png"));
        decoded(self.path("out.png"))
    }
}

fn errors(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}
