//! The pictures that the effects are shown on.

use veilfx::{Color, Image};

fn paint(pixel: impl Fn(u32, u32) -> Color) -> Image {
    Image::from_fn(640, 480, pixel).expect("the size is in range")
}

pub fn hills() -> Image {
    paint(|x, y| {
        let (across, down) = (x as f32, y as f32);
        let ridge = |base: f32, length: f32| base + 30.0 * (across / length).sin();
        match (y / 4) as u8 {
            shade if down > ridge(370.0, 90.0) => Color::rgb(30, 220 - shade, 60),
            shade if down > ridge(290.0, 55.0) => Color::rgb(70, 230 - shade, 120),
            _ if (across - 470.0).hypot(down - 120.0) < 55.0 => Color::rgb(255, 230, 140),
            shade => Color::rgb(70 + shade, 130 + shade, 240),
        }
    })
}

/// Which brick a pixel is on, and where on it.
fn brick(x: u32, y: u32) -> (u32, u32, u32) {
    let x = x + y / 32 % 2 * 32;
    (x / 64 * 7 + y / 32 * 13, x % 64, y % 32)
}

/// Its mortar is translucent, and one brick in eleven is the key colour of `Blend::Trans`.
pub fn keyed_bricks() -> Image {
    let plain = bricks();
    paint(|x, y| match (brick(x, y), plain.pixels()[(y * 640 + x) as usize]) {
        ((_, 0..3, _) | (_, _, 0..3), mortar) => mortar.with_alpha(64),
        ((number, ..), _) if number % 11 == 0 => Color::MAGENTA,
        (_, face) => face,
    })
}

pub fn bricks() -> Image {
    paint(|x, y| match brick(x, y) {
        (_, 0..3, _) | (_, _, 0..3) => Color::rgb(120, 112, 104),
        (number, ..) => {
            let shade = (number * number % 17 * 3) as u8;
            Color::rgb(175 + shade, 95 + shade, 70 + shade)
        }
    })
}

/// The bricks' bevelled edges, as a normal map.
pub fn brick_normals() -> Image {
    paint(|x, y| match brick(x, y) {
        (_, 3..7, 3..) => Color::rgb(38, 128, 218),
        (_, 60.., 3..) => Color::rgb(218, 128, 218),
        (_, 3.., 3..7) => Color::rgb(128, 218, 218),
        (_, 3.., 28..) => Color::rgb(128, 38, 218),
        _ => Color::rgb(128, 128, 255),
    })
}
