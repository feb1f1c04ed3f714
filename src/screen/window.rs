//! The window's own state, and the pace of its frames.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::window::{Fullscreen, WindowAttributes};

use super::events::{Inbox, create_window};
use super::input::Input;
use crate::Result;
use crate::size::Size;

pub(super) struct Window {
    pub handle: Arc<winit::window::Window>,
    pub inbox: Inbox,
    pub input: Input,
    /// In physical pixels. Either side may be 0.
    pub size: (u32, u32),
    pub closed: bool,
    pub destroyed: bool,
    occluded: bool,
    period: Duration,
    next_frame: Instant,
}

impl Window {
    pub fn open(title: &str, canvas: Size, scale: u32, fullscreen: bool) -> Result<Self> {
        let attributes = WindowAttributes::default().with_title(printable(title));
        let (handle, inbox) = create_window(attributes.with_visible(false))?;
        let desktop = handle.current_monitor().map(|monitor| monitor.size().into());
        let wanted = first_size(canvas, scale, handle.scale_factor(), desktop);
        let size = handle.request_inner_size(wanted).unwrap_or_else(|| handle.inner_size());
        handle.set_visible(true);
        let mut window = Self {
            period: refresh_period(&handle),
            handle: Arc::new(handle),
            inbox,
            input: Input::default(),
            size: size.into(),
            closed: false,
            destroyed: false,
            occluded: false,
            next_frame: Instant::now(),
        };
        window.set_fullscreen(fullscreen);
        window.take_events();
        Ok(window)
    }

    pub fn set_title(&self, title: &str) {
        if !self.destroyed {
            self.handle.set_title(&printable(title));
        }
    }

    pub fn set_fullscreen(&self, fullscreen: bool) {
        if !self.destroyed {
            self.handle.set_fullscreen(fullscreen.then_some(Fullscreen::Borderless(None)));
        }
    }

    pub fn is_hidden(&self) -> bool {
        self.destroyed || self.occluded || self.handle.is_minimized() == Some(true)
    }

    pub fn take_events(&mut self) {
        let mut moved = false;
        for event in self.inbox.collect() {
            match event {
                WindowEvent::Resized(size) => self.size = size.into(),
                WindowEvent::Moved(_) | WindowEvent::ScaleFactorChanged { .. } => moved = true,
                WindowEvent::Occluded(occluded) => self.occluded = occluded,
                WindowEvent::CloseRequested => self.closed = true,
                WindowEvent::Destroyed => (self.closed, self.destroyed) = (true, true),
                event => self.input.take(event),
            }
        }
        if moved && !self.destroyed {
            self.period = refresh_period(&self.handle);
        }
    }

    /// Sleeps as a wait for the monitor would. A late frame is not made up for.
    pub fn wait_for_refresh(&mut self) {
        let now = Instant::now();
        std::thread::sleep(self.next_frame.saturating_duration_since(now));
        self.next_frame = self.next_frame.max(now) + self.period;
    }
}

/// X11 cannot take a NUL.
fn printable(title: &str) -> String {
    title.replace(char::is_control, " ")
}

fn refresh_period(window: &winit::window::Window) -> Duration {
    let rate = window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
    Duration::from_secs(1000) / rate.filter(|&rate| rate >= 20_000).unwrap_or(60_000)
}

/// A whole number of the monitor's pixels to each of the canvas's, unless not even one fits.
fn first_size(
    canvas: Size,
    scale: u32,
    density: f64,
    desktop: Option<(u32, u32)>,
) -> PhysicalSize<u32> {
    let (width, height) = (f64::from(canvas.width), f64::from(canvas.height));
    let desktop = desktop.filter(|&(width, height)| width > 0 && height > 0);
    let room = desktop.unwrap_or((crate::MAX_SIDE, crate::MAX_SIDE));
    let fits = (f64::from(room.0) / width).min(f64::from(room.1) / height);
    let wanted = (f64::from(scale) * density).round().max(1.0);
    let zoom = wanted.min(if fits >= 1.0 { fits.floor() } else { fits });
    PhysicalSize::new((width * zoom).max(1.0), (height * zoom).max(1.0)).cast()
}
