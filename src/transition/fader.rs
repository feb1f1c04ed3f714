use super::look::fade_at;
use crate::frame::Frame;
use crate::{Error, Result};

/// The classic fade, which steps an alpha from 0 (all `from`) to 255 (all `to`) tick by tick.
/// For a fade that lasts a number of seconds, put a [`Fade`](crate::Fade) on a
/// [`Timeline`](crate::Timeline).
///
/// ```
/// use veilfx::{Color, Fader, Image};
///
/// let mut fader = Fader::new(Color::RED, Color::BLUE)?.interval(3)?;
/// let mut picture = Image::new(4, 4, Color::BLACK)?;
/// while fader.update() {
///     veilfx::reference::render(&fader.frame(), &mut picture)?;
/// }
/// assert_eq!(fader.ticks(), 85);
/// assert_eq!(picture.pixel(0, 0), Some(Color::BLUE));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fader {
    from: Frame,
    to: Frame,
    interval: i32,
    init_alpha: Option<u8>,
    ticks: u64,
}

impl Fader {
    /// A fade between any two [sources](Frame).
    ///
    /// # Errors
    /// They are images of different sizes.
    pub fn new(from: impl Into<Frame>, to: impl Into<Frame>) -> Result<Self> {
        let (from, to) = Frame::pair(from.into(), to.into())?;
        Ok(Self { from, to, interval: 1, init_alpha: None, ticks: 0 })
    }

    /// The change of alpha per update, 1 by default. A negative one fades down, towards `from`.
    ///
    /// # Errors
    /// It is zero.
    pub fn interval(self, interval: i32) -> Result<Self> {
        match interval {
            0 => Err(Error::invalid("interval", 0, "above or below 0")),
            _ => Ok(Self { interval, ..self }),
        }
    }

    /// The alpha before the first update. By default it is 0, or 255 when fading down.
    #[must_use]
    pub fn init_alpha(self, alpha: u8) -> Self {
        Self { init_alpha: Some(alpha), ..self }
    }

    /// Takes one step. Returns false, and changes nothing, if the fade was already done.
    pub fn update(&mut self) -> bool {
        let running = !self.is_done();
        self.seek(self.ticks() + 1);
        running
    }

    /// Goes to the state after `ticks` updates, forwards or backwards.
    pub fn seek(&mut self, ticks: u64) {
        self.ticks = ticks.min(self.total_ticks());
    }

    /// The updates so far.
    pub fn ticks(&self) -> u64 {
        self.ticks.min(self.total_ticks())
    }

    /// The updates that the whole fade takes.
    pub fn total_ticks(&self) -> u64 {
        let distance = if self.interval > 0 { 255 - self.start() } else { self.start() };
        u64::from(distance).div_ceil(self.interval.unsigned_abs().into())
    }

    /// Whether the alpha has reached 255, or 0 when fading down.
    pub fn is_done(&self) -> bool {
        self.ticks >= self.total_ticks()
    }

    /// The current alpha.
    pub fn alpha(&self) -> u8 {
        let alpha = i64::from(self.start()) + self.ticks() as i64 * i64::from(self.interval);
        alpha.clamp(0, 255) as u8
    }

    /// The picture now.
    pub fn frame(&self) -> Frame {
        fade_at(self.from.clone(), self.to.clone(), self.alpha())
    }

    /// Ends the fade and lets go of its sources, as dropping it does.
    pub fn finish(self) {}

    fn start(&self) -> u8 {
        self.init_alpha.unwrap_or(if self.interval < 0 { 255 } else { 0 })
    }
}
