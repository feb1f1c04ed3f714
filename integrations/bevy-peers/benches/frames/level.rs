//! Lamps and boxes on a plain floor, and the components that each plugin needs for them.

use bevy::prelude::*;
use bevy_light_2d::prelude as peer;
use bevy_veilfx::{Lamp2d, Occluder2d, VeilfxPlugin, ViewLighting};

use crate::rig::{Rig, SIZE, Setup};

const AMBIENT: Color = Color::srgb_u8(40, 40, 48);

/// A lamp that moves stays within this of its place.
const ORBIT: f32 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Lighting {
    None,
    Peer,
    Ours,
}

impl Lighting {
    fn equip(self, entity: &mut EntityWorldMut, theirs: impl Bundle, ours: impl Bundle) {
        match self {
            Self::None => {}
            Self::Peer => _ = entity.insert(theirs),
            Self::Ours => _ = entity.insert(ours),
        }
    }
}

pub struct Level {
    lamps: Vec<(Vec2, Color)>,
    radius: f32,
    strength: f32,
    boxes: Vec<Rect>,
}

#[derive(Component)]
pub struct Home(Vec2);

impl Level {
    /// The world is `screens` views wide and as many high, with the view in its middle.
    pub fn new(lamps: usize, radius: f32, boxes: usize, screens: f32) -> Self {
        let mut seed = 1_u64;
        let mut random = move || {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 40) as f32 / (1 << 24) as f32
        };
        let mut pair = || vec2(random(), random());
        let world = SIZE.as_vec2() * screens;
        let boxes = Vec::from_iter((0..boxes).map(|_| {
            let corner = ((pair() - 0.5) * world).round();
            Rect { min: corner, max: corner + (16.0 + 32.0 * pair()).round() }
        }));
        // The two plugins differ on a lamp inside a box. A single lamp goes in the middle.
        let places = std::iter::once(Vec2::ZERO)
            .chain(std::iter::repeat_with(|| ((pair() - 0.5) * world).round()))
            .filter(|&at| boxes.iter().all(|area| !area.inflate(ORBIT + 2.0).contains(at)));
        let colors = (0..lamps).map(|lamp| Color::hsl((lamp * 47 % 360) as f32, 0.8, 0.75));
        let strength = if lamps == 1 { 1.0 } else { 0.5 };
        Self { lamps: places.zip(colors).collect(), radius, strength, boxes }
    }

    /// Every lamp moves in every frame, so that neither plugin can keep its shadows.
    pub fn rig(&self, setup: Setup, lighting: Lighting) -> Rig {
        let mut rig = Rig::new(setup, |app| {
            match lighting {
                Lighting::None => {}
                Lighting::Peer => _ = app.add_plugins(peer::Light2dPlugin),
                Lighting::Ours => _ = app.add_plugins(VeilfxPlugin),
            }
            app.add_systems(Update, orbit);
        });
        let world = rig.app.world_mut();
        world.insert_resource(ClearColor(Color::srgb(0.8, 0.8, 0.8)));
        let ambient_light = peer::AmbientLight2d { color: AMBIENT, brightness: 1.0 };
        let mut camera = world.entity_mut(rig.camera);
        lighting.equip(
            &mut camera,
            peer::Light2d { ambient_light, ..default() },
            ViewLighting::new(AMBIENT),
        );

        let Self { radius, strength, .. } = *self;
        for &(at, color) in &self.lamps {
            let (intensity, falloff, cast_shadows) = (strength, 0.0, true);
            let theirs = peer::PointLight2d { color, intensity, radius, falloff, cast_shadows };
            let ours = Lamp2d::new(radius).color(color).strength(strength);
            let place = Transform::from_translation(at.extend(0.0));
            lighting.equip(
                &mut world.spawn((Home(at), place, Visibility::default())),
                theirs,
                ours,
            );
        }
        for area in &self.boxes {
            let shape = peer::LightOccluder2dShape::Rectangle { half_size: area.half_size() };
            let place = Transform::from_translation(area.center().extend(0.0));
            let (theirs, ours) =
                (peer::LightOccluder2d { shape }, Occluder2d::rectangle(area.size()));
            lighting.equip(&mut world.spawn((place, Visibility::default())), theirs, ours);
        }
        rig
    }
}

/// It goes by frames, so that every app shows the same moment.
fn orbit(mut frame: Local<f32>, lamps: Query<(&Home, &mut Transform)>) {
    *frame += 1.0;
    for (Home(home), mut place) in lamps {
        place.translation = (home + ORBIT * Vec2::from_angle(home.x + *frame / 2.0)).extend(0.0);
    }
}
