use crate::size::Size;
use crate::{Color, Image};

/// How a picture is brought to a size of another shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// Fills the size, and crops what sticks out evenly on both sides.
    #[default]
    Cover,
    /// Shows the whole picture, centred between black bars.
    Contain,
    /// Scales width and height separately.
    Stretch,
}

/// Along one axis: a run of source pixels, and the run of target pixels that shows it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub source_start: f64,
    pub source_length: f64,
    pub start: u32,
    pub length: u32,
}

pub(super) struct Placement {
    pub x: Span,
    pub y: Span,
}

impl Fit {
    pub(super) fn place(self, (width, height): (u32, u32), target: Size) -> Placement {
        let across = f64::from(target.width) / f64::from(width);
        let down = f64::from(target.height) / f64::from(height);
        let span = |source: u32, target: u32| {
            let whole =
                Span { source_start: 0.0, source_length: source.into(), start: 0, length: target };
            match self {
                Self::Stretch => whole,
                Self::Cover => {
                    let scale = across.max(down);
                    let source_length = (f64::from(target) / scale).min(whole.source_length);
                    let margin = (whole.source_length - source_length) / 2.0;
                    // A plain crop that began on half a pixel would blur.
                    let source_start = if scale == 1.0 { margin.floor() } else { margin };
                    Span { source_start, source_length, ..whole }
                }
                Self::Contain => {
                    let length = (whole.source_length * across.min(down)).round() as u32;
                    let length = length.clamp(1, target);
                    Span { start: (target - length) / 2, length, ..whole }
                }
            }
        };
        Placement { x: span(width, target.width), y: span(height, target.height) }
    }
}

impl Fit {
    /// For an image that is data: every pixel is one of its own, and bars are zeros.
    pub(in crate::io) fn unfiltered(self, image: &Image, target: Size) -> Image {
        let placement = self.place(image.size().pair(), target);
        let source = |span: Span, pixel: u32| {
            let offset = pixel.checked_sub(span.start).filter(|&offset| offset < span.length)?;
            Some((span.source_start + (f64::from(offset) + 0.5) * span.step()) as u32)
        };
        Image::paint(target, |x, y| {
            let place = source(placement.x, x).zip(source(placement.y, y));
            place.and_then(|(x, y)| image.pixel(x, y)).unwrap_or(Color::TRANSPARENT)
        })
    }
}

impl Placement {
    /// The same on a source whose sides are divided.
    pub fn reduced(&self, divisor: u32) -> Self {
        let divided = |span: Span| Span {
            source_start: span.source_start / f64::from(divisor),
            source_length: span.source_length / f64::from(divisor),
            ..span
        };
        Self { x: divided(self.x), y: divided(self.y) }
    }
}

impl Span {
    /// Source pixels per target pixel.
    pub fn step(self) -> f64 {
        self.source_length / f64::from(self.length)
    }

    /// The `length` target pixels that begin `skip` pixels into this span.
    pub fn part(self, skip: u32, length: u32) -> Self {
        Self {
            source_start: self.source_start + f64::from(skip) * self.step(),
            source_length: f64::from(length) * self.step(),
            start: self.start + skip,
            length,
        }
    }

    /// A span that leaves `length` pixels as they are.
    pub fn unscaled(length: u32) -> Self {
        Self { source_start: 0.0, source_length: length.into(), start: 0, length }
    }

    pub fn is_unscaled(self) -> bool {
        self.step() == 1.0 && self.source_start.fract() == 0.0
    }
}
