//! Runs a program on an Xvfb of its own, and looks at the screen. The integrations use it too.

use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use veilfx::{Color, Image};

use crate::xvfb::{ADVICE, Server};

pub struct Desktop {
    program: Child,
    server: Server,
    /// Holds the server's frame buffer, as an XWD file.
    folder: PathBuf,
}

impl Desktop {
    /// With no window manager, the program's window opens at the top left of the screen.
    pub fn run(program: &mut Command, width: u32, height: u32) -> Self {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
        std::fs::create_dir_all(&folder).unwrap();
        let options = ["-nocursor".as_ref(), "-fbdir".as_ref(), folder.as_os_str()];
        let server = Server::start(width, height, &options);
        Self { program: server.serve(program).spawn().unwrap(), server, folder }
    }

    /// Runs xdotool commands, such as `mousemove 5 5 click 1`.
    pub fn act(&self, commands: &str) {
        let mut xdotool = Command::new("xdotool");
        let status = self.server.serve(&mut xdotool).args(commands.split(' ')).status();
        assert!(status.is_ok_and(|status| status.success()), "xdotool {commands} failed; {ADVICE}");
    }

    /// Looks until `check` accepts the screen, and returns that screen.
    #[track_caller]
    pub fn wait_for(&mut self, mut check: impl FnMut(&Image) -> Result<(), String>) -> Image {
        let start = Instant::now();
        loop {
            let screen = self.screen();
            let Err(fault) = check(&screen) else { return screen };
            assert_eq!(self.program.try_wait().unwrap(), None, "the program has ended");
            assert!(
                start.elapsed().as_secs() < 120,
                "{fault} (the screen is in {:?})",
                self.keep()
            );
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    fn keep(&self) -> PathBuf {
        let copy = self.folder.join("failed.xwd");
        std::fs::copy(self.folder.join("Xvfb_screen0"), &copy).unwrap();
        copy
    }

    fn screen(&self) -> Image {
        let file = std::fs::read(self.folder.join("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]);
        let (header, width, height, stride, colors) =
            (field(0), field(4), field(5), field(12), field(19));
        Image::from_fn(width, height, |x, y| {
            let pixel = &file[(header + 12 * colors + y * stride + 4 * x) as usize..];
            Color::rgb(pixel[2], pixel[1], pixel[0])
        })
        .unwrap()
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        self.program.kill().ok();
        self.program.wait().ok();
    }
}

/// A check for [`Desktop::wait_for`]: no channel is more than `bound` from `expected`.
pub fn within(bound: u8, expected: &Image, actual: &Image) -> Result<(), String> {
    let comparison = veilfx::Comparison::new(expected, actual).unwrap();
    if comparison.max_difference() <= bound { Ok(()) } else { Err(comparison.to_string()) }
}
