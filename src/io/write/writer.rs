use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::ffmpeg::Ffmpeg;
use super::format::{Format, is_stdout};
use super::schedule::{Schedule, Shot};
use super::staging::{Staging, is_stream};
use super::still::Still;
use super::worker::Worker;
use super::yuv::Matrix;
use super::{Animation, apng, gif, still, y4m};
use crate::Image;
use crate::io::{Error, Result};
use crate::size::Size;

/// A file being written, one picture at a time, from [`Animation::create`].
///
/// [`write`](Self::write) a picture for each of its [`moments`](Self::moments), then
/// [`finish`](Self::finish). Encoding runs on its own thread while the next picture is drawn, and
/// memory does not grow with length. Dropping the writer unfinished leaves no file behind, and
/// leaves an older one as it was.
#[must_use = "nothing is saved until `finish` is called"]
pub struct AnimationWriter {
    path: PathBuf,
    size: Size,
    format: Format,
    schedule: Schedule,
    written: u32,
    // Dropped before the encoder: that stops `ffmpeg`, which the encoder may be waiting on.
    staging: Option<Staging>,
    encoder: Encoder,
    ffmpeg: Option<Ffmpeg>,
}

enum Encoder {
    Pictures(Worker<(Image, Shot)>),
    Y4m(y4m::Stream),
}

/// A way in which a file will differ from what was asked or expected. It displays as a line for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// Browsers slow down a GIF of over 50 frames a second, so it has fewer frames.
    #[non_exhaustive]
    FramesDropped {
        /// The frames that the rate asks for.
        asked: u32,
        /// The frames that the whole GIF has.
        kept: u32,
    },
    /// Video needs an even width and height, so the last column or row is repeated.
    #[non_exhaustive]
    Padded {
        /// The video's width.
        width: u32,
        /// The video's height.
        height: u32,
    },
    /// An MP4 or a WebM is larger than 4K, which many phones and browsers cannot play.
    Oversized,
}

impl AnimationWriter {
    pub(super) fn start(animation: &Animation, path: &Path, size: Size) -> Result<Self> {
        let format = Format::of(path)?;
        let schedule = Schedule::new(animation, format.clock())?;
        let count = schedule.needed.len() as u32;
        if matches!(format, Format::Still(still) if still != Still::Png && count > 1) {
            let extension = path.extension().unwrap_or_default().display();
            let reason = format!(
                "a .{extension} file holds one picture, and the animation has {count}; pick one \
                 frame, number them as in frame-%04d.{extension}, or use .gif, .png, .mp4 or .webm"
            );
            return Err(Error::UnsupportedOutput { path: path.to_owned(), reason });
        }

        let (rate, looping, path) = (schedule.rate, animation.looping, path.to_owned());
        let failed = Error::writing(&path);
        let stream = |to, matrix| y4m::Stream::start(to, size, rate, matrix).map(Encoder::Y4m);
        let (mut staging, mut ffmpeg) = (None, None);
        let encoder = if is_stdout(&path) {
            y4m::stdout().and_then(|to| stream(to, Matrix::BT601))
        } else if matches!(format, Format::Y4m) && is_stream(&path) {
            File::create(&path).and_then(|to| stream(to, Matrix::BT601))
        } else {
            let staging = staging.insert(Staging::beside(&path).map_err(&failed)?);
            let file = staging.files();
            match format {
                Format::Y4m => File::create(file(0)).and_then(|to| stream(to, Matrix::BT601)),
                Format::Video(video) => {
                    let (started, input) = Ffmpeg::start(video, staging)?;
                    ffmpeg = Some(started);
                    stream(input, Matrix::BT709)
                }
                Format::Gif => pictures(move |shots| gif::encode(&file(0), size, looping, shots)),
                Format::Still(Still::Png) if schedule.pictures > 1 => {
                    pictures(move |shots| apng::encode(&file(0), size, count, looping, shots))
                }
                Format::Still(still) => pictures(move |mut shots| {
                    shots.try_for_each(|(image, _)| still.encode(&image, &file(0)))
                }),
                Format::Numbered(still, _) => {
                    pictures(move |shots| still::encode_numbered(still, &file, shots))
                }
            }
        };
        let encoder = encoder.map_err(failed)?;
        Ok(Self { path, size, format, schedule, written: 0, staging, encoder, ffmpeg })
    }

