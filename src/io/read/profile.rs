//! Embedded ICC profiles. One that is broken, or is for other channels than the picture has, is
//! ignored, as viewers ignore it.

use image::{DynamicImage, RgbImage};
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformExecutor, TransformOptions};
use rayon::prelude::*;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::color::{level_from_linear, linear_from_level};

/// Pixels converted by one task.
const RUN: usize = 16384;

pub(super) struct Profile(ColorProfile);

type Transform<T> = std::sync::Arc<dyn TransformExecutor<T> + Send + Sync>;

impl Profile {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        ColorProfile::new_from_slice(bytes).ok().map(Self)
    }

    pub fn to_srgb(&self, pixels: DynamicImage) -> DynamicImage {
        match self.0.color_space {
            DataColorSpace::Rgb if !self.is_srgb() => self.convert_rgb(pixels),
            DataColorSpace::Gray if !pixels.color().has_color() => self.convert_grey(pixels),
            _ => pixels,
        }
    }

    /// Decodes a print tool's JPEG. The general decoder turns its inks into RGB by a formula,
    /// before a profile could have its say.
    pub fn decode_cmyk_jpeg(&self, bytes: &[u8]) -> Option<DynamicImage> {
        if self.0.color_space != DataColorSpace::Cmyk {
            return None;
        }
        // moxcms calls any four channels RGBA.
        let transform = self.transform8(Layout::Rgba, Layout::Rgb)?;
        let options = DecoderOptions::default()
            .set_strict_mode(false)
            .set_max_width(usize::MAX)
            .set_max_height(usize::MAX);
        let mut decoder = zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(bytes), options);
        decoder.decode_headers().ok()?;
        let stored = decoder.input_colorspace().filter(|space| space.num_components() == 4)?;
        decoder.set_options(options.jpeg_set_out_colorspace(stored));
        let mut inks = decoder.decode().ok()?;
        let (width, height) = decoder.dimensions()?;

        let deepened = black_point_compensation(&transform)?;
        let mut rgb = RgbImage::new(width as u32, height as u32);
        let runs = inks.par_chunks_mut(RUN * 4).zip(rgb.par_chunks_mut(RUN * 3));
        runs.try_for_each(|(inks, rgb)| {
            for pixel in inks.as_chunks_mut().0 {
                *pixel = if stored == ColorSpace::YCCK {
                    from_ycck(*pixel)
                } else {
                    pixel.map(|ink| !ink)
                };
            }
            transform.transform(inks, rgb).ok()?;
            rgb.iter_mut().for_each(|level| *level = deepened[usize::from(*level)]);
            Some(())
        })?;
        Some(rgb.into())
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

/// Adobe's YCCK holds cyan, magenta and yellow as if they were RGB, and black inverted.
fn from_ycck([luma, blue, red, black]: [u8; 4]) -> [u8; 4] {
    let (luma, blue, red) =
        (f32::from(luma) + 0.5, f32::from(blue) - 128.0, f32::from(red) - 128.0);
    let magenta = luma - 0.344_136 * blue - 0.714_136 * red;
    [(luma + 1.402 * red) as u8, magenta as u8, (luma + 1.772 * blue) as u8, !black]
}
