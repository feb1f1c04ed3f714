use super::easing::Easing;
use super::look::Transition;
use super::mix::Mix;
use crate::error::{finite, non_negative};
use crate::frame::{Frame, Node, Op};
use crate::{Error, Result};

/// Plays a [`Transition`] over a number of seconds.
///
/// A level change covers the screen, swaps the level while nothing shows, and reveals it:
///
/// ```
/// use veilfx::{Color, Event, Fade, Frame, Hold, Timeline};
///
/// let mut timeline = Timeline::new(Fade::new(), Frame::BACKDROP, Frame::BACKDROP, 0.5)?
///     .through(Color::BLACK, Hold::Seconds(0.2))?;
/// let mut level = 1;
/// while !timeline.is_done() {
///     if timeline.advance(1.0 / 60.0)? == Some(Event::Covered) {
///         level += 1;
///     }
///     // Draw the level, then `timeline.frame()` over it.
/// }
/// assert_eq!(level, 2);
/// # Ok::<(), veilfx::Error>(())
/// ```
///
/// To change course midway with no jump in the picture, [`reverse`](Self::reverse), or start a
/// new timeline from this one's [`frame`](Self::frame).
#[derive(Clone, Debug)]
pub struct Timeline {
    transition: Transition,
    easing: Easing,
    from: Frame,
    to: Frame,
    /// The length of the transition, which is played twice when there is a cover.
    seconds: f64,
    cover: Option<Cover>,
    time: f64,
    reversed: bool,
    paused: bool,
    done: bool,
}

/// How long a [`Timeline`] keeps the screen covered. It is always at least one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Hold {
    /// For this long.
    Seconds(f32),
    /// Until [`Timeline::release`] says that loading is done.
    UntilReleased,
}

/// What happened in one [`Timeline::advance`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Event {
    /// The screen is covered: swap now. It comes once each time the cover is reached, however
    /// long the step was, and this frame is the cover alone.
    Covered,
    /// The timeline has reached its end, or its start when reversed.
    Done,
}

#[derive(Clone, Debug)]
struct Cover {
    frame: Frame,
    reveal: Option<Transition>,
    seconds: f64,
    needs_release: bool,
    released: bool,
    /// Where the caller was last told that the timeline is.
    stage: Stage,
    /// The next step holds the swap or the last of the loading, so it may be a long one.
    swapping: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Out,
    Hold,
    In,
}

/// A step longer than this, at the swap, is a stall and not a frame.
const STALL_SECONDS: f64 = 0.05;

/// Bounds a chain of interrupted transitions. By then the oldest weighs next to nothing.
const PASSES_KEPT: u32 = 32;

/// Rounds to a grid that holds every common frame time, so that the errors of summing
/// 1/30 or 1/144 many times cannot tip a frame either way.
fn snap(seconds: f64) -> f64 {
    (seconds * 14400.0).round() / 14400.0
}

impl Timeline {
    /// A timeline at its start. Zero seconds is a cut.
    ///
    /// # Errors
    /// `seconds` is negative, NaN or infinite, or the sources are images of different sizes.
    pub fn new(
        transition: impl Into<Transition>,
        from: impl Into<Frame>,
        to: impl Into<Frame>,
        seconds: f32,
    ) -> Result<Self> {
        let mut from = from.into();
        while from.passes() > PASSES_KEPT
            && let Some(shorter) = without_oldest(&from)
        {
            from = shorter;
        }
        let to = to.into();
        Frame::check_pair(&from, &to)?;
        Ok(Self {
            transition: transition.into(),
            easing: Easing::LINEAR,
            from,
            to,
            seconds: snap(non_negative("seconds", seconds)?.into()),
            cover: None,
            time: 0.0,
            reversed: false,
            paused: false,
            done: false,
        })
    }

    /// The pace, linear by default.
    #[must_use]
    pub fn easing(self, easing: Easing) -> Self {
        Self { easing, ..self }
    }

    /// Goes out, holds, and comes in: from `from` to `cover`, and after `hold` from `cover` to
    /// `to`. Each way takes the timeline's seconds.
    ///
    /// # Errors
    /// The hold is negative, NaN or infinite, or the cover is an image of another size.
    pub fn through(self, cover: impl Into<Frame>, hold: Hold) -> Result<Self> {
        let frame = self.checked_cover(cover.into())?;
        let seconds = match hold {
            Hold::Seconds(seconds) => snap(non_negative("hold", seconds)?.into()),
            Hold::UntilReleased => 0.0,
        };
        let cover = Cover {
            frame,
            reveal: self.cover.as_ref().and_then(|cover| cover.reveal.clone()),
            seconds,
            needs_release: hold == Hold::UntilReleased,
            released: false,
            stage: Stage::Out,
            swapping: false,
        };
        Ok(Self { cover: Some(cover), ..self })
    }

