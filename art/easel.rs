//! A cave to paint in, with rock, and with inks that glow.

use veilfx::{Color, Frame, Image, Indirect, Lamp, Occluder, Result, Scene, Tiles};

use super::brush::{distance_to_line, fractal, hex, noise, picture};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Lava,
    Crystal,
    Moss,
    Rock,
    RedRock,
}

impl Ink {
    pub const ALL: [Self; 5] = [Self::Lava, Self::Crystal, Self::Moss, Self::Rock, Self::RedRock];

    pub fn name(self) -> &'static str {
        ["lava", "crystal", "moss", "rock", "red rock"][self as usize]
    }

    /// What it looks like in white light, and how it glows.
    fn colors(self) -> (Color, Color) {
        match self {
            Self::Lava => (Color::BLACK, Color::rgb(235, 92, 20)),
            Self::Crystal => (Color::BLACK, Color::rgb(40, 130, 255)),
            Self::Moss => (Color::BLACK, Color::rgb(50, 170, 50)),
            Self::Rock => (Color::rgb(170, 160, 150), Color::BLACK),
            Self::RedRock => (Color::rgb(250, 50, 40), Color::BLACK),
        }
    }
}

pub struct Easel {
    /// The back of the cave.
    paper: Image,
    picture: Image,
    /// It has an occluder for each ink, with a tile for each pixel.
    pub scene: Scene,
}

impl Easel {
    pub fn new((width, height): (u32, u32)) -> Result<Self> {
        let unit = height as f32 / 100.0;
        let paper = picture((width, height), |x, y| {
            hex(0xa09c9c)
                .mix(hex(0xe4e0d8), fractal(x as f32 / unit / 9.0, y as f32 / unit / 4.0, 4))
        })?;
        let mut scene = Scene::new(Color::rgb(26, 26, 34));
        let cell_size = (width.max(height) / 240).clamp(2, 64);
        scene.indirect =
            Some(Indirect::new().cell_size(cell_size).sky(Color::rgb(205, 228, 255)).margin(0));
        (scene.emission_strength, scene.dither) = (2.0, true);
        let torch = Lamp::new([0.86 * width as f32, 0.33 * height as f32], 42.0 * unit);
        scene.lamps.push(torch.color(Color::rgb(255, 236, 200)).strength(0.45).source_radius(unit));
        for ink in Ink::ALL {
            let (color, glow) = ink.colors();
            let tiles = Occluder::tiles(Tiles::new(width, height)?).color(color).emission(glow);
            scene.occluders.push(if glow == Color::BLACK {
                tiles.depth(4.0 * unit)
            } else {
                tiles
            });
        }
        // The sky is seen only through the top left of the picture.
        let [right, bottom] = [width as f32, height as f32];
        let frame = [
            [0.03 * right, 0.0],
            [0.0; 2],
            [0.0, bottom],
            [right, bottom],
            [right, 0.0],
            [0.22 * right, 0.0],
        ];
        scene.occluders.push(Occluder::line(frame).color(Color::BLACK));
        let mut easel = Self { picture: paper.clone(), paper, scene };
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            if let Some(ink) = cave(178.0 * x as f32 / width as f32, y as f32 / unit) {
                easel.put(x, y, Some(ink));
            }
        }
        Ok(easel)
    }

    /// A line with round ends, in pixels. With no ink, it rubs out.
    pub fn stroke(&mut self, ink: Option<Ink>, from: [f32; 2], to: [f32; 2], radius: f32) {
        let sides = [self.paper.width(), self.paper.height()];
        let [columns, rows] = [0, 1].map(|axis| {
            (from[axis].min(to[axis]) - radius) as u32
                ..((from[axis].max(to[axis]) + radius + 1.0) as u32).min(sides[axis])
        });
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            if distance_to_line([x as f32, y as f32], from, to) <= radius {
                self.put(x, y, ink);
            }
        }
    }

    pub fn frame(&self) -> Result<Frame> {
        self.scene.frame(&self.picture)
    }

    fn put(&mut self, x: u32, y: u32, ink: Option<Ink>) {
        for (own, occluder) in Ink::ALL.into_iter().zip(&mut self.scene.occluders) {
            if let Some(tiles) = occluder.as_tiles_mut() {
                tiles.set(x, y, ink == Some(own));
            }
        }
        let index = (y * self.paper.width() + x) as usize;
        self.picture.pixels_mut()[index] =
            ink.map_or(self.paper.pixels()[index], |ink| ink.colors().0);
    }
}

/// What is there at first, in a picture of 178 by 100.
fn cave(x: f32, y: f32) -> Option<Ink> {
    let near = |from, to, radius| distance_to_line([x, y], from, to) < radius;
    let rough = 9.0 * (noise(x / 11.0, y / 11.0) - 0.5) + 3.0 * (noise(x / 4.0, y / 4.0) - 0.5);
    let hollows = [
        ([22.0, -20.0], [28.0, 26.0], 15.0),
        ([26.0, 40.0], [58.0, 44.0], 17.0),
        ([76.0, 64.0], [100.0, 62.0], 27.0),
        ([100.0, 52.0], [150.0, 38.0], 22.0),
        ([148.0, 44.0], [154.0, 76.0], 16.0),
    ];
    let is_hollow = hollows.into_iter().any(|(from, to, radius)| near(from, to, radius + rough));
    let crystals = [([163.0, 90.0], [160.0, 79.0]), ([157.0, 92.0], [151.0, 83.0])];
    if crystals.into_iter().any(|(from, to)| near(from, to, 2.2)) {
        Some(Ink::Crystal)
    } else if !is_hollow {
        Some(if near([146.0, 30.0], [156.0, 36.0], 22.0 + rough) {
            Ink::RedRock
        } else {
            Ink::Rock
        })
    } else if y > 82.0 && x < 125.0 {
        Some(Ink::Lava)
    } else {
        let stones = [
            ([66.0, 62.0], [76.0, 63.0], 3.0),
            ([100.0, 30.0], [101.0, 52.0], 3.0),
            ([138.0, 36.0], [140.0, 42.0], 2.5),
        ];
        stones
            .into_iter()
            .any(|(from, to, radius)| near(from, to, radius + rough / 5.0))
            .then_some(Ink::Rock)
    }
}
