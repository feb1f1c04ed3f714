//! HEIC, AVIF and JPEG XL become PNG through a program that is installed. Decoders of our own
//! for them would weigh on every build.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use super::format::Format;
use super::heif::Heif;
use crate::io::child::{self, Watched};
use crate::io::staging::Staging;
use crate::io::{Error, Result};

/// A program and its arguments. They run in a folder of their own, on files that we name, so no
/// name of the user's can be misread.
type Line = &'static str;

const HEIF_DEC: Line = "heif-dec --png-compression-level 1 IN out.png";
/// Its name until libheif 1.18.
const HEIF_CONVERT: Line = "heif-convert IN out.png";
const AVIFDEC: Line = "avifdec --jobs all --png-compress 1 IN out.png";
const DJXL: Line = "djxl IN out.png";
const MAGICK: Line = "magick IN[0] -define png:compression-level=1 out.png";
const FFMPEG: Line = "ffmpeg -nostdin -loglevel error -xerror -protocol_whitelist file -i IN \
    -frames:v 1 -sws_flags accurate_rnd+full_chroma_int -compression_level 1 out.png";

pub(super) struct Converter {
    format: Format,
    /// Those that are installed and would be right for this file, the best first.
    lines: Vec<Line>,
}

impl Converter {
    /// `heif` is the container of a HEIC or an AVIF.
    pub fn find(path: &Path, format: Format, heif: Option<&Heif>) -> Result<Self> {
        let mut lines = match heif {
            None => vec![DJXL, MAGICK, FFMPEG],
            // What these two do with a turn or with tiles depends on their version.
            Some(&Heif { is_as_stored, is_one_piece, .. }) => {
                let avifdec = (is_as_stored && format == Format::Avif).then_some(AVIFDEC);
                let ffmpeg = (is_as_stored && is_one_piece).then_some(FFMPEG);
                [Some(HEIF_DEC), Some(HEIF_CONVERT), avifdec, Some(MAGICK), ffmpeg]
                    .into_iter()
                    .flatten()
                    .collect()
            }
        };
        lines.retain(|line| is_installed(program(line)));
        match lines.is_empty() {
            true => Err(missing(path, format)),
            false => Ok(Self { format, lines }),
        }
    }

    /// A program may be built without the codec, so each gets its turn.
    pub fn to_png(&self, path: &Path, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut complaints = Vec::new();
        for line in &self.lines {
            match self.run(line, bytes).map_err(Error::reading(path))? {
                Ok(png) => return Ok(png),
                Err(words) => complaints.push(format!("{} said: {words}", program(line))),
            }
        }
        let reason = match self.lines[..] {
            [FFMPEG] => format!("{}. Install {}", complaints[0], advice(self.format)),
            _ => format!("it is damaged, or the converter lacks its codec. {}", complaints[0]),
        };
        Err(Error::Undecodable { path: path.to_owned(), format: self.format.name(), reason })
    }

    /// The PNG, or the program's last words.
    fn run(&self, line: Line, bytes: &[u8]) -> std::io::Result<Result<Vec<u8>, String>> {
        let staging = Staging::temporary()?;
        let file = |name: &str| staging.folder().join(name);
        let input = match self.format {
            Format::Heic => "in.heic",
            Format::Avif => "in.avif",
            _ => "in.jxl",
        };
        fs::write(file(input), bytes)?;
        let mut command = Command::new(program(line));
        command
            .args(line.split_whitespace().skip(1).map(|word| word.replace("IN", input)))
            .current_dir(staging.folder())
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(file("errors"))?);
        let process = match command.spawn() {
            Ok(process) => Watched::new(process),
            Err(error) => return Ok(Err(error.to_string())),
        };
        staging.watch(process.clone());
        let succeeded = process.wait()?.success();
        // The pictures of a burst or an animation are numbered.
        let png = ["out.png", "out-1.png"].into_iter().find_map(|name| fs::read(file(name)).ok());
        match png.filter(|_| succeeded) {
            Some(png) => Ok(Ok(png)),
            None => Ok(Err(child::last_lines(File::open(file("errors"))?))),
        }
    }
}

fn program(line: Line) -> &'static str {
    line.split_once(' ').map_or(line, |(program, _)| program)
}

fn is_installed(program: &str) -> bool {
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    let folders = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&folders).any(|folder| folder.join(&name).is_file())
}

fn missing(path: &Path, format: Format) -> Error {
    Error::ConverterMissing {
        path: path.to_owned(),
        format: format.name(),
        install: advice(format),
    }
}

fn advice(format: Format) -> &'static str {
    match format {
        Format::JpegXl => {
            "libjxl (apt install libjxl-tools or brew install jpeg-xl) or ImageMagick 7 \
             (winget install ImageMagick.ImageMagick)"
        }
        _ => {
            "libheif (apt install libheif-examples or brew install libheif) or ImageMagick 7 \
             (winget install ImageMagick.ImageMagick)"
        }
    }
}