    /// Comes in from the cover with another transition than it went out with, such as an iris
    /// that opens where one closed. Call it after [`through`](Self::through).
    ///
    /// # Errors
    /// The timeline has no cover.
    pub fn reveal(mut self, transition: impl Into<Transition>) -> Result<Self> {
        self.cover_mut()?.reveal = Some(transition.into());
        Ok(self)
    }

    /// Replaces the sources and keeps the time: after a swap, a resize or a lost device, or at
    /// every frame for a host whose textures change.
    ///
    /// # Errors
    /// They are images of different sizes.
    pub fn set_sources(&mut self, from: impl Into<Frame>, to: impl Into<Frame>) -> Result<()> {
        let (from, to) = (from.into(), to.into());
        Frame::check_pair(&from, &to)?;
        (self.from, self.to) = (from, to);
        Ok(())
    }

    /// Replaces the cover and keeps the time and the hold: for a loading screen that moves, or
    /// after a lost device.
    ///
    /// # Errors
    /// The timeline has no cover, or this one is an image of another size than the sources.
    pub fn set_cover(&mut self, cover: impl Into<Frame>) -> Result<()> {
        self.cover_mut()?.frame = self.checked_cover(cover.into())?;
        Ok(())
    }

    /// Moves on by `seconds`, and allocates nothing. A stall at the swap or in the hold uses up
    /// the hold, but never the reveal.
    ///
    /// # Errors
    /// `seconds` is negative, NaN or infinite.
    pub fn advance(&mut self, seconds: f32) -> Result<Option<Event>> {
        let step = f64::from(non_negative("seconds", seconds)?);
        if self.paused || self.done {
            return Ok(None);
        }
        let total = self.total();
        // A timeline is symmetric, so going back is going forwards on a mirrored clock.
        let mirror = |time: f64| if self.reversed { total - time } else { time };
        let (behind, ahead) = self.stages_in_order();
        let start = mirror(self.time);
        let mut time = (start + step).min(total);
        let mut event = None;
        if let Some(cover) = &mut self.cover {
            let hold_end = snap(self.seconds + cover.seconds);
            let arriving = cover.stage == behind && snap(time) >= self.seconds;
            let swapping = std::mem::replace(&mut cover.swapping, arriving) || arriving;
            let waiting = cover.needs_release && !cover.released;
            if arriving {
                cover.stage = Stage::Hold;
                event = Some(Event::Covered);
            }
            if cover.stage == Stage::Hold {
                if waiting || ((swapping || snap(start) < hold_end) && step > STALL_SECONDS) {
                    time = time.min(hold_end);
                } else if !arriving && (snap(time) > hold_end || snap(time) >= total) {
                    (cover.stage, cover.released) = (ahead, false);
                }
            }
        }
        self.time = mirror(time);
        self.done = snap(time) >= total && !self.is_covered();
        Ok(if self.done { Some(Event::Done) } else { event })
    }

    /// Ends a [`Hold::UntilReleased`]. If the screen is not covered yet, it will not wait.
    pub fn release(&mut self) {
        let (_, ahead) = self.stages_in_order();
        let is_awaited =
            |cover: &&mut Cover| cover.needs_release && !cover.released && cover.stage != ahead;
        if let Some(cover) = self.cover.as_mut().filter(is_awaited) {
            (cover.released, cover.swapping) = (true, true);
        }
    }

    /// The whole time in seconds: with a cover, both ways and a timed hold.
    pub fn duration(&self) -> f32 {
        self.total() as f32
    }

    /// The share of the whole time that has passed, from 0 to 1, before easing.
    pub fn progress(&self) -> f32 {
        self.share(snap(self.time), self.total())
    }

    /// Goes to a share of the whole time, kept within 0 and 1. If that skips the cover, the next
    /// [`advance`](Self::advance) still shows and announces it.
    ///
    /// # Errors
    /// It is NaN or infinite.
    pub fn set_progress(&mut self, progress: f32) -> Result<()> {
        let progress = finite("progress", progress)?.clamp(0.0, 1.0);
        self.time = f64::from(progress) * self.total();
        self.done = false;
        let (behind, _) = self.stages_in_order();
        // The start is before the cover, even where getting there takes no time.
        let stage =
            if progress == f32::from(self.reversed) { behind } else { self.stage_by_time() };
        if let Some(cover) = self.cover.as_mut().filter(|cover| cover.stage != behind) {
            cover.stage = stage;
            cover.released &= stage == Stage::Hold;
        }
        Ok(())
    }

