//! The first level: a tile map with wall torches, lava and stained glass.

use veilfx::{Color, Cone, Falloff, Lamp, Occluder, Result, Scene, Tiles};

use super::super::brush::{hex, noise};
use super::flames::{LAVA_FRAMES, firelight, torch};
use super::furniture::{PANE_WIDTH, PANES, SILL, barrel, pillar};
use super::place::{Place, Thing};
use super::sprite::Sprite;
use super::tiles::{self, MAP, SIZE, TILE, is_wall, tile, tile_under};

pub struct Crypt {
    pub place: Place,
    /// Each is at the foot of its wall, exactly on the occluder's edge.
    torches: Vec<[f32; 2]>,
    lava: Vec<[f32; 2]>,
}

const SIDE: f32 = TILE as f32;

impl Crypt {
    pub const START: [f32; 2] = [120.0, 272.0];
    pub const KEY: [f32; 2] = [452.0, 284.0];
    pub const STAIRS: [f32; 2] = [448.0, 66.0];

    pub fn new() -> Result<Self> {
        let mut scene = Scene::new(Color::rgb(66, 70, 112));
        // A window's tiles are a hollow, which the wall's front hides.
        let is_solid = |x: u32, y: u32| match tile(x as i32, y as i32) {
            b'W' => false,
            mark => is_wall(mark),
        };
        let walls = Tiles::from_fn(MAP[0].len() as u32, MAP.len() as u32, is_solid)?;
        scene.occluders.push(Occluder::tiles(walls).tile_size(SIDE).depth(12.0));
        let ground = Sprite::flat(SIZE, |x, y| Some(tiles::ground(x, y)));
        let mut crypt =
            Self { place: Place::new(ground, scene), torches: Vec::new(), lava: Vec::new() };

        let (pillar, barrel, torch) = (pillar(), barrel(), torch());
        for (column, row) in
            (0..SIZE[1] / TILE).flat_map(|row| (0..SIZE[0] / TILE).map(move |column| (column, row)))
        {
            let middle = [column, row].map(|tiles| (tiles as f32 + 0.5) * SIDE);
            let foot = [middle[0], middle[1] + SIDE / 2.0];
            let starts_pair =
                |mark| tile(column + 1, row) == mark && !is_wall(tile(column, row + 1));
            match tile(column, row) {
                b'p' => crypt.place.stand(&pillar, middle, 6.0, 41.0),
                b'b' => crypt.place.stand(&barrel, middle, 6.0, 16.0),
                b'T' => {
                    crypt.place.things.push(torch.at(foot));
                    crypt.torches.push(foot);
                }
                b'W' if starts_pair(b'W') => crypt.glaze([foot[0] + SIDE / 2.0, foot[1]]),
                b'~' if column == 17 && [5, 9, 11].contains(&row) => crypt.lava.push(middle),
                _ => {}
            }
        }
        let daylight = Lamp::new(Self::STAIRS, 70.0).color(Color::rgb(190, 225, 255));
        crypt.place.scene.lamps.push(daylight.strength(1.3).height(24.0));
        crypt.place.things.push(river());
        Ok(crypt)
    }

    /// The scene as its fires burn at `time`, in seconds.
    pub fn scene(&self, time: f32) -> Scene {
        let mut scene = self.place.scene.clone();
        scene.lamps.extend(self.torches.iter().map(|&at| firelight(at, 104.0, time).height(22.0)));
        scene.lamps.extend(self.lava.iter().map(|&at| {
            let glow = Lamp::new(at, 100.0).color(Color::rgb(255, 104, 40)).source_radius(9.0);
            glow.strength(0.65 + 0.4 * noise(1.3 * time, at[1])).height(16.0)
        }));
        scene
    }

    pub fn is_floor([x, y]: [f32; 2]) -> bool {
        let mark = tile_under(x.floor() as i32, y.floor() as i32);
        !is_wall(mark) && mark != b'~'
    }

    /// Where the sentry is at `time`, and its lantern, which turns with it at each end of its beat.
    pub fn sentry(time: f32) -> Lamp {
        let (sin, cos) = (0.42 * time).sin_cos();
        let turn = (1.0 - (4.0 * cos).tanh()) * std::f32::consts::FRAC_PI_2;
        Lamp::new([410.0 + 62.0 * sin, 128.0], 120.0)
            .color(Color::rgb(200, 240, 255))
            .strength(2.6)
            .height(9.0)
            .source_radius(1.5)
            .cone(Cone::new(0.3, 0.5))
            .direction(turn)
    }

    /// Puts glass across the hollow whose front is at this point, and the moon behind it.
    fn glaze(&mut self, [x, foot]: [f32; 2]) {
        let scene = &mut self.place.scene;
        let across =
            |from: f32, to: f32| Occluder::line([[x + from, foot - 1.0], [x + to, foot - 1.0]]);
        let half = 1.5 * PANE_WIDTH;
        for (index, pane) in (0_u8..).zip(PANES) {
            let left = f32::from(index) * PANE_WIDTH - half;
            scene.occluders.push(across(left, left + PANE_WIDTH).tint(hex(pane).color()));
        }
        let mullions =
            [-0.5, 0.5].map(|side| across(side * PANE_WIDTH - 0.4, side * PANE_WIDTH + 0.4));
        scene.occluders.extend(mullions);
        scene.occluders.extend([
            across(-SIDE, -half),
            across(half, SIDE),
            across(-half, half).height(SILL),
        ]);
        let moon = Lamp::new([x - 3.0, foot - 30.0], 150.0).color(Color::rgb(225, 235, 255));
        let beam = moon.cone(Cone::new(0.55, 0.62)).direction(1.48).falloff(Falloff::Linear);
        scene.lamps.push(beam.strength(3.0).height(36.0).source_radius(0.6));
    }
}

fn river() -> Thing {
    let (corner, size) = ([13 * TILE, 2 * TILE], [8 * TILE, 11 * TILE]);
    let frame = |frame: u8| {
        let phase = f32::from(frame) / f32::from(LAVA_FRAMES);
        Sprite::flat(size, |x, y| tiles::molten(corner[0] + x, corner[1] + y, phase))
    };
    Thing::new((0..LAVA_FRAMES).map(frame)).at(corner.map(|side| side as f32))
}
