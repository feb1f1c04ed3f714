//! Everything that the demo can show.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use veilfx::{
    Direction, Dissolve, Fade, Mask, Order, Pixelate, Push, Result, Shader, Slide, Space,
    Transition, Wipe,
};

use super::art::Ink;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Chapter {
    Fade,
    Dissolve,
    Light,
    Wipe,
    Motion,
    Catalogue,
    Dungeon,
    Game,
    Paint,
}

/// One entry of a chapter.
pub struct Look {
    pub name: String,
    pub effect: Effect,
    pub credit: Option<String>,
}

pub enum Effect {
    Transition(Transition),
    /// This many classic lights.
    Lights(usize),
    Dungeon(Lighting),
    Game,
    Paint(Ink),
}

#[derive(Clone, Copy)]
pub enum Lighting {
    Soft,
    Hard,
    Spot,
    Flat,
    PixelArt,
}

impl Chapter {
    pub const ALL: [Self; 9] = [
        Self::Fade,
        Self::Dissolve,
        Self::Light,
        Self::Wipe,
        Self::Motion,
        Self::Catalogue,
        Self::Dungeon,
        Self::Game,
        Self::Paint,
    ];

    pub fn name(self) -> &'static str {
        ["Fade", "Dissolve", "Light", "Wipe", "Motion", "Catalogue", "Dungeon", "Game", "Paint"]
            [self as usize]
    }

    /// `block` is the side of a dissolve's blocks.
    pub fn looks(self, block: u32) -> Result<Vec<Look>> {
        let soft = |mask: Result<Mask>, softness| Wipe::new(mask?).softness(softness);
        let dissolve = Dissolve::new().block_size(block)?;
        Ok(match self {
            Self::Fade => vec![
                Look::transition("classic", Fade::new()),
                Look::transition("linear light", Fade::new().space(Space::Linear)),
                Look::transition("dithered", Fade::new().dither(true)),
            ],
            Self::Dissolve => vec![
                Look::transition("shuffle", dissolve.clone().order(Order::Shuffle)),
                Look::transition("random", dissolve),
            ],
            Self::Light => {
                vec![
                    Look::new("three glows", Effect::Lights(3)),
                    Look::new("one glow", Effect::Lights(1)),
                ]
            }
            Self::Wipe => vec![
                Look::transition("clouds", soft(Ok(Mask::clouds(7)), 0.2)?),
                Look::transition("iris", soft(Mask::iris([0.5, 0.5]), 0.06)?),
                Look::transition("linear", soft(Mask::linear(0.4), 0.15)?),
                Look::transition("clock", soft(Mask::clock(0.0), 0.03)?),
                Look::transition("blinds", soft(Mask::blinds(12, FRAC_PI_4), 0.2)?),
                Look::transition("checker", soft(Mask::checker(12), 0.05)?),
                Look::transition("diamond", soft(Mask::diamond([0.5, 0.5]), 0.02)?),
                Look::transition("hard blinds", soft(Mask::blinds(9, FRAC_PI_2), 0.0)?),
                Look::transition("closing iris", soft(Mask::iris([0.6, 0.4]), 0.0)?.invert(true)),
            ],
            Self::Motion => {
                use Direction::{Down, Left, Right, Up};
                let ways = [("left", Left), ("right", Right), ("up", Up), ("down", Down)];
                let pushes = ways
                    .map(|(name, way)| Look::transition(&format!("push {name}"), Push::new(way)));
                let slides = ways
                    .map(|(name, way)| Look::transition(&format!("slide {name}"), Slide::new(way)));
                let pixelate = Look::transition("pixelate", Pixelate::new().block_size(6 * block)?);
                [pixelate].into_iter().chain(pushes).chain(slides).collect()
            }
            Self::Catalogue => Shader::catalogue()
                .map(|shader| Look {
                    credit: shader.credit().map(str::to_owned),
                    ..Look::transition(shader.name(), &shader)
                })
                .collect(),
            Self::Dungeon => vec![
                Look::new("soft shadows", Effect::Dungeon(Lighting::Soft)),
                Look::new("spot", Effect::Dungeon(Lighting::Spot)),
                Look::new("hard shadows", Effect::Dungeon(Lighting::Hard)),
                Look::new("no normal map", Effect::Dungeon(Lighting::Flat)),
                Look::new("bands and cells", Effect::Dungeon(Lighting::PixelArt)),
            ],
            Self::Game => {
                vec![Look::new("crypt", Effect::Game), Look::new("hillside", Effect::Game)]
            }
            Self::Paint => Ink::ALL.map(|ink| Look::new(ink.name(), Effect::Paint(ink))).into(),
        })
    }
}

impl Look {
    fn new(name: &str, effect: Effect) -> Self {
        Self { name: name.to_owned(), effect, credit: None }
    }

    fn transition(name: &str, transition: impl Into<Transition>) -> Self {
        Self::new(name, Effect::Transition(transition.into()))
    }
}
