//! The flags that subcommands share.

mod timing;
pub mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use veilfx::io::Fit;
use veilfx::{Backend, Color};

pub use self::timing::{Moment, Playback, Timing};
use self::values::choice;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Picture")]
pub struct Settings {
    /// The size to draw at [default: the first image's, or 640x480]
    #[arg(long, global = true, value_name = "WxH", value_parser = values::size, allow_hyphen_values = true)]
    pub size: Option<(u32, u32)>,
    /// How images of another shape are fitted: cropped, between black bars, or stretched
    #[arg(long, global = true, default_value = "cover", ignore_case = true, value_parser = choice(FITS))]
    pub fit: Fit,
    /// What draws. auto takes a hardware GPU, or else the CPU; gpu takes a software adapter too
    #[arg(long, global = true, default_value = "auto", ignore_case = true, value_parser = choice(BACKENDS))]
    pub backend: Backend,
}

const FITS: &[(&str, Fit)] =
    &[("cover", Fit::Cover), ("contain", Fit::Contain), ("stretch", Fit::Stretch)];
const BACKENDS: &[(&str, Backend)] = &[
    ("auto", Backend::Auto),
    ("gpu", Backend::Gpu),
    ("cpu", Backend::Cpu),
    ("reference", Backend::Reference),
];

/// The two ends of a transition.
#[derive(Args)]
pub struct Ends {
    /// The first picture: an image file or a CSS colour
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub from: OsString,
    /// The last picture
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub to: OsString,
}

#[derive(Args)]
pub struct Output {
    #[arg(short, long = "output", value_name = "OUT", help = Self::HELP, allow_hyphen_values = true)]
    pub out: PathBuf,
    #[command(flatten)]
    pub ground: Ground,
}

/// What becomes of the parts of a picture that are not opaque.
#[derive(Args, Clone, Copy)]
pub struct Ground {
    /// A CSS colour to show through transparent parts, and in the bars of --fit contain
    #[arg(long, help_heading = "Picture", value_name = "COLOR", value_parser = veilfx::io::parse_color)]
    pub background: Option<Color>,
    /// Keep transparency in a GIF or a WebM, which are otherwise flattened onto black
    #[arg(long, help_heading = "Picture")]
    pub transparent: bool,
}

impl Ground {
    pub fn bars(self) -> Color {
        self.background.unwrap_or(Color::BLACK)
    }
}

impl Output {
    pub const HELP: &str = "The file to write: .png, .gif, .jpg, .bmp, .webp, .mp4, .webm, .y4m, \
                            frame-%04d.png, or - for Y4M on standard output";
}
