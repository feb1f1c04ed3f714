use std::ops::{Bound, RangeBounds};

use super::rate;
use crate::io::Result;

/// The timing of an animated file. [`create`](Self::create) starts writing one.
///
/// It has `round(duration * fps)` frames, from progress 0 to progress 1. If that comes to one or
/// none, it is a cut: a single frame at progress 1. A GIF or an APNG lasts exactly `duration`; a
/// video keeps its frame rate, and so comes within half a frame of it.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Animation {
    pub(super) duration: f64,
    pub(super) fps: f64,
    pub(super) hold: f64,
    pub(super) looping: bool,
    pub(super) transparent: bool,
    pub(super) sound: bool,
    pub(super) first_frame: u32,
    pub(super) end_frame: Option<u32>,
}

impl Animation {
    /// An animation that lasts `duration` seconds, with at most a million frames.
    pub fn new(duration: impl Into<f64>) -> Self {
        Self {
            duration: duration.into(),
            fps: 30.0,
            hold: 0.0,
            looping: true,
            transparent: false,
            sound: false,
            first_frame: 0,
            end_frame: None,
        }
    }

    /// Frames per second, from 0.01 to 1000; 30 by default. 23.976, 29.97 and 59.94 stand for the
    /// exact television rates, such as 30000/1001.
    pub fn fps(self, fps: f64) -> Self {
        Self { fps, ..self }
    }

    /// The exact rate that a video gets: so many frames in so many seconds.
    ///
    /// # Errors
    /// [`fps`](Self::fps) is out of range.
    pub fn rate(&self) -> Result<(u32, u32)> {
        Ok(rate::exact(self.fps)?)
    }

    /// Rests on the first picture and on the last for this many seconds more, up to 300. A GIF or
    /// an APNG shows these frames for longer; the other formats repeat them.
    pub fn hold(self, seconds: f64) -> Self {
        Self { hold: seconds, ..self }
    }

    /// Whether a GIF or an APNG starts again at its end, as it does by default.
    pub fn looping(self, looping: bool) -> Self {
        Self { looping, ..self }
    }

    /// Whether a GIF or a WebM keeps transparency; by default it is flattened onto black. A GIF
    /// dithers half-transparent pixels. PNG, BMP and WebP always keep it, and asking it of JPEG,
    /// MP4 or Y4M is an error.
    pub fn transparent(self, transparent: bool) -> Self {
        Self { transparent, ..self }
    }

    /// Whether an MP4 or a WebM gets a sound track, from [`write_sound`](super::AnimationWriter::write_sound).
    pub fn sound(self, sound: bool) -> Self {
        Self { sound, ..self }
    }

    /// Writes only these frames of the whole, counted from 0, so that slices made on several
    /// machines join up. Frames that a [`hold`](Self::hold) repeats are counted.
    pub fn frames(self, frames: impl RangeBounds<u32>) -> Self {
        let first_frame = match frames.start_bound() {
            Bound::Included(&first) => first,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end_frame = match frames.end_bound() {
            Bound::Included(last) => Some(last.saturating_add(1)),
            Bound::Excluded(&end) => Some(end),
            Bound::Unbounded => None,
        };
        Self { first_frame, end_frame, ..self }
    }
}
