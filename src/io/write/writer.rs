use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::ffmpeg::{Ffmpeg, SOUND_RATE};
use super::format::{Format, is_stdout};
use super::schedule::{Schedule, Shot};
use super::still::Still;
use super::worker::Worker;
use super::yuv::YuvMatrix;
use super::{Animation, Notice, apng, gif, still, y4m};
use crate::Image;
use crate::io::staging::{Staging, is_stream};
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
    keeps_alpha: bool,
    has_lost_alpha: bool,
    sound: Sound,
    // Dropped before the encoder: that stops `ffmpeg`, which the encoder may be waiting on.
    staging: Option<Staging>,
    encoder: Encoder,
    ffmpeg: Option<Ffmpeg>,
}

enum Sound {
    NotAsked,
    /// The format holds none.
    Lost,
    Kept(File),
}

enum Encoder {
    Pictures(Worker<(Image, Shot)>),
    Y4m(y4m::Stream),
}

impl Animation {
    /// Starts writing frames of the given size. The path picks the format:
    ///
    /// | path | format |
    /// |---|---|
    /// | `.gif` | GIF |
    /// | `.png`, `.apng` | APNG, or plain PNG for a single frame |
    /// | `.mp4`, `.webm` | H.264 and VP9 in BT.709, through `ffmpeg` on `PATH` |
    /// | `.y4m`, or `-` for standard output | Y4M in BT.601 |
    /// | `frame-%04d.png`, `.jpg`, `.bmp`, `.webp` | a file for each frame, numbered from 0 |
    /// | `.jpg`, `.bmp`, `.webp` | a single frame |
    ///
    /// # Errors
    /// A setting or the size is out of range, the path picks no format that holds these frames,
    /// its folder cannot be written to, or `ffmpeg` cannot be started.
    pub fn create(
        &self,
        path: impl AsRef<Path>,
        width: u32,
        height: u32,
    ) -> Result<AnimationWriter> {
        AnimationWriter::start(self, path.as_ref(), Size::new(width, height)?)
    }
}

impl AnimationWriter {
    /// The samples per second that [`write_sound`](Self::write_sound) takes.
    pub const SOUND_RATE: u32 = SOUND_RATE;

