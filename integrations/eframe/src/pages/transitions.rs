use eframe::egui::Ui;
use veilfx::{Direction, Fade, Frame, Mask, Pixelate, Result, Space, Transition, Wipe};

use super::{Input, Page};
use crate::controls::{angle, choice, point, slider};

pub struct FadePage {
    space: Space,
    dither: bool,
}

impl FadePage {
    pub fn new() -> Self {
        Self { space: Space::Linear, dither: true }
    }
}

impl Page for FadePage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        choice(ui, "space", &mut self.space, &[Space::Srgb, Space::Linear]);
        ui.checkbox(&mut self.dither, "dither");
        input.play(Fade::new().space(self.space).dither(self.dither))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Linear,
    Blinds,
    Iris,
    Diamond,
    Clock,
    Checker,
    Clouds,
    Image,
}

pub struct WipePage {
    shape: Shape,
    softness: f32,
    invert: bool,
    angle: f32,
    count: u32,
    center: [f32; 2],
    seed: u64,
    /// Kept, so that it is uploaded once.
    image: Option<Mask>,
}

impl WipePage {
    pub fn new() -> Self {
        Self {
            shape: Shape::Iris,
            softness: 0.1,
            invert: false,
            angle: 0.0,
            count: 8,
            center: [0.5, 0.5],
            seed: 0,
            image: None,
        }
    }
}

impl Page for WipePage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        use Shape::*;
        slider(ui, "softness", &mut self.softness, 0.0..=1.0);
        ui.checkbox(&mut self.invert, "invert");
        let shapes = [Linear, Blinds, Iris, Diamond, Clock, Checker, Clouds, Image];
        choice(ui, "mask", &mut self.shape, &shapes);
        if matches!(self.shape, Linear | Blinds | Clock) {
            angle(ui, "angle", &mut self.angle, 360.0);
        }
        match self.shape {
            Blinds | Checker => slider(ui, "count", &mut self.count, 1..=64),
            Iris | Diamond => point(ui, &mut self.center, [1.0, 1.0]),
            Clouds => slider(ui, "seed", &mut self.seed, 0..=100),
            Linear | Clock | Image => false,
        };
        let mask = match self.shape {
            Linear => Mask::linear(self.angle)?,
            Blinds => Mask::blinds(self.count, self.angle)?,
            Iris => Mask::iris(self.center)?,
            Diamond => Mask::diamond(self.center)?,
            Clock => Mask::clock(self.angle)?,
            Checker => Mask::checker(self.count)?,
            Clouds => Mask::clouds(self.seed),
            Image => self.image.get_or_insert_with(|| input.to.into()).clone(),
        };
        input.play(Wipe::new(mask).softness(self.softness)?.invert(self.invert))
    }
}

/// A push or a slide.
pub struct ShiftPage {
    direction: Direction,
    make: fn(Direction) -> Transition,
}

impl ShiftPage {
    pub fn new(make: fn(Direction) -> Transition) -> Self {
        Self { direction: Direction::Left, make }
    }
}

impl Page for ShiftPage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        use Direction::*;
        choice(ui, "direction", &mut self.direction, &[Left, Right, Up, Down]);
        input.play((self.make)(self.direction))
    }
}

pub struct PixelatePage {
    block_size: u32,
}

impl PixelatePage {
    pub fn new() -> Self {
        Self { block_size: 48 }
    }
}

impl Page for PixelatePage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        slider(ui, "block_size", &mut self.block_size, 1..=128);
        input.play(Pixelate::new().block_size(self.block_size)?)
    }
}
