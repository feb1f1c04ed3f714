//! What stands on the hillside. `x` is across from the middle of a thing, and `up` is from the ground.

use super::super::brush::{chance, hex, noise};
use super::furniture::{STONE, WOOD};
use super::place::Thing;
use super::sprite::{Sprite, Texel, shade};

/// Trees are on a layer that their own shadows spare.
pub const CROWNS: u8 = 1;

const LEAVES: [u32; 5] = [0x1f4c44, 0x2c6a48, 0x44904c, 0x6cb454, 0xa4d468];
const NEEDLES: [u32; 4] = [0x183c44, 0x205850, 0x30785c, 0x54a068];

fn trunk(x: f32, up: f32, half_width: f32) -> Option<Texel> {
    let flare = half_width + (2.0 - up).clamp(0.0, 1.5);
    (x.abs() < flare && up < 20.0).then(|| Texel::lit(shade(&WOOD, 0.35 - x / 7.0 - up / 50.0)))
}

pub fn oak(seed: i32) -> Thing {
    // From the front to the back.
    const BOUGHS: [[f32; 3]; 7] = [
        [1.0, 21.0, 8.5],
        [-10.0, 22.0, 7.5],
        [11.0, 23.0, 7.0],
        [-4.0, 30.0, 8.5],
        [7.0, 32.0, 8.0],
        [-10.0, 31.0, 6.0],
        [0.0, 38.0, 7.0],
    ];
    let sprite = Sprite::standing([42, 48], 1, |x, up| {
        let tuft = noise(x / 2.2 + 30.0 * seed as f32, up / 1.8) - 0.5;
        let leaf = (0..).zip(BOUGHS).find_map(|(index, [at_x, at_up, radius])| {
            let (dx, dy) = (x - at_x + 3.0 * chance(index, seed) - 1.5, up - at_up);
            let light = 0.22 + up / 110.0 + 0.3 * (dy - 0.4 * dx) / radius + 0.4 * tuft;
            (dx.hypot(dy) < radius + 2.5 * tuft).then(|| Texel::lit(shade(&LEAVES, light)))
        });
        leaf.or(trunk(x, up, 2.5))
    });
    Thing::new([sprite.outlined(hex(0x1c3438)).on_layer(CROWNS)])
}

pub fn pine() -> Thing {
    let sprite = Sprite::standing([28, 50], 1, |x, up| {
        let fringe = 2.0 * chance((x / 2.0).floor() as i32, 4) + x.abs() / 5.0;
        let tier = [34.0, 25.0, 15.0, 5.0].into_iter().find_map(|hem: f32| {
            let (rise, width) = ((up - hem) / 16.0, 14.5 - hem / 4.2);
            let light = 0.85 - 1.1 * rise - x / 26.0 + 0.25 * (chance(x as i32, up as i32) - 0.5);
            (up - hem > fringe - 1.0 && x.abs() < width * (1.0 - rise)).then_some(light)
        });
        tier.map(|light| Texel::lit(shade(&NEEDLES, light))).or(trunk(x, up, 1.8))
    });
    Thing::new([sprite.outlined(hex(0x14303a)).on_layer(CROWNS)])
}

/// A standing stone, with a rune that glows.
pub fn menhir(height: f32) -> Thing {
    let sprite = Sprite::standing([14, height as i32 + 2], 3, |x, up| {
        let rough = noise(x / 3.0 + height, up / 4.0) - 0.5;
        let width = 6.0 - 1.8 * up / height + 1.5 * rough;
        let is_inside = x.abs() < width && up < height - x * x / 6.0 && up > x * x / 14.0 - 3.0;
        let rune = x.abs() + (up - 0.55 * height).abs();
        is_inside.then(|| match rune {
            1.5..2.5 => Texel { glow: hex(0x38b8d0).color(), ..Texel::lit(hex(0x305060)) },
            _ if up < 2.0 + 9.0 * rough => Texel::lit(hex(0x5c8858)),
            _ => Texel::lit(shade(&STONE, 0.6 - x / 16.0 + 0.4 * rough)),
        })
    });
    Thing::new([sprite.outlined(hex(0x34304c))])
}

/// The mound that the crypt's stairs come up in.
pub fn barrow() -> Thing {
    let sprite = Sprite::standing([76, 38], 1, |x, up| {
        let rough = noise(x / 4.0, up / 3.0) - 0.5;
        let inside = 1.0 - (x / 37.0).hypot(up / 35.0) + 0.07 * rough;
        let paint = match (x.abs(), up) {
            _ if inside < 0.0 => return None,
            (..7.0, ..18.0) => {
                return Some(Texel::unlit(hex(0xa04818) * (0.7 - up / 17.0).max(0.08)));
            }
            (..15.0, 18.0..25.0) => shade(&STONE, 0.3 + (up - 18.0) / 12.0 + 0.3 * rough),
            (..13.0, ..18.0) => shade(&STONE, 0.62 - up / 50.0 + 0.4 * rough),
            _ if up < 7.0 + 6.0 * rough => {
                shade(&STONE, 0.15 + 0.5 * chance((x / 5.0).floor() as i32, (up / 3.0) as i32))
            }
            _ => shade(&LEAVES, 0.4 + up / 90.0 - x / 200.0 + 0.3 * rough),
        };
        Some(Texel::lit(paint))
    });
    Thing::new([sprite.outlined(hex(0x24403c)).on_layer(CROWNS)])
}
