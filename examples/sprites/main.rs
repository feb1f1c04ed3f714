//! A plain wgpu and winit program that draws its sprites into the base and the maps in one pass, and
//! has veilfx light them: `cargo run --example sprites`. veilfx's part is in `host.rs`.

#[path = "../../art/mod.rs"]
mod art;
mod engine;
mod host;

use std::sync::Arc;
use std::time::Instant;

use wgpu::CurrentSurfaceTexture::{Occluded, Outdated, Suboptimal, Success, Timeout};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

use self::host::Host;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

struct Game {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    host: Host,
    start: Instant,
}

impl Game {
    async fn open(events: &ActiveEventLoop) -> Result<Self> {
        let attributes = Window::default_attributes().with_inner_size(PhysicalSize::new(960, 540));
        let window =
            Arc::new(events.create_window(attributes.with_title("veilfx lights sprites"))?);
        let display = Box::new(events.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let config = surface.get_default_config(&adapter, 0, 0).ok_or("no surface format")?;
        let host = Host::new(&device, &queue)?;
        Ok(Self { window, surface, config, device, queue, host, start: Instant::now() })
    }

    fn redraw(&mut self) -> Result<()> {
        self.window.request_redraw();
        let (width, height) = self.window.inner_size().into();
        if width == 0 || height == 0 {
            return Ok(());
        } else if (width, height) != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = (width, height);
            self.surface.configure(&self.device, &self.config);
        }
        match self.surface.get_current_texture() {
            Success(output) | Suboptimal(output) => {
                self.host.draw(&output.texture, self.start.elapsed().as_secs_f32())?;
                self.window.pre_present_notify();
                self.queue.present(output);
            }
            Outdated => self.surface.configure(&self.device, &self.config),
            Timeout | Occluded => {}
            _ => return Err("the surface is lost".into()),
        }
        Ok(())
    }
}

/// The game while it has a window, or what ended it.
struct App(Result<Option<Game>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.0 = pollster::block_on(Game::open(events)).map(Some).inspect_err(|_| events.exit());
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let outcome = match (event, &mut self.0) {
            (WindowEvent::RedrawRequested, Ok(Some(game))) => game.redraw(),
            (WindowEvent::CloseRequested, _) => return events.exit(),
            _ => return,
        };
        if let Err(error) = outcome {
            self.0 = Err(error);
            events.exit();
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the display does.
        self.0.iter_mut().for_each(|game| *game = None);
    }
}

fn main() -> Result<()> {
    let mut app = App(Ok(None));
    EventLoop::new()?.run_app(&mut app)?;
    app.0.map(drop)
}
