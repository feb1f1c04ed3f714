//! The transition component, its clock and its events.

use bevy::prelude::*;
use veilfx::{Easing, Frame, Hold, Result, Timeline, Transition};

/// What a [`ViewTransition`] starts from, passes through or ends on. A translucent picture is
/// drawn over the view.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Picture {
    /// What the camera sees, live.
    View,
    /// What the camera saw in the transition's first frame. Change the world when
    /// [`TransitionCovered`] comes, and not before.
    Frozen,
    /// A colour.
    Color(Color),
    /// An image, stretched to the viewport, and black until it has loaded. It may be another
    /// camera's target.
    Image(Handle<Image>),
}

impl From<Color> for Picture {
    fn from(color: Color) -> Self {
        Self::Color(color)
    }
}

impl From<Handle<Image>> for Picture {
    fn from(image: Handle<Image>) -> Self {
        Self::Image(image)
    }
}

/// Plays a transition on this camera's view. It is a [`Timeline`] between [`Picture`]s.
///
/// It runs on real time, so it goes on while the game is paused. When it is done it stays on the
/// camera and shows its last picture, at no cost if that is the view.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_veilfx::veilfx::{Dissolve, Hold};
/// use bevy_veilfx::{Picture, ViewTransition};
///
/// fn leave_level(mut commands: Commands, camera: Single<Entity, With<Camera>>) -> Result {
///     let blocks = Dissolve::new().block_size(16)?;
///     let transition = ViewTransition::new(blocks, Picture::View, Picture::View, 0.5)?
///         .through(Color::BLACK, Hold::UntilReleased)?;
///     commands.entity(*camera).insert(transition);
///     Ok(())
/// }
/// ```
#[derive(Component, Clone, Debug)]
pub struct ViewTransition {
    /// Keeps the time. The real sources exist only in the render world.
    clock: Timeline,
    look: Transition,
    reveal: Option<Transition>,
    easing: Easing,
    seconds: f32,
    from: Picture,
    to: Picture,
    cover: Option<(Picture, Hold)>,
    /// Tells this playing from all others, from the first frame that shows it.
    pub(crate) run: Option<u64>,
    has_advanced: bool,
    /// The coming frames whose time step may hold a stall.
    unsettled: u8,
}

/// Nothing of the camera's live view shows: swap the level now.
///
/// It comes when a [`ViewTransition`] reaches its cover. One with no cover that starts from
/// [`Picture::Frozen`] triggers it as soon as the frame is taken.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransitionCovered {
    /// The camera.
    pub entity: Entity,
}

/// A [`ViewTransition`] has reached its end, or its start when reversed.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransitionDone {
    /// The camera.
    pub entity: Entity,
}

/// A swap is slow in its own frame, and again when its assets reach the GPU. Bevy takes its time
/// from the render thread, so each of those shows in `Time` up to two frames later.
const FRAMES_TO_SETTLE: u8 = 5;

/// The most that one of those frames counts for, beyond using up a hold.
const UNSETTLED_STEP: f32 = 1.0 / 30.0;

impl ViewTransition {
    /// A transition at its start. Zero seconds is a cut.
    ///
    /// # Errors
    /// `seconds` is negative, NaN or infinite.
    pub fn new(
        transition: impl Into<Transition>,
        from: impl Into<Picture>,
        to: impl Into<Picture>,
        seconds: f32,
    ) -> Result<Self> {
        let look = transition.into();
        Ok(Self {
            clock: Timeline::new(&look, Frame::BACKDROP, Frame::BACKDROP, seconds)?,
            look,
            reveal: None,
            easing: Easing::LINEAR,
            seconds,
            from: from.into(),
            to: to.into(),
            cover: None,
            run: None,
            has_advanced: false,
            unsettled: FRAMES_TO_SETTLE,
        })
    }

    /// The pace, linear by default.
    #[must_use]
    pub fn easing(self, easing: Easing) -> Self {
        Self { clock: self.clock.easing(easing.clone()), easing, ..self }
    }

    /// Goes out to `cover`, triggers [`TransitionCovered`], holds, and comes in. Each way takes
    /// the transition's seconds, and the slow frames of a swap do not shorten the way in.
    ///
    /// # Errors
    /// The hold is negative, NaN or infinite.
    pub fn through(self, cover: impl Into<Picture>, hold: Hold) -> Result<Self> {
        let clock = self.clock.through(Frame::BACKDROP, hold)?;
        Ok(Self { clock, cover: Some((cover.into(), hold)), ..self })
    }

    /// Comes in from the cover with another transition than it went out with.
    ///
    /// # Errors
    /// [`through`](Self::through) has not been called.
    pub fn reveal(self, transition: impl Into<Transition>) -> Result<Self> {
        let reveal = transition.into();
        Ok(Self { clock: self.clock.reveal(&reveal)?, reveal: Some(reveal), ..self })
    }

