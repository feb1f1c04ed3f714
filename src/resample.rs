//! Which source pixels make each target pixel, when a source is filtered, cropped or zoomed.

use crate::error::{finite, within};
use crate::size::Size;
use crate::{Error, Result};

/// How a source is read at another size. See [`Frame::filter`](crate::Frame::filter).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// Blends the four nearest pixels. It is the fastest, but below half size it skips pixels, and
    /// fine patterns show moiré.
    #[default]
    Bilinear,
    /// Takes the nearest pixel, which keeps pixel art sharp.
    Nearest,
    /// Blends all the pixels under a target pixel, which suits a large photo on a small target.
    /// When enlarging, it is bilinear.
    Smooth,
}

/// The part of a source that fills the target, in shares of the source's size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    pub start: [f64; 2],
    pub extent: [f64; 2],
    pub filter: Filter,
}

/// The weights of one target pixel add up to 1 << this.
pub(crate) const WEIGHT_BITS: u32 = 14;

/// The source pixels and weights of each target pixel along one axis.
pub(crate) struct Taps {
    /// The first source pixel of each. They never decrease.
    pub firsts: Vec<u32>,
    /// `count` for each.
    pub weights: Vec<u16>,
    pub count: u32,
}

impl Window {
    pub const WHOLE: Self = Self { start: [0.0; 2], extent: [1.0; 2], filter: Filter::Smooth };

    pub fn is_whole(self) -> bool {
        (self.start, self.extent) == (Self::WHOLE.start, Self::WHOLE.extent)
    }

    pub fn cropped(self, rectangle: [f32; 4]) -> Result<Self> {
        // Shares that were worked out in `f32` may pass an edge by a rounding.
        const SLACK: f64 = 1e-6;
        let [x, y, width, height] = rectangle.map(f64::from);
        let fits = |start: f64, extent: f64| {
            start >= -SLACK && extent > 0.0 && start + extent <= 1.0 + SLACK
        };
        if !(fits(x, width) && fits(y, height)) {
            let expected = "a left, top, width and height within 0 and 1, and not empty";
            return Err(Error::invalid("the crop", format_args!("{rectangle:?}"), expected));
        }
        Ok(self.part([x, y], [width, height]))
    }

    pub fn zoomed(self, zoom: f32, [x, y]: [f32; 2]) -> Result<Self> {
        let extent = 1.0 / f64::from(within("zoom", zoom, 1.0, 1e6)?);
        let center = [finite("center", x)?, finite("center", y)?];
        let start = center.map(|along| (f64::from(along) - extent / 2.0).clamp(0.0, 1.0 - extent));
        Ok(self.part(start, [extent; 2]))
    }

    fn part(self, start: [f64; 2], extent: [f64; 2]) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis] + start[axis] * self.extent[axis]),
            extent: [0, 1].map(|axis| extent[axis] * self.extent[axis]),
            ..self
        }
    }

    /// Across, and down.
    pub fn taps(self, source: Size, target: Size) -> [Taps; 2] {
        [self.along(0, source.width, target.width), self.along(1, source.height, target.height)]
    }

    fn along(self, axis: usize, source: u32, target: u32) -> Taps {
        let [start, extent] =
            [self.start, self.extent].map(|share| share[axis] * f64::from(source));
        let centres =
            (0..target).map(|pixel| start + (f64::from(pixel) + 0.5) * extent / f64::from(target));
        let radius = match self.filter {
            Filter::Nearest => {
                let firsts = centres.map(|centre| (centre as u32).min(source - 1)).collect();
                return Taps { firsts, weights: vec![1 << WEIGHT_BITS; target as usize], count: 1 };
            }
            Filter::Bilinear => 1.0,
            Filter::Smooth => (extent / f64::from(target)).max(1.0),
        };
        let count = ((2.0 * radius).ceil() as u32).min(source);
        let (mut firsts, mut weights) = (Vec::new(), Vec::new());
        for centre in centres {
            let first = ((centre - radius + 0.5) as u32).min(source - count);
            let tent = (first..first + count)
                .map(|pixel| (radius - (f64::from(pixel) + 0.5 - centre).abs()).max(0.0));
            let scale = f64::from(1 << WEIGHT_BITS) / tent.clone().sum::<f64>();
            // Rounding the running sum, and not each weight, keeps their total exact.
            let (mut sum, mut given) = (0.0, 0);
            for height in tent {
                sum += height;
                let due = (sum * scale + 0.5) as u16;
                weights.push(due - std::mem::replace(&mut given, due));
            }
            firsts.push(first);
        }
        Taps { firsts, weights, count }
    }
}

impl Taps {
    /// A target pixel's first source pixel, and the weights from there on.
    #[inline]
    pub fn of(&self, pixel: u32) -> (u32, &[u16]) {
        let count = self.count as usize;
        (self.firsts[pixel as usize], &self.weights[pixel as usize * count..][..count])
    }

    /// The source pixels that are read at all.
    pub fn span(&self) -> std::ops::Range<u32> {
        self.firsts[0]..self.firsts[self.firsts.len() - 1] + self.count
    }
}
