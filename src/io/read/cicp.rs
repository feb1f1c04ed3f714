//! Colours that are named by the code points of ITU-T H.273, as in PNG's `cICP`, HEIC and AVIF.

use image::DynamicImage;
use moxcms::{CicpProfile, ColorProfile, MatrixCoefficients, TransferCharacteristics};
use rayon::prelude::*;

use crate::color::level_from_linear;

/// The light of a white page in an HDR picture, in cd/m², by ITU-R BT.2408. It counts as 1.
const PAPER_WHITE: f64 = 203.0;
/// Tone mapping leaves light below this as it is.
const KNEE: f32 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Cicp {
    /// From linear light to sRGB's primaries, unless it has those.
    to_srgb: Option<[[f32; 3]; 3]>,
    curve: Curve,
    is_full_range: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Curve {
    Srgb,
    Power(f64),
    Pq,
    Hlg,
}

impl Cicp {
    /// `None` for code points that are not known. Unspecified ones are sRGB's.
    pub fn new(primaries: u16, transfer: u16, is_full_range: bool) -> Option<Self> {
        let curve = match transfer {
            // The cameras' curves are not meant to be undone. Browsers show them as sRGB.
            1 | 2 | 6 | 13..=15 => Curve::Srgb,
            4 => Curve::Power(2.2),
            5 => Curve::Power(2.8),
            8 => Curve::Power(1.0),
            16 => Curve::Pq,
            17 => Curve::Power(2.6),
            18 => Curve::Hlg,
            _ => return None,
        };
        let to_srgb = match primaries {
            1 | 2 => None,
            4..=9 | 11 | 12 | 22 => {
                let profile = ColorProfile::new_from_cicp(CicpProfile {
                    color_primaries: (primaries as u8).try_into().ok()?,
                    transfer_characteristics: TransferCharacteristics::Srgb,
                    matrix_coefficients: MatrixCoefficients::Identity,
                    full_range: true,
                });
                let matrix = profile.transform_matrix(&ColorProfile::new_srgb()).v;
                // Rows that sum to 1 keep greys grey, whatever the profiles have rounded.
                Some(matrix.map(|row| row.map(|cell| (cell / row.iter().sum::<f64>()) as f32)))
            }
            _ => return None,
        };
        Some(Self { to_srgb, curve, is_full_range })
    }

    pub fn is_hdr(self) -> bool {
        matches!(self.curve, Curve::Pq | Curve::Hlg)
    }

    pub fn to_srgb(self, pixels: DynamicImage) -> DynamicImage {
        if self.to_srgb.is_none() && self.curve == Curve::Srgb && self.is_full_range {
            return pixels;
        }
        let color = pixels.color();
        // Widening 8 bits multiplies by 257, and a 16-bit file's narrow range by 256.
        let step = if color.bytes_per_pixel() > color.channel_count() { 256.0 } else { 257.0 };
        let signal = |level: f64| match self.is_full_range {
            true => level / 65535.0,
            false => ((level / step - 16.0) / 219.0).clamp(0.0, 1.0),
        };
        let lights: Vec<f32> =
            (0..=u16::MAX).map(|level| self.curve.light(signal(level.into())) as f32).collect();
        let levels: Vec<u8> = (0..=u16::MAX)
            .map(|light| level_from_linear(f64::from(light) / 65535.0).round() as u8)
            .collect();
        let light =
            |&[r, g, b, _]: &[u16; 4]| self.shown([r, g, b].map(|c| lights[usize::from(c)]));

        let source = pixels.into_rgba16();
        let pixels: &[[u16; 4]] = source.as_chunks().0;
        let peak = match self.is_hdr() {
            true => pixels.par_iter().map(|pixel| brightest(light(pixel))).reduce(|| 1.0, f32::max),
            false => 1.0,
        };
        let convert = |pixel: &[u16; 4]| {
            let level = |light: f32| levels[usize::from((light * 65535.0 + 0.5) as u16)];
            let [r, g, b] = tone_mapped(light(pixel), peak).map(level);
            [r, g, b, ((u32::from(pixel[3]) + 128) / 257) as u8]
        };
        let bytes = pixels.par_iter().map(convert).collect::<Vec<_>>().into_flattened();
        let converted = image::RgbaImage::from_raw(source.width(), source.height(), bytes);
        converted.expect("there is a pixel for each pixel").into()
    }

    /// The light that a display gives, in sRGB's primaries.
    fn shown(self, mut light: [f32; 3]) -> [f32; 3] {
        let dot = |row: [f32; 3], [r, g, b]: [f32; 3]| row[0] * r + row[1] * g + row[2] * b;
        if self.curve == Curve::Hlg {
            // BT.2100's system gamma of 1.2, for a display of 1000 cd/m².
            let gain = libm::powf(dot([0.2627, 0.6780, 0.0593], light), 0.2);
            light = light.map(|channel| channel * gain * (1000.0 / PAPER_WHITE) as f32);
        }
        self.to_srgb.map_or(light, |matrix| matrix.map(|row| dot(row, light)))
    }
}

impl Curve {
    fn light(self, signal: f64) -> f64 {
        match self {
            Self::Srgb if signal <= 0.04045 => signal / 12.92,
            Self::Srgb => libm::pow((signal + 0.055) / 1.055, 2.4),
            Self::Power(gamma) => libm::pow(signal, gamma),
            Self::Pq => {
                let root = libm::pow(signal, 1.0 / 78.84375);
                let ratio = (root - 0.835_937_5).max(0.0) / (18.851_562_5 - 18.6875 * root);
                libm::pow(ratio, 16384.0 / 2610.0) * 10000.0 / PAPER_WHITE
            }
            Self::Hlg if signal <= 0.5 => signal * signal / 3.0,
            Self::Hlg => (libm::exp((signal - 0.559_910_73) / 0.178_832_77) + 0.284_668_92) / 12.0,
        }
    }
}

fn brightest([r, g, b]: [f32; 3]) -> f32 {
    r.max(g).max(b)
}

/// Bends light above the knee so that `peak` becomes 1. All channels dim alike, which keeps hues.
fn tone_mapped(light: [f32; 3], peak: f32) -> [f32; 3] {
    let most = brightest(light);
    if peak <= 1.0 || most <= KNEE {
        return light;
    }
    let bend = 1.0 / (1.0 - KNEE) - 1.0 / (peak - KNEE);
    let mapped = KNEE + (most - KNEE) / (1.0 + bend * (most - KNEE));
    light.map(|channel| channel * mapped / most)
}
