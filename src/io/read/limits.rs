use std::path::Path;

use crate::io::{Error, Result};

pub(super) const MAX_PIXELS: u64 = 500_000_000;
pub(super) const MAX_FILE_BYTES: u64 = 4 << 30;
const MAX_FILE_SIDE: u32 = 100_000;

/// Refuses a header's size before any memory is spent on it.
pub(super) fn check_size(path: &Path, (width, height): (u32, u32)) -> Result<()> {
    if u64::from(width) * u64::from(height) <= MAX_PIXELS && width.max(height) <= MAX_FILE_SIDE {
        return Ok(());
    }
    let reason = format!(
        "its header says {width}x{height}, and the limit is {} megapixels and {MAX_FILE_SIDE} a side",
        MAX_PIXELS / 1_000_000
    );
    Err(Error::TooLarge { path: path.to_owned(), reason })
}
