//! The second level: a hill under a moving sun, where everything has a height.

use veilfx::{Color, Layers, Occluder, Scene};

use super::super::brush::{Paint, chance, fractal, hex, noise};
use super::flames::{campfire, firelight};
use super::nature::{CROWNS, barrow, menhir, oak, pine};
use super::place::{Place, Thing};
use super::sky::Hour;
use super::sprite::{Sprite, Texel, shade};

const SIZE: [i32; 2] = [520, 226];
const FIRE: [f32; 2] = [286.0, 118.0];

pub struct Hillside {
    pub place: Place,
}

impl Hillside {
    pub const DOOR: [f32; 2] = [76.0, 140.0];
    pub const FLOWERS: [[f32; 2]; 5] =
        [[190.0, 148.0], [236.0, 204.0], [340.0, 140.0], [372.0, 206.0], [452.0, 178.0]];

    pub fn new() -> Self {
        let ground = Sprite::flat(SIZE, |x, y| meadow(x, y).map(Texel::lit));
        let mut hill = Self { place: Place::new(ground, Scene::new(Color::BLACK)) };
        let oaks = [[168.0, 122.0], [204.0, 186.0], [398.0, 182.0], [34.0, 208.0]];
        for (seed, at) in (0..).zip(oaks) {
            hill.plant(&oak(seed), at, &[(13.0, 30.0), (9.0, 39.0)]);
        }
        let pines = [
            [18.0, 128.0],
            [130.0, 104.0],
            [424.0, 112.0],
            [452.0, 128.0],
            [480.0, 154.0],
            [502.0, 132.0],
            [496.0, 216.0],
        ];
        let pine = pine();
        for at in pines {
            hill.plant(&pine, at, &[(10.0, 16.0), (7.0, 28.0), (4.0, 39.0), (1.5, 48.0)]);
        }
        for stone in 0..6_u8 {
            let (sin, cos) = (f32::from(stone) * std::f32::consts::TAU / 6.0 + 0.12).sin_cos();
            let at = [FIRE[0] + 48.0 * cos, FIRE[1] + 26.0 * sin].map(f32::floor);
            let height = 18.0 + 9.0 * chance(stone.into(), 2);
            hill.place.stand(&menhir(height), at, 5.0, height + 3.0);
        }
        hill.place.put(&campfire(), FIRE, 7.0);

        let [x, y] = Self::DOOR;
        hill.place.things.push(barrow().at(Self::DOOR));
        for (width, height) in [(70.0, 12.0), (54.0, 23.0), (30.0, 32.0)] {
            hill.shade(Occluder::rectangle([x, y - 6.0], [width, 12.0]).height(height));
        }
        hill
    }

    /// The scene at `hour`. The fire burns at `time`, in seconds.
    pub fn scene(&self, hour: &Hour, time: f32) -> Scene {
        let mut scene = self.place.scene.clone();
        scene.ambient = hour.ambient;
        scene.suns.push(hour.sun());
        let mut fire = firelight(FIRE, 130.0, time).height(9.0);
        fire.strength *= 0.1 + 0.9 * hour.darkness();
        scene.lamps.push(fire);
        scene
    }

    pub fn is_floor([x, y]: [f32; 2]) -> bool {
        let (aside, behind) = ((x - Self::DOOR[0]).abs(), Self::DOOR[1] - y);
        let is_in_barrow = aside < 36.0 && (-1.0..18.0).contains(&behind);
        (2.0..SIZE[0] as f32 - 2.0).contains(&x)
            && (crest(x) + 3.0..SIZE[1] as f32).contains(&y)
            && !is_in_barrow
    }

    /// Columns of falling radius and rising height make a shadow that tapers as the crown does.
    fn plant(&mut self, tree: &Thing, at: [f32; 2], columns: &[(f32, f32)]) {
        self.place.put(tree, at, 3.0);
        for &(radius, height) in columns {
            self.shade(Occluder::circle(at, radius).height(height));
        }
    }

    fn shade(&mut self, occluder: Occluder) {
        self.place.scene.occluders.push(occluder.layers(Layers::from_bits(!(1 << CROWNS))));
    }
}

/// Where the hill meets the sky.
fn crest(x: f32) -> f32 {
    78.0 + 34.0 * ((x - 290.0) / 270.0).powi(2) + 4.0 * noise(x / 37.0, 0.0)
}

fn meadow(column: i32, row: i32) -> Option<Paint> {
    const GRASS: [u32; 5] = [0x4c8c48, 0x5c9c4c, 0x6cac50, 0x80bc58, 0x9ccc64];
    const EARTH: [u32; 4] = [0x9c7850, 0xb89460, 0xc8a870, 0xd8bc88];
    let (x, y) = (column as f32, row as f32);
    let below = y - crest(x) + 2.0 * chance(column, 9).powi(3);
    // Mown terraces follow the slope of the hill.
    let contour = (below / 9.0 + 2.5 * noise(x / 60.0, y / 40.0)).sin();
    let tone = 0.5
        + 0.13 * contour
        + 0.6 * (fractal(x / 24.0, y / 9.0, 3) - 0.5)
        + 0.4 * (-below / 7.0).exp();
    let way = 148.0
        + 22.0 * ((x - 76.0) / 52.0).sin() * (x / 150.0).min(1.0)
        + ((x - 76.0) / 30.0).max(0.0);
    let off_path =
        (y - way).abs().max(66.0 - x).min((x - FIRE[0]).hypot(1.8 * (y - FIRE[1])) - 14.0);
    let is_tuft = |dx, dy| chance(column + dx, row + dy + 500) > 0.988;
    let is_bloom = chance(column, row + 900) > 0.975 && noise(x / 26.0, y / 14.0 + 7.0) > 0.68;
    (below > 0.0).then(|| match off_path + 4.0 * noise(x / 3.0, y / 2.0) {
        ..6.5 => shade(&EARTH, 0.25 + 0.6 * noise(x / 4.0, y / 1.5) + 0.15 * chance(column, row)),
        ..7.5 => hex(EARTH[0]),
        _ if is_bloom => shade(&[0xfff8e8, 0xffe060, 0xff98b0], chance(row, column)),
        _ if is_tuft(0, 0) || is_tuft(1, 1) || is_tuft(-1, 1) => shade(&GRASS, tone) * 0.8,
        _ => shade(&GRASS, tone + 0.1 * chance(column, row)),
    })
}
