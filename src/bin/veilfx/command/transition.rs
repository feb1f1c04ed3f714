use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use veilfx::io::{self, Fit, ImageFile};
use veilfx::{Backend, Error, Shader, Value};

use crate::args::values::numbers;
use crate::args::{Ends, Ground, Output, Settings, Timing};
use crate::failure::{Failure, Result, notice, print};
use crate::look::{BUILT_IN, Look};
use crate::stage::Stage;

/// Play push, slide, pixelate, one of the catalogue's transitions, or your own WGSL
#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    override_usage = "\
veilfx transition [OPTIONS] <NAME|FILE.wgsl> <FROM> <TO> --output <OUT>
       veilfx transition [NAME|FILE.wgsl] --list",
    after_help = "Examples:
  veilfx transition --list
  veilfx transition cube --list
  veilfx transition cube a.jpg b.jpg -o cube.mp4 --param reflection=0.2
  veilfx transition push a.jpg b.jpg -o push.gif --size 480x270 --param direction=up"
)]
pub struct Transition {
    /// A name from --list, in any letter case, or a file that defines
    /// `fn transition(uv: vec2f) -> vec4f`
    #[arg(value_name = "NAME|FILE.wgsl", required_unless_present = "list")]
    name: Option<OsString>,
    /// The first picture: an image file or a CSS colour
    #[arg(required_unless_present = "list", conflicts_with = "list")]
    from: Option<PathBuf>,
    /// The last picture
    #[arg(required_unless_present = "list")]
    to: Option<PathBuf>,
    #[arg(short, long = "output", value_name = "OUT", help = Output::HELP, allow_hyphen_values = true)]
    #[arg(required_unless_present = "list")]
    out: Option<PathBuf>,
    /// Set a parameter to a number, numbers with commas, true or false, a CSS colour or an image
    /// file. Repeat it for more
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    param: Vec<(String, String)>,
    /// List the transitions, one a line; or with a NAME, its parameters and their defaults
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    ground: Ground,
    #[command(flatten)]
    timing: Timing,
}

const VARIES: &str =
    "these differ between drivers, so slices rendered on different machines may not join";

impl Transition {
    pub fn run(self, mut settings: Settings) -> Result {
        let Some(name) = &self.name else {
            let shaders = Shader::catalogue().map(|shader| format!("{}\n", shader.name()));
            let built_in = BUILT_IN.iter().map(|(name, _)| format!("{name}\n"));
            print(built_in.chain(shaders).collect::<String>())?;
            // Scripts read the list, so it stays one bare name to a line.
            let varying = Shader::catalogue().filter(|shader| !shader.is_repeatable());
            let names: Vec<_> = varying.map(|shader| shader.name().to_owned()).collect();
            notice(format_args!("{VARIES}: {}", names.join(", ")));
            return Ok(());
        };
        let look = Look::named(name, [])?;
        let (Some(from), Some(to), Some(out)) = (self.from, self.to, self.out) else {
            return print(look.describe());
        };
        look.check_backend(name, settings.backend)?;
        if let Look::Shader(_) = look {
            settings.backend = Backend::Gpu;
        }

        let ends = Ends { from: from.into(), to: to.into() };
        let stage =
            Stage::set(&ends, None, &Output { out, ground: self.ground }, &self.timing, settings)?;
        let transition = match look {
            Look::BuiltIn(built_in) => built_in.with(&self.param)?,
            Look::Shader(shader) => {
                let set = |shader, (name, text): &(String, String)| {
                    set(shader, name, text, stage.size, settings.fit)
                };
                self.param.iter().try_fold(shader, set)?.into()
            }
        };
        stage.play(transition, |moment| self.timing.progress(moment))
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// The text's own form picks the value's type, and the shader checks that against the parameter's.
fn set(
    shader: Shader,
    name: &str,
    text: &str,
    (width, height): (u32, u32),
    fit: Fit,
) -> Result<Shader> {
    fn read<T>(text: &str) -> Option<Value>
    where
        T: std::str::FromStr + Into<Value>,
        Value: From<[T; 2]> + From<[T; 3]> + From<[T; 4]>,
    {
        let text = text.trim().trim_start_matches(['[', '(']).trim_end_matches([']', ')']);
        (text.parse::<T>().ok().map(T::into))
            .or_else(|| numbers::<T, 2>(text).map(Value::from))
            .or_else(|| numbers::<T, 3>(text).map(Value::from))
            .or_else(|| numbers::<T, 4>(text).map(Value::from))
    }

    let refuse =
        |reason: &dyn std::fmt::Display| Failure::Usage(format!("--param {name}={text}: {reason}"));
    let wants_image = shader.clone().param(name, Value::Texture(None));
    let value = match wants_image {
        Err(error @ Error::UnknownName { .. }) => return Err(refuse(&error)),
        Ok(with_default) if text == Value::Texture(None).to_string() => return Ok(with_default),
        Ok(_) => ImageFile::open(text)?.fit(width, height, fit)?.into(),
        Err(_) => (read::<i32>(text).or_else(|| read::<f32>(text)))
            .or_else(|| text.to_lowercase().parse::<bool>().ok().map(Value::from))
            .or_else(|| io::parse_color(text).ok().map(Value::from))
            // No parameter that is left takes this, so the error says what it does take.
            .unwrap_or(Value::Texture(None)),
    };
    shader.param(name, value).map_err(|error| match error {
        Error::InvalidParameter { expected, .. } => refuse(&format_args!("expected {expected}")),
        other => refuse(&other),
    })
}
