//! Choosing up to 255 colours for a frame, and dithering with them.

use fearless_simd::{Level, Simd, dispatch, prelude::*};
use rayon::prelude::*;

pub(super) type Rgb = [u8; 3];

/// One of GIF's 256 entries is kept for pixels that stay as they are.
pub(super) const COLORS: usize = 255;
/// Not an entry of any palette.
pub(super) const UNCHANGED: u8 = COLORS as u8;
/// How much an error in red, green and blue shows.
const WEIGHTS: [i32; 3] = [3, 4, 2];
/// The last frame's palette is kept going unless its error is this many times a fresh one's.
const LOYALTY: f64 = 1.2;

/// A weighted sum of colours.
#[derive(Clone, Copy, Default)]
struct Cluster {
    sum: [f64; 3],
    weight: f64,
}

impl Cluster {
    #[inline]
    fn add(&mut self, color: Rgb, weight: f64) {
        self.sum = [0, 1, 2].map(|c| self.sum[c] + f64::from(color[c]) * weight);
        self.weight += weight;
    }

    fn mean(&self) -> Option<Rgb> {
        (self.weight > 0.0).then(|| self.sum.map(|sum| (sum / self.weight + 0.5) as u8))
    }
}

type Sample = (Rgb, f64);

/// The colours of the pixels that a frame must draw.
pub(super) struct Histogram {
    /// For each cube of 4x4x4 levels: the sums of the offsets inside it, and a count.
    cells: Vec<[u32; 4]>,
    /// The distinct colours, sorted, until there are too many for a palette.
    exact: Vec<Rgb>,
    /// The new colours of the pixels that had each entry before.
    heirs: Vec<Cluster>,
}

impl Histogram {
    pub fn new() -> Self {
        let heirs = vec![Cluster::default(); COLORS + 1];
        Self { cells: vec![[0; 4]; 1 << 18], exact: Vec::new(), heirs }
    }

    #[inline]
    pub fn add(&mut self, color: Rgb, former_entry: u8) {
        let [r, g, b] = color.map(u32::from);
        let cell = &mut self.cells[((r >> 2) << 12 | (g >> 2) << 6 | b >> 2) as usize];
        *cell = [cell[0] + (r & 3), cell[1] + (g & 3), cell[2] + (b & 3), cell[3] + 1];
        self.heirs[usize::from(former_entry)].add(color, 1.0);
        if self.exact.len() <= COLORS
            && let Err(place) = self.exact.binary_search(&color)
        {
            self.exact.insert(place, color);
        }
    }

    /// Chooses a palette that has the `reserved` colours too, and empties the histogram for the
    /// next frame.
    pub fn take_palette(&mut self, reserved: &[Rgb]) -> Palette {
        let room = COLORS - reserved.len();
        let with_reserved = |colors: &[Rgb]| Palette::new([colors, reserved].concat());
        let mut samples = Vec::new();
        for (index, cell) in (0u32..).zip(&mut self.cells).filter(|(_, cell)| cell[3] > 0) {
            let [r, g, b, count] = std::mem::take(cell);
            let level = |cell: u32, sum: u32| ((cell & 63) * 4 + (sum + count / 2) / count) as u8;
            // Less than its full share for a large area leaves colours for small details.
            let weight = f64::from(count).powf(0.75);
            samples.push(([level(index >> 12, r), level(index >> 6, g), level(index, b)], weight));
        }
        self.heirs[..COLORS].sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let inherited: Vec<Rgb> = self.heirs[..room].iter().filter_map(Cluster::mean).collect();
        self.heirs.fill(Cluster::default());
        let exact = std::mem::take(&mut self.exact);
        if exact.len() <= room {
            return with_reserved(&exact);
        }

        let fresh = Palette::new(divide(&mut samples, room)).refined(&samples).0;
        let (fresh, fresh_error) = fresh.refined(&samples);
        if inherited.is_empty() {
            return with_reserved(&fresh.colors);
        }
        let (inherited, error) = Palette::new(inherited).refined(&samples);
        with_reserved(&if error <= fresh_error * LOYALTY { inherited } else { fresh }.colors)
    }
}

/// Splits the group with the most error at its mean, along its widest channel, until there are
/// `count`.
fn divide(samples: &mut [Sample], count: usize) -> Vec<Rgb> {
    struct Group<'a> {
        samples: &'a mut [Sample],
        cluster: Cluster,
        errors: [f64; 3],
    }
    fn group(samples: &mut [Sample]) -> Group<'_> {
        let mut cluster = Cluster::default();
        samples.iter().for_each(|&(color, weight)| cluster.add(color, weight));
        let errors = [0, 1, 2].map(|c| {
            let mean = cluster.sum[c] / cluster.weight;
            let error = |(color, weight): &Sample| (f64::from(color[c]) - mean).powi(2) * weight;
            samples.iter().map(error).sum::<f64>() * f64::from(WEIGHTS[c])
        });
        Group { samples, cluster, errors }
    }

    let mut groups = vec![group(samples)];
    while groups.len() < count {
        let error = |index: &usize| groups[*index].errors.iter().sum::<f64>();
        let divisible = (0..groups.len()).filter(|&index| groups[index].samples.len() > 1);
        let Some(worst) = divisible.max_by(|a, b| error(a).total_cmp(&error(b))) else { break };
        let Group { samples, cluster, errors } = groups.swap_remove(worst);
        let c = (0..3).fold(0, |widest, c| if errors[c] > errors[widest] { c } else { widest });
        samples.sort_unstable_by_key(|(color, _)| color[c]);
        let mean = cluster.sum[c] / cluster.weight;
        let cut = samples.partition_point(|(color, _)| f64::from(color[c]) < mean);
        let (low, high) = samples.split_at_mut(cut.clamp(1, samples.len() - 1));
        groups.extend([group(low), group(high)]);
    }
    groups.iter().filter_map(|group| group.cluster.mean()).collect()
}

