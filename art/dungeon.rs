//! A torch-lit room: its picture, its normal map, and the scene that lights it.

use veilfx::{Camera, Color, Frame, Image, Indirect, Lamp, Layers, Occluder, Result, Scene};

use super::brush::{Paint, cell, chance, gradient, hex, length, noise, painted_size};
use super::masonry::{POOL, surface};
use super::relief::Relief;
use super::room::{Prop, Room};
use super::shape::Shape;

pub struct Dungeon {
    room: Room,
    /// The room in flat white light.
    pub picture: Image,
    pub normals: Image,
    /// Those of the scene's occluders, in their order.
    pub shapes: Vec<Shape>,
    /// The ambient light, the camera, the normal map and the occluders.
    unlit: Scene,
}

const FIRELIGHT: Color = Color::rgb(255, 178, 108);
const STONE: Color = Color::rgb(112, 98, 88);

impl Dungeon {
    pub fn new(size: (u32, u32)) -> Result<Self> {
        let (width, height) = (size.0 as f32, size.1 as f32);
        let zoom = (width / 680.0).min(height / 540.0);
        let room = Room::new(width / zoom, height / zoom);
        let corner = [-width / zoom / 2.0, -room.floor[1] - Room::FAR_WALL];

        let painted = painted_size(size);
        let step = width / zoom / painted.0 as f32;
        let Relief { picture, normals } =
            Relief::of(|x, y| surface(&room, x, y), corner, step, painted)?;

        let mut unlit = Scene::new(Color::rgb(36, 44, 76));
        unlit.camera = Camera::new(corner, zoom);
        unlit.normal_map = Some((&normals).into());
        let mut shapes = Vec::new();
        for &(prop, at) in &room.props {
            let (shape, turn) = match prop {
                Prop::Pillar | Prop::Barrel => (Shape::Circle(prop.radius()), 0.0),
                Prop::Crate { turn } => (Shape::Rectangle([Prop::CRATE_SIDE; 2]), turn),
                Prop::Brazier => continue,
            };
            unlit.occluders.push(shape.occluder()?.position(at).rotation(turn).lit(true));
            shapes.push(shape);
        }
        Ok(Self { room, picture, normals, shapes, unlit })
    }

    /// The room with its fires as they burn at `time`, in seconds.
    pub fn scene(&self, time: f32) -> Scene {
        let mut scene = self.unlit.clone();
        let braziers = self.room.props.iter().filter(|(prop, _)| matches!(prop, Prop::Brazier));
        let fires = self.room.torches.iter().map(|&at| (at, 300.0, 36.0));
        for (seed, (at, reach, height)) in
            (0..).zip(fires.chain(braziers.map(|&(_, at)| (at, 265.0, 28.0))))
        {
            fire(&mut scene.lamps, at, reach, height, time + 31.7 * seed as f32);
        }
        let pulse = 1.0 + 0.15 * (time * 1.7).sin();
        let water =
            |radius| Lamp::new([0.0, 0.0], radius).color(Color::rgb(90, 205, 255)).shadows(false);
        scene.lamps.push(water(170.0).strength(1.1 * pulse).height(20.0));
        scene.lamps.push(water(POOL + 14.0).strength(1.6 * pulse).height(40.0));
        scene
    }

    /// Switches indirect light on: the walls give light back, and the pool and the coals glow.
    pub fn add_indirect(&self, scene: &mut Scene) {
        let [x, y] = self.room.floor;
        let walls = Occluder::line([[-x, -y], [x, -y], [x, y], [-x, y], [-x, -y]]).color(STONE);
        let pool = Occluder::circle([0.0; 2], POOL - 4.0).emission(Color::rgb(20, 110, 170));
        let braziers = self.room.props.iter().filter(|(prop, _)| matches!(prop, Prop::Brazier));
        let coals =
            braziers.map(|&(_, at)| Occluder::circle(at, 8.0).emission(Color::rgb(255, 120, 30)));
        // On no layer, they shade no lamp.
        let added = coals
            .chain([walls, pool])
            .map(|occluder| occluder.lit(true).layers(Layers::from_bits(0)));
        scene.occluders.iter_mut().for_each(|prop| prop.color = STONE);
        scene.occluders.extend(added);
        scene.indirect = Some(
            Indirect::new().cell_size((6.0 * scene.camera.zoom).clamp(2.0, 64.0) as u32).margin(0),
        );
    }

