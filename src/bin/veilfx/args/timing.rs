//! The flags that choose one frame or an animation.

use clap::Args;
use veilfx::Easing;
use veilfx::io::Animation;

use super::values;
use crate::failure::Result;

/// One frame of an effect.
#[derive(Args, Clone, Copy)]
#[group(id = "moment", multiple = false)]
#[command(next_help_heading = "One frame")]
pub struct Moment {
    /// The frame after N updates. For a wipe or a transition, an update is a frame of the animation
    #[arg(long, value_name = "N")]
    pub tick: Option<u64>,
    /// The frame at progress T, from 0 to 1
    #[arg(long, value_name = "T", value_parser = values::progress)]
    pub at: Option<f32>,
}

#[derive(Args)]
#[command(mut_args(Timing::no_slice_of_a_still))]
pub struct Timing {
    #[command(flatten)]
    pub moment: Moment,
    /// How long it lasts
    #[arg(long, help_heading = ANIMATION, value_name = "SECONDS", default_value_t = 1.0)]
    duration: f64,
    /// Frames per second, such as 25, 29.97 or 30000/1001
    #[arg(long, help_heading = ANIMATION, value_name = "N", default_value = "30", value_parser = values::rate)]
    fps: f64,
    /// Rest on the first and on the last picture for this much longer
    #[arg(long, help_heading = ANIMATION, value_name = "SECONDS", conflicts_with = "moment")]
    hold: Option<f64>,
    #[command(flatten, next_help_heading = ANIMATION)]
    playback: Playback,
}

/// The flags of any animation, whatever sets its length.
#[derive(Args)]
pub struct Playback {
    /// linear, ease, ease-in, ease-out, ease-in-out, "cubic-bezier(X1,Y1,X2,Y2)", or sine, quad,
    /// cubic, quart, quint, expo, circ, back, elastic or bounce with -in, -out or -in-out
    #[arg(long, value_name = "NAME", default_value = "linear")]
    pub easing: Easing,
    /// Write only the frames from A up to but not including B, counted from 0
    #[arg(long, value_name = "A..B", value_parser = values::slice)]
    frames: Option<values::Slice>,
    /// Play a GIF or an APNG over and over [default]
    #[arg(long = "loop", overrides_with = "no_loop")]
    looping: bool,
    /// Play a GIF or an APNG once
    #[arg(long)]
    no_loop: bool,
}

const ANIMATION: &str = "An animation, unless one frame is chosen";

impl Playback {
    pub fn applied_to(&self, animation: Animation) -> Animation {
        let animation = animation.looping(self.looping || !self.no_loop);
        self.frames.iter().fold(animation, |whole, &slice| whole.frames(slice))
    }
}

impl Timing {
    fn no_slice_of_a_still(flag: clap::Arg) -> clap::Arg {
        if flag.get_id() == "frames" { flag.conflicts_with("moment") } else { flag }
    }

    fn is_still(&self) -> bool {
        self.moment.tick.is_some() || self.moment.at.is_some()
    }

    /// What is written.
    pub fn animation(&self) -> Result<Animation> {
        // A still of a wipe depends on the duration too, so it is checked there as well.
        if !(self.duration >= 0.0 && self.duration.is_finite()) {
            let message =
                format!("--duration is {}, but must be a finite number, 0 or more", self.duration);
            return Err(crate::failure::Failure::Usage(message));
        }
        let animation = Animation::new(if self.is_still() { 0.0 } else { self.duration })
            .fps(self.fps)
            .hold(self.hold.unwrap_or_default());
        Ok(self.playback.applied_to(animation))
    }

    /// The eased progress to draw for one of the animation's moments.
    pub fn progress(&self, moment: f32) -> f32 {
        let last_frame = (self.duration * self.fps).round() - 1.0;
        let of_tick =
            |tick: u64| if last_frame < 1.0 { 1.0 } else { (tick as f64 / last_frame) as f32 };
        let time = self.moment.at.or(self.moment.tick.map(of_tick)).unwrap_or(moment);
        self.playback.easing.apply(time).clamp(0.0, 1.0)
    }
}

impl Moment {
    /// For an effect that is the same at every moment: the flags are taken, but not listed.
    pub fn hidden(flag: clap::Arg) -> clap::Arg {
        let is_moment = flag.get_id() == "tick" || flag.get_id() == "at";
        if is_moment { flag.hide(true) } else { flag }
    }
}
