//! The crypt's map, and how its tiles look.

use super::super::brush::{Paint, cell, chance, fractal, hex, noise, smooth};
use super::flames::{lava, lava_fall};
use super::furniture::{STONE, WOOD, banner, stairs, window};
use super::sprite::{Texel, shade};

pub const TILE: i32 = 16;

/// `#` is wall, with a `T`orch, a `B`anner, a `W`indow or `S`tairs. On the floor are `p`illars,
/// `b`arrels, lava and a bridge.
pub const MAP: [&str; 21] = [
    "################################",
    "################################",
    "#####WW##WW################SS###",
    "##T#BWW##WWB#T#######T#B##BSSB##",
    "#b..............~~~...........b#",
    "#...............~~~............#",
    "#..p........p...~~~....p....p..#",
    "#...............===............#",
    "#...............===............#",
    "#......p.......~~~~..p....p....#",
    "#..............~~~~~..........b#",
    "#bb...........~~~~~~.........bb#",
    "######...#####~~~~~####...######",
    "######...##############...######",
    "######...##############...######",
    "####T#...###B#######B##...##T###",
    "##...........######b..........##",
    "##b.......p..######...p.......##",
    "##bb........b######bb.........##",
    "################################",
    "################################",
];

pub const SIZE: [i32; 2] = [MAP[0].len() as i32 * TILE, MAP.len() as i32 * TILE];

pub fn tile(column: i32, row: i32) -> u8 {
    let found = MAP.get(row as usize).and_then(|row| row.as_bytes().get(column as usize));
    found.copied().unwrap_or(b'#')
}

pub fn tile_under(x: i32, y: i32) -> u8 {
    tile(x.div_euclid(TILE), y.div_euclid(TILE))
}

pub fn is_wall(tile: u8) -> bool {
    tile == b'#' || tile.is_ascii_uppercase()
}

/// How far above the floor a pixel of a wall's front is. A front is two tiles high.
fn height_on_wall(x: i32, y: i32) -> Option<i32> {
    let rows = (1..=2).find(|rows| !is_wall(tile_under(x, y + rows * TILE)))?;
    is_wall(tile_under(x, y)).then_some(rows * TILE - y % TILE)
}

pub fn ground(x: i32, y: i32) -> Texel {
    match height_on_wall(x, y) {
        Some(height) => front(x, y, height).at_height(height),
        None if is_wall(tile_under(x, y)) => Texel::lit(top(x, y)),
        None => Texel::lit(bridge(x, y).unwrap_or_else(|| floor(x, y))),
    }
}

/// Whatever is molten at `phase`, which goes round from 0 to 1.
pub fn molten(x: i32, y: i32, phase: f32) -> Option<Texel> {
    let (across, down, depth) = (x as f32 + 0.5, y as f32 + 0.5, lava_depth(x, y));
    match height_on_wall(x, y) {
        Some(height) if spout(x, y, height) > 0.0 => {
            Some(lava_fall(across, down, phase).at_height(height))
        }
        _ if is_wall(tile_under(x, y)) || bridge(x, y).is_some() || depth < 0.0 => None,
        _ => Some(lava(across, down, depth, phase)),
    }
}

/// How far inside the opening that feeds the lava a pixel of a wall's front is.
fn spout(x: i32, y: i32, height: i32) -> f32 {
    let is_fed = [-TILE, 0, TILE].iter().all(|aside| tile_under(x + aside, y + height) == b'~');
    let across = (x % TILE) as f32 - 7.5;
    if is_fed { 6.0 - across.hypot((height - 16).max(0) as f32) } else { -9.0 }
}

/// Below 0 on dry floor. Blending the four nearest tiles rounds the banks.
fn lava_depth(x: i32, y: i32) -> f32 {
    let [(column, across), (row, down)] =
        [x, y].map(|at| cell((at as f32 + 0.5) / TILE as f32 - 0.5));
    let wet = |column, row| {
        let shown = if is_wall(tile(column, row)) { y / TILE } else { row };
        f32::from(matches!(tile(column, shown), b'~' | b'='))
    };
    let along = |row| wet(column, row) * (1.0 - across) + wet(column + 1, row) * across;
    let wetness = along(row) * (1.0 - down) + along(row + 1) * down;
    2.0 * wetness - 1.0 + 0.7 * (noise(x as f32 / 7.0, y as f32 / 7.0) - 0.5)
}

