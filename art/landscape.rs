//! A lake among mountains. The picture is 1 high, with y down and x = 0 in the middle.

use veilfx::{Image, Result};

use super::brush::{
    Paint, Sheet, bell, cell, chance, fractal, length, noise, painted_size, picture, smooth,
};
use super::mood::{HORIZON, Mood};
use super::shore::Shore;
use super::sky::sky;

/// Where the ridges part, to let the sun through.
const VALLEY: f32 = 0.2;

struct Ridge {
    /// Above the horizon, in the valley and at the most.
    height: (f32, f32),
    valley_width: f32,
    /// Peaks per unit of width.
    frequency: f32,
    /// The height of the pines along its crest.
    pines: f32,
    seed: f32,
}

const RIDGES: [Ridge; 5] = [
    Ridge { height: (0.17, 0.42), valley_width: 0.36, frequency: 2.7, pines: 0.0, seed: 11.0 },
    Ridge { height: (0.11, 0.28), valley_width: 0.4, frequency: 3.3, pines: 0.0, seed: 47.0 },
    Ridge { height: (0.06, 0.19), valley_width: 0.45, frequency: 2.4, pines: 0.011, seed: 23.0 },
    Ridge { height: (0.012, 0.13), valley_width: 0.5, frequency: 2.0, pines: 0.021, seed: 64.0 },
    Ridge { height: (-0.07, 0.075), valley_width: 0.5, frequency: 1.7, pines: 0.042, seed: 85.0 },
];

/// Columns are sampled this many times, for smooth edges on steep slopes.
const SAMPLES: usize = 4;

impl Ridge {
    /// The y of the bare ground.
    fn ground(&self, x: f32) -> f32 {
        self.outline(x, if self.pines > 0.0 { 3 } else { 7 })
    }

    /// The ground with only so many octaves of detail.
    fn outline(&self, x: f32, octaves: i32) -> f32 {
        let (mut peaks, mut weight, mut along) = (0.0, 0.52, x * self.frequency);
        for octave in 0..octaves {
            peaks += weight * crease(along, self.seed as i32 + octave);
            (weight, along) = (weight * 0.47, along * 2.13 + 3.7);
        }
        let (low, high) = self.height;
        let rise = 1.0 - bell(x - VALLEY, self.valley_width);
        HORIZON - (low + (high - low) * rise) * (0.45 + 0.75 * peaks)
    }

    /// The y of the skyline, pines and all.
    fn crest(&self, x: f32) -> f32 {
        let spacing = (self.pines * 0.24).max(1e-3);
        let nearest = cell(x / spacing).0;
        let pine = |index: i32| {
            let at = (index as f32 + chance(index, 1)) * spacing;
            let ground = self.ground(at);
            let tall = self.pines * (0.45 + 0.75 * chance(index, self.seed as i32));
            let drop = (x - at).abs() * 4.2;
            let boughs = 0.07 * self.pines * cell(drop / self.pines * 7.0).1;
            ground - tall * smooth(HORIZON + 0.004, HORIZON - 0.012, ground) + drop - boughs
        };
        let trees = if self.pines > 0.0 { nearest - 2..nearest + 3 } else { 0..0 };
        trees.map(pine).fold(self.ground(x), f32::min)
    }
}

/// Straight slopes between peaks and passes of random height.
fn crease(along: f32, seed: i32) -> f32 {
    let (index, across) = cell(along * 2.0);
    let height = |index: i32| 0.45 * (index & 1) as f32 + 0.55 * chance(index, seed);
    height(index) + (height(index + 1) - height(index)) * across
}

/// The landscape at `size`.
pub fn landscape(mood: &Mood, size: (u32, u32)) -> Result<Image> {
    let (width, height) = painted_size(size);
    // A tall canvas gets more sky and more water, and not a narrower view.
    let pixel = (1.0 / height as f32).max(1.2 / width as f32);
    let place = |column: f32, row: f32| {
        ((column - width as f32 / 2.0) * pixel, 1.0 + (row - height as f32) * pixel)
    };
    let crests = Sheet::paint((1, width), |_, column| {
        let x = |sample| place(column as f32 + (sample as f32 + 0.5) / SAMPLES as f32, 0.0).0;
        RIDGES.each_ref().map(|ridge| std::array::from_fn(|sample| ridge.crest(x(sample))))
    });
    let horizon = height as f32 - (1.0 - HORIZON) / pixel;
    let land = Sheet::paint((width, (horizon as u32 + 1).min(height)), |column, row| {
        let (x, y) = place(column as f32 + 0.5, row as f32 + 0.5);
        above_water(mood, &crests.at(0, column as i32), x, y, pixel)
    });
    let shore = Shore::new(width as f32 * pixel / 2.0, pixel);
    picture((width, height), |column, row| {
        let (x, y) = place(column as f32 + 0.5, row as f32 + 0.5);
        let mirror = |dx: f32, y: f32| {
            land.at(
                (column as f32 + 0.5 + dx / pixel) as i32,
                (horizon + (y - HORIZON) / pixel) as i32,
            )
        };
        let behind =
            if y < HORIZON { land.at(column as i32, row as i32) } else { lake(mood, x, y, mirror) };
        shore.over(mood, behind, x, y)
    })
}

