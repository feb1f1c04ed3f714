//! One frame: the sprites' pass, and then veilfx lights what that drew.

use veilfx::gpu::{self, Alpha, TextureSource};
use veilfx::{Camera, Frame, Occluder, Result};

use super::art::game::{Cast, Crypt, Facing, Thing, View};
use super::engine::{self, Sprites};

pub struct Host {
    device: wgpu::Device,
    queue: wgpu::Queue,
    crypt: Crypt,
    /// The ground comes first, and the hero last.
    things: Vec<Thing>,
    sprites: Sprites,
    maps: [wgpu::TextureView; 3],
    veilfx: gpu::Renderer,
}

/// The hero walks round a pillar, behind it and in front.
pub fn hero_at(time: f32) -> [f32; 2] {
    let (sin, cos) = (0.7 * time).sin_cos();
    [170.0 + 52.0 * cos, 102.0 + 24.0 * sin]
}

impl Host {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let crypt = Crypt::new()?;
        let mut things = vec![Thing::new([crypt.place.ground.clone()])];
        things.extend(crypt.place.things.iter().cloned());
        things.push(Cast::draw().hero(Facing::Down, true).clone());
        Ok(Self {
            sprites: Sprites::new(device, queue, &things),
            maps: engine::maps(device, [1, 1]),
            veilfx: gpu::Renderer::new(device, queue),
            device: device.clone(),
            queue: queue.clone(),
            crypt,
            things,
        })
    }

    pub fn draw(&mut self, screen: &wgpu::Texture, time: f32) -> Result<()> {
        let (width, height, hero) = (screen.width(), screen.height(), hero_at(time));
        if self.maps[0].texture().size() != screen.size() {
            self.maps = engine::maps(&self.device, [width, height]);
        }
        if let Some(thing) = self.things.last_mut() {
            thing.at = hero;
        }
        let view = View::of(&self.crypt.place.ground, hero, (width, height));
        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.sprites.draw(&self.device, &mut encoder, &self.maps, &self.things, view, time);

        // The three textures are read where they are, with no copy. Under indirect light, the
        // emission map would have to keep its alpha, since an opaque pixel is a wall.
        let source = |map| TextureSource::new(map).map(|map| Frame::from(map.alpha(Alpha::Opaque)));
        let [base, emission, surface] = self.maps.each_ref().map(source);
        let mut scene = self.crypt.scene(time);
        scene.camera = Camera::new(view.corner.map(|side| side as f32), view.zoom);
        // The light is worked out once for each pixel of the art.
        scene.cell_size = view.zoom as u32;
        (scene.emission, scene.surface_map) = (Some(emission?), Some(surface?));
        scene.occluders.push(Occluder::circle(hero, 3.5).height(18.0).lit(true));
        self.veilfx.render(&mut encoder, &scene.frame(base?)?, screen)?;

        self.queue.submit([encoder.finish()]);
        Ok(())
    }
}
