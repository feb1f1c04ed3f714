//! The pictures that the effects are shown on, from the demo's artwork.

#[path = "../../../art/mod.rs"]
mod art;

use std::sync::LazyLock;

use veilfx::{Color, Image};

const SIZE: (u32, u32) = (640, 480);
const FITS: &str = "the size is in range";

static FLOOR: LazyLock<art::Relief> = LazyLock::new(|| art::flagstones(SIZE).expect(FITS));

pub fn sunset() -> Image {
    art::landscape(&art::SUNSET, SIZE).expect(FITS)
}

pub fn floor() -> Image {
    FLOOR.picture.clone()
}

pub fn floor_normals() -> Image {
    FLOOR.normals.clone()
}

/// Some of its squares are translucent, and some are the key colour of `Blend::Trans`.
pub fn keyed_floor() -> Image {
    let mut keyed = floor();
    for (index, pixel) in (0..).zip(keyed.pixels_mut()) {
        match (index % SIZE.0 / 64 * 7 + index / SIZE.0 / 64 * 3) % 11 {
            0 => *pixel = Color::MAGENTA,
            1 | 2 => pixel.a = 64,
            _ => {}
        }
    }
    keyed
}
