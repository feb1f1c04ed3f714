//! A transition by its name or its file.

use std::ffi::OsStr;
use std::fmt::Write;
use std::io::Read;
use std::path::Path;

use veilfx::{Backend, Direction, Error, Pixelate, Push, Shader, Slide, Value};

use crate::args::values::find;
use crate::failure::{Failure, Result};
use crate::input::looks_like_file;

/// The transitions that every backend draws, with the one parameter that each has.
pub const BUILT_IN: &[(&str, BuiltIn)] =
    &[("push", BuiltIn::Push), ("slide", BuiltIn::Slide), ("pixelate", BuiltIn::Pixelate)];
const DIRECTIONS: &[(&str, Direction)] = &[
    ("left", Direction::Left),
    ("right", Direction::Right),
    ("up", Direction::Up),
    ("down", Direction::Down),
];
const MAX_SHADER_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub enum BuiltIn {
    Push,
    Slide,
    Pixelate,
}

pub enum Look {
    BuiltIn(BuiltIn),
    Shader(Shader),
}

impl Look {
    /// An unknown name's error suggests from the caller's `other` names too.
    pub fn named<'a>(name: &OsStr, other: impl IntoIterator<Item = &'a str>) -> Result<Self> {
        let text = name.to_string_lossy();
        if let Some(built_in) = find(BUILT_IN, &text) {
            return Ok(Self::BuiltIn(built_in));
        }
        match Shader::named(&text) {
            Ok(shader) if !text.contains(['.', '/', '\\']) => Ok(Self::Shader(shader)),
            Err(mut error) if !looks_like_file(name) => {
                if let Error::UnknownName { nearest, .. } = &mut error {
                    let is_near = |name: &&str| strsim::damerau_levenshtein(name, &text) <= 2;
                    let names = other.into_iter().chain(BUILT_IN.iter().map(|(name, _)| *name));
                    nearest.splice(..0, names.filter(is_near).map(String::from));
                }
                Err(error.into())
            }
            _ => compile(name.as_ref()).map(Self::Shader),
        }
    }

    pub fn check_backend(&self, name: &OsStr, backend: Backend) -> Result {
        match (self, backend) {
            (Self::Shader(_), Backend::Cpu | Backend::Reference) => Err(Failure::Failed(format!(
                "{} is a shader, which only a GPU can draw, and not the CPU; use --backend gpu or auto",
                name.display()
            ))),
            _ => Ok(()),
        }
    }

    pub fn with_defaults(self) -> Result<veilfx::Transition> {
        match self {
            Self::BuiltIn(built_in) => built_in.with(&[]),
            Self::Shader(shader) => Ok(shader.into()),
        }
    }

    /// A line for each parameter, as `--param` takes it.
    pub fn describe(&self) -> String {
        match self {
            Self::BuiltIn(BuiltIn::Pixelate) => "block_size=48\n".to_owned(),
            Self::BuiltIn(_) => "direction=left  # left, right, up or down\n".to_owned(),
            Self::Shader(shader) => {
                let mut text =
                    shader.credit().map(|credit| format!("# by {credit}\n")).unwrap_or_default();
                if !shader.is_repeatable() {
                    text.push_str("# differs between drivers: render all slices on one machine\n");
                }
                for param in shader.params() {
                    let remark = match (param.default_value(), param.range()) {
                        (Value::Texture(_), _) => "  # or an image file".to_owned(),
                        _ if param.is_color() => "  # or a colour".to_owned(),
                        (_, Some((min, max))) => format!("  # {min} to {max}"),
                        _ => String::new(),
                    };
                    let _ = writeln!(text, "{}={}{remark}", param.name(), param.default_value());
                }
                text
            }
        }
    }
}

fn compile(path: &Path) -> Result<Shader> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_SHADER_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::Failed(format!("cannot read {}: {error}", path.display())))?;
    // A byte-order mark overrides UTF-8, and bytes of a legacy code page can only be comments.
    let source = encoding_rs::UTF_8.decode(&bytes).0;
    if bytes.len() as u64 > MAX_SHADER_BYTES || source.contains('\0') {
        return Err(Failure::Failed(format!(
            "{} is not WGSL text of at most 1 MiB",
            path.display()
        )));
    }
    Shader::from_wgsl(&source)
        .map_err(|error| Failure::Failed(format!("{}: {error}", path.display())))
}

impl BuiltIn {
    pub fn with(self, params: &[(String, String)]) -> Result<veilfx::Transition> {
        let known = if let Self::Pixelate = self { "block_size" } else { "direction" };
        let (mut direction, mut pixelate) = (Direction::default(), Pixelate::new());
        for (name, text) in params {
            let refuse = |reason: &str| Failure::Usage(format!("--param {name}={text}: {reason}"));
            if !name.replace('-', "_").eq_ignore_ascii_case(known) {
                return Err(refuse(&format!(
                    "there is no parameter named \"{name}\"; did you mean {known}?"
                )));
            } else if let Self::Pixelate = self {
                let pixels =
                    text.parse().map_err(|_| refuse("expected a whole number of pixels"))?;
                pixelate =
                    pixelate.block_size(pixels).map_err(|error| refuse(&error.to_string()))?;
            } else {
                direction = find(DIRECTIONS, text)
                    .ok_or_else(|| refuse("expected left, right, up or down"))?;
            }
        }
        Ok(match self {
            Self::Push => Push::new(direction).into(),
            Self::Slide => Slide::new(direction).into(),
            Self::Pixelate => pixelate.into(),
        })
    }
}
