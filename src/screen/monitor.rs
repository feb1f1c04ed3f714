//! What a window takes from its monitor: its first size and its rate.

use std::time::Duration;

use winit::dpi::{LogicalSize, PhysicalSize};
use winit::monitor::MonitorHandle;
use winit::window::Window;

use crate::size::Size;

pub(super) fn refresh_period(window: &Window) -> Duration {
    let rate = window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
    Duration::from_secs(1000) / rate.filter(|&rate| rate >= 20_000).unwrap_or(60_000)
}

/// The size at which `window` shows `canvas` at `scale`, and fits its monitor with its title bar.
pub(super) fn fitting_size(window: &Window, canvas: Size, scale: u32) -> LogicalSize<f64> {
    let own_density = window.scale_factor();
    let (outer, inner) = (window.outer_size(), window.inner_size());
    let frame =
        [outer.width.saturating_sub(inner.width), outer.height.saturating_sub(inner.height)];
    let size_on = |monitor: Option<MonitorHandle>, density: f64| {
        let desktop = monitor.map(|monitor| <[u32; 2]>::from(monitor.size()));
        let desktop = desktop.filter(|sides| !sides.contains(&0)).unwrap_or([crate::MAX_SIDE; 2]);
        let room = [0, 1]
            .map(|axis| f64::from(desktop[axis]) - f64::from(frame[axis]) * density / own_density);
        zoomed(canvas, scale, density, room).to_logical::<f64>(density)
    };
    if let Some(monitor) = window.current_monitor() {
        return size_on(Some(monitor), own_density);
    }
    // Wayland names the monitor only after the first frame, so the window must fit them all.
    let sizes = window.available_monitors().map(|monitor| {
        let density = if own_density == 1.0 { monitor.scale_factor() } else { own_density };
        size_on(Some(monitor), density)
    });
    sizes.min_by(|a, b| a.width.total_cmp(&b.width)).unwrap_or_else(|| size_on(None, own_density))
}

/// A whole number of the monitor's pixels to each of the canvas's, unless not even one fits.
fn zoomed(canvas: Size, scale: u32, density: f64, room: [f64; 2]) -> PhysicalSize<f64> {
    let (width, height) = (f64::from(canvas.width), f64::from(canvas.height));
    let fits = (room[0] / width).min(room[1] / height);
    let wanted = (f64::from(scale) * density).round().max(1.0);
    let zoom = wanted.min(if fits >= 1.0 { fits.floor() } else { fits });
    // On Wayland, winit panics at less than one logical pixel.
    let side = |side: f64| (side * zoom).round().max(density.max(1.0));
    PhysicalSize::new(side(width), side(height))
}