    /// Turns round where it is, and starts again if it was done.
    pub fn reverse(&mut self) {
        self.reversed = !self.reversed;
        self.done = false;
    }

    /// Whether it is running back towards `from`.
    pub fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// Pauses or resumes. [`advance`](Self::advance) does nothing while paused.
    pub fn set_paused(&mut self, paused: bool) {
        self.paused = paused;
    }

    /// Whether it is paused.
    pub fn is_paused(&self) -> bool {
        self.paused
    }

    /// Whether it is holding on the cover, from [`Event::Covered`] until the reveal starts.
    pub fn is_covered(&self) -> bool {
        self.cover.as_ref().is_some_and(|cover| cover.stage == Stage::Hold)
    }

    /// Whether [`Event::Done`] has come.
    pub fn is_done(&self) -> bool {
        self.done
    }

    /// The picture now.
    pub fn frame(&self) -> Frame {
        let play = |transition: &Transition, from: &Frame, to: &Frame, time: f64| {
            let progress = self.easing.apply(self.share(snap(time), self.seconds));
            let (from, to) = Frame::laid(from.clone(), to.clone());
            transition.between(from, to, progress)
        };
        let Some(cover) = &self.cover else {
            return play(&self.transition, &self.from, &self.to, self.time);
        };
        let covering = &match self.from.reads_backdrop() || self.to.reads_backdrop() {
            true => Frame::laid(Frame::BACKDROP, cover.frame.clone()).1,
            false => cover.frame.clone(),
        };
        let stage = match self.stage_by_time() {
            _ if cover.stage == Stage::Hold => Stage::Hold,
            // With no time to tell the stages apart, go by what was announced.
            Stage::Hold if self.seconds == 0.0 && self.done => {
                let (from, to) = Frame::laid(self.from.clone(), self.to.clone());
                return if self.reversed { from } else { to };
            }
            stage => stage,
        };
        match stage {
            Stage::Out => play(&self.transition, &self.from, covering, self.time),
            Stage::Hold => covering.clone(),
            Stage::In => {
                let reveal = cover.reveal.as_ref().unwrap_or(&self.transition);
                play(reveal, covering, &self.to, self.time - self.seconds - cover.seconds)
            }
        }
    }

    fn checked_cover(&self, cover: Frame) -> Result<Frame> {
        Frame::check_pair(&self.from, &cover)?;
        Frame::check_pair(&cover, &self.to)?;
        Ok(cover)
    }

    fn cover_mut(&mut self) -> Result<&mut Cover> {
        let missing = || Error::invalid("the cover", "missing", "set with `through` first");
        self.cover.as_mut().ok_or_else(missing)
    }

    fn total(&self) -> f64 {
        snap(self.cover.as_ref().map_or(self.seconds, |cover| 2.0 * self.seconds + cover.seconds))
    }

    /// A span of no time is always over.
    fn share(&self, time: f64, span: f64) -> f32 {
        if span > 0.0 { (time / span) as f32 } else { f32::from(!self.reversed) }
    }

    fn stage_by_time(&self) -> Stage {
        match snap(self.time) {
            time if time < self.seconds => Stage::Out,
            time if time <= snap(self.total() - self.seconds) => Stage::Hold,
            _ => Stage::In,
        }
    }

    fn stages_in_order(&self) -> (Stage, Stage) {
        if self.reversed { (Stage::In, Stage::Out) } else { (Stage::Out, Stage::In) }
    }
}

/// A chain of transitions, each from the one before, with the oldest cut to its nearer end.
/// `None` if the frame is no such chain.
fn without_oldest(frame: &Frame) -> Option<Frame> {
    if let Some(layer) = frame.layer_on_backdrop() {
        return Some(without_oldest(layer)?.over(Frame::BACKDROP));
    }
    let (from, to, mix, progress) = transition_of(frame)?;
    let from = without_oldest(from).or_else(|| nearer_end(from))?;
    Some(Frame::mix(from, to.clone(), mix.clone(), progress))
}

fn nearer_end(frame: &Frame) -> Option<Frame> {
    if let Some(layer) = frame.layer_on_backdrop() {
        return Some(nearer_end(layer)?.over(Frame::BACKDROP));
    }
    let (from, to, _, progress) = transition_of(frame)?;
    Some(if progress < 0.5 { from } else { to }.clone())
}

fn transition_of(frame: &Frame) -> Option<(&Frame, &Frame, &Mix, f32)> {
    let Node::Pass(pass) = &frame.0 else { return None };
    match &pass.op {
        Op::Mix { mix: Mix::Over, .. } => None,
        Op::Mix { from, to, mix, progress } => Some((from, to, mix, *progress)),
        _ => None,
    }
}
