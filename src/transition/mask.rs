//! The shapes of wipes.

use std::sync::Arc;

use crate::cache::Identity;
use crate::error::{finite, within};
use crate::size::Size;
use crate::{Error, Image, Result};

/// When each pixel of a [`Wipe`](crate::Wipe) is revealed: a built-in shape, or a greyscale image.
///
/// Shapes fit any target and keep their proportions. Angles are in radians, clockwise. A centre
/// is given in shares of the target's width and height, so `[0.5, 0.5]` is its middle.
#[derive(Clone, Debug)]
pub struct Mask(Shape);

#[derive(Clone, Debug)]
enum Shape {
    Linear { angle: f32 },
    Blinds { count: u32, angle: f32 },
    Iris { center: [f32; 2] },
    Diamond { center: [f32; 2] },
    Clock { angle: f32 },
    Checker { count: u32 },
    Clouds { seed: u32 },
    Image(Arc<MaskImage>),
}

pub(crate) struct MaskImage {
    pub size: Size,
    pub values: Vec<u16>,
    pub identity: Identity,
}

impl std::fmt::Debug for MaskImage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.size.fmt(f)
    }
}

impl Mask {
    /// A straight edge that travels at `angle`: 0 is rightwards, and a quarter turn is downwards.
    ///
    /// # Errors
    /// The angle is NaN or infinite.
    pub fn linear(angle: f32) -> Result<Self> {
        Ok(Self(Shape::Linear { angle: finite("angle", angle)? }))
    }

    /// `count` slats that each open as [`Self::linear`] does.
    ///
    /// # Errors
    /// The count is not from 1 to 4096, or the angle is NaN or infinite.
    pub fn blinds(count: u32, angle: f32) -> Result<Self> {
        Ok(Self(Shape::Blinds {
            count: within("count", count, 1, 4096)?,
            angle: finite("angle", angle)?,
        }))
    }

    /// A circle that opens from `center`, which may lie outside the target.
    ///
    /// # Errors
    /// A coordinate is not from -100 to 100.
    pub fn iris(center: [f32; 2]) -> Result<Self> {
        Ok(Self(Shape::Iris { center: checked_center(center)? }))
    }

    /// A square on its corner that opens from `center`.
    ///
    /// # Errors
    /// A coordinate is not from -100 to 100.
    pub fn diamond(center: [f32; 2]) -> Result<Self> {
        Ok(Self(Shape::Diamond { center: checked_center(center)? }))
    }

    /// A hand that sweeps clockwise round the middle, starting `angle` past twelve.
    ///
    /// # Errors
    /// The angle is NaN or infinite.
    pub fn clock(angle: f32) -> Result<Self> {
        Ok(Self(Shape::Clock { angle: finite("angle", angle)? }))
    }

    /// A chessboard `count` squares across: first one colour's squares fill, then the other's.
    ///
    /// # Errors
    /// The count is not from 1 to 4096.
    pub fn checker(count: u32) -> Result<Self> {
        Ok(Self(Shape::Checker { count: within("count", count, 1, 4096)? }))
    }

    /// Cloudy noise.
    pub fn clouds(seed: u64) -> Self {
        Self(Shape::Clouds { seed: (seed ^ (seed >> 32)) as u32 })
    }

    /// 16-bit grey values, in rows from the top, stretched to the target.
    ///
    /// # Errors
    /// The size is out of range, or `values` does not hold exactly that many pixels.
    pub fn from_luma16(width: u32, height: u32, values: Vec<u16>) -> Result<Self> {
        let size = Size::new(width, height)?;
        if values.len() != size.area() {
            return Err(Error::BufferLength { expected: size.area(), actual: values.len() });
        }
        Ok(Self::image_of(size, values))
    }

    fn image_of(size: Size, values: Vec<u16>) -> Self {
        Self(Shape::Image(Arc::new(MaskImage { size, values, identity: Identity::default() })))
    }

    pub(crate) fn image(&self) -> Option<&MaskImage> {
        match &self.0 {
            Shape::Image(image) => Some(image),
            _ => None,
        }
    }

