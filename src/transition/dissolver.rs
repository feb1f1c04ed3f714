use rand_core::{Rng, SeedableRng};

use super::dissolve::{Blend, Dissolve, Reach};
use super::look::dissolve_at;
use super::stamp::Order;
use crate::Result;
use crate::error::within;
use crate::frame::Frame;
use crate::size::Size;

/// The classic dissolve, which stamps square blocks of `to` onto `from` tick by tick. For one
/// that lasts a number of seconds, put a [`Dissolve`] on a [`Timeline`](crate::Timeline).
///
/// An update only steps a counter, and drawing catches up, so any tick can be sought.
///
/// ```
/// use veilfx::{Color, Dissolver, Image, Order};
///
/// let mut picture = Image::new(64, 32, Color::BLACK)?;
/// let mut dissolver = Dissolver::new(&picture, Color::WHITE)?.block_size(8)?.order(Order::Shuffle);
/// assert_eq!(dissolver.total_ticks(), 32);
///
/// dissolver.seek(5);
/// veilfx::reference::render(&dissolver.frame(), &mut picture)?;
/// assert_eq!(picture.pixels().iter().filter(|&&pixel| pixel == Color::WHITE).count(), 5 * 64);
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dissolver {
    from: Frame,
    to: Frame,
    dissolve: Dissolve,
    size: Size,
    blocks_per_tick: u32,
    ticks: u64,
}

impl Dissolver {
    /// A dissolve between any two [sources](Frame).
    ///
    /// # Errors
    /// They are images of different sizes.
    pub fn new(from: impl Into<Frame>, to: impl Into<Frame>) -> Result<Self> {
        let (from, to): (Frame, Frame) = (from.into(), to.into());
        let size = from.own_size().or(to.own_size()).unwrap_or(Size { width: 640, height: 480 });
        let (from, to) = Frame::pair(from, to)?;
        Ok(Self { from, to, dissolve: Dissolve::new(), size, blocks_per_tick: 1, ticks: 0 })
    }

    /// The size that the blocks, and so the ticks, are counted for. By default it is that of the
    /// first image or texture, or else 640x480. On a target with another grid of blocks, the
    /// same share of the run shows.
    ///
    /// # Errors
    /// The size is out of range.
    pub fn size(self, width: u32, height: u32) -> Result<Self> {
        Ok(Self { size: Size::new(width, height)?, ..self })
    }

    /// The stamps per update, 1 by default.
    ///
    /// # Errors
    /// It is zero.
    pub fn blocks_per_tick(self, blocks: u32) -> Result<Self> {
        Ok(Self { blocks_per_tick: within("blocks_per_tick", blocks, 1, u32::MAX)?, ..self })
    }

    /// See [`Dissolve::block_size`].
    ///
    /// # Errors
    /// It is zero.
    pub fn block_size(self, pixels: u32) -> Result<Self> {
        Ok(Self { dissolve: self.dissolve.block_size(pixels)?, ..self })
    }

    /// See [`Dissolve::stop_threshold`].
    ///
    /// # Errors
    /// It is negative, NaN or infinite.
    pub fn stop_threshold(self, threshold: f64) -> Result<Self> {
        Ok(Self { dissolve: self.dissolve.stop_threshold(threshold)?, ..self })
    }

    /// See [`Dissolve::blend`].
    #[must_use]
    pub fn blend(self, blend: Blend) -> Self {
        Self { dissolve: self.dissolve.blend(blend), ..self }
    }

    /// See [`Dissolve::order`].
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { dissolve: self.dissolve.order(order), ..self }
    }

    /// See [`Dissolve::seed`].
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { dissolve: self.dissolve.seed(seed), ..self }
    }

    /// See [`Dissolve::generator`].
    #[must_use]
    pub fn generator<G: Rng + SeedableRng + Send + 'static>(self) -> Self {
        Self { dissolve: self.dissolve.generator::<G>(), ..self }
    }

    /// Takes one step. Returns false, and changes nothing, if the dissolve was already done.
    pub fn update(&mut self) -> bool {
        let running = !self.is_done();
        self.ticks += u64::from(running);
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

    /// The updates that the whole dissolve takes.
    pub fn total_ticks(&self) -> u64 {
        let stamps = self.dissolve.run_length(self.dissolve.grid(self.size));
        ((stamps / f64::from(self.blocks_per_tick)).ceil() as u64).max(1)
    }

    /// Whether every block has been stamped.
    pub fn is_done(&self) -> bool {
        self.ticks >= self.total_ticks()
    }

    /// The picture now.
    pub fn frame(&self) -> Frame {
        let stamps = self.ticks().saturating_mul(self.blocks_per_tick.into());
        let reach = Reach {
            progress: self.ticks() as f64 / self.total_ticks() as f64,
            counted: Some((self.dissolve.grid(self.size), stamps)),
        };
        dissolve_at(self.from.clone(), self.to.clone(), &self.dissolve, reach)
    }

    /// Ends the dissolve and frees its buffers, on the GPU too, as dropping it does. A
    /// [`Frame`] that is still held keeps them until it goes.
    pub fn finish(self) {}
}
