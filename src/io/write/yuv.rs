//! RGBA over black to limited-range YUV 4:2:0. It is all integers, so every CPU gives the same bytes.

use fearless_simd::{Level, Simd, dispatch, prelude::*};
use rayon::prelude::*;

use super::flatten::flatten;
use crate::size::Size;
use crate::{Color, Image};

/// The standard by which a video's YUV stands for colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum YuvMatrix {
    /// ITU-R BT.601.
    Bt601,
    /// ITU-R BT.709.
    Bt709,
}

/// The weights of red, green and blue in Y, U and V, with 15 bits of fraction.
#[derive(Clone, Copy)]
struct Matrix([[i16; 3]; 3]);

impl Matrix {
    fn of(standard: YuvMatrix) -> Self {
        match standard {
            YuvMatrix::Bt601 => const { Self::new(0.299, 0.114) },
            YuvMatrix::Bt709 => const { Self::new(0.2126, 0.0722) },
        }
    }

    /// Green takes what is left of each row, so that greys have no colour.
    const fn new(red: f64, blue: f64) -> Self {
        const fn row(range: f64, red: f64, blue: f64, total: f64) -> [i16; 3] {
            let scale = range / 255.0 * 32768.0;
            let (red, blue) = ((red * scale).round(), (blue * scale).round());
            [red as i16, ((total * scale).round() - red - blue) as i16, blue as i16]
        }
        Self([
            row(219.0, red, blue, 1.0),
            row(224.0, -red / (2.0 - 2.0 * blue), 0.5, 0.0),
            row(224.0, 0.5, -blue / (2.0 - 2.0 * red), 0.0),
        ])
    }
}

pub(super) fn padded(size: Size) -> Size {
    Size { width: size.width.next_multiple_of(2), height: size.height.next_multiple_of(2) }
}

/// Fills `planes` with Y, then U, then V, at the padded size. Padding repeats the edge. Says
/// whether the image was opaque, which costs nothing to find out on the way.
pub(super) fn convert(image: &Image, matrix: YuvMatrix, planes: &mut [u8]) -> bool {
    let (size, matrix) = (padded(image.size()), Matrix::of(matrix));
    let width = size.width as usize;
    let (luma, chroma) = planes.split_at_mut(size.area());
    let (blue, red) = chroma.split_at_mut(size.area() / 4);
    let chroma = blue.par_chunks_mut(width / 2).zip(red.par_chunks_mut(width / 2));
    let level = Level::new();
    let pairs = luma.par_chunks_mut(2 * width).zip(chroma).enumerate().with_min_len(16);
    let opaque = pairs.map(|(pair, (luma, (blue, red)))| {
        let rows = [0, 1].map(|row| image.row((2 * pair as u32 + row).min(image.height() - 1)));
        let (upper, lower) = luma.split_at_mut(width);
        dispatch!(level, simd => convert_rows(simd, matrix, rows, [upper, lower, blue, red]))
    });
    opaque.reduce(|| true, |a, b| a & b)
}

/// Fills `planes` with Y, U, V and alpha, each at the whole padded size. U and V are the same
/// across each 2x2 square, whose pixels have a say in them by their alpha.
pub(super) fn convert_with_alpha(image: &Image, matrix: YuvMatrix, planes: &mut [u8]) {
    let (size, Matrix([to_y, to_u, to_v])) = (padded(image.size()), Matrix::of(matrix));
    let width = size.width as usize;
    let apply = |row: [i16; 3], color: [i32; 3], offset: i32| {
        let sum: i32 = row.iter().zip(color).map(|(&weight, c)| i32::from(weight) * c).sum();
        (offset + ((sum + (1 << 14)) >> 15)) as u8
    };
    let mut planes = planes.chunks_exact_mut(size.area()).map(|p| p.par_chunks_mut(2 * width));
    let [y, u, v, alpha] = std::array::from_fn(|_| planes.next().expect("there are four planes"));
    (y, u, v, alpha).into_par_iter().enumerate().for_each(|(pair, (y, u, v, alpha))| {
        for left in (0..width).step_by(2) {
            let square = [(left, 0), (left + 1, 0), (left, 1), (left + 1, 1)].map(|(x, row)| {
                let down = ((2 * pair + row) as u32).min(image.height() - 1);
                let pixel: [u8; 4] = image.at((x as u32).min(image.width() - 1), down).into();
                (row * width + x, pixel.map(i32::from))
            });
            let weight = square.iter().map(|(_, pixel)| pixel[3]).sum::<i32>().max(1);
            let mean = [0, 1, 2].map(|c| {
                (square.iter().map(|(_, p)| p[c] * p[3]).sum::<i32>() + weight / 2) / weight
            });
            for (at, [r, g, b, a]) in square {
                y[at] = apply(to_y, if a == 0 { mean } else { [r, g, b] }, 16);
                (u[at], v[at], alpha[at]) =
                    (apply(to_u, mean, 128), apply(to_v, mean, 128), a as u8);
            }
        }
    });
}