pub(super) struct Palette {
    colors: Vec<Rgb>,
    /// Entry `i` is nearest to colour `p` if `p . slopes[i] + offsets[i]` is the least. That is
    /// the squared distance, less a term that is the same for all, above `i` in the low byte.
    slopes: [[i32; 256]; 3],
    offsets: [i32; 256],
    level: Level,
}

impl Palette {
    fn new(colors: Vec<Rgb>) -> Self {
        let (mut slopes, mut offsets) = ([[0; 256]; 3], [i32::MAX; 256]);
        for (entry, &color) in colors.iter().enumerate() {
            let color = color.map(i32::from);
            offsets[entry] = dot(color, color) << 8 | entry as i32;
            (0..3).for_each(|c| slopes[c][entry] = (-2 * WEIGHTS[c] * color[c]) << 8);
        }
        Self { colors, slopes, offsets, level: Level::new() }
    }

    pub fn colors(&self) -> &[Rgb] {
        &self.colors
    }

    fn nearest(&self, color: [i32; 3]) -> u8 {
        dispatch!(self.level, simd => self.nearest_with(simd, color))
    }

    #[inline(always)]
    fn nearest_with<S: Simd>(&self, simd: S, color: [i32; 3]) -> u8 {
        let lanes = S::i32s::LEN;
        let mut least = S::i32s::splat(simd, i32::MAX);
        for block in 0..256 / lanes {
            let mut key = S::i32s::from_slice(simd, &self.offsets[block * lanes..][..lanes]);
            for (slopes, level) in self.slopes.iter().zip(color) {
                key += S::i32s::from_slice(simd, &slopes[block * lanes..][..lanes]) * level;
            }
            least = least.min(key);
        }
        least.reduce_min() as u8
    }

    /// One step of k-means, and the error before it.
    fn refined(&self, samples: &[Sample]) -> (Self, f64) {
        let nearest = |(color, _): &Sample| self.nearest(color.map(i32::from));
        let entries: Vec<u8> = samples.par_iter().with_min_len(2048).map(nearest).collect();
        let (mut clusters, mut error) = ([Cluster::default(); COLORS], 0.0);
        for (&(color, weight), entry) in samples.iter().zip(entries) {
            clusters[usize::from(entry)].add(color, weight);
            let miss = difference(color, self.colors[usize::from(entry)]);
            error += f64::from(dot(miss, miss)) * weight;
        }
        (Self::new(clusters.iter().filter_map(Cluster::mean).collect()), error)
    }

    /// The nearest entry, another on the colour's far side, and that one's share of 64.
    fn mixture(&self, color: Rgb) -> [u8; 3] {
        let near = self.nearest(color.map(i32::from));
        let miss = difference(color, self.colors[usize::from(near)]);
        let beyond =
            |reach: i32| self.nearest([0, 1, 2].map(|c| i32::from(color[c]) + reach * miss[c]));
        let Some(far) = [2, 6].into_iter().map(beyond).find(|&far| far != near) else {
            return [near, near, 0];
        };
        let gap = difference(self.colors[usize::from(far)], self.colors[usize::from(near)]);
        let share = (64 * dot(miss, gap) + dot(gap, gap) / 2) / dot(gap, gap).max(1);
        [near, far, share.clamp(0, 32) as u8]
    }
}

fn difference(a: Rgb, b: Rgb) -> [i32; 3] {
    [0, 1, 2].map(|c| i32::from(a[c]) - i32::from(b[c]))
}

fn dot(a: [i32; 3], b: [i32; 3]) -> i32 {
    (0..3).map(|c| WEIGHTS[c] * a[c] * b[c]).sum()
}

/// Ordered dither between the two entries on either side of a colour. Unlike error diffusion it
/// does not crawl from frame to frame, and it leaves a colour that is in the palette alone.
pub(super) struct Ditherer<'a> {
    palette: &'a Palette,
    /// Recent colours and their mixtures, by a hash of the colour.
    cache: Vec<(u32, [u8; 3])>,
}

impl<'a> Ditherer<'a> {
    const CACHE_BITS: u32 = 15;

    pub fn new(palette: &'a Palette) -> Self {
        Self { palette, cache: vec![(u32::MAX, [0; 3]); 1 << Self::CACHE_BITS] }
    }

    /// The nearest entry, and the entry to draw at this place.
    #[inline]
    pub fn pick(&mut self, color: Rgb, x: usize, y: usize) -> (u8, u8) {
        let key = u32::from_le_bytes([color[0], color[1], color[2], 0]);
        let slot =
            &mut self.cache[(key.wrapping_mul(0x9e37_79b1) >> (32 - Self::CACHE_BITS)) as usize];
        if slot.0 != key {
            *slot = (key, self.palette.mixture(color));
        }
        let [near, far, share] = slot.1;
        (near, if threshold(x, y) < share { far } else { near })
    }
}

/// Bayer's 8x8 matrix, from 0 to 63.
#[inline]
pub(super) fn threshold(x: usize, y: usize) -> u8 {
    // It interleaves the reversed bits of these two.
    const SPREAD: [u8; 8] = [0, 16, 4, 20, 1, 17, 5, 21];
    SPREAD[(x ^ y) & 7] << 1 | SPREAD[y & 7]
}
