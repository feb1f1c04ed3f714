//! Embedded ICC profiles. One that is broken, or is for other channels than the picture has, is
//! ignored, as viewers ignore it.

use image::{DynamicImage, RgbImage, RgbaImage};
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformExecutor, TransformOptions};
use rayon::prelude::*;

use super::cicp::Cicp;
use super::decoded::{Colors, Pixels};
use crate::color::{level_from_linear, linear_from_level};

/// Pixels converted by one task.
const RUN: usize = 16384;

pub(super) fn to_srgb(pixels: Pixels, colors: &Colors) -> DynamicImage {
    let profile = match colors {
        Colors::Icc(bytes) => ColorProfile::new_from_slice(bytes).ok().map(Profile),
        Colors::Srgb | Colors::Cicp(_) => None,
    };
    match (pixels, profile, colors) {
        (Pixels::Inks(inks), profile, _) => {
            profile.and_then(|profile| profile.print(&inks)).unwrap_or_else(|| mixed(&inks)).into()
        }
        (Pixels::Light(pixels), Some(profile), _) => profile.to_srgb(pixels),
        (Pixels::Light(pixels), None, Colors::Cicp(code_points)) => code_points.to_srgb(pixels),
        (Pixels::Light(pixels), None, _) => pixels,
    }
}

struct Profile(ColorProfile);

type Transform<T> = std::sync::Arc<dyn TransformExecutor<T> + Send + Sync>;

impl Profile {
    fn to_srgb(&self, pixels: DynamicImage) -> DynamicImage {
        // A profile's curves cannot hold HDR, so such a profile names its code points as well.
        let named = self.0.cicp.and_then(|named| {
            Cicp::new(named.color_primaries as u16, named.transfer_characteristics as u16, true)
        });
        if let Some(hdr) = named.filter(|named| named.is_hdr()) {
            return hdr.to_srgb(pixels);
        }
        match self.0.color_space {
            DataColorSpace::Rgb if !self.is_srgb() => self.convert_rgb(pixels),
            DataColorSpace::Gray if !pixels.color().has_color() => self.convert_grey(pixels),
            _ => pixels,
        }
    }

    /// How inks look from this press.
    fn print(&self, inks: &RgbaImage) -> Option<RgbImage> {
        if self.0.color_space != DataColorSpace::Cmyk {
            return None;
        }
        // moxcms calls any four channels RGBA.
        let transform = self.transform8(Layout::Rgba, Layout::Rgb)?;
        let deepened = black_point_compensation(&transform)?;
        let mut rgb = RgbImage::new(inks.width(), inks.height());
        let runs = inks.par_chunks(RUN * 4).zip(rgb.par_chunks_mut(RUN * 3));
        runs.try_for_each(|(inks, rgb)| {
            transform.transform(inks, rgb).ok()?;
            rgb.iter_mut().for_each(|level| *level = deepened[usize::from(*level)]);
            Some(())
        })?;
        Some(rgb)
    }

    /// Most profiles are one of the many spellings of sRGB, whose pixels should stay as they are.
    fn is_srgb(&self) -> bool {
        let levels = [0, 8, 32, 64, 128, 192, 255u8];
        let probes: Vec<u8> =
            (0..343).flat_map(|i| [i % 7, i / 7 % 7, i / 49].map(|step| levels[step])).collect();
        let mut converted = probes.clone();
        if let Some(transform) = self.transform8(Layout::Rgb, Layout::Rgb) {
            convert(&transform, &mut converted, 3);
        }
        // Rounding in a profile's matrix shows most in the dark channel of a vivid colour.
        let light = linear_from_level;
        let agree = |a: u8, b: u8| a.abs_diff(b) <= 1 || (light(a) - light(b)).abs() < 0.001;
        probes.iter().zip(&converted).all(|(&a, &b)| agree(a, b))
    }

