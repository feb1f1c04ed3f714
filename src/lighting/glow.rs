//! A classic light, as a frame holds it.

use std::ops::Range;
use std::sync::Arc;

use crate::Color;
use crate::cache::Identity;
use crate::size::Size;

/// Intensity and fadeoff in the fixed point that all backends share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FalloffRule {
    /// The intensity in sixteenths of a level.
    pub peak: u32,
    /// The fadeoff in 16.16.
    pub slope: u32,
}

impl FalloffRule {
    /// Pixels this far from the centre along an axis, or further, get no light.
    pub fn extent(self) -> u32 {
        (self.peak << 12) / self.slope + 1
    }
}

/// One light, as a frame holds it.
#[derive(Clone, Debug)]
pub(crate) struct Glow {
    pub position: (i32, i32),
    pub color: Color,
    pub falloff: FalloffRule,
    pub quadrant: u32,
    pub identity: Arc<Identity>,
}

impl Glow {
    /// The columns and rows of a target that the light can touch, if there are any.
    pub fn bounds(&self, target: Size) -> Option<[Range<u32>; 2]> {
        let extent = i64::from(self.falloff.extent());
        let span = |centre: i32, side: u32| {
            let clip = |at: i64| at.clamp(0, side.into()) as u32;
            clip(i64::from(centre) - extent + 1)..clip(i64::from(centre) + extent)
        };
        let spans = [span(self.position.0, target.width), span(self.position.1, target.height)];
        spans.iter().all(|span| !span.is_empty()).then_some(spans)
    }
}
