//! A `pixels` program, on wgpu 29, that veilfx lights. Space changes the picture through a wipe.

#[path = "../../../art/mod.rs"]
mod art;

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use pixels::{Pixels, SurfaceTexture, wgpu};
use veilfx::gpu29::{Alpha, Renderer, Target, TextureSource};
use veilfx::{Color, Filter, Frame, Hold, Image, Lamp, Mask, Scene, Timeline, Wipe};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::{Window, WindowId};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const BUFFER: (u32, u32) = (160, 90);
const SCALE: u32 = 4;

struct Game {
    window: Arc<Window>,
    pixels: Pixels<'static>,
    renderer: Renderer,
    pictures: [Image; 2],
    scene: Scene,
    change: Option<Timeline>,
    last_frame: Instant,
}

impl Game {
    fn new(events: &ActiveEventLoop) -> Result<Self> {
        let size = PhysicalSize::new(SCALE * BUFFER.0, SCALE * BUFFER.1);
        let attributes = Window::default_attributes().with_title("veilfx in pixels");
        let window = Arc::new(events.create_window(attributes.with_inner_size(size))?);
        let surface = SurfaceTexture::new(size.width, size.height, window.clone());
        let pixels = Pixels::new(BUFFER.0, BUFFER.1, surface)?;
        let mut scene = Scene::new(Color::rgb(130, 130, 150));
        scene.lamps.push(Lamp::new([320.0, 180.0], 240.0).strength(1.5));
        Ok(Self {
            renderer: Renderer::new(pixels.device(), pixels.queue()),
            pictures: [art::landscape(&art::SUNSET, BUFFER)?, art::landscape(&art::NIGHT, BUFFER)?],
            window,
            pixels,
            scene,
            change: None,
            last_frame: Instant::now(),
        })
    }

    fn handle(&mut self, event: WindowEvent) -> Result {
        match event {
            WindowEvent::Resized(size) if size.width > 0 && size.height > 0 => {
                self.pixels.resize_surface(size.width, size.height)?;
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.scene.lamps[0].position = position.into();
            }
            WindowEvent::KeyboardInput { event, .. }
                if event.state.is_pressed() && event.logical_key == NamedKey::Space =>
            {
                let clouds = Wipe::new(Mask::clouds(7)).softness(0.2)?;
                let change = Timeline::new(clouds, Frame::BACKDROP, Frame::BACKDROP, 0.6)?;
                self.change.get_or_insert(change.through(Color::BLACK, Hold::Seconds(0.1))?);
            }
            WindowEvent::RedrawRequested => {
                self.update()?;
                self.draw()?;
                self.window.request_redraw();
            }
            _ => {}
        }
        Ok(())
    }

    fn update(&mut self) -> Result {
        let step = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        self.change.take_if(|change| change.is_done());
        if let Some(change) = &mut self.change
            && change.advance(step.as_secs_f32().min(0.1))? == Some(veilfx::Event::Covered)
        {
            self.pictures.reverse();
        }
        self.pixels.frame_mut().copy_from_slice(self.pictures[0].as_bytes());
        Ok(())
    }

    /// veilfx takes the place of the scaling renderer, so the light has the window's resolution.
    fn draw(&mut self) -> Result {
        let buffer = TextureSource::new(&self.pixels.texture().create_view(&Default::default()))?;
        let lit =
            self.scene.frame(Frame::from(buffer.alpha(Alpha::Opaque)).filter(Filter::Nearest))?;
        let change = self.change.as_ref().map_or(Frame::BACKDROP, Timeline::frame);
        let format = self.pixels.render_texture_format();
        Ok(self.pixels.render_with(|encoder, view, _| {
            let target = Target::new(format, view.texture().width(), view.texture().height());
            let lit = self.renderer.prepare(encoder, &lit, &target)?;
            let change = self.renderer.prepare(encoder, &change, &target)?;
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view,
                    depth_slice: None,
                    resolve_target: None,
                    ops: Default::default(),
                })],
                ..Default::default()
            });
            lit.draw(&mut pass);
            change.draw(&mut pass);
            Ok(())
        })?)
    }
}

/// The game once it has a window, or what ended it.
struct App(Result<Option<Game>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.0 = Game::new(events).map(Some).inspect_err(|_| events.exit());
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Ok(Some(game)) = &mut self.0 else { return };
        if event == WindowEvent::CloseRequested {
            events.exit();
        } else if let Err(error) = game.handle(event) {
            self.0 = Err(error);
            events.exit();
        }
    }
}

fn main() -> Result {
    let mut app = App(Ok(None));
    EventLoop::new()?.run_app(&mut app)?;
    app.0.map(drop)
}
