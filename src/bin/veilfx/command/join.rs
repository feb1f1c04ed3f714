use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;

use crate::args::{Output, Playback, Settings, values};
use crate::failure::Result;
use crate::join::{self, Job};

/// Join clips, photos and colours into one film, with transitions and sound
#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:
  veilfx join a.mp4 b.jpg c.mov -o out.mp4
  veilfx join holiday -o show.mp4 --size 1920x1080 --zoom 1.1 --music song.mp3 --transition random
  veilfx join black a.jpg b.jpg black -o out.gif --size 480x270 --transition iris --transition push

The size and the frame rate are the first clip's. With no clip, they are the first photo's shape
within 1920x1080, and 30."
)]
pub struct Join {
    /// Clips, photos, CSS colours, or folders, whose files come in natural order
    #[arg(required = true, value_name = "INPUT", value_hint = clap::ValueHint::AnyPath)]
    inputs: Vec<OsString>,
    #[command(flatten)]
    output: Output,
    /// fade, dissolve, a shape of `wipe --mask`, a name from `transition --list`, a WGSL file or
    /// random. Repeat it, and they take turns
    #[arg(long, value_name = "NAME", default_value = "fade")]
    transition: Vec<OsString>,
    /// How long each transition overlaps its two neighbours; 0 is a cut
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = values::seconds)]
    duration: f64,
    /// How long a photo or a colour is shown alone
    #[arg(long, value_name = "SECONDS", default_value = "3", value_parser = values::seconds)]
    hold: f64,
    /// Move slowly into each photo until it is Z times as large, such as 1.1; below 1, move out
    #[arg(long, value_name = "Z", default_value = "1", value_parser = zoom)]
    zoom: f32,
    /// Sound to lie under the whole film. It repeats if it is short, and fades out at the end
    #[arg(long, value_name = "FILE")]
    music: Option<PathBuf>,
    /// For random, dissolve and clouds. One seed gives the same film each time
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Frames per second, such as 25, 29.97 or 30000/1001 [default: the first clip's, or 30]
    #[arg(long, value_name = "N", value_parser = values::rate)]
    fps: Option<f64>,
    #[command(flatten)]
    playback: Playback,
}

fn zoom(text: &str) -> Result<f32, &'static str> {
    let zoom = text.parse().ok().filter(|zoom| (0.25..=4.0).contains(zoom));
    zoom.ok_or("expected a number from 0.25 to 4, such as 1.1")
}

impl Join {
    pub fn run(self, settings: Settings) -> Result {
        let Self { inputs, output, transition, duration, hold, zoom, music, seed, fps, playback } =
            self;
        let transitions = transition;
        join::run(
            Job { inputs, output, transitions, seed, duration, hold, zoom, music, fps, playback },
            settings,
        )
    }
}
