//! The command line's grammar. Each subcommand keeps its own flags.

mod timing;
pub mod values;

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand};
use veilfx::Backend;
use veilfx::io::Fit;

pub use self::timing::{Moment, Timing};
use self::values::choice;
use crate::command::{demo, dissolve, fade, light, scene, transition, wipe};
use crate::input::{is_file, looks_like_file};

/// Screen transitions and 2D lighting, in a window or to a file.
/// With no subcommand it opens the demo. FROM, TO and BASE are image files or CSS colours.
#[derive(Parser)]
#[command(name = "veilfx", version, max_term_width = 100, subcommand_value_name = "SUBCOMMAND",
    override_usage = "veilfx [OPTIONS] [FROM TO]\n       veilfx [OPTIONS] <SUBCOMMAND>", after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub settings: Settings,
}

const EXAMPLES: &str = "Examples:
  veilfx
  veilfx fade a.jpg b.jpg -o fade.mp4 --size 1920x1080 --duration 2
  veilfx dissolve a.jpg b.jpg -o dissolve.gif --size 480x270 --block-size 8 --hold 1
  veilfx light a.jpg -o glow.png --light 200,120,255,1,orange
  veilfx wipe a.jpg black -o iris.webm --mask iris --softness 0.1 --invert
  veilfx transition cube a.jpg b.jpg -o cube.mp4
  veilfx scene cave.toml -o cave.png
  veilfx compare
  veilfx info
  veilfx completions bash";

#[derive(Subcommand)]
pub enum Command {
    Demo(demo::Demo),
    Fade(fade::Fade),
    Dissolve(dissolve::Dissolve),
    Light(light::Light),
    Wipe(wipe::Wipe),
    Transition(transition::Transition),
    Scene(scene::Scene),
    /// Check the GPU against the CPU on this machine; exits with 1 on a mismatch
    #[command(after_help = "Example:\n  veilfx compare --size 1920x1080")]
    Compare,
    /// Show the adapters, their limits and the CPU's vector level
    #[command(after_help = "Example:\n  veilfx info")]
    Info,
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  source <(veilfx completions bash)")]
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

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
}

impl Output {
    pub const HELP: &str = "The file to write: .png, .gif, .jpg, .bmp, .webp, .mp4, .webm, .y4m, \
                            frame-%04d.png, or - for Y4M on standard output";
}

/// Parses the process's arguments. On a usage error, `--help` or `--version`, it exits.
pub fn parse() -> Cli {
    let mut words: Vec<OsString> = std::env::args_os().map(shield_dashed_file).collect();
    if implies_demo(words.get(1..).unwrap_or_default()) {
        words.insert(words.len().min(1), "demo".into());
    }
    Cli::parse_from(words)
}

/// An existing `-photo.jpg` is a file, and not a row of flags.
fn shield_dashed_file(word: OsString) -> OsString {
    let bytes = word.as_encoded_bytes();
    match bytes.starts_with(b"-") && bytes.contains(&b'.') && is_file(&word) {
        true => PathBuf::from(".").join(word).into(),
        false => word,
    }
}

/// A first word that is neither a file nor a colour is left to be a subcommand, mistyped or not.
fn implies_demo(words: &[OsString]) -> bool {
    let cli = Cli::command();
    let takes_value = |word: &OsStr| {
        let flags =
            cli.get_arguments().chain(cli.get_subcommands().flat_map(|c| c.get_arguments()));
        let mut names =
            flags.filter(|arg| arg.get_action().takes_values()).filter_map(|arg| arg.get_long());
        names.any(|name| word == format!("--{name}").as_str())
    };
    let mut words = words.iter();
    while let Some(word) = words.next() {
        match word.to_string_lossy().as_ref() {
            "help" | "-h" | "--help" | "-V" | "--version" => return false,
            _ if cli.find_subcommand(word).is_some() => return false,
            _ if takes_value(word) => drop(words.next()),
            flag if flag.starts_with('-') => {}
            text => {
                return looks_like_file(word)
                    || text.starts_with('#')
                    || veilfx::io::parse_color(text).is_ok();
            }
        }
    }
    true
}
