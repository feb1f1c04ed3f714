//! Every transition, with its controls and its code.

mod catalogue;
mod classic;
mod transitions;

use eframe::egui::Ui;
use veilfx::{Frame, Image, Result, Shader, Transition};

pub use self::catalogue::Catalogued;
use self::classic::{ClassicDissolve, ClassicFade};
use self::transitions::{Fading, Pixelating, Shape, Shifting, Wiping};
use crate::Route;
use crate::recipe::{RESULT, Step};

pub trait Effect {
    fn controls(&mut self, ui: &mut Ui);

    fn frame(&mut self, input: &Input) -> Result<Frame>;

    /// The code for that frame.
    fn step(&mut self, input: &Input) -> Result<Step>;

    /// A picture that its code reads beside the input's, with its name there.
    fn own_picture(&self, _input: &Input) -> Option<(&'static str, Image)> {
        None
    }

    /// Drops what it has kept of pictures that are now replaced.
    fn forget_pictures(&mut self) {}
}

pub struct Input<'a> {
    pub ends: [Frame; 2],
    /// What the code calls them.
    pub names: [&'a str; 2],
    /// For a mask or a texture to be made from. The code calls it `to`.
    pub pattern: &'a Image,
    pub progress: f32,
}

impl<'a> Input<'a> {
    pub fn between([from, to]: &'a [Image; 2], progress: f32) -> Self {
        Self { ends: [from.into(), to.into()], names: ["from", "to"], pattern: to, progress }
    }

    fn play(&self, transition: impl Into<Transition>) -> Result<Frame> {
        transition.into().frame(&self.ends[0], &self.ends[1], self.progress)
    }

    /// The code for [`Self::play`], from the expression that makes the transition.
    fn played(&self, look: &str, subcommand: &str, flags: &str) -> Result<Step> {
        let ([from, to], progress) = (self.names, self.progress);
        Ok(Step {
            rust: format!(
                "let look = {look};\n\
                 let {RESULT} = Transition::from(look).frame(&{from}, &{to}, {progress:?})?;"
            ),
            command: format!("{subcommand} {from}.png {to}.png{flags} --at {progress}"),
        })
    }
}

type Maker = fn() -> Box<dyn Effect>;

pub const BUILT_IN: [(&str, Maker); 14] = [
    ("fade", || Box::new(Fading::new())),
    ("dissolver", || Box::new(ClassicDissolve::new())),
    ("wipe", || Box::new(Wiping::new(Shape::Iris))),
    ("wipe-clouds", || Box::new(Wiping::new(Shape::Clouds))),
    ("wipe-clock", || Box::new(Wiping::new(Shape::Clock))),
    ("wipe-blinds", || Box::new(Wiping::new(Shape::Blinds))),
    ("wipe-checker", || Box::new(Wiping::new(Shape::Checker))),
    ("wipe-diamond", || Box::new(Wiping::new(Shape::Diamond))),
    ("wipe-linear", || Box::new(Wiping::new(Shape::Linear))),
    ("wipe-image", || Box::new(Wiping::new(Shape::Image))),
    ("push", || Box::new(Shifting::new("Push", |way| veilfx::Push::new(way).into()))),
    ("slide", || Box::new(Shifting::new("Slide", |way| veilfx::Slide::new(way).into()))),
    ("pixelate", || Box::new(Pixelating::new())),
    ("fader", || Box::new(ClassicFade::new())),
];

pub struct Entry {
    pub name: String,
    pub route: Route,
    pub effect: Box<dyn Effect>,
}

/// Each with its defaults.
pub fn all() -> impl Iterator<Item = Entry> {
    let built_in = BUILT_IN.map(|(name, make)| Entry {
        name: name.into(),
        route: Route::Effect(name.into()),
        effect: make(),
    });
    built_in.into_iter().chain(Shader::catalogue().map(|shader| Entry {
        name: shader.name().into(),
        route: Route::Catalogue(shader.name().into()),
        effect: Box::new(Catalogued::new(shader)),
    }))
}
