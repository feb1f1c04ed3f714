//! Limited-range YUV 4:2:0 to RGBA, for the frames of a clip that a transition needs.
//!
//! Each sample of colour fills its 2x2 square. The writer's mean of the square then gives it back,
//! so nothing shifts where a transition begins.

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;
use veilfx::Image;
use veilfx::io::YuvMatrix;

/// With 16 bits of fraction.
#[derive(Clone, Copy)]
struct Weights {
    red: i32,
    green: [i32; 2],
    blue: i32,
}

const LUMA: i32 = (255 << 16) / 219;

impl Weights {
    fn of(matrix: YuvMatrix) -> Self {
        let (red, blue) =
            if matrix == YuvMatrix::Bt709 { (0.2126, 0.0722) } else { (0.299, 0.114) };
        let fixed = |weight: f64| (weight * 255.0 / 224.0 * 65536.0).round() as i32;
        let into_green = |share: f64| fixed((2.0 - 2.0 * share) * share / (red + blue - 1.0));
        Self {
            red: fixed(2.0 - 2.0 * red),
            green: [into_green(blue), into_green(red)],
            blue: fixed(2.0 - 2.0 * blue),
        }
    }
}

/// The image's width and height must be even.
pub fn to_rgba(planes: &[u8], matrix: YuvMatrix, image: &mut Image) {
    let (width, area) = (image.width() as usize, image.pixels().len());
    let (luma, chroma) = planes.split_at(area);
    let (blue, red) = chroma.split_at(area / 4);
    let (weights, level) = (Weights::of(matrix), Level::new());
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(image.pixels_mut());
    bytes.par_chunks_mut(4 * width).enumerate().with_min_len(32).for_each(|(y, row)| {
        let half = y / 2 * (width / 2)..(y / 2 + 1) * (width / 2);
        let planes = [&luma[y * width..][..width], &blue[half.clone()], &red[half]];
        dispatch!(level, simd => convert_row(simd, weights, planes, row));
    });
}

/// Plain code, which the compiler makes vectors of at the level that it is given.
#[inline(always)]
fn convert_row<S: Simd>(_: S, weights: Weights, [luma, blue, red]: [&[u8]; 3], row: &mut [u8]) {
    let pairs = row.as_chunks_mut::<8>().0.iter_mut().zip(luma.as_chunks::<2>().0);
    for ((pair, luma), (&blue, &red)) in pairs.zip(blue.iter().zip(red)) {
        let (blue, red) = (i32::from(blue) - 128, i32::from(red) - 128);
        let green = weights.green[0] * blue + weights.green[1] * red;
        let pixel = |luma: u8| {
            let luma = (i32::from(luma) - 16) * LUMA + (1 << 15);
            let level = |color: i32| ((luma + color) >> 16).clamp(0, 255) as u32;
            level(weights.red * red)
                | level(green) << 8
                | level(weights.blue * blue) << 16
                | 255 << 24
        };
        pair[..4].copy_from_slice(&pixel(luma[0]).to_le_bytes());
        pair[4..].copy_from_slice(&pixel(luma[1]).to_le_bytes());
    }
}