/// The pixels of a row that one step takes with the widest vectors.
const WIDEST_BLOCK: usize = 64;

#[inline(always)]
fn convert_rows<S: Simd>(
    simd: S,
    matrix: Matrix,
    rows: [&[Color]; 2],
    planes: [&mut [u8]; 4],
) -> bool {
    let weights = [
        Weights::new(simd, matrix.0[0]),
        Weights::new(simd, matrix.0[1]),
        Weights::new(simd, matrix.0[2]),
    ];
    let [upper, lower, blue, red] = planes;
    let (block, half) = (S::u8s::LEN, S::u8s::LEN / 2);
    let (mut x, mut opaque) = (0, true);
    while x < upper.len() {
        if x + block <= rows[0].len() {
            let made =
                Block::convert(simd, &weights, &rows[0][x..][..block], &rows[1][x..][..block]);
            if made.opaque {
                made.upper.store_slice(&mut upper[x..][..block]);
                made.lower.store_slice(&mut lower[x..][..block]);
                blue[x / 2..][..half].copy_from_slice(&made.chroma.as_slice()[..half]);
                red[x / 2..][..half].copy_from_slice(&made.chroma.as_slice()[half..]);
                x += block;
                continue;
            }
        }
        opaque = opaque && rows.iter().all(|row| row[x..].iter().take(block).all(|p| p.a == 255));
        let (top, bottom) = (flat_block(&rows[0][x..], block), flat_block(&rows[1][x..], block));
        let made = Block::convert(simd, &weights, &top[..block], &bottom[..block]);
        let count = block.min(upper.len() - x);
        upper[x..][..count].copy_from_slice(&made.upper.as_slice()[..count]);
        lower[x..][..count].copy_from_slice(&made.lower.as_slice()[..count]);
        blue[x / 2..][..count / 2].copy_from_slice(&made.chroma.as_slice()[..count / 2]);
        red[x / 2..][..count / 2].copy_from_slice(&made.chroma.as_slice()[half..][..count / 2]);
        x += block;
    }
    opaque
}

/// A whole, opaque block from pixels that are too few or not opaque.
fn flat_block(pixels: &[Color], block: usize) -> [Color; WIDEST_BLOCK] {
    let mut flat = [Color::BLACK; WIDEST_BLOCK];
    for (x, flat) in flat[..block].iter_mut().enumerate() {
        let [r, g, b] = flatten(pixels[x.min(pixels.len() - 1)]);
        *flat = Color::rgb(r, g, b);
    }
    flat
}

/// One row of the matrix, laid out as [`Channels`] are.
struct Weights<S: Simd>(Channels<S>);

impl<S: Simd> Weights<S> {
    #[inline(always)]
    fn new(simd: S, [red, green, blue]: [i16; 3]) -> Self {
        let red_blue = S::u32s::splat(simd, u32::from(red as u16) | u32::from(blue as u16) << 16);
        Self(Channels { red_blue, green_alpha: S::u32s::splat(simd, u32::from(green as u16)) })
    }

