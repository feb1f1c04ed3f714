use std::sync::{Arc, Mutex};

use rand_core::{Rng, SeedableRng};

use super::stamp::{Numbers, Order, Stamps};
use crate::Result;
use crate::cache::lock;
use crate::error::{non_negative, within};
use crate::rnd::Mt;
use crate::size::Size;

/// How a dissolve's blocks land on the old picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// They replace it.
    #[default]
    Pset,
    /// They replace it, except where their colour is `#ff00ff`.
    Trans,
    /// They are drawn over it, by their alpha.
    Alpha,
}

/// Square blocks of the new picture appear at random, as a [`Transition`](crate::Transition).
///
/// Keep it, or a clone, from frame to frame: it remembers the blocks that it has chosen.
#[derive(Clone, Debug)]
pub struct Dissolve {
    pub(crate) block_size: u32,
    pub(crate) blend: Blend,
    pub(crate) order: Order,
    stop_threshold: f64,
    seed: u64,
    generator: fn(u64) -> Box<dyn Numbers>,
    /// For the grids drawn lately, the latest last.
    stamps: Arc<Mutex<Vec<Arc<Stamps>>>>,
}

/// Enough for split screens, without keeping one for each size that a window is dragged through.
const GRIDS_KEPT: usize = 4;

impl Dissolve {
    /// Single pixels, in [`Order::Random`] from seed 0, with [`Blend::Pset`].
    pub fn new() -> Self {
        Self {
            block_size: 1,
            blend: Blend::Pset,
            order: Order::Random,
            stop_threshold: 1.0,
            seed: 0,
            generator: seeded::<Mt>,
            stamps: Arc::default(),
        }
    }

    /// The side of a block in pixels, 1 by default. Blocks at the edges are clipped.
    ///
    /// # Errors
    /// It is zero.
    pub fn block_size(self, pixels: u32) -> Result<Self> {
        let block_size = within("block_size", pixels, 1, u32::MAX)?.min(crate::MAX_SIDE);
        Ok(Self { block_size, ..self })
    }

    /// Scales the length of a run in [`Order::Random`]. At the default of 1, it ends when 99% of
    /// the blocks are expected to have been hit.
    ///
    /// # Errors
    /// It is negative, NaN or infinite.
    pub fn stop_threshold(self, threshold: f64) -> Result<Self> {
        Ok(Self { stop_threshold: non_negative("stop_threshold", threshold)?, ..self })
    }

    /// How blocks land, [`Blend::Pset`] by default.
    #[must_use]
    pub fn blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    /// The order of the blocks, [`Order::Random`] by default.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, stamps: Arc::default(), ..self }
    }

    /// The seed, 0 by default. One seed gives the same frames on every run, backend and machine.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, stamps: Arc::default(), ..self }
    }

    /// The random generator: one from [`rnd`](crate::rnd), or any seedable one of `rand`'s.
    /// The default is [`Mt`].
    #[must_use]
    pub fn generator<G: Rng + SeedableRng + Send + 'static>(self) -> Self {
        Self { generator: seeded::<G>, stamps: Arc::default(), ..self }
    }

    pub(crate) fn grid(&self, size: Size) -> Size {
        size.in_cells(self.block_size)
    }

    /// The stamps of a whole run, before rounding.
    pub(crate) fn run_length(&self, grid: Size) -> f64 {
        const LN_100: f64 = 2.0 * std::f64::consts::LN_10;
        match self.order {
            Order::Random => self.stop_threshold * grid.area() as f64 * LN_100,
            Order::Shuffle => grid.area() as f64,
        }
    }

    /// The stamps that show on `grid`, or `None` when the run is over and every block does.
    pub(crate) fn stamp_count(&self, grid: Size, reach: Reach) -> Option<u32> {
        let stamps = match reach.counted {
            _ if reach.is_whole() => return None,
            Some((counted_grid, stamps)) if counted_grid == grid => stamps,
            _ => (reach.progress * self.run_length(grid)).round() as u64,
        };
        Some(stamps.try_into().unwrap_or(u32::MAX))
    }

    /// The random numbers of a run, from its start.
    pub(crate) fn numbers(&self) -> Box<dyn Numbers> {
        (self.generator)(self.seed)
    }

    /// The order of the blocks of `grid`, as far as it has been drawn.
    pub(crate) fn stamps(&self, grid: Size) -> Arc<Stamps> {
        let mut kept = lock(&self.stamps);
        let stamps = match kept.iter().position(|stamps| stamps.grid == grid) {
            Some(index) => kept.remove(index),
            None => Arc::new(Stamps::new(grid, self.order, self.numbers())),
        };
        if kept.len() == GRIDS_KEPT {
            kept.remove(0);
        }
        kept.push(stamps.clone());
        stamps
    }
}

impl Default for Dissolve {
    fn default() -> Self {
        Self::new()
    }
}

fn seeded<G: Rng + SeedableRng + Send + 'static>(seed: u64) -> Box<dyn Numbers> {
    Box::new(G::seed_from_u64(seed))
}

/// How far a dissolve has run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach {
    pub progress: f64,
    /// The exact number of stamps, and the grid that it holds for.
    pub counted: Option<(Size, u64)>,
}

impl Reach {
    pub fn is_whole(self) -> bool {
        self.progress >= 1.0
    }
}
