//! The one who walks.

use veilfx::{Color, Lamp, Occluder};

use crate::demo::art::game::{Cast, Facing, Place, Thing};

/// World units in a second.
const SPEED: f32 = 62.0;
const RADIUS: f32 = 3.5;
/// The group of its occluder, which its own lantern and eyes pass through.
pub const GROUP: u64 = 1;

pub struct Hero {
    pub at: [f32; 2],
    facing: Facing,
    is_walking: bool,
}

impl Hero {
    pub fn new(at: [f32; 2]) -> Self {
        Self { at, facing: Facing::Down, is_walking: false }
    }

    /// Slides along whatever is in the way.
    pub fn walk(
        &mut self,
        way: [f32; 2],
        seconds: f32,
        place: &Place,
        is_floor: fn([f32; 2]) -> bool,
    ) {
        let length = way[0].hypot(way[1]);
        self.is_walking = length > 0.0;
        if !self.is_walking {
            return;
        }
        self.facing = Facing::of(way);
        let fits = |[x, y]: [f32; 2]| {
            [-5.0, 5.0]
                .iter()
                .all(|aside| is_floor([x + aside, y - 3.0]) && is_floor([x + aside, y + 1.0]))
        };
        // No step is long enough to pass through anything.
        let steps = (SPEED * seconds).ceil();
        for axis in [0, 1].repeat(steps as usize) {
            let mut next = self.at;
            next[axis] += way[axis] / length * SPEED * seconds / steps;
            next = place.pushed_out(next, RADIUS);
            if fits(next) {
                self.at = next;
            }
        }
    }

    pub fn is_near(&self, [x, y]: [f32; 2]) -> bool {
        (self.at[0] - x).hypot(self.at[1] - y) < 9.0
    }

    pub fn thing(&self, cast: &Cast) -> Thing {
        cast.hero(self.facing, self.is_walking).at(self.at)
    }

    /// The middle of the pixel that it is drawn on, so that its light moves with its sprite.
    pub fn feet(&self) -> [f32; 2] {
        self.at.map(|along| along.floor() + 0.5)
    }

    pub fn occluder(&self) -> Occluder {
        Occluder::circle(self.feet(), RADIUS).height(18.0).lit(true).group(GROUP)
    }

    pub fn lantern(&self) -> Lamp {
        let lamp = Lamp::new(self.feet(), 64.0).color(Color::rgb(255, 226, 180)).strength(0.6);
        lamp.height(13.0).source_radius(1.5).ignores([GROUP])
    }
}
