use clap::Args;
use veilfx::{Color, Fader, Space};

use crate::args::values::choice;
use crate::args::{Ends, Output, Settings, Timing};
use crate::failure::Result;
use crate::stage::Stage;

/// Cross-fade from one picture to another
#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:
  veilfx fade a.jpg b.jpg -o fade.mp4 --size 1920x1080 --duration 2 --hold 1
  veilfx fade red lime -o halfway.png --at 0.5 --space linear"
)]
pub struct Fade {
    #[command(flatten)]
    ends: Ends,
    #[command(flatten)]
    output: Output,
    /// The change of alpha per update. Without --tick only its sign counts: below 0, the fade runs
    /// down to FROM
    #[arg(long, value_name = "N", default_value_t = 1)]
    interval: i32,
    /// The alpha to start from, where 0 is FROM and 255 is TO [default: 0, or 255 when running down]
    #[arg(long, value_name = "N")]
    init_alpha: Option<u8>,
    /// Blend encoded values, or light, which keeps the brightness up between unlike colours
    #[arg(long, default_value = "srgb", ignore_case = true, value_parser = choice(SPACES))]
    space: Space,
    /// Hide the steps of a slow, dark fade
    #[arg(long)]
    dither: bool,
    #[command(flatten)]
    timing: Timing,
}

const SPACES: &[(&str, Space)] = &[("srgb", Space::Srgb), ("linear", Space::Linear)];

impl Fade {
    pub fn run(self, settings: Settings) -> Result {
        // The classic fader only counts here, so that its ticks serve linear and dithered fades too.
        let mut fader = Fader::new(Color::BLACK, Color::WHITE)?.interval(self.interval)?;
        if let Some(alpha) = self.init_alpha {
            fader = fader.init_alpha(alpha);
        }
        let mut after = |ticks| {
            fader.seek(ticks);
            f32::from(fader.alpha()) / 255.0
        };
        let (start, end, ticked) = (after(0), after(u64::MAX), self.timing.moment.tick.map(after));

        let along = |progress: f32| start * (1.0 - progress) + end * progress;
        let fade = veilfx::Fade::new().space(self.space).dither(self.dither);
        Stage::set(&self.ends, None, &self.output, &self.timing, settings)?
            .play(fade, |moment| ticked.unwrap_or_else(|| along(self.timing.progress(moment))))
    }
}