    fn start(animation: &Animation, path: &Path, size: Size) -> Result<Self> {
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

        let keeps_alpha = format.keeps_alpha(animation.transparent);
        if animation.transparent && !keeps_alpha {
            let reason = "its format holds no transparency; use .png, .gif, .webm or .webp".into();
            return Err(Error::UnsupportedOutput { path: path.to_owned(), reason });
        }

        let (rate, looping, path) = (schedule.rate, animation.looping, path.to_owned());
        let failed = Error::writing(&path);
        let stream = |to, matrix| {
            let layout = y4m::Layout { matrix, has_alpha: keeps_alpha };
            y4m::Stream::start(to, size, rate, layout).map(Encoder::Y4m)
        };
        let mut sound = if animation.sound { Sound::Lost } else { Sound::NotAsked };
        let (mut staging, mut ffmpeg) = (None, None);
        let encoder = if is_stdout(&path) {
            y4m::stdout().and_then(|to| stream(to, YuvMatrix::Bt601))
        } else if matches!(format, Format::Y4m) && is_stream(&path) {
            File::create(&path).and_then(|to| stream(to, YuvMatrix::Bt601))
        } else {
            let staging = staging.insert(Staging::beside(&path).map_err(&failed)?);
            let file = staging.files();
            match format {
                Format::Y4m => File::create(file(0)).and_then(|to| stream(to, YuvMatrix::Bt601)),
                Format::Video(video) => {
                    let samples = animation.sound.then(|| file(1));
                    if let Some(samples) = &samples {
                        sound = Sound::Kept(File::create(samples).map_err(&failed)?);
                    }
                    let (started, input) =
                        Ffmpeg::start(video, staging, keeps_alpha, samples.as_deref())?;
                    ffmpeg = Some(started);
                    stream(input, YuvMatrix::Bt709)
                }
                Format::Gif => {
                    pictures(move |shots| gif::encode(&file(0), size, looping, keeps_alpha, shots))
                }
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
        Ok(Self {
            path,
            size,
            format,
            schedule,
            written: 0,
            keeps_alpha,
            has_lost_alpha: false,
            sound,
            staging,
            encoder,
            ffmpeg,
        })
    }

    /// The progress, from 0 to 1, of each picture to [`write`](Self::write), in order. A held
    /// picture comes once, and one that the file leaves out does not come at all.
    pub fn moments(&self) -> impl ExactSizeIterator<Item = f32> + use<> {
        let schedule = self.schedule.clone();
        schedule.needed.clone().map(move |picture| schedule.shot(picture).progress)
    }

    /// How the file will differ from what was asked. All but [`Notice::TransparencyLost`] are known
    /// from the start.
    pub fn notices(&self) -> Vec<Notice> {
        let Schedule { asked, pictures: kept, .. } = self.schedule;
        let Size { width, height } = super::yuv::padded(self.size);
        let is_padded =
            matches!(self.encoder, Encoder::Y4m(_)) && (width, height) != self.size.pair();
        let dropped = (kept < asked).then_some(Notice::FramesDropped { asked, kept });
        let is_oversized = matches!(self.format, Format::Video(_))
            && (width.max(height) > 4096 || width.min(height) > 2304);
        let padded = is_padded.then_some(Notice::Padded { width, height });
        let oversized = is_oversized.then_some(Notice::Oversized);
        let silent = matches!(self.sound, Sound::Lost).then_some(Notice::SoundLost);
        let flattened = self.has_lost_alpha.then_some(Notice::TransparencyLost);
        [dropped, padded, oversized, silent, flattened].into_iter().flatten().collect()
    }

    /// Adds the next picture. The image is free to be drawn into again at once.
    ///
    /// # Errors
    /// The image is of another size, every moment already has its picture, or this or an earlier
    /// picture could not be encoded or written.
    pub fn write(&mut self, image: &Image) -> Result<()> {
        self.size.must_equal(image.size())?;
        let shot = self.next_shot()?;
        let sent = match &mut self.encoder {
            Encoder::Pictures(worker) => {
                self.has_lost_alpha |= !self.keeps_alpha && !image.is_opaque();
                worker.send((image.clone(), shot))
            }
            Encoder::Y4m(stream) => {
                stream.write(image, shot.frames.len()).map(|lost| self.has_lost_alpha |= lost)
            }
        };
        self.count(sent)
    }

    /// The matrix of the pictures that [`write_yuv`](Self::write_yuv) takes, or `None` if the file
    /// is not an opaque video of an even width and height.
    pub fn yuv_matrix(&self) -> Option<YuvMatrix> {
        let Encoder::Y4m(stream) = &self.encoder else { return None };
        let is_plain = !stream.layout().has_alpha && super::yuv::padded(self.size) == self.size;
        is_plain.then_some(stream.layout().matrix)
    }

    /// Adds the next picture as the planes Y, U and V of limited-range 4:2:0, so that a frame of
    /// another video passes through unchanged.
    ///
    /// # Errors
    /// As for [`write`](Self::write), or there is no [`yuv_matrix`](Self::yuv_matrix).
    pub fn write_yuv(&mut self, planes: &[u8]) -> Result<()> {
        let (shot, matrix) = (self.next_shot()?, self.yuv_matrix());
        let (Encoder::Y4m(stream), Some(_)) = (&mut self.encoder, matrix) else {
            let reason = "only an opaque video of an even size takes pictures as YUV".into();
            return Err(Error::UnsupportedOutput { path: self.path.clone(), reason });
        };
        let (expected, actual) = (stream.plane_bytes(), planes.len());
        if actual != expected {
            return Err(crate::Error::BufferLength { expected, actual }.into());
        }
        let sent = stream.write_with(shot.frames.len(), |frame| frame.copy_from_slice(planes));
        self.count(sent)
    }

    /// Adds to the sound track: left and right, from -1 to 1, at [`SOUND_RATE`](Self::SOUND_RATE).
    /// All the sound comes before the first picture. A format without sound drops it.
    ///
    /// # Errors
    /// [`Animation::sound`] was not asked for, a picture has been written, or the disk is full.
    pub fn write_sound(&mut self, samples: &[[f32; 2]]) -> Result<()> {
        let reason = match &mut self.sound {
            Sound::NotAsked => "the animation was made without sound",
            _ if self.written > 0 => "sound must come before the first picture",
            Sound::Lost => return Ok(()),
            Sound::Kept(file) => {
                let bytes = samples.as_flattened().iter().flat_map(|sample| sample.to_le_bytes());
                let written = file.write_all(&bytes.collect::<Vec<_>>());
                return written.map_err(Error::writing(&self.path));
            }
        };
        Err(Error::UnsupportedOutput { path: self.path.clone(), reason: reason.into() })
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

    fn next_shot(&self) -> Result<Shot> {
        match self.schedule.needed.start + self.written {
            picture if picture == self.schedule.needed.end => Err(self.miscount(self.written + 1)),
            picture => Ok(self.schedule.shot(picture)),
        }
    }

    fn count(&mut self, sent: io::Result<()>) -> Result<()> {
        if sent.is_err() {
            return self.conclude(sent);
        }
        self.written += 1;
        Ok(())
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
