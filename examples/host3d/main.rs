//! veilfx in a plain wgpu and winit program, between two live views of a 3D scene with depth and
//! 4x MSAA. The three calls are in `host.rs`.
//!
//! Space changes the view, each time with the next transition, or turns back midway.
//! The arguments `LOOK PROGRESS SECONDS`, such as `iris 0.3 1.5`, hold one moment still.

mod engine;
mod host;

use std::sync::Arc;
use std::time::Instant;

use veilfx::{Color, Direction, Dissolve, Fade, Mask, Push, Timeline, Transition, Wipe};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

use self::host::Host;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const LOOKS: [&str; 4] = ["iris", "dissolve", "push", "fade"];

/// A timeline at rest. It gets its real sources when it is drawn.
fn timeline(look: &str, progress: f32) -> Result<Timeline> {
    let transition: Transition = match look {
        "iris" => Wipe::new(Mask::iris([0.5, 0.5])?).softness(0.1)?.into(),
        "dissolve" => Dissolve::new().block_size(16)?.into(),
        "push" => Push::new(Direction::Left).into(),
        "fade" => Fade::new().into(),
        _ => return Err(format!("LOOK is {look}, but must be one of {}", LOOKS.join(", ")).into()),
    };
    let mut timeline = Timeline::new(transition, Color::BLACK, Color::BLACK, 1.5)?;
    timeline.set_progress(progress)?;
    timeline.set_paused(true);
    Ok(timeline)
}

struct App {
    host: Option<Host>,
    timeline: Timeline,
    changes: usize,
    seconds: f32,
    /// `None` while time stands still.
    last_frame: Option<Instant>,
    outcome: Result<()>,
}

impl App {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let attributes = Window::default_attributes()
            .with_title("veilfx in a 3D host: press Space")
            .with_inner_size(PhysicalSize::new(640, 480));
        let window = Arc::new(event_loop.create_window(attributes)?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        self.host = Some(pollster::block_on(Host::new(instance, window))?);
        Ok(())
    }

    fn change_view(&mut self) -> Result<()> {
        if self.timeline.is_done() || self.timeline.is_paused() {
            self.timeline = timeline(LOOKS[self.changes % LOOKS.len()], self.timeline.progress())?;
            self.timeline.set_paused(false);
            self.changes += 1;
            if self.timeline.progress() < 1.0 {
                return Ok(());
            }
        }
        self.timeline.reverse();
        Ok(())
    }

    fn redraw(&mut self) -> Result<()> {
        let Some(host) = &mut self.host else { return Ok(()) };
        if let Some(last_frame) = &mut self.last_frame {
            let step = std::mem::replace(last_frame, Instant::now()).elapsed().as_secs_f32();
            self.seconds += step;
            self.timeline.advance(step)?;
        }
        host.window.request_redraw();
        host.draw(&mut self.timeline, self.seconds)
    }

    fn exit_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let outcome = self.open(event_loop);
        self.exit_on_error(event_loop, outcome);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let outcome = match event {
            WindowEvent::RedrawRequested => self.redraw(),
            WindowEvent::KeyboardInput {
                event:
                    KeyEvent { logical_key: Key::Named(NamedKey::Space), state, repeat: false, .. },
                // A key that is down as the window gains the focus would count twice.
                is_synthetic: false,
                ..
            } if state.is_pressed() => self.change_view(),
            WindowEvent::CloseRequested => return event_loop.exit(),
            _ => return,
        };
        self.exit_on_error(event_loop, outcome);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the display does.
        self.host = None;
    }
}

fn main() -> Result<()> {
    let (timeline, seconds, last_frame) = match &std::env::args().collect::<Vec<_>>()[1..] {
        [] => (timeline(LOOKS[0], 0.0)?, 0.0, Some(Instant::now())),
        [look, progress, seconds] => (timeline(look, progress.parse()?)?, seconds.parse()?, None),
        _ => return Err("usage: host3d [LOOK PROGRESS SECONDS]".into()),
    };
    let mut app = App { host: None, timeline, changes: 0, seconds, last_frame, outcome: Ok(()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}
