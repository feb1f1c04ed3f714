//! MP4 and WebM, by piping Y4M through `ffmpeg`.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use super::staging::{Encoder, Staging};
use super::y4m;
use crate::cache::lock;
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
    -pix_fmt yuv420p -color_range tv -colorspace bt709 -color_primaries bt709 \
    -color_trc iec61966-2-1 -chroma_sample_location center";

impl Video {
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
    process: Encoder,
    output: PathBuf,
    last_words: JoinHandle<String>,
}

impl Ffmpeg {
    /// Starts it on the staging folder's file 0, and gives the pipe to its input.
    pub fn start(video: Video, staging: &Staging) -> Result<(Self, File)> {
        let output = staging.files()(0);
        let mut url = OsString::from("file:");
        url.push(&output);
        let options = [INPUT, TAGS, "-c:v", video.encoder(), video.options()];
        let start = || {
            let mut child = Command::new("ffmpeg")
                .args(options.into_iter().flat_map(str::split_whitespace))
                .arg(url)
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()?;
            let (input, errors) =
                child.stdin.take().zip(child.stderr.take()).expect("both are piped");
            let process = Arc::new(Mutex::new(child));
            staging.watch(process.clone());
            let last_words = std::thread::Builder::new().spawn(|| last_lines(errors))?;
            Ok((Self { video, process, output, last_words }, y4m::as_file(&input)?))
        };
        start().map_err(|cause| Error::FfmpegMissing { cause })
    }

    /// Waits for it to end, once its input is closed.
    pub fn wait(self, path: &Path, took_every_frame: bool) -> Result<()> {
        // A blocking wait would hold the lock that an interrupt needs to stop it.
        let status = loop {
            let ended = lock(&self.process).try_wait().map_err(Error::writing(path))?;
            match ended {
                Some(status) => break status,
                None => std::thread::sleep(Duration::from_millis(5)),
            }
        };
        let wrote_something = self.output.metadata().is_ok_and(|file| file.len() > 0);
        if status.success() && took_every_frame && wrote_something {
            return Ok(());
        }
        let last_words = self.last_words.join().unwrap_or_default();
        let (path, encoder) = (path.to_owned(), self.video.encoder());
        Err(Error::FfmpegFailed { path, encoder, status, last_words })
    }
}

fn last_lines(errors: impl Read) -> String {
    let mut lines = VecDeque::new();
    for line in BufReader::new(errors).split(b'\n').map_while(std::io::Result::ok) {
        let line = String::from_utf8_lossy(&line).trim().to_owned();
        lines.extend((!line.is_empty()).then_some(line));
        lines.drain(..lines.len().saturating_sub(4));
    }
    Vec::from(lines).join("; ")
}
