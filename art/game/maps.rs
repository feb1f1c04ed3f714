//! Draws sprites into the base and the maps, as a game's own renderer would.

use veilfx::{Camera, Color, Filter, Frame, Image, Result, Scene};

use super::place::Thing;
use super::sprite::{Sprite, Texel};

/// The part of a level that a canvas shows.
#[derive(Clone, Copy)]
pub struct View {
    pub corner: [i32; 2],
    pub size: [f32; 2],
    pub zoom: f32,
}

impl View {
    /// Every level is at least this large.
    const MOST: [f32; 2] = [400.0, 225.0];

    /// As nearly centred on `at` as the level's edges allow, at a whole zoom.
    pub fn of(level: &Sprite, at: [f32; 2], (width, height): (u32, u32)) -> Self {
        let canvas = [width as f32, height as f32];
        let zoom = (canvas[0] / Self::MOST[0]).max(canvas[1] / Self::MOST[1]).ceil();
        let size = canvas.map(|side| side / zoom);
        let corner = [0, 1].map(|axis| {
            let furthest = level.size[axis] - size[axis].ceil() as i32;
            (at[axis].floor() as i32 - size[axis] as i32 / 2).clamp(0, furthest)
        });
        Self { corner, size, zoom }
    }
}

/// The base, the emission map and the surface map, with a pixel for each world unit.
pub struct Maps {
    view: View,
    images: [Image; 3],
}

impl Maps {
    pub fn new(view: View) -> Result<Self> {
        let [width, height] = view.size.map(|side| side.ceil() as u32);
        let blank = || Image::new(width, height, Color::BLACK);
        Ok(Self { view, images: [blank()?, blank()?, blank()?] })
    }

    /// Starts a frame, with a view of the same size.
    pub fn fill(&mut self, view: View, paint: impl Fn(i32, i32) -> Texel) {
        self.view = view;
        let size = view.size.map(|side| side.ceil() as i32);
        self.paint(view.corner, size, |x, y| Some(paint(view.corner[0] + x, view.corner[1] + y)));
    }

    pub fn draw<'a>(&mut self, things: impl IntoIterator<Item = &'a Thing>, time: f32) {
        let mut things: Vec<_> = things.into_iter().collect();
        things.sort_by(|one, other| one.at[1].total_cmp(&other.at[1]));
        for thing in things {
            let sprite = thing.sprite(time);
            self.paint(thing.corner(time), sprite.size, |x, y| sprite.at(x, y));
        }
    }

    /// What has been drawn, in the light of `scene`, which takes the art's grid.
    pub fn lit_by(&self, mut scene: Scene) -> Result<Frame> {
        let [base, emission, surface] = self.frames()?;
        scene.camera = Camera::new(self.view.corner.map(|side| side as f32), self.view.zoom);
        scene.cell_size = self.view.zoom as u32;
        (scene.emission, scene.surface_map) = (Some(emission), Some(surface));
        scene.frame(base)
    }

    /// The three maps, enlarged to the canvas.
    fn frames(&self) -> Result<[Frame; 3]> {
        let [width, height] = self.view.size.map(|side| side / side.ceil());
        let [base, emission, surface] = self.images.each_ref().map(|image| {
            Frame::from(image).crop([0.0, 0.0, width, height]).map(|it| it.filter(Filter::Nearest))
        });
        Ok([base?, emission?, surface?])
    }

    fn paint(&mut self, at: [i32; 2], size: [i32; 2], paint: impl Fn(i32, i32) -> Option<Texel>) {
        let [left, top] = [0, 1].map(|axis| at[axis] - self.view.corner[axis]);
        let (width, height) = (self.images[0].width() as i32, self.images[0].height() as i32);
        let [base, emission, surface] = self.images.each_mut().map(Image::pixels_mut);
        for y in top.max(0)..height.min(top + size[1]) {
            for x in left.max(0)..width.min(left + size[0]) {
                if let Some(texel) = paint(x - left, y - top) {
                    let index = (y * width + x) as usize;
                    (base[index], emission[index]) = (texel.color, texel.glow);
                    surface[index] = texel.surface();
                }
            }
        }
    }
}
