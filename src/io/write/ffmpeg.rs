//! MP4 and WebM, by piping Y4M through `ffmpeg`.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::JoinHandle;

use super::y4m;
use crate::io::child::{Watched, last_lines};
use crate::io::staging::Staging;
use crate::io::{Error, Result};

#[derive(Clone, Copy)]
pub(super) enum Video {
    Mp4,
    WebM,
}

/// Without `-xerror`, some versions exit with success when the disk fills at the very end.
const INPUT: &str = "-hide_banner -nostdin -loglevel error -xerror -y -f yuv4mpegpipe -i pipe:0";
/// What the frames already are. Newer versions take it from the filter and older ones from the
/// options, and neither converts anything.
const TAGS: &str = "-vf setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1 \
    -color_range tv -colorspace bt709 -color_primaries bt709 \
    -color_trc iec61966-2-1 -chroma_sample_location center";

/// Samples of sound per second.
pub(super) const SOUND_RATE: u32 = 48_000;

impl Video {
    fn sound_options(self) -> &'static str {
        match self {
            Self::Mp4 => "-c:a aac -b:a 192k",
            Self::WebM => "-c:a libopus -b:a 160k",
        }
    }

    fn encoder(self) -> &'static str {
        match self {
            Self::Mp4 => "libx264",
            Self::WebM => "libvpx-vp9",
        }
    }

    /// A short look-ahead, and threads that share one frame, bound the encoder's memory.
    fn options(self) -> &'static str {
        match self {
            Self::Mp4 => {
                "-preset veryfast -crf 17 -rc-lookahead 6 -threads 4 \
                 -x264-params sliced-threads=1:sync-lookahead=0 -movflags +faststart -f mp4"
            }
            Self::WebM => {
                "-deadline realtime -cpu-used 6 -crf 24 -b:v 0 -lag-in-frames 0 -threads 2 -f webm"
            }
        }
    }
}

pub(super) struct Ffmpeg {
    video: Video,
    process: Watched,
    output: PathBuf,
    last_words: JoinHandle<String>,
}

impl Ffmpeg {
    /// Starts it on the staging folder's file 0, and gives the pipe to its input. It opens `sound`
    /// only once the first frame has come down that pipe, so the sound can be written until then.
    pub fn start(
        video: Video,
        staging: &Staging,
        has_alpha: bool,
        sound: Option<&Path>,
    ) -> Result<(Self, File)> {
        let output = staging.files()(0);
        let url = |path: &Path| OsString::from_iter(["file:".as_ref(), path.as_os_str()]);
        let mut command = Command::new("ffmpeg");
        command.args(INPUT.split_whitespace());
        if let Some(sound) = sound {
            command.args(["-f", "f32le", "-ac", "2", "-ar", &SOUND_RATE.to_string(), "-i"]);
            command.arg(url(sound)).args(video.sound_options().split_whitespace());
        }
        let pixels = match has_alpha {
            true => "-sws_flags neighbor -pix_fmt yuva420p",
            false => "-pix_fmt yuv420p",
        };
        let options = [TAGS, pixels, "-c:v", video.encoder(), video.options()];
        let start = || {
            let mut child = command
                .args(options.into_iter().flat_map(str::split_whitespace))
                .arg(url(&output))
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()?;
            let (input, errors) =
                child.stdin.take().zip(child.stderr.take()).expect("both are piped");
            let process = Watched::new(child);
            staging.watch(process.clone());
            let last_words = std::thread::Builder::new().spawn(|| last_lines(errors))?;
            Ok((Self { video, process, output, last_words }, y4m::as_file(&input)?))
        };
        start().map_err(|cause| Error::FfmpegMissing { cause })
    }

    /// Waits for it to end, once its input is closed.
    pub fn wait(self, path: &Path, took_every_frame: bool) -> Result<()> {
        let status = self.process.wait().map_err(Error::writing(path))?;
        let wrote_something = self.output.metadata().is_ok_and(|file| file.len() > 0);
        if status.success() && took_every_frame && wrote_something {
            return Ok(());
        }
        let last_words = self.last_words.join().unwrap_or_default();
        let (path, encoder) = (path.to_owned(), self.video.encoder());
        Err(Error::FfmpegFailed { path, encoder, status, last_words })
    }
}
