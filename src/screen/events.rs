//! The process's one event loop. winit cannot make a second, so it outlives every window.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::sync::Mutex;
use std::time::Duration;

use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop, OwnedDisplayHandle};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::{Window, WindowAttributes, WindowId};

use crate::cache::lock;
use crate::{Error, Result};

struct Pump {
    event_loop: EventLoop<()>,
    router: Router,
}

#[derive(Default)]
struct Router {
    resumed: bool,
    wanted: Option<WindowAttributes>,
    created: Option<Result<Window>>,
    inboxes: HashMap<WindowId, Vec<WindowEvent>>,
}

/// One window's share of the events. Drop it after the window.
pub(super) struct Inbox {
    pump: &'static RefCell<Pump>,
    window: WindowId,
}

/// A window system answers within a turn or two; this only bounds the wait.
const TURNS_TO_OPEN: u32 = 500;

pub(super) fn create_window(attributes: WindowAttributes) -> Result<(Window, Inbox)> {
    let shared = shared_pump()?;
    let pump = &mut *shared.borrow_mut();
    pump.router.wanted = Some(attributes);
    for turn in 0..TURNS_TO_OPEN {
        pump.turn(Duration::from_millis(turn.min(10).into()));
        if let Some(window) = pump.router.created.take().transpose()? {
            let inbox = Inbox { pump: shared, window: window.id() };
            return Ok((window, inbox));
        }
    }
    pump.router.wanted = None;
    Err(Error::window("the window system did not answer"))
}

impl Inbox {
    /// The events since the last call. It waits no longer than `wait` for some to come.
    pub fn collect(&self, wait: Duration) -> Vec<WindowEvent> {
        let mut pump = self.pump.borrow_mut();
        pump.turn(wait);
        pump.router.inboxes.get_mut(&self.window).map(std::mem::take).unwrap_or_default()
    }

    pub fn display(&self) -> OwnedDisplayHandle {
        self.pump.borrow().event_loop.owned_display_handle()
    }
}

impl Drop for Inbox {
    fn drop(&mut self) {
        // A dropped window leaves the desktop only at the loop's next turn.
        if let Ok(mut pump) = self.pump.try_borrow_mut() {
            pump.router.inboxes.remove(&self.window);
            if !std::thread::panicking() {
                pump.turn(Duration::ZERO);
            }
        }
    }
}

impl Pump {
    fn turn(&mut self, wait: Duration) {
        if let PumpStatus::Exit(_) = self.event_loop.pump_app_events(Some(wait), &mut self.router) {
            self.router.inboxes.values_mut().for_each(|inbox| inbox.push(WindowEvent::Destroyed));
        }
    }
}

impl ApplicationHandler for Router {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.resumed = true;
        self.about_to_wait(event_loop);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(attributes) = self.wanted.take_if(|_| self.resumed) {
            let window = event_loop.create_window(attributes).map_err(Error::window);
            self.inboxes.extend(window.iter().map(|window| (window.id(), Vec::new())));
            self.created = Some(window);
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        if let Some(inbox) = self.inboxes.get_mut(&window) {
            inbox.push(event);
        }
    }
}

fn shared_pump() -> Result<&'static RefCell<Pump>> {
    thread_local! {
        static PUMP: OnceCell<&'static RefCell<Pump>> = const { OnceCell::new() };
    }
    /// What every later attempt is told, since winit allows only one, even if that fails.
    static REFUSAL: Mutex<Option<Error>> = Mutex::new(None);

    if let Some(pump) = PUMP.with(|pump| pump.get().copied()) {
        return Ok(pump);
    }
    if cfg!(target_os = "macos") && std::thread::current().name() != Some("main") {
        return Err(Error::window("on macOS only the main thread can open a window"));
    }
    let mut refusal = lock(&REFUSAL);
    if let Some(error) = &*refusal {
        return Err(error.clone());
    }
    let event_loop = connect().inspect_err(|error| *refusal = Some(error.clone()))?;
    *refusal = Some(Error::window("only the thread that opened the first window can open more"));
    let pump = Pump { event_loop, router: Router::default() };
    Ok(PUMP.with(|kept| *kept.get_or_init(|| Box::leak(Box::new(RefCell::new(pump))))))
}

fn connect() -> Result<EventLoop<()>> {
    let build = || {
        let mut builder = EventLoop::builder();
        // This one setting serves Wayland too.
        #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
        winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
        #[cfg(windows)]
        winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
        builder.build()
    };
    let reason = match std::panic::catch_unwind(build) {
        Ok(Ok(event_loop)) => return Ok(event_loop),
        Ok(Err(EventLoopError::RecreationAttempt)) => {
            return Err(Error::window("this program already has a winit event loop of its own"));
        }
        // winit puts a place in its own source before the cause.
        Ok(Err(error)) => {
            let text = error.to_string();
            let cause = text.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
            cause.map_or(&*text, |(_, cause)| cause).trim_end_matches('.').to_owned()
        }
        // It panics when a system library such as libxkbcommon-x11 is missing.
        Err(panic) => panic
            .downcast::<String>()
            .map_or_else(|_| "the window system could not be started".into(), |text| *text),
    };
    Err(Error::NoDisplay { reason })
}
