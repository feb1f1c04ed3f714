use veilfx::Frame;

use crate::args::{Ends, Output, Settings, Timing};
use crate::export::Export;
use crate::failure::Result;
use crate::input::{self, Pair};

/// What every transition needs before it can draw.
pub struct Stage {
    pub export: Export,
    pub size: (u32, u32),
    pub from: Frame,
    pub to: Frame,
}

impl Stage {
    /// Whatever can fail quickly does so before the photos are decoded. `other_size` is that of a
    /// further image, which counts if both ends are colours.
    pub fn set(
        ends: &Ends,
        other_size: Option<(u32, u32)>,
        output: &Output,
        timing: &Timing,
        settings: Settings,
    ) -> Result<Self> {
        let pair = Pair::open(&ends.from, &ends.to)?;
        let size = input::size(settings.size, pair.size().or(other_size))?;
        let export = Export::start(output, size, &timing.animation()?, settings.backend)?;
        let (from, to) = pair.bars(output.ground.bars()).fit(size, settings.fit)?;
        Ok(Self { export, size, from, to })
    }

    pub fn play(
        self,
        transition: impl Into<veilfx::Transition>,
        progress: impl Fn(f32) -> f32,
    ) -> Result {
        let (Self { export, from, to, .. }, transition) = (self, transition.into());
        export.run(|moment| transition.frame(&from, &to, progress(moment)))
    }
}
