//! Which pictures an animation needs, and for how long each one shows.

use std::ops::Range;

use super::{Animation, rate};
use crate::error::{non_negative, within};
use crate::{Error, Result};

const MAX_FRAMES: u32 = 1_000_000;
/// Browsers show a GIF frame for a tenth of a second if it asks for fewer hundredths than this.
pub(super) const SHORTEST_GIF_DELAY: f64 = 2.0;

/// How a format counts time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clock {
    /// All frames are equally long, so a hold repeats one.
    Steady,
    /// Each frame has its own delay.
    Delays,
    /// Each frame has its own delay, in whole hundredths of a second.
    Hundredths,
}

/// One picture's place in the whole.
#[derive(Clone, Debug)]
pub(super) struct Shot {
    pub progress: f32,
    /// The frames that show it, on a steady clock.
    pub frames: Range<u32>,
    /// When it shows, on the other clocks.
    pub seconds: Range<f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    /// The frames that the rate asks for, without holds.
    pub asked: u32,
    /// The pictures of the whole, which are fewer if the format cannot keep up.
    pub pictures: u32,
    /// The pictures that the slice needs.
    pub needed: Range<u32>,
    pub slice: Range<u32>,
    /// Frames per second, as a fraction.
    pub rate: (u32, u32),
    duration: f64,
    hold: f64,
    /// The repeats that one hold adds.
    held: u32,
}

impl Schedule {
    pub fn new(animation: &Animation, clock: Clock) -> Result<Self> {
        let duration = non_negative("duration", animation.duration)?;
        let (fps, rate) = (animation.fps, rate::exact(animation.fps)?);
        let hold = within("hold", animation.hold, 0.0, 300.0)?;
        let count = (duration * fps).round();
        if count > f64::from(MAX_FRAMES) {
            let longest = f64::from(MAX_FRAMES) / fps;
            let limit = format!("at most {longest:.0} seconds: {MAX_FRAMES} frames at {fps} fps");
            return Err(Error::invalid("duration", format_args!("{duration:?}"), limit));
        }
        let asked = (count as u32).max(if hold > 0.0 { 2 } else { 1 });
        let duration = if count == 0.0 { f64::from(asked) / fps } else { duration };
        let held = if clock == Clock::Steady { (hold * fps).round() as u32 } else { 0 };
        let pictures = match clock {
            Clock::Hundredths => {
                asked.min((((duration * 100.0 + 1e-6) / SHORTEST_GIF_DELAY) as u32).max(2))
            }
            _ => asked,
        };

        let total = asked + 2 * held;
        let slice = animation.first_frame..animation.end_frame.unwrap_or(total);
        let refuse =
            |expected: String| Error::invalid("frames", format_args!("{slice:?}"), expected);
        if slice.is_empty() || slice.end > total {
            return Err(refuse(format!("one or more of the animation's frames, 0..{total}")));
        }
        let needed = if pictures < asked {
            let kept = |frame| (u64::from(frame) * u64::from(pictures)).div_ceil(asked.into());
            kept(slice.start) as u32..kept(slice.end) as u32
        } else {
            let picture = |frame: u32| frame.saturating_sub(held).min(pictures - 1);
            picture(slice.start)..picture(slice.end - 1) + 1
        };
        if needed.is_empty() {
            return Err(refuse("a longer slice, since a GIF drops these frames".into()));
        }
        Ok(Self { asked, pictures, needed, slice, rate, duration, hold, held })
    }

    pub fn shot(&self, picture: u32) -> Shot {
        let last = self.pictures - 1;
        // How many of the two holds come before this picture starts.
        let holds = |picture: u32| u32::from(picture > 0) + u32::from(picture > last);
        let frame = |picture| {
            (picture + holds(picture) * self.held).clamp(self.slice.start, self.slice.end)
        };
        let time = |picture| {
            f64::from(picture) * self.duration / f64::from(self.pictures)
                + f64::from(holds(picture)) * self.hold
        };
        Shot {
            progress: if last == 0 { 1.0 } else { (f64::from(picture) / f64::from(last)) as f32 },
            frames: frame(picture)..frame(picture + 1),
            seconds: time(picture)..time(picture + 1),
        }
    }
}
