//! A platformer's level, seen from the side.

use super::super::brush::{chance, noise};
use super::furniture::STONE;
use super::sprite::{Texel, shade};
use super::tiles::blocks;

pub const TILE: i32 = 8;

/// `#` is earth, and `:` is a ruined wall behind the player.
pub const MAP: [&str; 16] = [
    "........................",
    "........................",
    "........................",
    "..................####..",
    "...................##...",
    "..:.:...................",
    "..:::.....#####.........",
    "..::::.....###..........",
    ".::::::.................",
    ".::::::::.:.............",
    ".::::::::::.........####",
    "::::::::::::.......#####",
    "::::::::::::.......#####",
    "##############...#######",
    "##############...#######",
    "###############.########",
];

/// The layer of whatever shows behind the level.
pub const BACKGROUND: u8 = 1;

pub fn texel(x: i32, y: i32, sky: Texel) -> Texel {
    let mark = |y: i32| MAP[(y / TILE).max(0) as usize].as_bytes()[(x / TILE) as usize];
    let turf = 3 + (3.0 * chance(x / 2, 0)) as i32;
    let grain = 0.8 * noise(x as f32 / 3.0, y as f32 / 2.0) + 0.2 * chance(x, y);
    match mark(y) {
        b'#' if mark(y - 1) != b'#' => Texel::lit(shade(&[0xa4d468], 0.0)),
        b'#' if mark(y - turf) != b'#' => Texel::lit(shade(&[0x44904c, 0x6cb454], grain)),
        b'#' => Texel::lit(shade(&[0x6c4838, 0x8c6044, 0xa87850, 0xc09868], grain)),
        b':' => Texel::lit(blocks(x, y, [8, 4], &STONE[1..])),
        _ => Texel { color: sky.glow, glow: sky.color, layer: BACKGROUND, ..sky },
    }
}
