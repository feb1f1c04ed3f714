//! Bitmap lettering on an image.

use std::convert::Infallible;

use embedded_graphics::mono_font::{MonoFont, MonoTextStyle};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{DrawTarget, Drawable, OriginDimensions, Pixel, Point, Size};
use embedded_graphics::text::{Baseline, Text};
use veilfx::{Color, Image};

/// Draws in dots of `zoom` by `zoom` pixels, and clips to the image.
pub struct Pen<'a> {
    pixels: &'a mut [Color],
    size: [i32; 2],
    zoom: i32,
    color: Color,
}

impl<'a> Pen<'a> {
    pub fn new(image: &'a mut Image, zoom: i32) -> Self {
        let size = [image.width() as i32, image.height() as i32];
        Self { pixels: image.pixels_mut(), size, zoom, color: Color::WHITE }
    }

    pub fn fill(&mut self, [left, top]: [i32; 2], [width, height]: [i32; 2], color: Color) {
        let clip = |dots: i32, axis: usize| (dots * self.zoom).clamp(0, self.size[axis]) as usize;
        let (columns, rows) =
            (clip(left, 0)..clip(left + width, 0), clip(top, 1)..clip(top + height, 1));
        for row in rows {
            self.pixels[row * self.size[0] as usize..][columns.clone()].fill(color);
        }
    }

    /// Writes `text` from its top left corner, and returns the x at which it ends.
    pub fn write(
        &mut self,
        text: &str,
        [x, y]: [i32; 2],
        font: &MonoFont<'_>,
        color: Color,
    ) -> i32 {
        self.color = color;
        let style = MonoTextStyle::new(font, BinaryColor::On);
        let Ok(end) = Text::with_baseline(text, Point::new(x, y), style, Baseline::Top).draw(self);
        end.x
    }
}

pub fn measure(text: &str, font: &MonoFont<'_>) -> [i32; 2] {
    let Size { width, height } = font.character_size;
    [text.chars().count() as i32 * width as i32, height as i32]
}

impl OriginDimensions for Pen<'_> {
    fn size(&self) -> Size {
        Size::new((self.size[0] / self.zoom) as u32, (self.size[1] / self.zoom) as u32)
    }
}

impl DrawTarget for Pen<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        dots: I,
    ) -> Result<(), Infallible> {
        dots.into_iter().for_each(|Pixel(at, _)| self.fill([at.x, at.y], [1, 1], self.color));
        Ok(())
    }
}
