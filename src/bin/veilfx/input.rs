//! FROM, TO and BASE: image files or colours, brought to one size.

use std::ffi::OsStr;
use std::path::Path;

use veilfx::io::{self, Fit, ImageFile};
use veilfx::{Color, Frame, MAX_SIDE};

use crate::failure::{Failure, Result};

/// The size of a picture that is all colours.
pub const PLAIN_SIZE: (u32, u32) = (640, 480);
/// Photos with more pixels than this between them are decoded in turn, to halve the memory.
const SIDE_BY_SIDE_PIXELS: u64 = 60_000_000;

pub enum Input {
    Color(Color),
    File(ImageFile),
}

/// Whether the word names a file, which wins over any other meaning. A pipe counts as one.
pub fn is_file(word: &OsStr) -> bool {
    Path::new(word).metadata().is_ok_and(|found| !found.is_dir())
}

/// Whether the word was meant as a file, be there one or not.
pub fn looks_like_file(word: &OsStr) -> bool {
    is_file(word) || word.to_string_lossy().contains(['.', '/', '\\'])
}

impl Input {
    pub fn open(word: &OsStr) -> Result<Self> {
        Self::open_as(word, "a file")
    }

    /// `expected` is what the command takes beside colours, for the message about a stray word.
    pub fn open_as(word: &OsStr, expected: &str) -> Result<Self> {
        let text = word.to_string_lossy();
        match io::parse_color(&text) {
            Ok(color) if !is_file(word) => Ok(Self::Color(color)),
            Err(_) if !looks_like_file(word) && !Path::new(word).exists() => {
                Err(Failure::failed(format_args!(
                    "\"{text}\" is neither {expected} nor a colour such as black, #f80 or #ff880080"
                )))
            }
            _ => Ok(Self::File(ImageFile::open(word)?)),
        }
    }

    pub fn size(&self) -> Option<(u32, u32)> {
        match self {
            Self::Color(_) => None,
            Self::File(file) => Some((file.width(), file.height())),
        }
    }

    /// Sets the colour of the bars round an image of another shape.
    pub fn bars(self, color: Color) -> Self {
        match self {
            Self::File(file) => Self::File(file.bars(color)),
            plain => plain,
        }
    }

    pub fn fit(self, (width, height): (u32, u32), fit: Fit) -> Result<Frame> {
        Ok(match self {
            Self::Color(color) => color.into(),
            Self::File(file) => file.fit(width, height, fit)?.into(),
        })
    }
}

/// The size to draw at: the one asked for, or else the first image's.
pub fn size(asked: Option<(u32, u32)>, first_image: Option<(u32, u32)>) -> Result<(u32, u32)> {
    match asked.or(first_image).unwrap_or(PLAIN_SIZE) {
        (width, height) if width.max(height) > MAX_SIDE => Err(Failure::failed(format_args!(
            "the image is {width}x{height}, and the limit is {MAX_SIDE} a side; give a smaller --size"
        ))),
        size => Ok(size),
    }
}

pub struct Pair(Input, Input);

impl Pair {
    pub fn open(from: &OsStr, to: &OsStr) -> Result<Self> {
        Ok(Self(Input::open(from)?, Input::open(to)?))
    }

    /// The first image's.
    pub fn size(&self) -> Option<(u32, u32)> {
        self.0.size().or(self.1.size())
    }

    pub fn bars(self, color: Color) -> Self {
        Self(self.0.bars(color), self.1.bars(color))
    }

    pub fn fit(self, size: (u32, u32), fit: Fit) -> Result<(Frame, Frame)> {
        let sizes = [self.0.size(), self.1.size()].into_iter().flatten();
        let pixels: u64 = sizes.map(|(width, height)| u64::from(width) * u64::from(height)).sum();
        let (from, to) = (|| self.0.fit(size, fit), || self.1.fit(size, fit));
        let (from, to) =
            if pixels > SIDE_BY_SIDE_PIXELS { (from(), to()) } else { rayon::join(from, to) };
        Ok((from?, to?))
    }
}
