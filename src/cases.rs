//! The frames that check a backend against the reference: for `veilfx compare`, and for the same
//! check in a browser. This is no part of the stable API.

use crate::gpu::{self, Alpha};
use crate::*;

/// Odd, so that the ragged ends of rows and bins are drawn too.
pub const SIZE: (u32, u32) = (321, 181);

/// One effect at one moment.
#[derive(Clone, Debug)]
pub struct Case {
    /// What it shows.
    pub name: &'static str,
    /// The levels by which backends may differ.
    pub allowed: u8,
    frame: Frame,
    size: (u32, u32),
    is_premultiplied: bool,
}

impl Case {
    /// What every backend must draw.
    pub fn expected(&self) -> Result<Image> {
        self.drawn_by(|frame, image| reference::render(frame, image))
    }

    /// What the fast CPU path draws.
    #[cfg(feature = "cpu")]
    pub fn on_cpu(&self, renderer: &mut cpu::Renderer) -> Result<Image> {
        self.drawn_by(|frame, image| renderer.render(frame, image))
    }

    /// What a GPU draws, in a pass like a host's.
    pub async fn on_gpu(
        &self,
        renderer: &mut gpu::Renderer,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
    ) -> Result<Image> {
        let (format, (width, height)) = (wgpu::TextureFormat::Rgba8Unorm, self.size);
        let alpha = if self.is_premultiplied { Alpha::Premultiplied } else { Alpha::Straight };
        let target = gpu::Target::new(format, width, height).alpha(alpha);
        let mut encoder = device.create_command_encoder(&Default::default());
        let prepared = renderer.prepare(&mut encoder, &self.frame, &target)?;
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
        let texture = renderer.create_target(size::Size { width, height }, usage)?;
        let view = texture.create_view(&Default::default());
        prepared.draw(&mut gpu::prepared::begin_pass(&mut encoder, self.name, &view, false));
        queue.submit([encoder.finish()]);
        let picture = gpu::read_texture_async(device, queue, &texture).await;
        texture.destroy();
        picture
    }

    fn drawn_by(&self, draw: impl FnOnce(&Frame, &mut Image) -> Result<()>) -> Result<Image> {
        let mut image = Image::new(self.size.0, self.size.1, Color::TRANSPARENT)?;
        draw(&self.frame, &mut image)?;
        for Color { r, g, b, a } in image.pixels_mut().iter_mut().filter(|_| self.is_premultiplied)
        {
            for level in [r, g, b] {
                *level = ((u32::from(*level) * u32::from(*a) + 127) / 255) as u8;
            }
        }
        Ok(image)
    }
}

