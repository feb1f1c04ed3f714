//! Moonflowers, which open where the sun does not reach them.

use veilfx::{Color, Result, Scene};

use super::hero::Hero;
use crate::demo::art::game::{Cast, Hillside, Thing};

/// Moonlight is weaker than this.
const SHADE: f32 = 0.25;
/// The seconds for which a flower stays open in the sun.
const LINGER: f32 = 0.8;

/// Each flower that is left, with the seconds until it closes.
pub struct Garden(Vec<([f32; 2], f32)>);

impl Garden {
    pub fn new() -> Self {
        Self(Hillside::FLOWERS.map(|at| (at, 0.0)).into())
    }

    pub fn left(&self) -> usize {
        self.0.len()
    }

    pub fn advance(&mut self, seconds: f32, mut scene: Scene, hero: &Hero) -> Result<()> {
        (scene.ambient, scene.lamps) = (Color::BLACK, Vec::new());
        for ([x, y], open_for) in &mut self.0 {
            let [_, green, _] = scene.light_at(*x, *y)?;
            *open_for = if green < SHADE { LINGER } else { *open_for - seconds };
        }
        self.0.retain(|&(at, open_for)| open_for <= 0.0 || !hero.is_near(at));
        Ok(())
    }

    pub fn things(&self, cast: &Cast) -> impl Iterator<Item = Thing> {
        self.0
            .iter()
            .map(|&(at, open_for)| if open_for > 0.0 { &cast.bloom } else { &cast.bud }.at(at))
    }
}
