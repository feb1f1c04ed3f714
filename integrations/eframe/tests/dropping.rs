//! Files that are dropped on the window, which xdotool cannot do.

#[path = "../src/desktop.rs"]
mod desktop;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use image::{Rgb, RgbImage};
use veilfx::{Color, Image};
use veilfx_eframe::{Outcome, Platform};

#[derive(Debug)]
struct Dropped(PathBuf);

impl eframe::egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn decode(path: impl Into<PathBuf>) -> Outcome<Image> {
    let mut task = desktop::Desktop.decode(Arc::new(Dropped(path.into())), (400, 300));
    loop {
        match task.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => return outcome,
            Poll::Pending => std::thread::sleep(std::time::Duration::from_millis(5)),
        }
    }
}

#[test]
fn the_middle_of_a_strip_covers_the_stage() -> Outcome<()> {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/strip.png");
    let red = |x: u32| if x.abs_diff(15_000) < 9 { 255 } else { 0 };
    RgbImage::from_fn(30_000, 1, |x, _| Rgb([red(x), 0, 0])).save(path)?;
    assert_eq!(decode(path)?, Image::new(400, 300, Color::RED)?);
    Ok(())
}

#[test]
fn what_is_no_picture_is_an_error() {
    for path in ["Cargo.toml", "src", "missing.png"] {
        assert!(decode(path).is_err(), "{path}");
    }
}
