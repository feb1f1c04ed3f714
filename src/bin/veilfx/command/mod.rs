//! The subcommands, one to a file.

mod compare;
pub mod demo;
pub mod dissolve;
pub mod fade;
mod info;
pub mod light;
pub mod scene;
pub mod transition;
pub mod wipe;

use clap::CommandFactory;
use veilfx::Frame;

use crate::args::{Cli, Command, Ends, Output, Settings, Timing};
use crate::export::Export;
use crate::failure::{Result, print};
use crate::input::{self, Pair};

pub fn run(Cli { command, settings }: Cli) -> Result {
    match command {
        Command::Demo(demo) => demo.run(settings),
        Command::Fade(fade) => fade.run(settings),
        Command::Dissolve(dissolve) => dissolve.run(settings),
        Command::Light(light) => light.run(settings),
        Command::Wipe(wipe) => wipe.run(settings),
        Command::Transition(transition) => transition.run(settings),
        Command::Scene(scene) => scene.run(settings),
        Command::Compare => compare::run(settings),
        Command::Info => info::run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "veilfx", &mut script);
            print(String::from_utf8_lossy(&script))
        }
    }
}

/// What every transition needs before it can draw.
struct Stage {
    export: Export,
    size: (u32, u32),
    from: Frame,
    to: Frame,
}

impl Stage {
    /// Whatever can fail quickly does so before the photos are decoded. `other_size` is that of a
    /// further image, which counts if both ends are colours.
    fn set(
        ends: &Ends,
        other_size: Option<(u32, u32)>,
        output: &Output,
        timing: &Timing,
        settings: Settings,
    ) -> Result<Self> {
        let pair = Pair::open(&ends.from, &ends.to)?;
        let size = input::size(settings.size, pair.size().or(other_size))?;
        let export = Export::start(&output.out, size, &timing.animation()?, settings.backend)?;
        let (from, to) = pair.fit(size, settings.fit)?;
        Ok(Self { export, size, from, to })
    }

    fn play(
        self,
        transition: impl Into<veilfx::Transition>,
        progress: impl Fn(f32) -> f32,
    ) -> Result {
        let (Self { export, from, to, .. }, transition) = (self, transition.into());
        export.run(|moment| transition.frame(&from, &to, progress(moment)))
    }
}
