//! The inputs, once they are known to be good. None of their pixels are kept.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use veilfx::Color;
use veilfx::io::{self, ImageFile};

use super::clip::Clip;
use super::folder;
use super::threads::joined;
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::progress::Progress;

/// Each check may hold a whole photo, so only a few run at once.
const CHECKS_AT_ONCE: usize = 4;

pub enum Piece {
    Color(Color),
    Photo { path: PathBuf, size: (u32, u32) },
    Clip(Box<Clip>),
}

impl Piece {
    /// Checks every input. The error names each bad one.
    pub fn open_all(words: &[OsString], output: &Path) -> Result<Vec<Self>> {
        let mut inputs = Vec::new();
        for word in words {
            match Path::new(word).is_dir() {
                true => {
                    inputs.extend(folder::list(word.as_ref(), output)?.into_iter().map(Into::into))
                }
                false => inputs.push(word.clone()),
            }
        }
        let (next, progress) = (AtomicUsize::new(0), Progress::new(inputs.len(), "inputs checked"));
        let work = || {
            let jobs = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let opened = jobs.map_while(|index| Some((index, Self::open(inputs.get(index)?))));
            opened.inspect(|_| progress.advance()).collect::<Vec<_>>()
        };
        let mut opened: Vec<_> = std::thread::scope(|scope| {
            let count = rayon::current_num_threads().min(CHECKS_AT_ONCE);
            let threads: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
            threads.into_iter().flat_map(joined).collect()
        });
        opened.sort_by_key(|&(index, _)| index);

        let (mut pieces, mut faults) = (Vec::new(), Vec::new());
        for (_, piece) in opened {
            match piece {
                Ok(piece) => pieces.push(piece),
                Err(Failure::Failed(fault)) if faults.contains(&fault) => {}
                Err(Failure::Failed(fault)) => faults.push(fault),
                Err(other) => return Err(other),
            }
        }
        if faults.is_empty() { Ok(pieces) } else { Err(Failure::Failed(faults.join("\nerror: "))) }
    }

    fn open(word: &OsStr) -> Result<Self> {
        let path = Path::new(word);
        if !path.exists() {
            return match Input::open_as(word, "a file, a folder")? {
                Input::Color(color) => Ok(Self::Color(color)),
                Input::File(file) => Self::photo(path, &file),
            };
        } else if !path.is_file() {
            let path = path.display();
            return Err(Failure::failed(format_args!(
                "{path} is not a file that can be read twice"
            )));
        } else if path.metadata().is_ok_and(|file| file.len() == 0) {
            return Err(Failure::failed(format_args!("{} is empty", path.display())));
        }
        let clip = || Ok::<_, Failure>(Clip::open(path)?.map(|clip| Self::Clip(Box::new(clip))));
        match ImageFile::open(path) {
            Ok(file) if is_animated(path) => clip()?.map_or_else(|| Self::photo(path, &file), Ok),
            Ok(file) => Self::photo(path, &file),
            Err(io::Error::UnsupportedInput { found, .. }) => clip()?.ok_or_else(|| {
                let what = match found {
                    "not an image" => "neither a photo nor a clip".to_owned(),
                    _ if found.ends_with("video") => format!("{found} that is damaged"),
                    _ => format!("{found}, and not a photo or a clip that can be read"),
                };
                Failure::failed(format_args!("{} is {what}", path.display()))
            }),
            Err(error) => Err(error.into()),
        }
    }

    fn photo(path: &Path, file: &ImageFile) -> Result<Self> {
        file.check()?;
        Ok(Self::Photo { path: path.to_owned(), size: (file.width(), file.height()) })
    }

    pub fn as_clip(&self) -> Option<&Clip> {
        match self {
            Self::Clip(clip) => Some(clip),
            _ => None,
        }
    }
}

/// Whether it is a GIF or a PNG of several frames.
fn is_animated(path: &Path) -> bool {
    let gif = |file: File| {
        let mut options = gif::DecodeOptions::new();
        options.skip_frame_decoding(true);
        Some(options.read_info(file).ok()?.into_iter().nth(1)?.is_ok())
    };
    let png = |file: File| {
        let reader = png::Decoder::new(BufReader::new(file)).read_info().ok()?;
        Some(reader.info().animation_control?.num_frames > 1)
    };
    let open = || File::open(path).ok();
    open().and_then(gif).or_else(|| open().and_then(png)).unwrap_or(false)
}
