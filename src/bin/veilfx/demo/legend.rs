//! The list of keys, as the user reads it.

use super::chapter::Chapter;

/// The keys that work in `chapter`, and what each does.
pub fn legend(chapter: Chapter) -> Vec<(&'static str, &'static str)> {
    let own: &[_] = match chapter {
        Chapter::Light => {
            &[("C", "colour"), ("Q W", "intensity"), ("A S", "fadeoff"), ("L", "on/off")]
        }
        Chapter::Dungeon => &[
            ("C", "colour"),
            ("Q W", "intensity"),
            ("A S", "fadeoff"),
            ("L", "on/off"),
            ("I", "indirect"),
        ],
        Chapter::Paint => &[
            ("Drag", "paint"),
            ("Right drag", "erase"),
            ("Wheel", "size"),
            ("R", "reset"),
            ("I", "indirect"),
        ],
        Chapter::Dissolve | Chapter::Motion => &[("P", "pictures"), ("B", "block size")],
        Chapter::Catalogue => &[("PgUp PgDn", "by ten"), ("P", "pictures")],
        Chapter::Fade | Chapter::Wipe => &[("P", "pictures")],
        Chapter::Game => &[("Arrows", "walk"), ("PgDn", "level"), ("L", "lantern"), ("V", "sight")],
    };
    let choosing = [("1-9", "effect"), ("Up Down", "variant")];
    let others = [
        ("Space", "pause"),
        ("Left Right", "scrub"),
        ("G", "CPU/GPU/difference"),
        ("T", "tour"),
        ("F", "fullscreen"),
        ("H", "hide"),
        ("Esc", "quit"),
    ];
    // The game takes the arrows for itself.
    let works = |(key, _): &(&str, &str)| {
        chapter != Chapter::Game || !matches!(*key, "Up Down" | "Left Right")
    };
    [&choosing[..], own, &others].concat().into_iter().filter(works).collect()
}