    /// Ends a [`Hold::UntilReleased`]. If the view is not covered yet, it will not wait.
    pub fn release(&mut self) {
        self.clock.release();
    }

    /// Turns round where it is, and starts again if it was done.
    pub fn reverse(&mut self) {
        self.clock.reverse();
        self.unsettled = FRAMES_TO_SETTLE;
    }

    /// Whether it is running back towards its start.
    pub fn is_reversed(&self) -> bool {
        self.clock.is_reversed()
    }

    /// The share of the whole time that has passed, from 0 to 1, before easing.
    pub fn progress(&self) -> f32 {
        self.clock.progress()
    }

    /// Goes to a share of the whole time, as [`Timeline::set_progress`] does.
    ///
    /// # Errors
    /// It is NaN or infinite.
    pub fn set_progress(&mut self, progress: f32) -> Result<()> {
        self.clock.set_progress(progress)
    }

    /// Pauses or resumes.
    pub fn set_paused(&mut self, paused: bool) {
        self.clock.set_paused(paused);
    }

    /// Whether it is paused.
    pub fn is_paused(&self) -> bool {
        self.clock.is_paused()
    }

    /// Whether it is holding on its cover.
    pub fn is_covered(&self) -> bool {
        self.clock.is_covered()
    }

    /// Whether [`TransitionDone`] has come.
    pub fn is_done(&self) -> bool {
        self.clock.is_done()
    }

    pub(crate) fn freezes(&self) -> bool {
        let cover = self.cover.as_ref().map(|(cover, _)| cover);
        [Some(&self.from), cover, Some(&self.to)].contains(&Some(&Picture::Frozen))
    }

    /// The picture that it has come to rest on.
    pub(crate) fn end(&self) -> Option<&Picture> {
        self.is_done().then(|| if self.is_reversed() { &self.from } else { &self.to })
    }

    /// The picture now, with the sources that `source` finds.
    pub(crate) fn frame(&self, source: impl Fn(&Picture) -> Result<Frame>) -> Result<Frame> {
        let Some((cover, hold)) = &self.cover else {
            let mut timeline = self.clock.clone();
            timeline.set_sources(source(&self.from)?, source(&self.to)?)?;
            return Ok(timeline.frame());
        };
        if let Some(alone) = self.end().or(self.is_covered().then_some(cover)) {
            return source(alone);
        }
        // A timeline's cover cannot be replaced, so a new one is set to the same time.
        let mut timeline =
            Timeline::new(&self.look, source(&self.from)?, source(&self.to)?, self.seconds)?
                .easing(self.easing.clone())
                .through(source(cover)?, *hold)?
                .reveal(self.reveal.as_ref().unwrap_or(&self.look))?;
        timeline.set_progress(self.progress())?;
        Ok(timeline.frame())
    }

    /// The seconds until a timed hold ends, or 0 outside one.
    fn hold_left(&self) -> f32 {
        match self.cover {
            Some((_, Hold::Seconds(hold))) if self.is_covered() => {
                let passed =
                    if self.is_reversed() { 1.0 - self.progress() } else { self.progress() };
                (self.seconds + hold - passed * (2.0 * self.seconds + hold)).max(0.0)
            }
            _ => 0.0,
        }
    }

    fn advance(&mut self, mut seconds: f32) -> Option<veilfx::Event> {
        let is_first = !std::mem::replace(&mut self.has_advanced, true);
        if is_first && self.from == Picture::Frozen && self.cover.is_none() {
            return Some(veilfx::Event::Covered);
        }
        if self.is_covered() {
            self.unsettled = FRAMES_TO_SETTLE;
        }
        if self.unsettled > 0 {
            self.unsettled -= 1;
            seconds = seconds.min(self.hold_left() + UNSETTLED_STEP);
        }
        self.clock.advance(seconds).expect("a `Duration` is finite and not negative")
    }
}

/// A transition's time starts once it has been shown, whichever schedule inserted it.
pub(crate) fn start(mut transitions: Query<&mut ViewTransition>, mut runs: Local<u64>) {
    for mut transition in transitions.iter_mut().filter(|transition| transition.run.is_none()) {
        *runs += 1;
        transition.run = Some(*runs);
    }
}

pub(crate) fn advance(
    mut commands: Commands,
    time: Res<Time<Real>>,
    mut transitions: Query<(Entity, &mut ViewTransition)>,
) {
    for (entity, mut transition) in &mut transitions {
        if transition.run.is_none() || transition.is_done() || transition.is_paused() {
            continue;
        }
        match transition.advance(time.delta_secs()) {
            Some(veilfx::Event::Covered) => commands.trigger(TransitionCovered { entity }),
            Some(veilfx::Event::Done) => commands.trigger(TransitionDone { entity }),
            _ => {}
        }
    }
}