fn above_water(mood: &Mood, crests: &[[f32; SAMPLES]; 5], x: f32, y: f32, pixel: f32) -> Paint {
    let covers = crests.map(|samples| {
        let cover = |crest: &f32| ((y - crest) / pixel + 0.5).clamp(0.0, 1.0);
        samples.iter().map(cover).sum::<f32>() / SAMPLES as f32
    });
    let solid = covers.iter().rposition(|&cover| cover == 1.0);
    let mut paint = if solid.is_some() { Paint::default() } else { sky(mood, x, y, pixel) };
    for layer in (solid.unwrap_or(0)..RIDGES.len()).filter(|&layer| covers[layer] > 0.0) {
        paint = paint.mix(slope(mood, layer, x, y, y - crests[layer][0]), covers[layer]);
    }
    // The glare spills over the ridges, in rays.
    let ([orb_x, orb_y], _) = mood.orb;
    let (dx, dy) = (x - orb_x, y - orb_y);
    let rays = 0.75 + 0.5 * noise(dx.atan2(dy) * 7.0, 0.5) * smooth(0.03, 0.15, length(dx, dy));
    let strength = if mood.is_night { 0.12 } else { 0.6 };
    paint.glow(mood.halo, strength * rays * covers[0] * (-length(dx * 0.8, dy) * 7.5).exp())
}

fn slope(mood: &Mood, layer: usize, x: f32, y: f32, below_crest: f32) -> Paint {
    let ridge = &RIDGES[layer];
    let mut paint = mood.ridges[layer];
    if ridge.pines == 0.0 {
        // Spurs run down from the peaks, and are lit on the side that faces the light.
        let wander = (fractal(x * 16.0, y * 24.0 + ridge.seed, 4) - 0.5) * (0.012 + below_crest);
        let side = (mood.orb.0[0] - x).clamp(-0.1, 0.1) * 10.0;
        let spur = x + wander - 0.45 * side * below_crest;
        let facing =
            (ridge.outline(spur + 0.003, 3) - ridge.outline(spur - 0.003, 3)) * 160.0 * side;
        let lit = smooth(0.0, 0.3, facing) * smooth(0.16, 0.0, below_crest);
        paint = paint.mix(mood.cloud_light, lit * [0.42, 0.2][layer]);
    }
    let wisps = fractal(x * 3.5 + ridge.seed, y * 34.0, 3);
    let top = HORIZON - ridge.height.1 * 0.8;
    let thickness = [0.85, 0.66, 0.5, 0.34, 0.14][layer];
    paint.mix(mood.mist, smooth(top, HORIZON, y) * thickness * (0.55 + 0.8 * wisps))
}

/// `mirror` gives the land at an offset in x, and a y.
fn lake(mood: &Mood, x: f32, y: f32, mirror: impl Fn(f32, f32) -> Paint) -> Paint {
    let near = (y - HORIZON) / (1.0 - HORIZON);
    let depth = 1.0 / (near + 0.16);
    let swell = fractal(x * depth * 3.2, depth * 34.0, 3) - 0.5;
    let ripple = noise(x * depth * 13.0 + 3.0 * swell, depth * 105.0) - 0.5;
    let sway = (swell + 0.4 * ripple) * (0.008 + 0.05 * near);
    let seen = HORIZON - (y - HORIZON) * 1.12 + swell * 0.075 * near;
    let taps = [-1.0, 0.0, 1.0].map(|tap| mirror(sway + tap * 0.002, seen + tap * 0.008 * near));
    let reflection = (taps[0] + taps[1] + taps[2]) * (1.0 / 3.0);
    let mut paint =
        reflection.mix(mood.deep_water, 0.08 + 0.62 * near * near + 0.25 * swell * near);

    let breeze = smooth(0.55, 0.8, fractal(x * 1.4 + 7.0, depth * 5.0, 3));
    paint = paint.mix(mood.mist, 0.22 * breeze * (1.0 - near) + 0.45 * bell(y - HORIZON, 0.004));
    let path = bell(x - mood.orb.0[0] + sway, 0.035 + 0.085 * near);
    let glitter = smooth(0.42 - 0.36 * path, 0.56 - 0.3 * path, ripple + 0.6 * swell);
    paint = paint.glow(mood.halo, 0.42 * path * (1.0 - 0.5 * near));
    paint.glow(
        mood.halo.mix(mood.orb_color, 0.7 * path),
        glitter * path.sqrt() * (1.0 - 0.45 * near),
    )
}