/// Every case, for targets of this size.
///
/// # Errors
/// The size is out of range.
pub fn all(width: u32, height: u32) -> Result<Vec<Case>> {
    // Noise reaches far more combinations of levels than a picture would.
    let noise = |seed, alpha_floor: u8| {
        let mut numbers = crate::rnd::Rnd::new();
        numbers.reseed(seed);
        Image::from_fn(width, height, |_, _| {
            let color = Color::from(((numbers.number() * 2f64.powi(32)) as u32).to_le_bytes());
            color.with_alpha(color.a.max(alpha_floor))
        })
    };
    let (a, b, sheer) = (noise(1, 255)?, noise(2, 255)?, noise(3, 0)?);
    let case = |name, frame, allowed| Case {
        name,
        frame,
        allowed,
        size: (width, height),
        is_premultiplied: false,
    };
    let photo = Frame::from(Image::from_fn(3 * 167, 3 * 101, |x, y| {
        sheer.at(x * 7 % width, y * 3 % height)
    })?);
    let keyed = Light::new(400.0, 4.0, Color::MAGENTA)?.frame(&b);
    let between = |name, look: Transition, to: Frame, allowed| {
        look.frame(&a, to, 0.37).map(|frame| case(name, frame, allowed))
    };
    let exact = |name, look: Transition| between(name, look, (&b).into(), 0);
    let wipe = |name, mask| exact(name, Wipe::new(mask).softness(0.2)?.into());
    let blocks = || Dissolve::new().block_size(5);
    let glow = Light::new(300.0, 1.5, Color::rgb(255, 200, 120))?.at(width as i32 / 3, -9);
    let lit = |name, scene: Scene| scene.frame(&a).map(|frame| case(name, frame, 1));
    let mut bumpy = scene(width, height, 0.0);
    bumpy.normal_map = Some((&b).into());
    let (mut peopled, mut turned) = (level(width)?, level(width)?);
    let standing = |x: u32, y: u32| {
        Color::rgb(if x % 40 < 9 { 29 - (y % 30) as u8 } else { 0 }, (y / 50 % 2) as u8, 0)
    };
    peopled.surface_map = Some(Image::from_fn(width, height, standing)?.into());
    (peopled.emission, peopled.emission_strength) = (Some((&sheer).into()), 0.05);
    peopled.sight = Some(Sight::new(peopled.lamps[0].position).unseen(Scene::NIGHT));
    let middle = [width as f32 / 2.0, height as f32 / 2.0];
    turned.camera = Camera::new([0.0; 2], 1.2).rotation(0.4).showing(middle, middle);
    (turned.cell_size, turned.antialias) = (3, true);
    let indirect = |name, scene: Scene| scene.frame(&a).map(|frame| case(name, frame, 2));
    let mut glowing = level(width)?;
    glowing.indirect = Some(Indirect::new().sky(Scene::DUSK).margin(16));
    glowing.occluders[1].emission = Color::rgb(255, 120, 20);
    let mut painted = scene(width, height, 0.0);
    let lava = |x: u32, y: u32| {
        Color::rgb(255, (x + y) as u8, 30).with_alpha(if (x / 20 + y / 12).is_multiple_of(9) {
            255
        } else {
            0
        })
    };
    (painted.emission, painted.camera) =
        (Some(Image::from_fn(width, height, lava)?.into()), turned.camera);
    painted.indirect = Some(Indirect::new().cell_size(7).bounces(2).margin(16));

    Ok(vec![
        exact("fade", Fade::new().into())?,
        between("fade, to a colour", Fade::new().into(), Color::rgb(200, 90, 10).into(), 0)?,
        between("fade, with alpha", Fade::new().into(), (&sheer).into(), 0)?,
        between("fade, linear", Fade::new().space(Space::Linear).into(), (&b).into(), 1)?,
        between("fade, dithered", Fade::new().dither(true).into(), (&b).into(), 1)?,
        exact("dissolve, random", Dissolve::new().into())?,
        exact("dissolve, shuffle", blocks()?.order(Order::Shuffle).into())?,
        between("dissolve, trans", blocks()?.blend(Blend::Trans).into(), keyed, 0)?,
        between("dissolve, alpha", blocks()?.blend(Blend::Alpha).into(), (&sheer).into(), 0)?,
        case("light", glow.frame(&sheer), 0),
        wipe("wipe, linear", Mask::linear(0.5)?)?,
        wipe("wipe, blinds", Mask::blinds(7, 1.0)?)?,
        wipe("wipe, iris", Mask::iris([0.3, 0.6])?)?,
        wipe("wipe, diamond", Mask::diamond([0.5, 0.5])?)?,
        wipe("wipe, clock", Mask::clock(0.0)?)?,
        wipe("wipe, checker", Mask::checker(8)?)?,
        wipe("wipe, clouds", Mask::clouds(0))?,
        wipe("wipe, image", Mask::from(&sheer))?,
        exact("push", Push::new(Direction::Left).into())?,
        exact("slide", Slide::new(Direction::Down).into())?,
        exact("pixelate", Pixelate::new().into())?,
        case("stretch, bilinear", photo.clone(), 0),
        case("stretch, nearest", photo.clone().filter(Filter::Nearest), 0),
        case("stretch, smooth", photo.clone().filter(Filter::Smooth), 0),
        case("zoom", photo.zoom(2.7, [0.4, 0.55])?, 0),
        Case { is_premultiplied: true, ..case("premultiplied target", (&sheer).into(), 0) },
        lit("scene, hard shadows", scene(width, height, 0.0))?,
        lit("scene, soft shadows", scene(width, height, 0.02))?,
        lit("scene, normal map", bumpy)?,
        lit("scene, tiles and a sun", level(width)?)?,
        lit("scene, maps and sight", peopled)?,
        lit("scene, turned, in cells", turned)?,
        indirect("indirect, sky and bounce", glowing)?,
        indirect("indirect, map, turned", painted)?,
    ])
}

/// `source_radius` is a share of the width.
fn scene(width: u32, height: u32, source_radius: f32) -> Scene {
    let (width, height) = (width as f32, height as f32);
    let at = |x: f32, y: f32| [x * width, y * height];
    let lamp = |x, y| Lamp::new(at(x, y), 0.7 * width).source_radius(source_radius * width);
    let mut scene = Scene::new(Scene::CAVE);
    scene.lamps = vec![
        lamp(0.3, 0.4).color(Color::rgb(255, 217, 160)),
        lamp(1.05, 0.9).cone(Cone::new(0.2, 0.5)).direction(3.5),
    ];
    scene.occluders = vec![
        Occluder::rectangle(at(0.5, 0.5), at(0.06, 0.2)).rotation(0.3),
        Occluder::circle(at(0.75, 0.75), 0.03 * width).lit(true),
        Occluder::line([at(0.1, 0.7), at(0.2, 0.8), at(0.35, 0.75)]),
    ];
    scene
}

/// Walls with a depth and a torch on one, a soft sun, a low post and a pane of glass.
fn level(width: u32) -> Result<Scene> {
    let rows = [
        "#####..#####",
        "#..........#",
        "#...##.....#",
        "#....#...###",
        "........####",
        "############",
    ];
    let side = width as f32 / 12.0;
    let at = |x: f32, y: f32| [x * side, y * side];
    let mut scene = Scene::new(Scene::CAVE);
    scene.suns = vec![Sun::new(1.1).spread(0.05).strength(0.5).layers(Layers::only([0])?)];
    scene.lamps = vec![
        Lamp::new(at(7.5, 2.5), 7.0 * side).color(Color::rgb(160, 200, 255)),
        Lamp::new(at(1.0, 2.0), 6.0 * side)
            .color(Color::rgb(255, 190, 110))
            .source_radius(0.2 * side),
    ];
    scene.occluders = vec![
        Occluder::tiles(Tiles::from_rows(rows)?).tile_size(side).depth(side),
        Occluder::circle(at(2.5, 3.0), 0.3 * side).height(0.5 * side),
        Occluder::rectangle(at(9.0, 2.0), at(0.2, 1.0)).tint(Color::rgb(255, 60, 60)),
    ];
    Ok(scene)
}