    fn convert_rgb(&self, pixels: DynamicImage) -> DynamicImage {
        let color = pixels.color();
        if color.bytes_per_pixel() > color.channel_count() {
            let (mut rgba, srgb) = (pixels.into_rgba16(), ColorProfile::new_srgb());
            let (layout, options) = (Layout::Rgba, TransformOptions::default());
            if let Ok(transform) = self.0.create_transform_16bit(layout, &srgb, layout, options) {
                convert(&transform, &mut rgba, 4);
            }
            rgba.into()
        } else if color.has_alpha() {
            self.convert8(pixels.into_rgba8(), Layout::Rgba).into()
        } else {
            self.convert8(pixels.into_rgb8(), Layout::Rgb).into()
        }
    }

    fn convert8<B: std::ops::DerefMut<Target = [u8]>>(&self, mut pixels: B, layout: Layout) -> B {
        if let Some(transform) = self.transform8(layout, layout) {
            convert(&transform, &mut pixels, layout.channels());
        }
        pixels
    }

    fn convert_grey(&self, pixels: DynamicImage) -> DynamicImage {
        let curve = self.0.gray_trc.as_ref().and_then(|curve| curve.make_linear_evaluator().ok());
        let Some(curve) = curve else { return pixels };
        let encode = |level: u16| {
            let linear = match f64::from(curve.evaluate_value(f32::from(level) / 65535.0)) {
                light if self.0.pcs != DataColorSpace::Lab => light,
                lightness if lightness <= 0.08 => lightness / 9.033,
                lightness => ((lightness + 0.16) / 1.16).powi(3),
            };
            level_from_linear(linear).round() as u8
        };
        let table: Vec<u8> = (0..=u16::MAX).map(encode).collect();
        let step = usize::from(pixels.color().channel_count());
        let mut pixels = pixels;
        match &mut pixels {
            DynamicImage::ImageLuma8(grey) => regrade8(grey, step, &table),
            DynamicImage::ImageLumaA8(grey) => regrade8(grey, step, &table),
            DynamicImage::ImageLuma16(grey) => regrade16(grey, step, &table),
            DynamicImage::ImageLumaA16(grey) => regrade16(grey, step, &table),
            _ => {}
        }
        pixels
    }

    fn transform8(&self, from: Layout, to: Layout) -> Option<Transform<u8>> {
        let srgb = ColorProfile::new_srgb();
        self.0.create_transform_8bit(from, &srgb, to, TransformOptions::default()).ok()
    }
}

/// A press's darkest ink is grey. Viewers show it as black, and stretch the other levels to suit.
fn black_point_compensation(inks_to_rgb: &Transform<u8>) -> Option<[u8; 256]> {
    let mut darkest = [0; 3];
    inks_to_rgb.transform(&[255; 4], &mut darkest).ok()?;
    let [r, g, b] = darkest.map(|level| f64::from(linear_from_level(level)));
    // A black point lighter than L* 50 is a fault in the profile.
    let black = (0.2126 * r + 0.7152 * g + 0.0722 * b).min(0.184);
    Some(std::array::from_fn(|level| {
        let light = f64::from(linear_from_level(level as u8));
        level_from_linear((light - black) / (1.0 - black)).round() as u8
    }))
}

fn regrade8(samples: &mut [u8], step: usize, table: &[u8]) {
    samples.iter_mut().step_by(step).for_each(|grey| *grey = table[usize::from(*grey) * 257]);
}

fn regrade16(samples: &mut [u16], step: usize, table: &[u8]) {
    let regrade = |grey: &mut u16| *grey = u16::from(table[usize::from(*grey)]) * 257;
    samples.iter_mut().step_by(step).for_each(regrade);
}

fn convert<T: Copy + Default + Send>(transform: &Transform<T>, samples: &mut [T], channels: usize) {
    samples.par_chunks_mut(RUN * channels).for_each_init(Vec::new, |original, run| {
        original.clear();
        original.extend_from_slice(run);
        if transform.transform(original, run).is_err() {
            run.copy_from_slice(original);
        }
    });
}

/// Inks without a profile: each takes away its share of the light.
fn mixed(inks: &RgbaImage) -> RgbImage {
    RgbImage::from_fn(inks.width(), inks.height(), |x, y| {
        let [colors @ .., black] = inks[(x, y)].0.map(|ink| u32::from(!ink));
        image::Rgb(colors.map(|light| ((light * black + 127) / 255) as u8))
    })
}
