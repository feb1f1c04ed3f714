//! Files in and out, through the library.

mod damage;
mod fitting;
mod formats;
mod jpeg;
mod profiles;
mod reading;
mod scenes;
mod transparency;
mod video;
mod writing;

use std::fs::{self, File};
use std::io::{BufReader, Cursor};
use std::path::{Path, PathBuf};
use std::process::Command;

use image::{AnimationDecoder, DynamicImage, ImageFormat, RgbaImage};
use veilfx::io::Animation;
use veilfx::{Color, Image};

/// A folder that is removed with the test.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    /// The output of another project's program, run in it with the words of `line`.
    #[track_caller]
    pub fn run(&self, line: &str) -> Vec<u8> {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        let output = command.args(words).current_dir(&self.0).output();
        let output = output.unwrap_or_else(|_| panic!("scripts/install-deps installs: {line}"));
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Everything in it, hidden or not, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }
}

/// Smooth ramps with far more than 256 colours.
pub fn ramps(width: u32, height: u32) -> Image {
    let paint = |x: u32, y: u32| {
        let (across, down) = (x * 255 / width, y * 255 / height);
        Color::rgb(across as u8, down as u8, (255 - (across + down) / 2) as u8)
    };
    Image::from_fn(width, height, paint).unwrap()
}

/// Ramps with a pattern of edges on them, as hard for a codec as a photo.
pub fn photo(width: u32, height: u32) -> Image {
    let ramps = ramps(width, height);
    let paint = |x: u32, y: u32| {
        let Color { r, g, b, .. } = ramps.pixel(x, y).unwrap();
        let [r, g, b] = [r, g, b].map(|level| level / 4 * 3 + ((x * x + 3 * y * y) / 7 % 60) as u8);
        Color::rgb(r, g, b)
    };
    Image::from_fn(width, height, paint).unwrap()
}

/// By how many levels two pictures differ on average, alpha and all.
#[track_caller]
pub fn difference(a: &Image, b: &Image) -> f64 {
    assert_eq!((a.width(), a.height()), (b.width(), b.height()));
    let errors = a.as_bytes().iter().zip(b.as_bytes()).map(|(a, b)| f64::from(a.abs_diff(*b)));
    errors.sum::<f64>() / a.as_bytes().len() as f64
}

pub fn foreign(image: &Image) -> DynamicImage {
    RgbaImage::from_raw(image.width(), image.height(), image.as_bytes().to_vec()).unwrap().into()
}

fn native(image: RgbaImage) -> Image {
    Image::from_bytes(image.width(), image.height(), image.into_raw()).unwrap()
}

/// A file's bytes, as the `image` crate writes them.
pub fn encoded(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A still, as the `image` crate reads it.
pub fn decoded(path: impl AsRef<Path>) -> Image {
    native(image::open(path).unwrap().into_rgba8())
}

/// The frames of a GIF or an APNG as a player shows them, each with its seconds.
pub fn played(path: impl AsRef<Path>) -> Vec<(Image, f64)> {
    let file = BufReader::new(File::open(&path).unwrap());
    let frames = match path.as_ref().extension().unwrap() == "gif" {
        true => image::codecs::gif::GifDecoder::new(file).unwrap().into_frames(),
        false => image::codecs::png::PngDecoder::new(file).unwrap().apng().unwrap().into_frames(),
    };
    let shown = |frame: image::Frame| {
        let (milliseconds, per) = frame.delay().numer_denom_ms();
        (native(frame.into_buffer()), f64::from(milliseconds) / f64::from(per) / 1000.0)
    };
    frames.map(|frame| shown(frame.unwrap())).collect()
}

/// A Y4M stream's header line, and all that follows it.
pub fn y4m_parts(stream: &[u8]) -> (&str, &[u8]) {
    let end = stream.iter().position(|&byte| byte == b'\n').unwrap();
    (str::from_utf8(&stream[..end]).unwrap(), &stream[end + 1..])
}

/// The output of `ffmpeg` or `ffprobe`, with the words of `before`, the file and those of `after`.
pub fn ffmpeg_tool(tool: &str, before: &str, file: &Path, after: &str) -> Vec<u8> {
    let mut command = Command::new(tool);
    command.args(["-v", "error"]).args(before.split_whitespace()).arg(file);
    let output = command.args(after.split_whitespace()).output();
    let output = output.expect("these tests need ffmpeg and ffprobe: apt install ffmpeg");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[track_caller]
pub fn assert_near(actual: Color, expected: Color, levels: u8) {
    let channels = <[u8; 4]>::from(actual).into_iter().zip(<[u8; 4]>::from(expected));
    let worst = channels.map(|(a, b)| a.abs_diff(b)).max().unwrap();
    assert!(worst <= levels, "expected {expected} within {levels}, got {actual}");
}

fn animate(animation: &Animation, path: &Path, draw: impl Fn(f32) -> Image) {
    let first = draw(0.0);
    let mut writer = animation.create(path, first.width(), first.height()).unwrap();
    for progress in writer.moments() {
        writer.write(&draw(progress)).unwrap();
    }
    writer.finish().unwrap();
}

/// A small picture whose red is the progress.
fn gauge(progress: f32) -> Image {
    Image::new(4, 2, Color::rgb((progress * 255.0).round() as u8, 0, 0)).unwrap()
}
