//! What both levels are made of.

use std::sync::Arc;

use veilfx::{Occluder, Scene};

use super::sprite::Sprite;

/// A sprite at a point. Those further down the screen are drawn later.
#[derive(Clone)]
pub struct Thing {
    frames: Arc<[Sprite]>,
    pub at: [f32; 2],
}

impl Thing {
    const FRAMES_PER_SECOND: f32 = 9.0;

    pub fn new(frames: impl IntoIterator<Item = Sprite>) -> Self {
        Self { frames: frames.into_iter().collect(), at: [0.0; 2] }
    }

    pub fn at(&self, at: [f32; 2]) -> Self {
        Self { at, ..self.clone() }
    }

    pub fn frames(&self) -> &[Sprite] {
        &self.frames
    }

    pub fn frame_at(&self, time: f32) -> usize {
        (time * Self::FRAMES_PER_SECOND) as usize % self.frames.len()
    }

    pub fn sprite(&self, time: f32) -> &Sprite {
        &self.frames[self.frame_at(time)]
    }

    /// The world pixel at the top left of its sprite.
    pub fn corner(&self, time: f32) -> [i32; 2] {
        [0, 1].map(|axis| self.at[axis].floor() as i32 + self.sprite(time).corner[axis])
    }
}

pub struct Place {
    pub ground: Sprite,
    pub things: Vec<Thing>,
    /// The occluders and lamps that never change.
    pub scene: Scene,
    /// Circles that nobody can walk into.
    posts: Vec<([f32; 2], f32)>,
}

impl Place {
    pub fn new(ground: Sprite, scene: Scene) -> Self {
        Self { ground, things: Vec::new(), scene, posts: Vec::new() }
    }

    /// Adds something that is in the way of walkers.
    pub fn put(&mut self, thing: &Thing, at: [f32; 2], radius: f32) {
        self.things.push(thing.at(at));
        self.posts.push((at, radius));
    }

    /// Adds something that is in the way of light too. Its feet are inside its own occluder, which
    /// is lit, so that it does not shade itself.
    pub fn stand(&mut self, thing: &Thing, at: [f32; 2], radius: f32, height: f32) {
        self.put(thing, at, radius);
        self.scene.occluders.push(Occluder::circle(at, radius).height(height).lit(true));
    }

    /// Where a walker of this radius ends up, who has stepped to `at`.
    pub fn pushed_out(&self, at: [f32; 2], radius: f32) -> [f32; 2] {
        self.posts.iter().fold(at, |at, &([x, y], post)| {
            let (away, room) = ((at[0] - x).hypot(at[1] - y), post + radius);
            let (sin, cos) = (at[1] - y).atan2(at[0] - x).sin_cos();
            if away < room { [x + room * cos, y + room * sin] } else { at }
        })
    }
}
