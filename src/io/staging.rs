//! Output is made in a hidden folder beside its place, and renamed once it is whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::child::Watched;
use crate::cache::lock;

/// Every staging folder that exists, with the program that writes into it.
static UNFINISHED: Mutex<Vec<(PathBuf, Option<Watched>)>> = Mutex::new(Vec::new());

/// Removes every file that this process has begun and not finished, and stops its `ffmpeg`
/// and its image converters.
///
/// Dropping an [`AnimationWriter`](super::AnimationWriter) does the same for its own file. This
/// is for a Ctrl-C handler on another thread, which is about to end the process: `then` runs
/// before any other thread can begin or finish a file.
///
/// ```no_run
/// veilfx::io::discard_unfinished(|| std::process::exit(130));
/// ```
pub fn discard_unfinished(then: impl FnOnce()) {
    let mut unfinished = lock(&UNFINISHED);
    unfinished.drain(..).for_each(discard);
    then();
}

fn discard((folder, process): (PathBuf, Option<Watched>)) {
    if let Some(process) = process {
        process.stop();
    }
    // Another thread may add a frame while the folder is being emptied.
    for _ in 0..100 {
        match fs::remove_dir_all(&folder) {
            Err(error) if error.kind() == ErrorKind::DirectoryNotEmpty => {}
            _ => break,
        }
    }
}

/// Whether the path is a pipe or a device, which must be written to and not replaced.
pub(super) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

pub(super) struct Staging {
    folder: PathBuf,
}

impl Staging {
    pub fn beside(target: &Path) -> io::Result<Self> {
        refuse_folder(target)?;
        match is_stream(target) {
            true => Self::temporary(),
            false => Self::inside(&std::path::absolute(follow_link(target))?.with_file_name("")),
        }
    }

    pub fn temporary() -> io::Result<Self> {
        Self::inside(&std::env::temp_dir())
    }

    fn inside(parent: &Path) -> io::Result<Self> {
        let mut unfinished = lock(&UNFINISHED);
        let folder = match tempfile::Builder::new().prefix(".veilfx-").tempdir_in(parent) {
            Ok(folder) => folder.keep(),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let words = format!("the folder {} does not exist", parent.display());
                return Err(io::Error::new(error.kind(), words));
            }
            // The full message would name the hidden folder, which means nothing to a user.
            Err(error) => return Err(error.kind().into()),
        };
        unfinished.push((folder.clone(), None));
        Ok(Self { folder })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where to write a file. The user's name is kept out of it, so no encoder can misread that.
    pub fn files(&self) -> impl Fn(u32) -> PathBuf + Send + Sync + use<> {
        let folder = self.folder.clone();
        move |index| folder.join(index.to_string())
    }

    /// Has the process stopped when the folder is discarded.
    pub fn watch(&self, process: Watched) {
        match lock(&UNFINISHED).iter_mut().find(|entry| entry.0 == self.folder) {
            Some(entry) => entry.1 = Some(process),
            None => process.stop(),
        }
    }

    /// Moves each numbered file to its place.
    pub fn commit(self, places: impl Iterator<Item = (u32, PathBuf)> + Clone) -> io::Result<()> {
        let file = self.files();
        for (index, place) in places.clone() {
            refuse_folder(&place)?;
            // This can wait on a reader for ever, so it must not hold up an interrupt.
            if is_stream(&place) {
                io::copy(&mut File::open(file(index))?, &mut File::create(place)?)?;
            }
        }
        let _no_interrupt_halfway = lock(&UNFINISHED);
        for (index, place) in places.filter(|(_, place)| !is_stream(place)) {
            if let Ok(old) = fs::metadata(&place) {
                // Some file systems have no permissions to keep.
                let _ = fs::set_permissions(file(index), old.permissions());
            }
            fs::rename(file(index), follow_link(&place))?;
        }
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        lock(&UNFINISHED).extract_if(.., |entry| entry.0 == self.folder).for_each(discard);
    }
}

fn refuse_folder(place: &Path) -> io::Result<()> {
    match place.is_dir() {
        true => {
            Err(io::Error::new(ErrorKind::IsADirectory, format!("{} is a folder", place.display())))
        }
        false => Ok(()),
    }
}

/// A symbolic link stays a link, to the new file.
fn follow_link(path: &Path) -> PathBuf {
    match fs::read_link(path) {
        Ok(to) => fs::canonicalize(path).unwrap_or_else(|_| path.with_file_name("").join(to)),
        Err(_) => path.to_owned(),
    }
}
