//! The command line's grammar, and which subcommand it runs. Each keeps its own flags.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};

use crate::args::Settings;
use crate::command::{compare, demo, dissolve, fade, info, join, light, scene, transition, wipe};
use crate::failure::{Result, print};
use crate::input::{is_file, looks_like_file};

/// Screen transitions and 2D lighting, in a window or to a file.
/// With no subcommand it opens the demo. FROM, TO and BASE are image files or CSS colours.
#[derive(Parser)]
#[command(name = "veilfx", version, max_term_width = 100, subcommand_value_name = "SUBCOMMAND",
    override_usage = "veilfx [OPTIONS] [FROM TO]\n       veilfx [OPTIONS] <SUBCOMMAND>", after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

const EXAMPLES: &str = "Examples:
  veilfx
  veilfx fade a.jpg b.jpg -o fade.mp4 --size 1920x1080 --duration 2
  veilfx dissolve a.jpg b.jpg -o dissolve.gif --size 480x270 --block-size 8 --hold 1
  veilfx light a.jpg -o glow.png --light 200,120,255,1,orange
  veilfx wipe a.jpg black -o iris.webm --mask iris --softness 0.1 --invert
  veilfx transition cube a.jpg b.jpg -o cube.mp4
  veilfx join a.mp4 b.jpg c.mov -o out.mp4
  veilfx scene cave.toml -o cave.png
  veilfx compare
  veilfx info
  veilfx completions bash";

#[derive(Subcommand)]
enum Command {
    Demo(demo::Demo),
    Fade(fade::Fade),
    Dissolve(dissolve::Dissolve),
    Light(light::Light),
    Wipe(wipe::Wipe),
    Transition(transition::Transition),
    Join(join::Join),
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

pub fn run(Cli { command, settings }: Cli) -> Result {
    match command {
        Command::Demo(demo) => demo.run(settings),
        Command::Fade(fade) => fade.run(settings),
        Command::Dissolve(dissolve) => dissolve.run(settings),
        Command::Light(light) => light.run(settings),
        Command::Wipe(wipe) => wipe.run(settings),
        Command::Transition(transition) => transition.run(settings),
        Command::Join(join) => join.run(settings),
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
