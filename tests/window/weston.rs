//! A Wayland compositor for one test. It fills an X server, which gives it keys and screenshots.

use std::fs::File;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use crate::xvfb::Server;

const ADVICE: &str = "run ./scripts/test, or on Debian: apt install weston";
const SOCKET: &str = "wayland-test";

/// A bare desktop on which nothing moves by itself.
const SETTINGS: &str = "[core]\nidle-time=0\n[input-method]\npath=\n[shell]\npanel-position=none\n\
    background-color=0xff406080\nstartup-animation=none\nclose-animation=none\nlocking=false\n";

pub struct Compositor {
    process: Child,
    folder: TempDir,
}

impl Compositor {
    pub fn start(server: &Server, (width, height): (u32, u32), density: u32, log: File) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let settings = folder.path().join("weston.ini");
        std::fs::write(&settings, SETTINGS).unwrap();
        let process = server
            .serve(&mut Command::new("weston"))
            // It draws with OpenGL. Weston 10's pixman renderer crashes when a client's pool grows.
            .arg("--backend=x11-backend.so")
            .args([format!("--socket={SOCKET}"), format!("--config={}", settings.display())])
            .args([
                format!("--width={}", width / density),
                format!("--height={}", height / density),
            ])
            .arg(format!("--scale={density}"))
            .env("XDG_RUNTIME_DIR", folder.path())
            .stdout(Stdio::null())
            .stderr(log)
            .spawn()
            .unwrap_or_else(|error| panic!("Weston does not start ({error}): {ADVICE}"));
        let mut compositor = Self { process, folder };
        while !compositor.folder.path().join(SOCKET).exists() {
            assert_eq!(compositor.process.try_wait().unwrap(), None, "Weston has ended: {ADVICE}");
            std::thread::sleep(Duration::from_millis(10));
        }
        compositor
    }

    /// winit takes Wayland where it has both, which leaves the X server to the test's user.
    pub fn serve(&self, command: &mut Command) {
        command.env("XDG_RUNTIME_DIR", self.folder.path()).env("WAYLAND_DISPLAY", SOCKET);
    }
}

impl Drop for Compositor {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
