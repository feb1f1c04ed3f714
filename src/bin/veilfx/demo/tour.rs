//! What plays while no key is pressed.

use veilfx::Color;

use super::chapter::Chapter;

/// What a transition starts or ends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Picture {
    First,
    Second,
    Dungeon,
    Game,
    Plain(&'static str, Color),
}

pub struct Stop {
    pub chapter: Chapter,
    pub look: &'static str,
    /// The picture that it ends on, and that the next stop starts from.
    pub to: Picture,
    pub seconds: f32,
}

/// The stops, in a ring.
pub fn stops(with_shaders: bool) -> Vec<Stop> {
    use Picture::{Dungeon, First, Game, Second};
    let all = [
        (Chapter::Fade, "classic", Second, 3.4),
        (Chapter::Dissolve, "shuffle", First, 3.0),
        (Chapter::Wipe, "clouds", Second, 3.0),
        (Chapter::Light, "three glows", Second, 4.5),
        (Chapter::Wipe, "iris", Dungeon, 2.2),
        (Chapter::Dungeon, "soft shadows", Dungeon, 5.0),
        (Chapter::Wipe, "diamond", Game, 1.8),
        (Chapter::Game, "crypt", Game, 12.0),
        (Chapter::Motion, "pixelate", First, 2.4),
        (Chapter::Wipe, "blinds", Second, 2.2),
        (Chapter::Motion, "push left", First, 1.8),
        (Chapter::Catalogue, "Cube", Second, 2.4),
        (Chapter::Catalogue, "Doorway", First, 2.4),
        (Chapter::Catalogue, "InvertedPageCurl", Second, 2.4),
        (Chapter::Catalogue, "CrossWarp", First, 2.2),
        (Chapter::Wipe, "clock", Second, 2.2),
        (Chapter::Motion, "slide down", First, 1.8),
    ];
    all.into_iter()
        .filter(|(chapter, ..)| with_shaders || *chapter != Chapter::Catalogue)
        .map(|(chapter, look, to, seconds)| Stop { chapter, look, to, seconds })
        .collect()
}
