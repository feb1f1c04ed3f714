//! Real windows. Each test runs in a process of its own, since a process has one event loop.

mod basics;
#[cfg(target_os = "linux")]
mod demo;
#[cfg(target_os = "linux")]
mod desktop;
#[cfg(target_os = "linux")]
mod x11;

use std::process::Command;

use veilfx::Backend;

/// Tells a child process which way to draw.
const WAY: &str = "VEILFX_TEST_WINDOW";

/// `cpu`, or a value of `WGPU_BACKEND`.
const WAYS: &[&str] = if cfg!(target_os = "linux") {
    &["cpu", "vulkan", "gl"]
} else if cfg!(windows) {
    &["cpu", "dx12"]
} else {
    &["cpu", "metal"]
};

/// Runs `body` once for each way to draw, each time in a new process. On Linux that has an Xvfb
/// of its own, and elsewhere the machine's display.
fn on_every_backend(body: fn(Backend)) {
    in_processes(WAYS, &[], body);
}

fn in_processes(ways: &[&str], environment: &[(&str, &str)], body: fn(Backend)) {
    if let Ok(way) = std::env::var(WAY) {
        return body(if way == "cpu" { Backend::Cpu } else { Backend::Gpu });
    }
    let test = std::thread::current().name().expect("a test's thread has its name").to_owned();
    for &way in ways {
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args([&test, "--exact", "--nocapture", "--test-threads=1"]).env(WAY, way);
        if way != "cpu" {
            child.env("WGPU_BACKEND", way);
        }
        #[cfg(target_os = "linux")]
        let server = crate::xvfb::Server::start(1280, 800, &[]);
        #[cfg(target_os = "linux")]
        server.serve(&mut child).env("WINIT_X11_SCALE_FACTOR", "1");
        let output = child.envs(environment.iter().copied()).output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        assert!(output.status.success() && out.contains("1 passed"), "on {way}:\n{out}{err}");
    }
}
