//! The pictures and scenes that are timed, and the plain loop that they are held against.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use veilfx::rnd::Rnd;
use veilfx::*;

pub type Size = (u32, u32);

pub const FULL_HD: Size = (1920, 1080);

/// Like a photo to a codec and a cache: soft shapes in several colours, with grain.
pub fn photo((width, height): Size, seed: u64) -> Result<Image> {
    let mut rnd = Rnd::new();
    rnd.reseed(seed);
    let mut byte = || (rnd.number() * 256.0) as u8;
    let mut frame = Frame::from(Color::rgb(byte(), byte(), byte()));
    for (layer, softness) in (0..).zip([0.9, 0.3, 0.05]) {
        let clouds =
            Transition::from(Wipe::new(Mask::clouds(seed * 3 + layer)).softness(softness)?);
        frame = clouds.frame(frame, Color::rgb(byte(), byte(), byte()), 0.42)?;
    }
    let mut image = Image::new(width, height, Color::BLACK)?;
    cpu::Renderer::new().render(&frame, &mut image)?;
    for pixel in image.pixels_mut() {
        let grain = (byte() / 24).cast_signed() - 5;
        [pixel.r, pixel.g, pixel.b] =
            [pixel.r, pixel.g, pixel.b].map(|level| level.saturating_add_signed(grain));
    }
    Ok(image)
}

/// The least that any two-source effect can cost: two reads and a write for each pixel.
pub fn read_two_write_one(a: &[u8], b: &[u8], out: &mut [u8]) {
    for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
        *out = a ^ b;
    }
}

/// Lamps strewn over a full HD target, among `boxes` boxes of 3 to 9 pixels.
pub fn lamps(count: usize, radius: f32, source_radius: f32, boxes: usize) -> Scene {
    let mut rnd = Rnd::new();
    let mut below = |limit: f32| rnd.number() as f32 * limit;
    let mut scene = Scene::new(Scene::CAVE);
    for _ in 0..count {
        let color = Color::rgb(255, 120 + below(135.0) as u8, below(255.0) as u8);
        let lamp = Lamp::new([below(1920.0), below(1080.0)], radius).color(color).strength(0.5);
        scene.lamps.push(lamp.source_radius(source_radius));
    }
    while scene.occluders.len() < boxes {
        let ([x, y], size) = ([below(1920.0), below(1080.0)], [3.0 + below(6.0), 3.0 + below(6.0)]);
        // A box on a lamp would shut it in, or shrink its body, and make the work lighter.
        if scene.lamps.iter().all(|lamp| (lamp.position[0] - x).hypot(lamp.position[1] - y) > 16.0)
        {
            scene.occluders.push(Occluder::rectangle([x, y], size));
        }
    }
    scene
}

/// The frames of a transition that is played again and again, from scratch each time, so that
/// the work of starting it counts.
pub fn playing(
    transition: impl Fn() -> Result<Transition>,
    from: &Image,
    to: &Image,
    length: u32,
) -> impl FnMut() -> Result<Frame> {
    let (mut current, mut step) = (Transition::default(), 0);
    move || {
        if step == 0 {
            current = transition()?;
        }
        let progress = (step + 1) as f32 / (length + 1) as f32;
        step = (step + 1) % length;
        current.frame(from, to, progress)
    }
}

/// A number that is new at each call. Renderers keep masks by their shape, so a replay needs another.
pub fn unused_seed() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// How long `work` takes.
pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed(), result)
}
