//! Paint, noise and soft edges.

use std::ops::{Add, Mul};
use std::sync::Mutex;

use veilfx::{Color, Image, Result};

/// Encoded sRGB from 0 to 1, which mixes as paint on a palette does.
#[derive(Clone, Copy, Default)]
pub struct Paint(pub [f32; 3]);

pub const fn hex(rgb: u32) -> Paint {
    let [_, r, g, b] = rgb.to_be_bytes();
    Paint([r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0])
}

impl Paint {
    pub fn mix(self, other: Self, share: f32) -> Self {
        let share = share.clamp(0.0, 1.0);
        self * (1.0 - share) + other * share
    }

    /// Brightens towards white without ever clipping.
    pub fn glow(self, light: Self, amount: f32) -> Self {
        Self([0, 1, 2].map(|c| self.0[c] + (1.0 - self.0[c]) * (light.0[c] * amount).min(1.0)))
    }

    pub fn color(self) -> Color {
        let [r, g, b] = self.0.map(|channel| (channel * 255.0 + 0.5) as u8);
        Color::rgb(r, g, b)
    }
}

impl Add for Paint {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1], self.0[2] + other.0[2]])
    }
}

impl Mul<f32> for Paint {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}

/// A smooth curve through evenly spaced stops, from 0 to 1.
pub fn gradient(stops: &[Paint], at: f32) -> Paint {
    let place = at.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let (index, t) = (place as usize, place.fract());
    let [a, b, c, d] = [0, 1, 2, 3].map(|n| stops[(index + n).clamp(1, stops.len()) - 1]);
    let [ab, bc, cd] = [a.mix(b, (t + 2.0) / 3.0), b.mix(c, (t + 1.0) / 3.0), c.mix(d, t / 3.0)];
    ab.mix(bc, (t + 1.0) / 2.0).mix(bc.mix(cd, t / 2.0), t)
}

/// Rises smoothly from 0 at `from` to 1 at `to`, which may be the smaller.
pub fn smooth(from: f32, to: f32, at: f32) -> f32 {
    let t = ((at - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A bell that is 1 at 0 and about a third at `width`.
pub fn bell(at: f32, width: f32) -> f32 {
    let squared = (at / width) * (at / width);
    if squared > 12.0 { 0.0 } else { (-squared).exp() }
}

pub fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

pub fn distance_to_line([x, y]: [f32; 2], from: [f32; 2], to: [f32; 2]) -> f32 {
    let (across, down, x, y) = (to[0] - from[0], to[1] - from[1], x - from[0], y - from[1]);
    let share =
        ((x * across + y * down) / (across * across + down * down).max(1e-6)).clamp(0.0, 1.0);
    length(x - share * across, y - share * down)
}

/// The cell that `at` lies in, and how far across it. `f32::floor` is a slow call without SSE4.
pub fn cell(at: f32) -> (i32, f32) {
    let whole = at as i32 - i32::from(at < (at as i32) as f32);
    (whole, at - whole as f32)
}

/// A number from 0 to 1 that is fixed for a cell and unrelated to its neighbours'.
pub fn chance(x: i32, y: i32) -> f32 {
    let mut bits = (x as u32).wrapping_mul(0x9e37_79b1) ^ (y as u32).wrapping_mul(0x85eb_ca77);
    bits = (bits ^ bits >> 15).wrapping_add(0x6d2b_79f5).wrapping_mul(0x2c1b_3c6d);
    bits = (bits ^ bits >> 13).wrapping_mul(0x297a_2d39);
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// Smooth noise from 0 to 1, with features about 1 across.
pub fn noise(x: f32, y: f32) -> f32 {
    let ((column, across), (row, down)) = (cell(x), cell(y));
    let ease = |t: f32| t * t * (3.0 - 2.0 * t);
    let between = |a: f32, b: f32, t: f32| a + (b - a) * t;
    let along = |row| between(chance(column, row), chance(column + 1, row), ease(across));
    between(along(row), along(row + 1), ease(down))
}

/// Noise with ever finer detail laid over it.
pub fn fractal(mut x: f32, mut y: f32, octaves: u32) -> f32 {
    let (mut sum, mut weight, mut total) = (0.0, 1.0, 0.0);
    for _ in 0..octaves {
        (sum, total) = (sum + weight * noise(x, y), total + weight);
        (x, y, weight) = (1.9 * x + 0.6 * y + 17.3, 1.9 * y - 0.6 * x + 5.9, weight * 0.5);
    }
    sum / total
}

/// A larger canvas gets a smaller painting, which effects stretch, so that starting stays quick.
pub fn painted_size((width, height): (u32, u32)) -> (u32, u32) {
    const MOST_PIXELS: f32 = 2560.0 * 1440.0;
    let shrink = (MOST_PIXELS / (width as f32 * height as f32)).sqrt().min(1.0);
    [width, height].map(|side| ((side as f32 * shrink) as u32).max(1)).into()
}

/// A rectangle of anything, painted on all cores. A browser reports none, and so gets no thread.
pub struct Sheet<T> {
    width: u32,
    height: u32,
    cells: Vec<T>,
}

impl<T: Copy + Default + Send + Sync> Sheet<T> {
    pub fn paint((width, height): (u32, u32), paint: impl Fn(u32, u32) -> T + Sync) -> Self {
        let mut cells = vec![T::default(); width as usize * height as usize];
        let rows = Mutex::new((0..).zip(cells.chunks_mut(width as usize)));
        let work = || {
            for (y, row) in std::iter::from_fn(|| rows.lock().ok()?.next()) {
                (0..).zip(row).for_each(|(x, cell)| *cell = paint(x, y));
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..std::thread::available_parallelism().map_or(1, usize::from) {
                scope.spawn(work);
            }
            work();
        });
        Self { width, height, cells }
    }

    /// The nearest cell to (x, y).
    pub fn at(&self, x: i32, y: i32) -> T {
        let (x, y) = (x.clamp(0, self.width as i32 - 1), y.clamp(0, self.height as i32 - 1));
        self.cells[y as usize * self.width as usize + x as usize]
    }
}

pub fn picture(size: (u32, u32), paint: impl Fn(u32, u32) -> Paint + Sync) -> Result<Image> {
    let sheet = Sheet::paint(size, |x, y| <[u8; 4]>::from(paint(x, y).color()));
    Image::from_bytes(size.0, size.1, sheet.cells.into_flattened())
}
