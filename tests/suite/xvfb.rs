//! An X server for one test. The integrations use it too.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

pub const ADVICE: &str = "run ./scripts/test, or on Debian: apt install xvfb xdotool";

pub struct Server {
    process: Child,
    display: String,
}

impl Server {
    pub fn start(width: u32, height: u32, options: &[&OsStr]) -> Self {
        let mut process = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"])
            .arg(format!("{width}x{height}x24"))
            .args(options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap_or_else(|error| panic!("Xvfb does not start ({error}): {ADVICE}"));
        let mut number = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let server = Self { process, display: format!(":{}", number.trim()) };
        assert!(!number.is_empty(), "Xvfb gave no display: {ADVICE}");
        server
    }

    /// Makes this the only display that `command` knows.
    pub fn serve<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET")
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Asked politely, it takes its socket away with it.
        let asked = Command::new("kill").arg(self.process.id().to_string()).status();
        if !asked.is_ok_and(|status| status.success()) {
            self.process.kill().ok();
        }
        self.process.wait().ok();
    }
}
