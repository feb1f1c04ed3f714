//! The landscape's two palettes.

use super::brush::{Paint, hex};

/// How far down the picture the lake begins.
pub const HORIZON: f32 = 0.64;

pub struct Mood {
    pub is_night: bool,
    /// From the top of the picture to the horizon.
    pub sky: [Paint; 7],
    /// The sun or the moon: its centre and radius.
    pub orb: ([f32; 2], f32),
    pub orb_color: Paint,
    pub halo: Paint,
    pub cloud_light: Paint,
    pub cloud_shade: Paint,
    /// How much of the sky is cloud, from 0 to 1.
    pub cloudiness: f32,
    /// From far to near.
    pub ridges: [Paint; 5],
    pub mist: Paint,
    pub deep_water: Paint,
    pub foreground: Paint,
}

pub const SUNSET: Mood = Mood {
    is_night: false,
    sky: [
        hex(0x1f1c52),
        hex(0x47297a),
        hex(0x96408a),
        hex(0xe8607a),
        hex(0xff9a5c),
        hex(0xffc96e),
        hex(0xffe09a),
    ],
    orb: ([0.2, 0.425], 0.056),
    orb_color: hex(0xfffbe2),
    halo: hex(0xffb650),
    cloud_light: hex(0xffb480),
    cloud_shade: hex(0x6c3478),
    cloudiness: 0.5,
    ridges: [hex(0x9c4886), hex(0x7c387c), hex(0x582a6c), hex(0x3f2158), hex(0x26153f)],
    mist: hex(0xff9478),
    deep_water: hex(0x38185c),
    foreground: hex(0x120a22),
};

pub const NIGHT: Mood = Mood {
    is_night: true,
    sky: [
        hex(0x040720),
        hex(0x081238),
        hex(0x0e2152),
        hex(0x16386c),
        hex(0x215684),
        hex(0x377c9c),
        hex(0x58a0b0),
    ],
    orb: ([0.36, 0.2], 0.046),
    orb_color: hex(0xf2f8ff),
    halo: hex(0x5c94cc),
    cloud_light: hex(0x84aed4),
    cloud_shade: hex(0x14264e),
    cloudiness: 0.3,
    ridges: [hex(0x244878), hex(0x193662), hex(0x11284e), hex(0x0b1b3a), hex(0x071228)],
    mist: hex(0x4c88b0),
    deep_water: hex(0x040c26),
    foreground: hex(0x02050f),
};
