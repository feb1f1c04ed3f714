//! The playground's platform on a desktop: files and threads.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::task::{Poll, Waker};

use eframe::egui::DroppedFileHandle;
use image::imageops::FilterType;
use image::{DynamicImage, ImageDecoder, ImageReader};
use veilfx::Image;
use veilfx_eframe::{Outcome, Platform, Task};

/// A folder of its own, so that no file of the user's is overwritten.
const SAVED: &str = "veilfx-playground";

pub struct Desktop;

impl Platform for Desktop {
    fn decode(&self, file: DroppedFileHandle, (width, height): (u32, u32)) -> Task<Image> {
        on_a_thread(move || {
            let mut decoder =
                ImageReader::open(file.path())?.with_guessed_format()?.into_decoder()?;
            image::Limits::default().reserve(decoder.total_bytes())?;
            let orientation = decoder.orientation()?;
            let mut picture = DynamicImage::from_decoder(decoder)?;
            picture.apply_orientation(orientation);
            // Cropping comes first, or a thin strip would be scaled to a vast size.
            let [across, down] = [picture.width(), picture.height()].map(f64::from);
            let scale = (across / f64::from(width)).min(down / f64::from(height));
            let [wide, high] = [width, height].map(|side| (f64::from(side) * scale).max(1.0));
            let [left, top] = [(across - wide) / 2.0, (down - high) / 2.0];
            let middle = picture.crop_imm(left as u32, top as u32, wide as u32, high as u32);
            let fitted = middle.resize_exact(width, height, FilterType::CatmullRom);
            Ok(Image::from_bytes(width, height, fitted.into_rgba8().into_raw())?)
        })
    }

    fn save(&self, name: &str, bytes: &[u8]) -> Outcome<String> {
        let path = Path::new(SAVED).join(name);
        std::fs::create_dir_all(SAVED)?;
        std::fs::write(&path, bytes)?;
        Ok(format!("Saved {}", std::path::absolute(path)?.display()))
    }

    fn expected_picture(&self, case: usize) -> Task<Image> {
        on_a_thread(move || veilfx_eframe::expected_picture(case))
    }
}

fn on_a_thread(work: impl FnOnce() -> Outcome<Image> + Send + 'static) -> Task<Image> {
    const UNPOISONED: &str = "nothing panics with the lock";
    let ours = Arc::new(Mutex::new((None, Waker::noop().clone())));
    let theirs = ours.clone();
    std::thread::spawn(move || {
        let outcome = work();
        let (slot, waker) = &mut *theirs.lock().expect(UNPOISONED);
        *slot = Some(outcome);
        waker.wake_by_ref();
    });
    Box::pin(std::future::poll_fn(move |context| {
        let (slot, waker) = &mut *ours.lock().expect(UNPOISONED);
        waker.clone_from(context.waker());
        slot.take().map_or(Poll::Pending, Poll::Ready)
    }))
}
