//! The two pictures that the effects are shown on: the demo's, or a visitor's own.

use eframe::egui::{self, ColorImage, Context, TextureHandle, Ui};
use image::{ImageBuffer, Rgba, imageops};
use veilfx::{Image, Result};

use crate::art::{NIGHT, SUNSET, landscape};
use crate::platform::{Platform, Task, advance};

pub const THUMBNAIL: (u32, u32) = (256, 160);

pub struct Pictures {
    /// From and to, at the size that everything is drawn at.
    pub full: [Image; 2],
    pub thumbnails: [Image; 2],
    previews: [Option<TextureHandle>; 2],
    /// Changes with them.
    pub edition: u64,
    arriving: [Option<Task<Option<Image>>>; 2],
    /// The one that the next file replaces, if it is dropped alone.
    next: usize,
    pub fault: Option<String>,
}

impl Pictures {
    pub fn paint(size: (u32, u32)) -> Result<Self> {
        let full = [landscape(&SUNSET, size)?, landscape(&NIGHT, size)?];
        let thumbnails = [thumbnail(&full[0])?, thumbnail(&full[1])?];
        Ok(Self {
            full,
            thumbnails,
            previews: [None, None],
            edition: 0,
            arriving: [None, None],
            next: 0,
            fault: None,
        })
    }

    pub fn size(&self) -> (u32, u32) {
        (self.full[0].width(), self.full[0].height())
    }

    /// Starts on the files that were dropped, and takes in the pictures that are ready.
    pub fn receive(&mut self, context: &Context, platform: &dyn Platform) {
        let dropped = context.input(|input| input.raw.dropped_files.clone());
        if dropped.len() > 1 {
            self.next = 0;
        }
        for file in dropped.into_iter().take(2) {
            let decoding = platform.decode(file, self.size());
            self.expect(self.next, Box::pin(async { decoding.await.map(Some) }));
        }
        for index in 0..2 {
            let outcome = advance(&mut self.arriving[index], context).and_then(|it| it.transpose());
            match outcome.map(|outcome| outcome.and_then(|full| Ok((thumbnail(&full)?, full)))) {
                Some(Ok(pair)) => {
                    (self.thumbnails[index], self.full[index]) = pair;
                    self.previews[index] = None;
                    self.edition += 1;
                    context.request_repaint();
                }
                Some(Err(error)) => {
                    self.next = index;
                    self.fault = Some(format!("That file could not be read as a picture: {error}"));
                }
                None => {}
            }
        }
    }

    pub fn show_choice(&mut self, ui: &mut Ui, platform: &dyn Platform) {
        ui.weak(match platform.can_pick() {
            true => {
                "Choose two pictures of your own, or drop them in. They never leave this device."
            }
            false => "Drop two PNG or JPEG files of your own on this window.",
        });
        ui.columns_const(|columns: &mut [Ui; 2]| {
            for (index, (ui, text)) in
                columns.iter_mut().zip(["First picture…", "Second picture…"]).enumerate()
            {
                let preview = self.previews[index].get_or_insert_with(|| {
                    let size = [THUMBNAIL.0 as usize, THUMBNAIL.1 as usize];
                    let pixels =
                        ColorImage::from_rgba_unmultiplied(size, self.thumbnails[index].as_bytes());
                    ui.ctx().load_texture(text, pixels, Default::default())
                });
                ui.add(
                    egui::Image::new(&*preview).max_width(ui.available_width()).corner_radius(7),
                );
                if platform.can_pick() && ui.button(text).clicked() {
                    self.expect(index, platform.pick(self.size()));
                    ui.request_repaint();
                }
            }
        });
    }

    fn expect(&mut self, index: usize, task: Task<Option<Image>>) {
        (self.arriving[index], self.next, self.fault) = (Some(task), 1 - index, None);
    }
}

pub fn borrowed(image: &Image) -> ImageBuffer<Rgba<u8>, &[u8]> {
    ImageBuffer::from_raw(image.width(), image.height(), image.as_bytes())
        .expect("an image has four bytes for each pixel")
}

/// Its middle, in a thumbnail's shape.
fn thumbnail(picture: &Image) -> Result<Image> {
    let ((width, height), whole) = (THUMBNAIL, borrowed(picture));
    let wide = whole.width().min(whole.height() * width / height);
    let high = wide * height / width;
    let [left, top] = [(whole.width() - wide) / 2, (whole.height() - high) / 2];
    let middle = imageops::crop_imm(&whole, left, top, wide, high);
    Image::from_bytes(width, height, imageops::thumbnail(&*middle, width, height).into_raw())
}