/// Bevelled blocks in staggered rows.
pub fn blocks(x: i32, y: i32, [width, height]: [i32; 2], ramp: &[u32]) -> Paint {
    let row = y / height;
    let x = x + row % 2 * width / 2 + (chance(row, 3) * 4.0) as i32;
    let (across, down) = (x % width, y % height);
    let tone =
        0.42 + 0.26 * chance(x / width, row) + 0.2 * (noise(x as f32 / 3.0, y as f32 / 2.0) - 0.5);
    let is_corner = (across == 1 || across == width - 1) && (down == 0 || down == height - 2);
    match (across, height - 1 - down) {
        (0, _) | (_, 0) => shade(ramp, 0.0),
        _ if is_corner => shade(ramp, 0.2),
        _ if down == 0 => shade(ramp, tone + 0.2),
        _ => shade(ramp, tone),
    }
}

fn mossy(paint: Paint, x: i32, y: i32, share: f32) -> Paint {
    let damp = fractal(x as f32 / 19.0, y as f32 / 15.0, 3) + 0.12 * chance(x, y);
    if damp > 1.0 - share { paint.mix(hex(0x5c8850), 0.5) } else { paint }
}

fn front(x: i32, y: i32, height: i32) -> Texel {
    let (up, mark) = (height as f32 - 0.5, tile_under(x, y + height - 1));
    let across = (x % TILE) as f32 - 7.5;
    let in_pair = across + if tile_under(x - TILE, y + height - 1) == mark { 8.0 } else { -8.0 };
    let fitting = match mark {
        b'W' => window(in_pair, up),
        b'S' => stairs(in_pair, up),
        b'B' => banner(across, up),
        _ => None,
    };
    let paint = match height {
        _ if spout(x, y, height) > -2.0 => hex(0x2c1c24),
        ..=3 => blocks(x, 3 - height, [16, 4], &STONE) * 0.85,
        _ => {
            mossy(blocks(x, 32 - height, [11, 5], &STONE), x, y, 0.34 - up / 150.0)
                * (1.0 - up / 110.0)
        }
    };
    fitting.unwrap_or(Texel::lit(paint))
}

/// A rim of coping stones, round rock.
fn top(x: i32, y: i32) -> Paint {
    let is_top = |x, y| is_wall(tile_under(x, y)) && height_on_wall(x, y).is_none();
    let reaches = |by: i32| {
        [-by, 0, by].iter().all(|dx| [-by, 0, by].iter().all(|dy| is_top(x + dx, y + dy)))
    };
    match (1..=6).find(|&by| !reaches(by)) {
        Some(1) => hex(STONE[4]),
        Some(6) => hex(0x28243a),
        Some(_) if (x + 4) % 8 == 0 && reaches_along(x, y, is_top) => hex(STONE[1]),
        Some(_) if (y + 4) % 8 == 0 && !reaches_along(x, y, is_top) => hex(STONE[1]),
        Some(_) => shade(&STONE, 0.4 + 0.2 * chance((x + 4) / 8, (y + 4) / 8)),
        None => shade(&[0x302c44, 0x38344e, 0x403c58], fractal(x as f32 / 6.0, y as f32 / 4.0, 2)),
    }
}

/// Whether a rim runs across the screen here.
fn reaches_along(x: i32, y: i32, is_top: impl Fn(i32, i32) -> bool) -> bool {
    is_top(x - 6, y) && is_top(x + 6, y)
}

fn floor(x: i32, y: i32) -> Paint {
    const FLAGS: [u32; 7] = [0x686074, 0x847c8c, 0x948c98, 0x9e96a0, 0xa8a0a6, 0xb4acb0, 0xc0b8b8];
    let paint = mossy(blocks(x, y, [16, 11], &FLAGS), x, y, 0.24);
    let is_crack = (noise(x as f32 / 8.0, y as f32 / 8.0) - 0.5).abs() < 0.02
        && noise(x as f32 / 23.0 + 40.0, y as f32 / 23.0) > 0.66;
    let is_beside_wall =
        [(0, -2), (-2, 0), (2, 0)].iter().any(|(dx, dy)| is_wall(tile_under(x + dx, y + dy)));
    let scorched = smooth(-0.68, -0.1, lava_depth(x, y));
    (paint * if is_crack || is_beside_wall { 0.7 } else { 1.0 }).mix(hex(0x2c1c24), scorched)
}

fn bridge(x: i32, y: i32) -> Option<Paint> {
    let is_on = |y| [-6, 6].iter().any(|aside| tile_under(x + aside, y) == b'=');
    let is_edge = !is_on(y - 3) || !is_on(y + 3);
    let grain = 0.3 + 0.45 * chance(x / 5, 1) + 0.25 * noise(x as f32, y as f32 / 6.0);
    is_on(y).then(|| {
        shade(
            &WOOD,
            if x % 5 == 0 {
                0.0
            } else if is_edge {
                0.3
            } else {
                grain
            },
        )
    })
}
