//! The clips and photos of a folder, in natural order.

use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result, notice};

const EXTENSIONS: &str = "apng avif bmp gif heic heif hif jfif jpe jpeg jpg jxl png tga tif tiff \
    webp 3g2 3gp asf avi dv flv m2ts m4v mkv mov mp4 mpeg mpg mts mxf ogv ts vob webm wmv y4m";

/// Hidden files are left out, and so is `output`, which an earlier run may have left there.
pub fn list(folder: &Path, output: &Path) -> Result<Vec<PathBuf>> {
    let failed = |error| Failure::failed(format_args!("cannot read {}: {error}", folder.display()));
    let entries = folder.read_dir().and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let output = output.canonicalize().ok();
    let mut paths: Vec<_> = entries.map_err(failed)?.iter().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        let is_output = output.is_some() && path.canonicalize().ok() == output;
        !name(path).starts_with('.') && !path.is_dir() && !is_output
    });
    paths.sort_by_cached_key(|path| (natural_key(&name(path)), path.clone()));

    let (media, others): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| {
        let extension = path.extension().unwrap_or_default();
        EXTENSIONS.split_whitespace().any(|known| extension.eq_ignore_ascii_case(known))
    });
    if media.is_empty() {
        return Err(Failure::failed(format_args!("{} has no clips or photos", folder.display())));
    }
    match &others[..] {
        [] => {}
        [one] => notice(format_args!("{} is left out: it is no clip or photo", one.display())),
        [first, more @ ..] => notice(format_args!(
            "{} and {} more are left out: they are no clips or photos",
            first.display(),
            more.len()
        )),
    }
    Ok(media)
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Sorts `2` before `10` and `a` before `B`, and a name before the same with more after it.
fn natural_key(name: &str) -> Vec<(bool, usize, Vec<u8>)> {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase();
    let runs = stem.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| match run[0].is_ascii_digit() {
        true => {
            let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            (false, digits.len(), digits)
        }
        false => (true, 0, run.to_vec()),
    })
    .collect()
}
