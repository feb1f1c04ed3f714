use std::path::PathBuf;

use clap::Args;

use crate::args::Settings;
use crate::demo;
use crate::failure::Result;
use crate::input::Pair;

const CANVAS: (u32, u32) = (960, 540);

/// Tour the effects in a window; this is what runs without a subcommand
#[derive(Args)]
#[command(after_help = "Examples:\n  veilfx\n  veilfx a.jpg b.jpg --mode 19 --fullscreen")]
pub struct Demo {
    /// The first picture: an image file or a CSS colour [default: the demo's own artwork]
    #[arg(requires = "to")]
    from: Option<PathBuf>,
    /// The second picture
    to: Option<PathBuf>,
    /// A classic screen mode, such as 13 for 320x200 or 19 for 800x600 [default: 960x540]
    #[arg(long, value_name = "N", conflicts_with = "size")]
    mode: Option<u32>,
    /// Fill the screen
    #[arg(long)]
    fullscreen: bool,
}

impl Demo {
    pub fn run(self, Settings { size, fit, backend }: Settings) -> Result {
        crate::interrupt::clean_up_when_interrupted();
        let canvas =
            self.mode.map(veilfx::screen::mode_size).transpose()?.or(size).unwrap_or(CANVAS);
        let load = |(from, to): (PathBuf, PathBuf)| {
            Pair::open(from.as_ref(), to.as_ref())?.fit(canvas, fit)
        };
        let pair = self.from.zip(self.to).map(load).transpose()?;
        demo::run(demo::Options { pair, canvas, fullscreen: self.fullscreen, backend })
    }
}
