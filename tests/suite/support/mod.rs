//! Pictures, drivers and assertions that the tests share.
//!
//! `integrations/versions` builds this and `embedding` on other versions of wgpu, where there is no
//! feature `offscreen`.

pub mod drivers;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use veilfx::{Color, Comparison, Frame, Image, reference};

/// Odd shapes on both sides of a vector's, a tile's and a copy's alignment.
pub const SIZES: [(u32, u32); 4] = [(1, 1), (63, 65), (257, 3), (64, 16)];

pub fn seeded(seed: u64) -> StdRng {
    StdRng::seed_from_u64(seed)
}

/// Opaque noise with some of the `trans` key in it.
pub fn noise((width, height): (u32, u32), seed: u64) -> Image {
    let mut rng = seeded(seed);
    let pixel = |_, _| match rng.next_u32().to_le_bytes() {
        [_, _, _, 0..16] => Color::MAGENTA,
        bytes => Color::from(bytes).with_alpha(255),
    };
    Image::from_fn(width, height, pixel).unwrap()
}

/// Noise whose alphas favour the ends of the range, where the special cases are.
pub fn translucent_noise(size: (u32, u32), seed: u64) -> Image {
    let (mut image, mut rng) = (noise(size, seed), seeded(!seed));
    for pixel in image.pixels_mut() {
        let [choice, any, ..] = rng.next_u32().to_le_bytes();
        pixel.a = [0, 0, 1, 254, 255, any, any, any][usize::from(choice % 8)];
    }
    image
}

pub fn filled((width, height): (u32, u32), color: Color) -> Image {
    Image::new(width, height, color).unwrap()
}

/// The reference's picture of `frame` on `backdrop`.
pub fn expected_on(frame: &Frame, backdrop: &Image) -> Image {
    let mut picture = backdrop.clone();
    reference::render(frame, &mut picture).unwrap();
    picture
}

pub fn expected(frame: &Frame, size: (u32, u32)) -> Image {
    expected_on(frame, &filled(size, Color::TRANSPARENT))
}

/// The reference's one pixel.
pub fn pixel(frame: &Frame) -> Color {
    expected(frame, (1, 1)).pixels()[0]
}

/// On a failure, writes both images and their difference for a look.
#[track_caller]
pub fn assert_within(bound: u8, expected: &Image, actual: &Image, case: impl std::fmt::Display) {
    let comparison = Comparison::new(expected, actual).unwrap();
    if comparison.max_difference() > bound {
        let test = std::thread::current().name().unwrap_or("test").replace("::", "-");
        let stem = format!("{}/{test}", env!("CARGO_TARGET_TMPDIR"));
        let images = [
            ("expected", expected),
            ("actual", actual),
            ("difference", &comparison.difference_image()),
        ];
        for (name, image) in images {
            let file = std::fs::File::create(format!("{stem}-{name}.png")).unwrap();
            let mut encoder = png::Encoder::new(file, image.width(), image.height());
            encoder.set_color(png::ColorType::Rgba);
            encoder.write_header().unwrap().write_image_data(image.as_bytes()).unwrap();
        }
        panic!("{case}: {comparison} (see {stem}-*.png)");
    }
}

/// Draws each frame on `backdrop` with the fast CPU path and every driver, in order and with one
/// renderer each, and compares with the reference.
#[cfg(feature = "offscreen")]
#[track_caller]
pub fn assert_backends_agree(bound: u8, frames: &[Frame], backdrop: &Image) {
    let expected: Vec<_> = frames.iter().map(|frame| expected_on(frame, backdrop)).collect();
    assert_backends_draw(bound, frames, backdrop, &expected);
}

#[cfg(feature = "offscreen")]
#[track_caller]
pub fn assert_backends_draw(bound: u8, frames: &[Frame], backdrop: &Image, expected: &[Image]) {
    let check = |name: &str, render: &mut dyn FnMut(&Frame, &mut Image) -> veilfx::Result<()>| {
        for (index, (frame, expected)) in frames.iter().zip(expected).enumerate() {
            let mut actual = backdrop.clone();
            render(frame, &mut actual)
                .unwrap_or_else(|error| panic!("{name}, frame {index}: {error}"));
            assert_within(
                bound,
                expected,
                &actual,
                format_args!("{name}, frame {index} on {backdrop:?}"),
            );
        }
    };
    let mut fast = veilfx::cpu::Renderer::new();
    check("fast CPU", &mut |frame, picture| fast.render(frame, picture));
    for driver in drivers::all().iter_mut() {
        check(&driver.name, &mut |frame, picture| driver.offscreen.render(frame, picture));
    }
}

/// The sRGB standard's curve, from linear light to a level, held at white.
pub fn encode(light: f64) -> f64 {
    255.0
        * if light <= 0.003_130_8 {
            light * 12.92
        } else {
            1.055 * light.min(1.0).powf(1.0 / 2.4) - 0.055
        }
}

pub fn decode(level: u8) -> f64 {
    let encoded = f64::from(level) / 255.0;
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

#[track_caller]
pub fn assert_error<T: std::fmt::Debug>(result: veilfx::Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

/// Runs a future that a multi-threaded runtime could run too.
pub fn finish<T>(future: impl Future<Output = T> + Send) -> T {
    pollster::block_on(future)
}
