//! What stands in the crypt, and what hangs on its walls. `x` is across from the middle of a thing,
//! and `up` is from the floor.

use super::super::brush::{chance, hex};
use super::place::Thing;
use super::sprite::{Sprite, Texel, shade};

pub const STONE: [u32; 6] = [0x44405c, 0x5c5874, 0x78748c, 0x9490a4, 0xb0acb8, 0xd0ccd0];
pub const WOOD: [u32; 4] = [0x54301f, 0x7a4a2a, 0xa06838, 0xc48c50];
const INK: u32 = 0x2a2438;

/// The colours of a window's panes, from the left.
pub const PANES: [u32; 3] = [0xff4868, 0xffd050, 0x48a8ff];
pub const PANE_WIDTH: f32 = 8.0;
pub const SILL: f32 = 6.0;

pub fn pillar() -> Thing {
    let sprite = Sprite::standing([16, 40], 5, |x, up| {
        // Seen from above, each ring sags in the middle.
        let along = up + 3.5 * (1.0 - (x / 8.0).powi(2)).max(0.0).sqrt();
        let round = 0.72 - 0.42 * (x / 7.0 + 0.25).powi(2);
        let light = match along {
            _ if (x / 8.0).hypot((up - 36.0) / 3.8) < 1.0 => {
                0.75 + 0.2 * chance(x as i32, up as i32)
            }
            -1.0..3.0 | 33.0..37.0 => round + 0.05,
            3.0..4.5 if x.abs() < 7.0 => 0.9,
            31.0..33.0 if x.abs() < 6.0 => 0.2,
            4.5..31.0 if x.abs() < 6.0 => round - 0.17 * f32::from((x + 9.0) as i32 % 3 == 0),
            _ => return None,
        };
        Some(Texel::lit(shade(&STONE, light)))
    });
    Thing::new([sprite.outlined(hex(INK))])
}

pub fn barrel() -> Thing {
    let sprite = Sprite::standing([14, 15], 4, |x, up| {
        let along = up + 3.0 * (1.0 - (x / 7.0).powi(2)).max(0.0).sqrt();
        let lid = (x / 6.0).hypot((up - 11.5) / 3.2);
        let paint = match along {
            _ if lid < 0.7 => shade(&WOOD, 0.3 + 0.25 * f32::from(up as i32 % 2 == 0)),
            _ if lid < 1.0 => shade(&WOOD, 0.9),
            _ if x.abs() > 7.0 - (along - 5.5).powi(2) / 26.0 => return None,
            1.5..3.0 | 7.5..9.0 => shade(&STONE, 0.4 - x / 20.0),
            -1.0..12.0 => shade(&WOOD, 0.6 - x / 22.0 - 0.3 * f32::from((x + 9.0) as i32 % 3 == 0)),
            _ => return None,
        };
        Some(Texel::lit(paint))
    });
    Thing::new([sprite.outlined(hex(INK))])
}

/// How far inside an arch a point is.
fn arch(x: f32, up: f32, half_width: f32, top: f32) -> f32 {
    half_width - x.hypot((up - top + half_width).max(0.0))
}

fn frame(x: f32, up: f32) -> Texel {
    Texel::lit(shade(&STONE, 0.6 + 0.35 * chance((x / 3.0).floor() as i32, (up / 3.0) as i32)))
}

pub fn window(x: f32, up: f32) -> Option<Texel> {
    let inside = arch(x, up, 1.5 * PANE_WIDTH, 29.0).min(up - SILL);
    let (across, rose) = (x / PANE_WIDTH + 1.5, x.hypot(up - 22.0));
    let lozenge = (across.fract() - 0.5).abs() * PANE_WIDTH + 0.7 * (up - 12.0).abs();
    let pane = hex(PANES[(across as usize).min(2)]);
    let glass = match rose {
        _ if inside < -2.0 => return None,
        _ if inside < 0.0 => return Some(frame(x, up)),
        ..2.0 => hex(0xfff8e0),
        ..4.2 => hex(0x58e0a0),
        _ if rose < 5.3 || across.fract() < 0.1 || (3.0..4.0).contains(&lozenge) => hex(0x181020),
        _ if lozenge < 3.0 => pane.glow(hex(0xffffff), 0.45),
        _ => pane * (0.7 + 0.25 * chance((x / 2.0).floor() as i32, (up / 2.0) as i32)),
    };
    Some(Texel::unlit(glass))
}

/// Steps that climb towards daylight.
pub fn stairs(x: f32, up: f32) -> Option<Texel> {
    match arch(x, up, 11.0, 27.0) {
        ..-3.0 => None,
        ..0.0 => Some(frame(x, up)),
        _ if x.abs() > 10.5 - up / 5.0 => Some(Texel::unlit(hex(0x3c4858) * (0.3 + up / 30.0))),
        _ if up > 19.0 => Some(Texel::unlit(hex(0xe0f4ff))),
        _ => {
            let tread = if up as i32 % 4 == 3 { 1.0 } else { 0.6 };
            Some(Texel::unlit(hex(0xb8d0e0) * (tread * (0.3 + (up / 4.0).floor() / 6.5))))
        }
    }
}

pub fn banner(x: f32, up: f32) -> Option<Texel> {
    let hem = up - 11.0 + x.abs();
    let rgb = match x.abs() {
        ..7.0 if up as i32 == 28 => WOOD[1],
        _ if x.abs() > 5.0 || hem < 0.0 || up > 28.0 => return None,
        across if across > 4.0 || hem < 1.5 || across + 0.7 * (up - 20.0).abs() < 2.6 => 0xe8b040,
        _ if x > 2.0 => 0x483488,
        _ => 0x6048a8,
    };
    Some(Texel::lit(hex(rgb)))
}
