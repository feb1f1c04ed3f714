//! Scaling, in bands of rows: they run in parallel, and no buffer but the source is large.

use bytemuck::{Pod, cast_slice};
use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::{F32x4, U8x3, U16};
use fast_image_resize::{FilterType, PixelTrait, ResizeAlg, ResizeOptions, Resizer};
use image::{DynamicImage, ImageBuffer, Luma, RgbaImage};
use rayon::prelude::*;

use super::fit::{Placement, Span};
use crate::size::Size;

const BAND: u32 = 64;

pub(super) fn colors(
    source: DynamicImage,
    place: &Placement,
    target: Size,
    bar: [u8; 4],
) -> RgbaImage {
    let (width, x) = (source.width(), place.x);
    let pixels = if x.is_unscaled() && place.y.is_unscaled() {
        let source = source.into_rgba8();
        if source.dimensions() == target.pair() {
            return source;
        }
        in_bands(place, target, bar, |y| crop(source.as_chunks().0, width, x, y))
    } else if has_transparency(&source) {
        let source = source.into_rgba8();
        in_bands(place, target, bar, |y| scale_with_alpha(source.as_chunks().0, width, x, y))
    } else {
        let source = source.into_rgb8();
        in_bands(place, target, bar, |y| {
            let band = scale::<U8x3, [u8; 3]>(source.as_chunks().0, width, x, y, SHARP);
            band.into_iter().map(|[r, g, b]| [r, g, b, 255]).collect()
        })
    };
    RgbaImage::from_raw(target.width, target.height, pixels.into_flattened())
        .expect("the bands fill the target")
}

pub(super) fn levels(
    source: DynamicImage,
    place: &Placement,
    target: Size,
) -> ImageBuffer<Luma<u16>, Vec<u16>> {
    let width = source.width();
    let source: Vec<u16> = if source.color().has_alpha() {
        let over_black = |grey, alpha| (u32::from(grey) * u32::from(alpha) / 65535) as u16;
        source.into_luma_alpha16().pixels().map(|pixel| over_black(pixel[0], pixel[1])).collect()
    } else {
        source.into_luma16().into_raw()
    };
    // A sharper filter overshoots at edges, which a wipe would show as an outline.
    let filter = FilterType::Bilinear;
    let levels =
        in_bands(place, target, 0, |y| scale::<U16, _>(&source, width, place.x, y, filter));
    ImageBuffer::from_raw(target.width, target.height, levels).expect("the bands fill the target")
}

const SHARP: FilterType = FilterType::Lanczos3;
/// How far that filter reaches, in pixels of the coarser image.
const REACH: f64 = 3.0;

fn has_transparency(source: &DynamicImage) -> bool {
    match source.as_rgba8() {
        Some(rgba) => rgba.pixels().any(|pixel| pixel[3] != 255),
        None => source.color().has_alpha(),
    }
}

/// Fills the target with `bar`, and its placed part with the rows that `band` makes.
fn in_bands<T: Copy + Send>(
    place: &Placement,
    target: Size,
    bar: T,
    band: impl Fn(Span) -> Vec<T> + Sync,
) -> Vec<T> {
    let (stride, width) = (target.width as usize, place.x.length as usize);
    let mut pixels = vec![bar; target.area()];
    let placed = &mut pixels[place.y.start as usize * stride..][..place.y.length as usize * stride];
    placed.par_chunks_mut(BAND as usize * stride).enumerate().for_each(|(index, rows)| {
        let made = band(place.y.part(index as u32 * BAND, (rows.len() / stride) as u32));
        for (row, made) in rows.chunks_exact_mut(stride).zip(made.chunks_exact(width)) {
            row[place.x.start as usize..][..width].copy_from_slice(made);
        }
    });
    pixels
}

fn crop<T: Copy>(source: &[T], width: u32, x: Span, y: Span) -> Vec<T> {
    let rows = source.chunks_exact(width as usize).skip(y.source_start as usize);
    let rows = rows.take(y.length as usize);
    rows.flat_map(|row| &row[x.source_start as usize..][..x.length as usize]).copied().collect()
}

/// `T` is the plain form of the resizer's pixel `P`.
fn scale<P: PixelTrait, T: Pod>(
    source: &[T],
    width: u32,
    x: Span,
    y: Span,
    filter: FilterType,
) -> Vec<T> {
    let height = (source.len() / width as usize) as u32;
    // Rounding can leave a span's end a hair past the edge, which the resizer refuses.
    let inside = |span: Span, side: u32| {
        let length = span.source_length.min(f64::from(side) - span.source_start);
        if span.source_start + length > f64::from(side) { length.next_down() } else { length }
    };
    let options = ResizeOptions::new()
        .resize_alg(ResizeAlg::Convolution(filter))
        .use_alpha(false)
        .crop(x.source_start, y.source_start, inside(x, width), inside(y, height));
    let mut scaled = vec![T::zeroed(); x.length as usize * y.length as usize];
    let from = TypedImageRef::<P>::from_buffer(width, height, cast_slice(source));
    let to =
        TypedImage::<P>::from_buffer(x.length, y.length, bytemuck::cast_slice_mut(&mut scaled));
    Resizer::new()
        .resize_typed(&from.expect("whole rows"), &mut to.expect("whole rows"), &options)
        .expect("the spans lie inside the source");
    scaled
}

/// Weights colour by alpha, so that what is invisible lends none. Floats keep the colour of
/// nearly transparent pixels, and let colour and alpha overshoot together.
fn scale_with_alpha(source: &[[u8; 4]], width: u32, x: Span, y: Span) -> Vec<[u8; 4]> {
    let stride = width as usize;
    let reach = REACH * y.step().max(1.0) + 1.0;
    let first = (y.source_start - reach).max(0.0) as usize;
    let end =
        ((y.source_start + y.source_length + reach).ceil() as usize).min(source.len() / stride);

    let weighted = |&[r, g, b, a]: &[u8; 4]| [r, g, b, 1].map(|c| f32::from(c) * f32::from(a));
    let mut narrowed = Vec::new();
    for rows in source[first * stride..end * stride].chunks(16 * stride) {
        let rows: Vec<[f32; 4]> = rows.iter().map(weighted).collect();
        let all = Span::unscaled((rows.len() / stride) as u32);
        narrowed.extend(scale::<F32x4, _>(&rows, width, x, all, SHARP));
    }
    let y = Span { source_start: y.source_start - first as f64, ..y };
    let straight = |[r, g, b, a]: [f32; 4]| match a < 0.5 {
        true => [0; 4],
        false => [r / a, g / a, b / a, a].map(|channel| (channel + 0.5) as u8),
    };
    let scaled = scale::<F32x4, _>(&narrowed, x.length, Span::unscaled(x.length), y, SHARP);
    scaled.into_iter().map(straight).collect()
}