    /// Does all the floating-point work, so that backends need only integers.
    pub(crate) fn field(&self, size: Size) -> Field {
        let (width, height) = (f64::from(size.width), f64::from(size.height));
        let middle = [width / 2.0, height / 2.0];
        let turned = |angle: f32| (libm::cos(angle.into()), libm::sin(angle.into()));
        let upright =
            |scale: f64, origin| [axis([scale, 0.0], origin, 0.0), axis([0.0, scale], origin, 0.0)];
        let along = |angle: f32, range: f64| {
            let (cos, sin) = turned(angle);
            let scale = range / (width * cos.abs() + height * sin.abs());
            [axis([cos * scale, sin * scale], middle, range / 2.0), [0; 3]]
        };
        // The furthest corner is at the top of the range.
        let around = |[x, y]: [f32; 2], distance: fn(f64, f64) -> f64| {
            let (x, y) = (f64::from(x) * width, f64::from(y) * height);
            upright(32767.0 / distance(x.max(width - x), y.max(height - y)), [x, y])
        };
        let (pattern, axes, seed) = match &self.0 {
            &Shape::Linear { angle } => (Pattern::Stripes, along(angle, 65536.0), 0),
            &Shape::Blinds { count, angle } => {
                (Pattern::Stripes, along(angle, 65536.0 * f64::from(count)), 0)
            }
            &Shape::Iris { center } => (Pattern::Iris, around(center, libm::hypot), 0),
            &Shape::Diamond { center } => (Pattern::Diamond, around(center, |x, y| x + y), 0),
            &Shape::Clock { angle } => {
                let ((cos, sin), scale) = (turned(angle), 65000.0 / libm::hypot(width, height));
                let (cos, sin) = (cos * scale, sin * scale);
                (Pattern::Clock, [axis([cos, sin], middle, 0.0), axis([sin, -cos], middle, 0.0)], 0)
            }
            &Shape::Checker { count } => {
                (Pattern::Checker, upright(32768.0 * f64::from(count) / width, [0.0; 2]), 0)
            }
            &Shape::Clouds { seed } => {
                (Pattern::Clouds, upright(98304.0 / width.max(height), [0.0; 2]), seed)
            }
            Shape::Image(image) => {
                let [x, y] = image.size.step_to(size);
                (Pattern::Image, [[x, 0, 0], [0, y, 0]], 0)
            }
        };
        Field { pattern, axes, seed, size, image: self.image().map(|image| image.identity.id()) }
    }
}

/// The mask is the image's brightness. Alpha is ignored.
impl From<&Image> for Mask {
    fn from(image: &Image) -> Self {
        let luma = |pixel: &crate::Color| {
            let weighted =
                54 * u32::from(pixel.r) + 183 * u32::from(pixel.g) + 19 * u32::from(pixel.b);
            (weighted * 257 / 256) as u16
        };
        Self::image_of(image.size(), image.pixels().iter().map(luma).collect())
    }
}

fn checked_center([x, y]: [f32; 2]) -> Result<[f32; 2]> {
    Ok([within("center", x, -100.0, 100.0)?, within("center", y, -100.0, 100.0)?])
}

/// The coordinate that is `start` at `origin` and grows by `slope` per pixel, in 18.14 fixed
/// point. Repeating patterns overflow it on purpose.
fn axis(slope: [f64; 2], origin: [f64; 2], start: f64) -> [i32; 3] {
    let [x, y] = slope.map(|slope| (slope * 16384.0).round());
    let first = start * 16384.0 + x * (0.5 - origin[0]) + y * (0.5 - origin[1]);
    [x, y, first.round()].map(|value| value as i64 as i32)
}

/// A mask laid on a target. Equal fields have equal values, so it is also the cache key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    pub pattern: Pattern,
    /// u and v, each as `(x * a + y * b + c) >> 14`. For an image, its 16.16 steps.
    pub axes: [[i32; 3]; 2],
    pub seed: u32,
    pub size: Size,
    image: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pattern {
    Stripes,
    Iris,
    Diamond,
    Clock,
    Checker,
    Clouds,
    Image,
}
