//! The sky over the hillside, and the light that it gives.

use std::f32::consts::PI;

use veilfx::{Color, Sun};

use super::super::brush::{Paint, bell, chance, fractal, gradient, hex, noise, smooth};
use super::maps::View;
use super::sprite::Texel;

/// The top of the sky, the horizon and the ambient light, from midnight up to noon.
const ZENITH: [Paint; 6] =
    [hex(0x0a0e30), hex(0x121848), hex(0x4c3c88), hex(0x5070c8), hex(0x4890e8), hex(0x4094f0)];
const HORIZON: [Paint; 6] =
    [hex(0x203868), hex(0x40387c), hex(0xff7858), hex(0xffd090), hex(0xc8ecff), hex(0xc0e8ff)];
const AMBIENT: [Paint; 6] =
    [hex(0x3c4880), hex(0x444888), hex(0x7c6498), hex(0x8484b4), hex(0x8898c4), hex(0x8ca0c8)];

/// A moment of the day, with the sun or the moon up.
pub struct Hour {
    is_night: bool,
    /// From 0 as it rises on the left, to 1 as it sets.
    across: f32,
    /// From 0 on the horizon to 1.
    altitude: f32,
    zenith: Paint,
    horizon: Paint,
    pub ambient: Color,
}

impl Hour {
    const DAY: f32 = 30.0;
    const NIGHT: f32 = 14.0;

    pub fn at(seconds_since_dawn: f32) -> Self {
        let time = seconds_since_dawn.rem_euclid(Self::DAY + Self::NIGHT);
        let is_night = time > Self::DAY;
        let across = if is_night { (time - Self::DAY) / Self::NIGHT } else { time / Self::DAY };
        let altitude = (PI * across).sin().max(0.0);
        let tone = 0.4 + if is_night { -0.4 * altitude.sqrt() } else { 0.6 * altitude * altitude };
        let [zenith, horizon, ambient] =
            [ZENITH, HORIZON, AMBIENT].map(|ramp| gradient(&ramp, tone));
        Self { is_night, across, altitude, zenith, horizon, ambient: ambient.color() }
    }

    pub fn darkness(&self) -> f32 {
        smooth(0.45, -0.2, if self.is_night { -self.altitude } else { self.altitude })
    }

    /// It is behind the hill, so shadows fall towards the viewer.
    pub fn sun(&self) -> Sun {
        let strength = smooth(0.0, 0.25, self.altitude) * if self.is_night { 0.22 } else { 1.0 };
        Sun::new((22.0 + 136.0 * self.across).to_radians())
            .elevation((13.0 + 34.0 * self.altitude).to_radians())
            .spread(0.025)
            .color(self.light().color())
            .strength(strength)
    }

    fn light(&self) -> Paint {
        match self.is_night {
            true => hex(0xb0ccff),
            false => gradient(&[hex(0xff8040), hex(0xffc888), hex(0xfff0cc)], self.altitude),
        }
    }

    /// The pixel of the sky or the far mountains that shows at a point of the world. The further
    /// off a thing is, the more it keeps up with the view.
    pub fn sky(&self, view: View, x: i32, y: i32, time: f32) -> Texel {
        let [left, top] = view.corner.map(|side| side as f32);
        let seen = |nearness: f32| {
            [
                x as f32 - (left * (1.0 - nearness)).floor(),
                y as f32 - (top * (1.0 - nearness)).floor(),
            ]
        };
        let ranges = [(0.55, 80.0, 16.0, 0.78), (0.35, 68.0, 26.0, 0.55), (0.2, 58.0, 36.0, 0.3)];
        let range = ranges.into_iter().find_map(|(nearness, foot, relief, solidity)| {
            let [x, y] = seen(nearness);
            let peak = || 1.0 - (2.0 * fractal(x / 110.0 + relief, 0.5, 3) - 1.0).abs();
            let is_below = y > foot - 0.7 * relief && y > foot + relief * (0.3 - peak().powi(3));
            is_below.then(|| self.horizon.mix(self.zenith.mix(hex(0x1c4050), 0.55), solidity))
        });
        Texel::unlit(range.unwrap_or_else(|| self.air(view, seen(0.0), time)))
    }

    fn air(&self, view: View, [x, y]: [f32; 2], time: f32) -> Paint {
        let orb = [view.size[0] * (0.08 + 0.84 * self.across), 68.0 - 52.0 * self.altitude.sqrt()];
        let (distance, radius) =
            ((x - orb[0]).hypot(y - orb[1]), if self.is_night { 6.0 } else { 8.0 });
        let stepped = |share: f32| (share * 12.0 + 0.5 * (x + y).rem_euclid(2.0)).floor() / 12.0;
        let is_bitten = self.is_night && (x - orb[0] - 3.0).hypot(y - orb[1] + 2.0) < 5.5;
        let halo = if self.is_night { 0.25 } else { 0.8 } * smooth(0.0, 0.1, self.altitude);
        let mut paint = self.zenith.mix(self.horizon, stepped((y / 62.0).powi(2)));
        paint = paint.glow(self.light(), stepped(halo * bell(distance, 26.0)));
        if distance < radius && !is_bitten {
            paint = self.light().glow(hex(0xffffff), 0.75);
        } else if chance(x as i32, y as i32) > 0.99 {
            paint = paint
                .glow(hex(0xffffff), self.darkness() * noise(2.0 * time, x + y) * (1.0 - y / 70.0));
        }
        let cloud = fractal((x + (2.0 * time).floor()) / 46.0, y / 7.0, 3)
            - 0.25 * ((y - 26.0) / 22.0).powi(2);
        let lining = self.horizon.glow(self.light(), 0.6 * (1.0 - self.darkness()));
        paint.mix(lining, 0.4 * (f32::from(cloud > 0.58) + f32::from(cloud > 0.65)))
    }
}
