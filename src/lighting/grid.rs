//! The grid of 1/16 pixel, fixed to the world, that lamps and corners are snapped to.
//!
//! On it, whether an edge hides a lamp is a matter of whole numbers, so every backend gives the
//! same answer. Everything else about a lamp changes smoothly from pixel to pixel.

/// Grid units per pixel.
pub(crate) const UNIT: i32 = 16;

/// Snapping moves two things that touch at most this far apart, in grid units.
pub(super) const TOUCHING: f64 = 1.5;

/// Edges are cut off this far from their origin, which leaves six bits of a word free.
const FURTHEST: f64 = 33_000_000.0;

/// A grid point near some origin: a lamp, or the corner of the view.
pub(crate) type Point = [i32; 2];

/// A point anywhere. Once it is snapped, it is whole numbers.
pub(crate) type Spot = [f64; 2];

pub(crate) fn minus<T: Copy + std::ops::Sub<Output = T>>(a: [T; 2], b: [T; 2]) -> [T; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn plus<T: Copy + std::ops::Add<Output = T>>(a: [T; 2], b: [T; 2]) -> [T; 2] {
    [a[0] + b[0], a[1] + b[1]]
}

pub(crate) fn cross(a: Point, b: Point) -> i64 {
    i64::from(a[0]) * i64::from(b[1]) - i64::from(a[1]) * i64::from(b[0])
}

pub(crate) fn dot(a: Point, b: Point) -> i64 {
    i64::from(a[0]) * i64::from(b[0]) + i64::from(a[1]) * i64::from(b[1])
}

pub(crate) fn length(vector: Point) -> f64 {
    (dot(vector, vector) as f64).sqrt()
}

pub(super) fn spot_cross(a: Spot, b: Spot) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub(super) fn spot_dot(a: Spot, b: Spot) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// Rounds halves up, so that a shape keeps its form wherever it lies.
#[inline]
pub(super) fn snap([x, y]: Spot) -> Spot {
    // Adding this and taking it off again rounds. Without SSE4.1, `floor` is a call into libc.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    let round = |value: f64| {
        let even = (value + ROUNDER) - ROUNDER;
        if value - even == 0.5 { even + 1.0 } else { even }
    };
    [round(x), round(y)]
}

/// The square of the distance from `spot` to an edge.
pub(super) fn gap_squared([a, b]: [Spot; 2], spot: Spot) -> f64 {
    let (along, from_a, from_b) = (minus(b, a), minus(spot, a), minus(spot, b));
    if spot_dot(along, from_a) <= 0.0 {
        spot_dot(from_a, from_a)
    } else if spot_dot(along, from_b) >= 0.0 {
        spot_dot(from_b, from_b)
    } else {
        spot_cross(along, from_a).powi(2) / spot_dot(along, along)
    }
}

pub(super) fn touches(edge: [Spot; 2], spot: Spot) -> bool {
    gap_squared(edge, spot) <= TOUCHING * TOUCHING
}

/// The part of an edge where `dot(spot, normal)` is at most `limit`. An end there stays as it is.
pub(super) fn clipped(mut ends: [Spot; 2], normal: Spot, limit: f64) -> Option<[Spot; 2]> {
    let heights = ends.map(|end| spot_dot(end, normal));
    let outside = match heights.map(|height| height > limit) {
        [false, false] => return Some(ends),
        [true, true] => return None,
        [first, _] => usize::from(!first),
    };
    let (inner, outer) = (ends[1 - outside], ends[outside]);
    let share = (limit - heights[1 - outside]) / (heights[outside] - heights[1 - outside]);
    let cut = [0, 1].map(|axis| inner[axis] + share * (outer[axis] - inner[axis]));
    // With ends far enough apart, the sum above is too coarse to land on the line.
    let miss = limit - spot_dot(cut, normal);
    ends[outside] = [0, 1].map(|axis| cut[axis] + miss * normal[axis]);
    Some(ends)
}

/// An edge whose ends are relative to some origin, as points. `None` if none of it is near.
#[inline]
pub(crate) fn near_points(mut ends: [Spot; 2]) -> Option<[Point; 2]> {
    if ends.as_flattened().iter().any(|along| along.abs() > FURTHEST) {
        for normal in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
            ends = clipped(ends, normal, FURTHEST)?;
        }
        ends = ends.map(|end| snap(end).map(|along| along.clamp(-FURTHEST, FURTHEST)));
    }
    let [a, b] = ends;
    Some([[a[0] as i32, a[1] as i32], [b[0] as i32, b[1] as i32]]).filter(|[a, b]| a != b)
}

/// A box, with its sides included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub min: Spot,
    pub max: Spot,
}

impl Area {
    pub const NOWHERE: Self = Self { min: [f64::INFINITY; 2], max: [f64::NEG_INFINITY; 2] };
    pub const EVERYWHERE: Self = Self { min: Self::NOWHERE.max, max: Self::NOWHERE.min };

    pub fn at(spot: Spot) -> Self {
        Self { min: spot, max: spot }
    }

    #[inline]
    pub fn around(spots: impl IntoIterator<Item = Spot>) -> Self {
        spots.into_iter().map(Self::at).fold(Self::NOWHERE, Self::union)
    }

    pub fn grown(self, by: f64) -> Self {
        Self { min: minus(self.min, [by; 2]), max: plus(self.max, [by; 2]) }
    }

    pub fn moved(self, by: Spot) -> Self {
        Self { min: plus(self.min, by), max: plus(self.max, by) }
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: least(self.min, other.min), max: most(self.max, other.max) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { min: most(self.min, other.min), max: least(self.max, other.max) }
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        let on =
            |axis: usize| (self.min[axis] <= other.max[axis]) & (other.min[axis] <= self.max[axis]);
        on(0) & on(1)
    }

    pub fn holds(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub fn nearest_to(self, spot: Spot) -> Spot {
        least(most(spot, self.min), self.max)
    }

    pub fn corners(self) -> [Spot; 4] {
        let Self { min, max } = self;
        [min, [max[0], min[1]], max, [min[0], max[1]]]
    }

    pub fn longer_side(self) -> f64 {
        (self.max[0] - self.min[0]).max(self.max[1] - self.min[1])
    }
}

// `f64::min` and `max` spend most of their time on NaN, which a checked scene does not have.
#[inline]
fn least(a: Spot, b: Spot) -> Spot {
    [if a[0] < b[0] { a[0] } else { b[0] }, if a[1] < b[1] { a[1] } else { b[1] }]
}

#[inline]
fn most(a: Spot, b: Spot) -> Spot {
    [if a[0] > b[0] { a[0] } else { b[0] }, if a[1] > b[1] { a[1] } else { b[1] }]
}
