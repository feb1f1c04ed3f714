use std::path::{Path, PathBuf};

/// A result whose error is [`io::Error`](Error) unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file could not be read or written. The message names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size or parameter is out of range, or a frame could not be drawn.
    #[error(transparent)]
    Core(#[from] crate::Error),
    /// A file could not be opened or read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// The system's error.
        cause: std::io::Error,
    },
    /// A file could not be written. The cause is `BrokenPipe` when a stream's reader has left.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's or the encoder's error.
        cause: std::io::Error,
    },
    /// A file is not in one of the image formats that are read.
    #[error("{} is {found}; use a PNG, JPEG, TIFF, HEIC, AVIF, JPEG XL, WebP, BMP, TGA or GIF image", path.display())]
    #[non_exhaustive]
    UnsupportedInput {
        /// The file.
        path: PathBuf,
        /// What it is instead, such as "an SVG drawing" or "empty".
        found: &'static str,
    },
    /// An image's format is read through another program, and none that would do is installed.
    #[error("{} is {format}, which needs a converter on PATH; install {install}", path.display())]
    #[non_exhaustive]
    ConverterMissing {
        /// The file.
        path: PathBuf,
        /// Its format.
        format: &'static str,
        /// What to install, and how.
        install: &'static str,
    },
    /// An image file is cut off or damaged, or uses a rare feature of its format.
    #[error("cannot read {} as {format}: {reason}", path.display())]
    #[non_exhaustive]
    Undecodable {
        /// The file.
        path: PathBuf,
        /// The format that its first bytes announce.
        format: &'static str,
        /// What is wrong.
        reason: String,
    },
    /// A file, or the picture that its header describes, is past a limit.
    #[error("{} is too large: {reason}", path.display())]
    #[non_exhaustive]
    TooLarge {
        /// The file.
        path: PathBuf,
        /// The amount and the limit.
        reason: String,
    },
    /// An output's name does not pick a format that can hold what is to be written.
    #[error("cannot write {}: {reason}", path.display())]
    #[non_exhaustive]
    UnsupportedOutput {
        /// The output.
        path: PathBuf,
        /// What is wrong, and what to use instead.
        reason: String,
    },
    /// Text is not a CSS colour.
    #[error("\"{text}\" is not a colour; use a CSS colour such as black, #f80 or #ff880080")]
    #[non_exhaustive]
    UnknownColor {
        /// The text.
        text: String,
    },
    /// A scene file has a fault.
    #[error(
        "{}{}: {message}",
        path.display(),
        line.map(|line| format!(", line {line}")).unwrap_or_default()
    )]
    #[non_exhaustive]
    Scene {
        /// The scene file.
        path: PathBuf,
        /// The line, from 1, where the fault has one.
        line: Option<u32>,
        /// The key and the cause.
        message: String,
    },
    /// `ffmpeg` could not be started.
    #[error(
        "MP4 and WebM are written by ffmpeg, which could not be started: {cause}. Install it on \
         PATH (apt install ffmpeg, brew install ffmpeg or winget install ffmpeg), or write a .gif, \
         .png or .y4m"
    )]
    #[non_exhaustive]
    FfmpegMissing {
        /// The system's error.
        cause: std::io::Error,
    },
    /// `ffmpeg` started but did not write the video.
    #[error(
        "ffmpeg failed to write {} ({status}). Check that the disk has room and that \
         `ffmpeg -encoders` lists {encoder}, or write a .gif, .png or .y4m. It said: {}",
        path.display(),
        if last_words.is_empty() { "nothing" } else { last_words }
    )]
    #[non_exhaustive]
    FfmpegFailed {
        /// The video.
        path: PathBuf,
        /// The encoder that it was asked to use.
        encoder: &'static str,
        /// How it ended.
        status: std::process::ExitStatus,
        /// The last lines of its error output.
        last_words: String,
    },
}

impl Error {
    pub(super) fn reading(path: &Path) -> impl Fn(std::io::Error) -> Self {
        |cause| Self::Read { path: path.to_owned(), cause }
    }

    pub(super) fn writing(path: &Path) -> impl Fn(std::io::Error) -> Self {
        |cause| Self::Write { path: path.to_owned(), cause }
    }
}

/// Lets one function use `?` on files and effects alike.
impl From<Error> for crate::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Core(error) => error,
            error => Self::Io(error.into()),
        }
    }
}