    /// A lantern on a canvas pixel, or else wandering among the pillars. It keeps out of the props.
    pub fn lantern(&self, pixel: Option<(i32, i32)>, time: f32) -> Lamp {
        let Camera { offset, zoom, .. } = self.unlit.camera;
        let mut at = match pixel {
            Some((x, y)) => {
                [offset[0] + (x as f32 + 0.5) / zoom, offset[1] + (y as f32 + 0.5) / zoom]
            }
            None => [
                0.66 * self.room.floor[0] * (0.55 * time).cos(),
                0.3 * self.room.floor[1] * (1.1 * time).sin(),
            ],
        };
        for &(prop, [x, y]) in &self.room.props {
            let (away, room) = (length(at[0] - x, at[1] - y), prop.radius() + 8.0);
            if away < room {
                let (sin, cos) = (at[1] - y).atan2(at[0] - x).sin_cos();
                at = [x + room * cos, y + room * sin];
            }
        }
        Lamp::new(at, 330.0)
            .color(Color::rgb(255, 232, 190))
            .strength(2.3)
            .height(32.0)
            .source_radius(7.0)
    }

    /// Adds a lamp, with a bright bead to show where it is.
    pub fn hang(scene: &mut Scene, lantern: Lamp) {
        let bead = |radius, strength| spark(lantern.position, radius, lantern.color, strength);
        scene.lamps.extend([bead(7.0, 60.0), bead(24.0, 1.2), lantern]);
    }

    /// The room lit by its fires and by `lantern`.
    pub fn frame(&self, mut scene: Scene, lantern: Option<Lamp>) -> Result<Frame> {
        if let Some(lantern) = lantern {
            Self::hang(&mut scene, lantern);
        }
        scene.frame(&self.picture)
    }
}

/// A small lamp so bright that it is seen itself.
fn spark(at: [f32; 2], radius: f32, color: Color, strength: f32) -> Lamp {
    Lamp::new(at, radius).color(color).strength(strength).height(200.0).shadows(false)
}

/// The light that a fire casts, its flame and its embers.
fn fire(lamps: &mut Vec<Lamp>, [x, y]: [f32; 2], reach: f32, height: f32, time: f32) {
    let waver = |speed: f32, salt: f32| noise(time * speed, salt) - 0.5;
    let flicker = 1.0 + 0.3 * waver(7.0, 0.0) + 0.14 * waver(19.0, 2.0);
    let at = [x + 5.0 * waver(5.0, 4.0), y + 4.0 * waver(6.0, 6.0)];
    let cast = Lamp::new(at, reach).color(FIRELIGHT).strength(1.9 * flicker);
    lamps.push(cast.height(height).source_radius(9.0));

    const HEAT: [Paint; 3] = [hex(0xffd890), hex(0xffa038), hex(0xff5818)];
    for step in 0..8 {
        let up = step as f32 / 7.0;
        let sway = 13.0 * up * (noise(time * 6.0 - up * 1.6, 8.0) - 0.5);
        let at = [x + sway, y - 2.0 - 22.0 * up * flicker];
        lamps.push(spark(at, 8.5 - 6.0 * up, gradient(&HEAT, up).color(), 16.0));
    }
    for ember in 0..6 {
        let (life, age) = cell(time * 0.55 + ember as f32 / 6.0);
        let drift =
            60.0 * (chance(life, ember) - 0.5) + 14.0 * (noise(age * 4.0, ember as f32) - 0.5);
        let at = [x + drift * age, y - 14.0 - 58.0 * age];
        lamps.push(spark(at, 2.0, HEAT[1].color(), 40.0 * (1.0 - age) * (1.0 - age)));
    }
}
