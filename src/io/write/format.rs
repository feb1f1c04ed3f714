//! What an output's name asks for.

use std::path::{Path, PathBuf};

use super::ffmpeg::Video;
use super::schedule::Clock;
use super::still::Still;
use crate::io::{Error, Result};

pub(super) enum Format {
    Still(Still),
    Numbered(Still, Numbering),
    Gif,
    Y4m,
    Video(Video),
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        if is_stdout(path) {
            return Ok(Self::Y4m);
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let still = match extension.as_str() {
            "png" | "apng" => Still::Png,
            "jpg" | "jpeg" => Still::Jpeg,
            "bmp" => Still::Bmp,
            "webp" => Still::WebP,
            "gif" => return Ok(Self::Gif),
            "y4m" => return Ok(Self::Y4m),
            "mp4" => return Ok(Self::Video(Video::Mp4)),
            "webm" => return Ok(Self::Video(Video::WebM)),
            other => {
                let fault = match other {
                    "" => "it has no extension to pick a format".to_owned(),
                    _ => format!(".{other} is not a format that is written"),
                };
                let reason =
                    format!("{fault}; use .png, .gif, .jpg, .bmp, .webp, .mp4, .webm or .y4m");
                return Err(Error::UnsupportedOutput { path: path.to_owned(), reason });
            }
        };
        Ok(Numbering::of(path).map_or(Self::Still(still), |names| Self::Numbered(still, names)))
    }

    /// Whether the file has alpha, where `asked` is for the formats that have it only on request.
    pub fn keeps_alpha(&self, asked: bool) -> bool {
        match self {
            Self::Still(still) | Self::Numbered(still, _) => *still != Still::Jpeg,
            Self::Gif | Self::Video(Video::WebM) => asked,
            Self::Y4m | Self::Video(Video::Mp4) => false,
        }
    }

    pub fn clock(&self) -> Clock {
        match self {
            Self::Gif => Clock::Hundredths,
            Self::Still(_) => Clock::Delays,
            Self::Numbered(..) | Self::Y4m | Self::Video(_) => Clock::Steady,
        }
    }
}

pub(super) fn is_stdout(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file name with a place for the frame's number.
#[derive(Clone)]
pub(super) struct Numbering {
    folder: PathBuf,
    before: String,
    digits: usize,
    after: String,
}

impl Numbering {
    /// The place is `%04d` or the like, or `%d` where no letter follows. Any other percent sign
    /// is part of the name, as in `50%done.png` and `my%20dog.png`.
    fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        name.rmatch_indices('%').find_map(|(at, _)| {
            let (width, after) = name[at + 1..].split_once('d')?;
            let digits = match width.as_bytes() {
                [] if !after.starts_with(char::is_alphabetic) => 0,
                [b'0', digit @ b'1'..=b'9'] => usize::from(digit - b'0'),
                _ => return None,
            };
            let (folder, before) = (path.parent()?.to_owned(), name[..at].to_owned());
            Some(Self { folder, before, digits, after: after.to_owned() })
        })
    }

    pub fn path(&self, frame: u32) -> PathBuf {
        let Self { folder, before, digits, after } = self;
        folder.join(format!("{before}{frame:0digits$}{after}"))
    }
}
