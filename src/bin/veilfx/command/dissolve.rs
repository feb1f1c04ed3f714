use clap::Args;
use veilfx::{Blend, Dissolver, Order};

use crate::args::values::choice;
use crate::args::{Ends, Output, Settings, Timing};
use crate::failure::Result;
use crate::stage::Stage;

/// Stamp square blocks of one picture onto another, at random
#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:
  veilfx dissolve a.jpg b.jpg -o dissolve.gif --size 480x270 --block-size 8 --order shuffle
  veilfx dissolve black a.jpg -o early.png --block-size 16 --blocks-per-tick 50 --tick 20"
)]
pub struct Dissolve {
    #[command(flatten)]
    ends: Ends,
    #[command(flatten)]
    output: Output,
    /// The side of a block, in pixels
    #[arg(long, value_name = "N", default_value_t = 1)]
    block_size: u32,
    /// The stamps per update, for --tick
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    blocks_per_tick: u32,
    /// Scales the run in random order. At 1 it ends when 99% of the blocks should be hit
    #[arg(long, value_name = "X", default_value_t = 1.0)]
    stop_threshold: f64,
    /// Blocks replace the picture, replace it except where they are #ff00ff, or are drawn over it
    #[arg(long, default_value = "pset", ignore_case = true, value_parser = choice(BLENDS))]
    blend: Blend,
    /// random can hit a block twice, and so slows down; shuffle keeps an even pace
    #[arg(long, default_value = "random", ignore_case = true, value_parser = choice(ORDERS))]
    order: Order,
    /// One seed gives the same frames on every machine
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    timing: Timing,
}

const BLENDS: &[(&str, Blend)] =
    &[("pset", Blend::Pset), ("trans", Blend::Trans), ("alpha", Blend::Alpha)];
const ORDERS: &[(&str, Order)] = &[("random", Order::Random), ("shuffle", Order::Shuffle)];

impl Dissolve {
    pub fn run(self, settings: Settings) -> Result {
        let dissolve = veilfx::Dissolve::new()
            .block_size(self.block_size)?
            .stop_threshold(self.stop_threshold)?
            .blend(self.blend)
            .order(self.order)
            .seed(self.seed);
        let stage = Stage::set(&self.ends, None, &self.output, &self.timing, settings)?;
        let Some(tick) = self.timing.moment.tick else {
            return stage.play(dissolve, |moment| self.timing.progress(moment));
        };
        let mut dissolver = Dissolver::new(stage.from, stage.to)?
            .size(stage.size.0, stage.size.1)?
            .blocks_per_tick(self.blocks_per_tick)?
            .block_size(self.block_size)?
            .stop_threshold(self.stop_threshold)?
            .blend(self.blend)
            .order(self.order)
            .seed(self.seed);
        dissolver.seek(tick);
        stage.export.run(|_| Ok(dissolver.frame()))
    }
}
