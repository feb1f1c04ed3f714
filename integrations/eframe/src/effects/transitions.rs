use eframe::egui::Ui;
use veilfx::{
    Color, Direction, Fade, Frame, Image, Mask, Pixelate, Result, Space, Transition, Wipe,
};

use super::{Effect, Input};
use crate::controls::{angle, choice, slider};
use crate::recipe::{Literal, Settings, Step};

pub struct Fading {
    space: Space,
    dither: bool,
}

impl Fading {
    pub fn new() -> Self {
        Self { space: Space::Linear, dither: true }
    }
}

impl Effect for Fading {
    fn controls(&mut self, ui: &mut Ui) {
        choice(ui, "space", &mut self.space, &[Space::Srgb, Space::Linear]);
        ui.checkbox(&mut self.dither, "dither");
    }

    fn frame(&mut self, input: &Input) -> Result<Frame> {
        input.play(Fade::new().space(self.space).dither(self.dither))
    }

    fn step(&mut self, input: &Input) -> Result<Step> {
        let space = Literal::choice("Space", self.space);
        let settings = Settings::default().with("space", space).with("dither", self.dither);
        input.played(&format!("Fade::new(){}", settings.calls()), "fade", &settings.flags())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Linear,
    Blinds,
    Iris,
    Diamond,
    Clock,
    Checker,
    Clouds,
    Image,
}

pub struct Wiping {
    shape: Shape,
    softness: f32,
    invert: bool,
    angle: f32,
    count: u32,
    center: [f32; 2],
    seed: u64,
    /// Kept, so that it is uploaded once.
    image: Option<(Image, Mask)>,
}

impl Wiping {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            softness: 0.1,
            invert: false,
            angle: 0.0,
            count: 8,
            center: [0.5, 0.5],
            seed: 0,
            image: None,
        }
    }

    /// The arguments of its mask, in order.
    fn arguments(&self) -> Vec<(&'static str, Literal)> {
        let (angle, count) = (("angle", Literal::angle(self.angle)), ("count", self.count.into()));
        match self.shape {
            Shape::Linear | Shape::Clock => vec![angle],
            Shape::Blinds => vec![count, angle],
            Shape::Iris | Shape::Diamond => vec![("center", self.center.into())],
            Shape::Checker => vec![count],
            Shape::Clouds => vec![("seed", self.seed.into())],
            Shape::Image => vec![],
        }
    }
}

impl Effect for Wiping {
    fn controls(&mut self, ui: &mut Ui) {
        slider(ui, "softness", &mut self.softness, 0.0..=1.0);
        for (name, _) in self.arguments() {
            match name {
                "angle" => angle(ui, name, &mut self.angle, 0..=360),
                "count" => slider(ui, name, &mut self.count, 1..=64),
                "seed" => slider(ui, name, &mut self.seed, 0..=100),
                _ => {
                    slider(ui, "x", &mut self.center[0], 0.0..=1.0)
                        | slider(ui, "y", &mut self.center[1], 0.0..=1.0)
                }
            };
        }
        ui.checkbox(&mut self.invert, "invert");
    }

    fn frame(&mut self, input: &Input) -> Result<Frame> {
        let mask = match self.shape {
            Shape::Linear => Mask::linear(self.angle)?,
            Shape::Blinds => Mask::blinds(self.count, self.angle)?,
            Shape::Iris => Mask::iris(self.center)?,
            Shape::Diamond => Mask::diamond(self.center)?,
            Shape::Clock => Mask::clock(self.angle)?,
            Shape::Checker => Mask::checker(self.count)?,
            Shape::Clouds => Mask::clouds(self.seed),
            Shape::Image => {
                let (_, mask) = self.image.get_or_insert_with(|| {
                    let grey = grey(input.pattern);
                    let mask = Mask::from(&grey);
                    (grey, mask)
                });
                mask.clone()
            }
        };
        input.play(Wipe::new(mask).softness(self.softness)?.invert(self.invert))
    }

    fn step(&mut self, input: &Input) -> Result<Step> {
        let (shape, arguments) = (Literal::choice("", self.shape).shell, self.arguments());
        let list = arguments.iter().map(|(_, value)| &*value.rust).collect::<Vec<_>>().join(", ");
        let (mask, word) = match self.shape {
            Shape::Image => ("Mask::from(&mask)".into(), "mask.png"),
            Shape::Clouds => (format!("Mask::{shape}({list})"), &*shape),
            _ => (format!("Mask::{shape}({list})?"), &*shape),
        };
        let own = arguments
            .into_iter()
            .fold(Settings::default(), |all, (name, value)| all.with(name, value));
        let edge = Settings::default().checked("softness", self.softness).unless(
            "invert",
            self.invert,
            false,
        );
        let flags = format!(" --mask {word}{}{}", own.flags(), edge.flags());
        input.played(&format!("Wipe::new({mask}){}", edge.calls()), "wipe", &flags)
    }

    fn own_picture(&self, input: &Input) -> Option<(&'static str, Image)> {
        let kept = self.image.as_ref().map(|(grey, _)| grey.clone());
        (self.shape == Shape::Image).then(|| ("mask", kept.unwrap_or_else(|| grey(input.pattern))))
    }

    fn forget_pictures(&mut self) {
        self.image = None;
    }
}

/// The library and the program round a colour's brightness differently, and agree on a grey's.
fn grey(picture: &Image) -> Image {
    let mut grey = picture.clone();
    for pixel in grey.pixels_mut() {
        let level = pixel.r.max(pixel.g).max(pixel.b);
        *pixel = Color::rgb(level, level, level);
    }
    grey
}

/// A push or a slide.
pub struct Shifting {
    kind: &'static str,
    make: fn(Direction) -> Transition,
    direction: Direction,
}

impl Shifting {
    pub fn new(kind: &'static str, make: fn(Direction) -> Transition) -> Self {
        Self { kind, make, direction: Direction::Left }
    }
}

impl Effect for Shifting {
    fn controls(&mut self, ui: &mut Ui) {
        use Direction::*;
        choice(ui, "direction", &mut self.direction, &[Left, Right, Up, Down]);
    }

    fn frame(&mut self, input: &Input) -> Result<Frame> {
        input.play((self.make)(self.direction))
    }

    fn step(&mut self, input: &Input) -> Result<Step> {
        let way = Literal::choice("Direction", self.direction);
        input.played(
            &format!("{}::new({})", self.kind, way.rust),
            &format!("transition {}", self.kind.to_lowercase()),
            &format!(" --param direction={}", way.shell),
        )
    }
}

pub struct Pixelating {
    block_size: u32,
}

impl Pixelating {
    pub fn new() -> Self {
        Self { block_size: 48 }
    }
}

impl Effect for Pixelating {
    fn controls(&mut self, ui: &mut Ui) {
        slider(ui, "block_size", &mut self.block_size, 1..=128);
    }

    fn frame(&mut self, input: &Input) -> Result<Frame> {
        input.play(Pixelate::new().block_size(self.block_size)?)
    }

    fn step(&mut self, input: &Input) -> Result<Step> {
        input.played(
            &format!("Pixelate::new().block_size({})?", self.block_size),
            "transition pixelate",
            &format!(" --param block_size={}", self.block_size),
        )
    }
}
