//! The window's own state, and the pace of its frames.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::event::WindowEvent;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Fullscreen, WindowAttributes};

use super::events::{Inbox, create_window};
use super::input::Input;
use super::monitor::{fitting_size, refresh_period};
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
    /// A Wayland compositor asks for each frame. That it stops asking is the only sign of a hidden
    /// window, and a driver that presents out of turn then waits for ever.
    pub takes_turns: bool,
    /// When the next turn will be overdue. `None` once it has come.
    turn_due: Option<Instant>,
    /// The canvas and its scale, until the window knows its monitor.
    unplaced: Option<(Size, u32)>,
    occluded: bool,
    period: Duration,
    next_frame: Instant,
}

/// A few frames of the slowest monitor.
const LONGEST_TURN: Duration = Duration::from_millis(100);

impl Window {
    pub fn open(title: &str, canvas: Size, scale: u32, fullscreen: bool) -> Result<Self> {
        let attributes = WindowAttributes::default().with_title(printable(title));
        let (handle, inbox) = create_window(attributes.with_visible(false))?;
        let is_wayland = handle
            .window_handle()
            .is_ok_and(|raw| matches!(raw.as_raw(), RawWindowHandle::Wayland(_)));
        let mut window = Self {
            period: refresh_period(&handle),
            size: handle.inner_size().into(),
            handle: Arc::new(handle),
            inbox,
            input: Input::default(),
            closed: false,
            destroyed: false,
            takes_turns: is_wayland,
            turn_due: None,
            unplaced: None,
            occluded: false,
            next_frame: Instant::now(),
        };
        // The size that it was made with is announced late, and must not outlast the one we ask for.
        window.take_events();
        window.fit(canvas, scale);
        window.unplaced = (is_wayland && !fullscreen).then_some((canvas, scale));
        window.handle.set_visible(true);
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
        self.destroyed
            || self.occluded
            || self.turn_due.is_some_and(|due| due <= Instant::now())
            || self.handle.is_minimized() == Some(true)
    }

    pub fn take_events(&mut self) {
        self.take_events_within(Duration::ZERO);
    }

    /// Sees whether the compositor has asked for a frame. With `wait`, it has until it is overdue.
    pub fn look_for_turn(&mut self, wait: bool) {
        if self.takes_turns {
            self.take_events();
        }
        while let Some(due) =
            self.turn_due.filter(|&due| wait && due > Instant::now() && !self.destroyed)
        {
            self.take_events_within(due.saturating_duration_since(Instant::now()));
        }
    }

    /// Follows a frame that was presented after `pre_present_notify`.
    pub fn end_turn(&mut self) {
        if self.takes_turns {
            // winit holds this back until the compositor asks.
            self.handle.request_redraw();
            self.turn_due.get_or_insert_with(|| Instant::now() + LONGEST_TURN);
        }
    }

    /// Sleeps as a wait for the monitor would. A late frame is not made up for.
    pub fn wait_for_refresh(&mut self) {
        let now = Instant::now();
        std::thread::sleep(self.next_frame.saturating_duration_since(now));
        self.next_frame = self.next_frame.max(now) + self.period;
    }

    fn take_events_within(&mut self, wait: Duration) {
        let mut moved = false;
        for event in self.inbox.collect(wait) {
            match event {
                WindowEvent::Resized(size) => self.size = size.into(),
                WindowEvent::Moved(_) | WindowEvent::ScaleFactorChanged { .. } => moved = true,
                WindowEvent::Occluded(occluded) => self.occluded = occluded,
                WindowEvent::RedrawRequested => self.turn_due = None,
                WindowEvent::CloseRequested => self.closed = true,
                WindowEvent::Destroyed => (self.closed, self.destroyed) = (true, true),
                event => self.input.take(event),
            }
        }
        if self.destroyed {
            return;
        }
        if let Some((canvas, scale)) =
            self.unplaced.take_if(|_| self.handle.current_monitor().is_some())
        {
            self.fit(canvas, scale);
            moved = true;
        }
        if moved {
            self.period = refresh_period(&self.handle);
        }
    }

    fn fit(&mut self, canvas: Size, scale: u32) {
        // A size that is granted at once comes with no event.
        let granted = self.handle.request_inner_size(fitting_size(&self.handle, canvas, scale));
        self.size = granted.unwrap_or_else(|| self.handle.inner_size()).into();
    }
}

/// X11 cannot take a NUL.
fn printable(title: &str) -> String {
    title.replace(char::is_control, " ")
}