    /// The progress, from 0 to 1, of each picture to [`write`](Self::write), in order. A held
    /// picture comes once, and one that the file leaves out does not come at all.
    pub fn moments(&self) -> impl ExactSizeIterator<Item = f32> + use<> {
        let schedule = self.schedule.clone();
        schedule.needed.clone().map(move |picture| schedule.shot(picture).progress)
    }

    /// How the file will differ from what was asked.
    pub fn notices(&self) -> Vec<Notice> {
        let Schedule { asked, pictures: kept, .. } = self.schedule;
        let Size { width, height } = super::yuv::padded(self.size);
        let is_padded =
            matches!(self.encoder, Encoder::Y4m(_)) && (width, height) != self.size.pair();
        let dropped = (kept < asked).then_some(Notice::FramesDropped { asked, kept });
        let is_oversized = matches!(self.format, Format::Video(_))
            && (width.max(height) > 4096 || width.min(height) > 2304);
        let padded = is_padded.then_some(Notice::Padded { width, height });
        [dropped, padded, is_oversized.then_some(Notice::Oversized)].into_iter().flatten().collect()
    }

    /// Adds the next picture. The image is free to be drawn into again at once.
    ///
    /// # Errors
    /// The image is of another size, every moment already has its picture, or this or an earlier
    /// picture could not be encoded or written.
    pub fn write(&mut self, image: &Image) -> Result<()> {
        self.size.must_equal(image.size())?;
        let picture = self.schedule.needed.start + self.written;
        if picture == self.schedule.needed.end {
            return Err(self.miscount(self.written + 1));
        }
        let shot = self.schedule.shot(picture);
        let sent = match &mut self.encoder {
            Encoder::Pictures(worker) => worker.send((image.clone(), shot)),
            Encoder::Y4m(stream) => stream.write(image, shot.frames.len()),
        };
        if sent.is_err() {
            return self.conclude(sent);
        }
        self.written += 1;
        Ok(())
    }

    /// Waits for the encoder, and puts the file in its place.
    ///
    /// # Errors
    /// A moment has no picture yet, or the file could not be encoded or written.
    pub fn finish(mut self) -> Result<()> {
        if (self.written as usize) < self.schedule.needed.len() {
            return Err(self.miscount(self.written));
        }
        let encoded = match &mut self.encoder {
            Encoder::Pictures(worker) => worker.finish(),
            Encoder::Y4m(stream) => stream.finish(),
        };
        self.conclude(encoded)?;
        let Some(staging) = self.staging.take() else { return Ok(()) };
        let committed = match &self.format {
            Format::Numbered(_, names) => {
                staging.commit(self.schedule.slice.clone().map(|frame| (frame, names.path(frame))))
            }
            _ => staging.commit([(0, self.path.clone())].into_iter()),
        };
        committed.map_err(Error::writing(&self.path))
    }

    /// The outcome once the encoder has ended. When `ffmpeg` fails, all we see is a closed pipe,
    /// so its own account comes first.
    fn conclude(&mut self, encoded: io::Result<()>) -> Result<()> {
        match self.ffmpeg.take() {
            Some(ffmpeg) => ffmpeg.wait(&self.path, encoded.is_ok()),
            None => encoded.map_err(Error::writing(&self.path)),
        }
    }

    fn miscount(&self, given: u32) -> Error {
        let expected = format!("{}, one for each moment", self.schedule.needed.len());
        crate::Error::invalid("the number of pictures", given, expected).into()
    }
}

fn pictures(
    encode: impl FnOnce(std::sync::mpsc::IntoIter<(Image, Shot)>) -> io::Result<()> + Send + 'static,
) -> io::Result<Encoder> {
    Worker::spawn(encode).map(Encoder::Pictures)
}

impl std::fmt::Debug for AnimationWriter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = self.schedule.needed.len();
        write!(f, "AnimationWriter({:?}, {} of {count} pictures)", self.path, self.written)
    }
}

impl std::fmt::Display for Notice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::FramesDropped { asked, kept } => write!(
                f,
                "a GIF plays at most 50 frames a second, so frames are dropped: it has {kept} of \
                 {asked}, and lasts as long"
            ),
            Self::Oversized => f.write_str(
                "many phones and browsers cannot play video past 4096x2304; a size of 1920x1080 \
                 plays everywhere",
            ),
            Self::Padded { width, height } => {
                write!(
                    f,
                    "video needs an even width and height, so it is padded to {width}x{height}"
                )
            }
        }
    }
}
