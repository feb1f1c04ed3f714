//! The near shore: pines, reeds and a cabin, in silhouette.

use super::brush::{Paint, bell, cell, chance, fractal, hex, length, noise, smooth};
use super::mood::Mood;

/// Each pine's distance from the left edge (or the right, if negative), and its height.
const PINES: [(f32, f32); 8] = [
    (0.035, 0.72),
    (0.165, 0.56),
    (0.1, 0.36),
    (0.265, 0.33),
    (0.325, 0.2),
    (-0.02, 0.46),
    (-0.115, 0.3),
    (-0.185, 0.16),
];

/// The middle of the cabin, from the left edge.
const CABIN: f32 = 0.45;

const LAMPLIGHT: Paint = hex(0xffb648);

pub struct Shore {
    half_width: f32,
    pixel: f32,
    /// The x and y of each foot, and the height.
    pines: [[f32; 3]; 8],
    cabin: [f32; 2],
}

impl Shore {
    pub fn new(half_width: f32, pixel: f32) -> Self {
        let mut shore = Self { half_width, pixel, pines: Default::default(), cabin: [0.0; 2] };
        shore.pines = PINES.map(|(inset, height)| {
            let x = inset - half_width * inset.signum();
            [x, shore.ground(x) + 0.01, height]
        });
        shore.cabin = [CABIN - half_width, shore.ground(CABIN - half_width) + 0.004];
        shore
    }

    pub fn over(&self, mood: &Mood, behind: Paint, x: f32, y: f32) -> Paint {
        let pines = self.pines.iter().map(|pine| self.pine(pine, x, y));
        let cover = pines.chain([self.bank(x, y), self.cabin(x, y)]).fold(0.0, f32::max);
        let mut paint = behind.mix(mood.foreground, cover);

        let (dx, dy) = (x - self.cabin[0], y - self.cabin[1] + 0.03);
        if dx.abs() < 0.3 && dy.abs() < 0.3 {
            let pane = |at: f32, half: f32| self.edge((half - at.abs()).min(at.abs() - 0.0009));
            let window = pane(dx + 0.022, 0.012) * pane(dy, 0.011);
            let door =
                self.edge(0.008 - (dx - 0.024).abs()) * self.edge(0.018 - (dy - 0.006).abs());
            let strength = if mood.is_night { 0.5 } else { 0.25 };
            let spill = (-length(dx, dy * 1.3) * 26.0).exp() * strength;
            paint = paint.glow(hex(0xff8a30), spill).mix(LAMPLIGHT, window + 0.85 * door);

            let rise = -dy - 0.07;
            let drift =
                dx - 0.032 - 1.6 * rise * rise - 0.2 * rise * (noise(rise * 26.0, 0.5) - 0.3);
            let plume = bell(drift, 0.003 + 0.11 * rise.abs()) * smooth(0.0, 0.008, rise);
            let smoke = plume * smooth(0.2, 0.0, rise) * fractal(x * 60.0, y * 45.0, 2);
            paint = paint.mix(mood.mist, 0.75 * smoke);
        }
        if mood.is_night && y > 0.7 { self.fireflies(paint, x, y) } else { paint }
    }

    /// The share of a pixel that is inside, `depth` from an edge.
    fn edge(&self, depth: f32) -> f32 {
        (depth / self.pixel + 0.5).clamp(0.0, 1.0)
    }

    fn ground(&self, x: f32) -> f32 {
        let (left, right) = (x + self.half_width, self.half_width - x);
        let rise = 0.11 * smooth(0.86, 0.5, left) + 0.07 * smooth(0.6, 0.0, left);
        1.015 - rise - 0.1 * smooth(0.46, 0.0, right) - 0.012 * noise(x * 22.0, 3.5)
    }

    /// The ground and the grass on it.
    fn bank(&self, x: f32, y: f32) -> f32 {
        if y < 0.74 {
            return 0.0;
        }
        let up = self.ground(x) - y;
        if !(0.0..0.07).contains(&up) {
            return self.edge(-up);
        }
        let spacing = 0.0042;
        let blade = |index: i32| {
            let clump = smooth(0.35, 0.9, noise(index as f32 * 0.09, 8.5));
            let tall = (0.01 + 0.055 * clump) * (0.3 + 0.7 * chance(index, 2));
            let lean = (chance(index, 3) - 0.4) * 0.4 * up * up / tall;
            let half = 0.0014 * (1.0 - up / tall);
            let off = (x - index as f32 * spacing - lean).abs();
            if up < tall { self.edge(half - off) * (4.0 * half / self.pixel).min(1.0) } else { 0.0 }
        };
        let nearest = cell(x / spacing).0;
        (nearest - 4..nearest + 4).map(blade).fold(self.edge(-up), f32::max)
    }

    fn pine(&self, &[foot_x, foot_y, height]: &[f32; 3], x: f32, y: f32) -> f32 {
        if (x - foot_x).abs() > 0.24 * height || y < foot_y - height || y > foot_y {
            return 0.0;
        }
        let is_inside = |&[dx, dy]: &[f32; 2]| {
            let across = (x + dx * self.pixel - foot_x) / height;
            let down = 1.0 - (foot_y - y - dy * self.pixel) / height;
            let (out, seed) = (across.abs(), (height * 997.0) as i32 + i32::from(across < 0.0));
            // Boughs droop from the trunk and turn up at their tips, with ragged needles.
            let needles = noise(across * 190.0, down * 45.0 + seed as f32) - 0.5;
            let root = down - 0.62 * out + 1.5 * out * out + 0.022 * needles * (0.3 + down);
            let (bough, along) = cell(root.max(0.0).powf(0.8) * 21.0 + 0.4 * chance(seed, 0));
            let reach = (0.004 + 0.21 * root) * (0.62 + 0.38 * chance(bough, seed));
            let tuft = 0.22 + 0.78 * smooth(0.0, 0.6, along) * smooth(1.0, 0.72, along);
            out < 0.001 + 0.01 * down || (root < 0.86 && out < reach * tuft)
        };
        let samples = [[-0.125, -0.375], [0.375, -0.125], [0.125, 0.375], [-0.375, 0.125]];
        samples.into_iter().filter(is_inside).count() as f32 / 4.0
    }

    fn cabin(&self, x: f32, y: f32) -> f32 {
        let (across, up) = (x - self.cabin[0], self.cabin[1] - y);
        let under_roof = (0.108 - up - 0.82 * across.abs()) * 0.77;
        let walls = under_roof.min(0.052 - across.abs());
        let eaves = under_roof.min(0.009 - under_roof).min(0.068 - across.abs());
        let chimney = (0.0065 - (across - 0.032).abs()).min(0.102 - up);
        self.edge(walls.max(eaves).max(chimney).min(up + 0.02))
    }

    fn fireflies(&self, paint: Paint, x: f32, y: f32) -> Paint {
        let ((column, across), (row, down)) = (cell(x * 18.0), cell(y * 18.0));
        let above = self.ground(column as f32 / 18.0) - row as f32 / 18.0;
        if chance(column, row + 40) > 0.5 * bell(above - 0.04, 0.08) {
            return paint;
        }
        let off = |within: f32, salt| within - 0.3 - 0.4 * chance(column + salt, row);
        let distance = length(off(across, 50), off(down, 90));
        paint.glow(hex(0xe0ff78), bell(distance, 0.035) + 0.25 * bell(distance, 0.14))
    }
}