    /// The weighted sums, plus `offset`, with `bits` of fraction rounded off.
    #[inline(always)]
    fn apply(&self, pixels: Channels<S>, offset: i32, bits: u32) -> S::i32s {
        let red_blue = pixels.red_blue.bitcast::<S::i16s>();
        let green = pixels.green_alpha.bitcast::<S::i16s>();
        let sum = red_blue.pairwise_dot_product(self.0.red_blue.bitcast::<S::i16s>())
            + green.pairwise_dot_product(self.0.green_alpha.bitcast::<S::i16s>());
        (sum + ((2 * offset + 1) << (bits - 1))) >> bits
    }
}

/// A vector of pixels, with 16 bits for each channel.
#[derive(Clone, Copy)]
struct Channels<S: Simd> {
    red_blue: S::u32s,
    green_alpha: S::u32s,
}

/// Four vectors of pixels from each of two rows, converted.
struct Block<S: Simd> {
    upper: S::u8s,
    lower: S::u8s,
    /// Half a vector of U, then half a vector of V.
    chroma: S::u8s,
    opaque: bool,
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    fn convert(simd: S, [y, u, v]: &[Weights<S>; 3], top: &[Color], bottom: &[Color]) -> Self {
        let (a, b) = (Row::load(simd, top), Row::load(simd, bottom));
        let (left, right) = (a.squares(&b, 0), a.squares(&b, 2));
        let chroma = [
            u.apply(left, 128, 17),
            u.apply(right, 128, 17),
            v.apply(left, 128, 17),
            v.apply(right, 128, 17),
        ];
        Self {
            upper: a.luma(y),
            lower: b.luma(y),
            chroma: to_bytes::<S>(chroma),
            opaque: (a.common_bits & b.common_bits).simd_ge(0xff00_0000).all_true(),
        }
    }
}

struct Row<S: Simd> {
    vectors: [Channels<S>; 4],
    common_bits: S::u32s,
}

impl<S: Simd> Row<S> {
    #[inline(always)]
    fn load(simd: S, pixels: &[Color]) -> Self {
        let (bytes, length): (&[u8], _) = (bytemuck::cast_slice(pixels), S::u8s::LEN);
        let a: S::u32s = S::u8s::from_slice(simd, &bytes[..length]).bitcast();
        let b: S::u32s = S::u8s::from_slice(simd, &bytes[length..][..length]).bitcast();
        let c: S::u32s = S::u8s::from_slice(simd, &bytes[2 * length..][..length]).bitcast();
        let d: S::u32s = S::u8s::from_slice(simd, &bytes[3 * length..][..length]).bitcast();
        let vectors = [Self::spread(a), Self::spread(b), Self::spread(c), Self::spread(d)];
        Self { vectors, common_bits: a & b & c & d }
    }

    #[inline(always)]
    fn spread(pixels: S::u32s) -> Channels<S> {
        let green_alpha = (pixels.bitcast::<S::u16s>() >> 8).bitcast();
        Channels { red_blue: pixels & 0x00ff_00ff, green_alpha }
    }

    #[inline(always)]
    fn luma(&self, y: &Weights<S>) -> S::u8s {
        let [a, b, c, d] = self.vectors;
        to_bytes::<S>([
            y.apply(a, 16, 15),
            y.apply(b, 16, 15),
            y.apply(c, 16, 15),
            y.apply(d, 16, 15),
        ])
    }

    /// The sums over 2x2 squares of this row's and the next one's two vectors from `first` on.
    #[inline(always)]
    fn squares(&self, below: &Self, first: usize) -> Channels<S> {
        let (a, b) = (self.vectors[first], self.vectors[first + 1]);
        let (c, d) = (below.vectors[first], below.vectors[first + 1]);
        let red_blue = (a.red_blue + c.red_blue).deinterleave(b.red_blue + d.red_blue);
        let green = (a.green_alpha + c.green_alpha).deinterleave(b.green_alpha + d.green_alpha);
        Channels { red_blue: red_blue.0 + red_blue.1, green_alpha: green.0 + green.1 }
    }
}

#[inline(always)]
fn to_bytes<S: Simd>([a, b, c, d]: [S::i32s; 4]) -> S::u8s {
    let low: S::u16s = a.saturating_narrow(b).bitcast();
    low.relaxed_narrow(c.saturating_narrow(d).bitcast())
}
