//! Real windows, on X11 and Wayland on Linux, and on the machine's own display elsewhere.

mod basics;
#[cfg(target_os = "linux")]
mod demo;
#[cfg(target_os = "linux")]
mod desktop;
mod harness;
#[cfg(target_os = "linux")]
mod patience;
#[cfg(target_os = "linux")]
mod pictures;
#[allow(dead_code, reason = "the suite uses the rest")]
#[path = "../suite/support/mod.rs"]
mod support;
#[cfg(target_os = "linux")]
mod wayland;
#[cfg(target_os = "linux")]
mod weston;
#[cfg(target_os = "linux")]
mod x11;
#[cfg(target_os = "linux")]
#[path = "../suite/xvfb.rs"]
mod xvfb;

fn main() {
    let tests = basics::tests();
    #[cfg(target_os = "linux")]
    let tests = [tests, demo::tests(), desktop::tests(), wayland::tests()].concat();
    harness::run(tests);
}
