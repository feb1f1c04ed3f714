//! Runs each test on the main thread of a process of its own: a process has one event loop, and on
//! macOS that must be on the main thread.

use std::io::{Read, Seek};
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use libtest_mimic::{Arguments, Failed, Trial};
use veilfx::Backend;

/// Tells a child process which trial it is.
const TRIAL: &str = "VEILFX_TEST_WINDOW";

/// `cpu`, or a value of `WGPU_BACKEND`.
const WAYS: &[&str] = if cfg!(target_os = "linux") {
    &["cpu", "vulkan", "gl"]
} else if cfg!(windows) {
    &["cpu", "dx12"]
} else {
    &["cpu", "metal"]
};

/// A `flip` that never returns must fail its test, and not stall the run.
const LONGEST_TRIAL: Duration = Duration::from_secs(300);

/// Only Linux has a choice. Elsewhere a test gets the machine's own display.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(target_os = "linux"), expect(dead_code))]
pub enum Display {
    X11,
    Wayland { density: u32 },
}

#[derive(Clone)]
pub struct Test {
    name: &'static str,
    body: Arc<dyn Fn(Backend) + Send + Sync>,
    ways: &'static [&'static str],
    displays: &'static [Display],
    variable: Option<(&'static str, &'static str)>,
}

/// A test that has its function's name. It runs on X11, once for each way to draw.
pub fn test<F: Fn(Backend) + Send + Sync + 'static>(body: F) -> Test {
    let name = std::any::type_name::<F>().trim_start_matches("window::");
    Test { name, body: Arc::new(body), ways: WAYS, displays: &[Display::X11], variable: None }
}

impl Test {
    pub fn cpu_only(self) -> Self {
        Self { ways: &WAYS[..1], ..self }
    }

    pub fn gpu_only(self) -> Self {
        Self { ways: &WAYS[1..], ..self }
    }

    pub fn on(self, displays: &'static [Display]) -> Self {
        Self { displays: if cfg!(target_os = "linux") { displays } else { self.displays }, ..self }
    }

    #[cfg(target_os = "linux")]
    pub fn with_variable(self, name: &'static str, value: &'static str) -> Self {
        Self { variable: Some((name, value)), ..self }
    }

    fn trial_name(&self, display: Display, way: &str) -> String {
        let display = match display {
            _ if !cfg!(target_os = "linux") => std::env::consts::OS.to_owned(),
            Display::X11 => "x11".to_owned(),
            Display::Wayland { density } => format!("wayland_{density}x"),
        };
        format!("{}::{display}::{way}", self.name)
    }

    fn spawn(&self, display: Display, way: &str) -> Result<(), Failed> {
        let mut command = Command::new(std::env::current_exe()?);
        command.env(TRIAL, self.trial_name(display, way));
        if way != "cpu" {
            command.env("WGPU_BACKEND", way);
        }
        let mut log = tempfile::tempfile()?;
        #[cfg(target_os = "linux")]
        let _servers = serve(display, &mut command, log.try_clone()?);
        command.envs(self.variable).stdout(log.try_clone()?).stderr(log.try_clone()?);
        let (mut child, start) = (command.spawn()?, Instant::now());
        while child.try_wait()?.is_none() && start.elapsed() < LONGEST_TRIAL {
            std::thread::sleep(Duration::from_millis(10));
        }
        child.kill()?;
        let (status, mut text) = (child.wait()?, String::new());
        log.rewind()?;
        log.read_to_string(&mut text)?;
        match status.success() {
            true => Ok(()),
            false => Err(format!("{status} after {:.0?}\n{text}", start.elapsed()).into()),
        }
    }
}

/// Gives `command` a display of its own. The servers end in the order given.
#[cfg(target_os = "linux")]
fn serve(
    display: Display,
    command: &mut Command,
    log: std::fs::File,
) -> (Option<crate::weston::Compositor>, crate::xvfb::Server) {
    let (width, height) = (1280, 800);
    let room_for_the_pointer = if display == Display::X11 { 0 } else { 20 };
    let server = crate::xvfb::Server::start(width + room_for_the_pointer, height, &[]);
    server.serve(command).env("WINIT_X11_SCALE_FACTOR", "1");
    let Display::Wayland { density } = display else { return (None, server) };
    let compositor = crate::weston::Compositor::start(&server, (width, height), density, log);
    compositor.serve(command);
    (Some(compositor), server)
}

pub fn run(tests: Vec<Test>) {
    let mut runs = tests.iter().flat_map(|test| {
        let on = move |&display| test.ways.iter().map(move |&way| (test.clone(), display, way));
        test.displays.iter().flat_map(on)
    });
    if let Ok(name) = std::env::var(TRIAL) {
        let (test, _, way) =
            runs.find(|(test, display, way)| test.trial_name(*display, way) == name).unwrap();
        return (test.body)(if way == "cpu" { Backend::Cpu } else { Backend::Gpu });
    }
    let trials = runs.map(|(test, display, way)| {
        Trial::test(test.trial_name(display, way), move || test.spawn(display, way))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
