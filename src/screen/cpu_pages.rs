//! Pages in memory, shown through softbuffer.

use std::num::NonZeroU32;
use std::sync::Arc;

use winit::window::Window;

use super::layout::Layout;
use crate::size::Size;
use crate::{Backend, Color, Error, Frame, Image, Offscreen, Result};

pub(super) struct CpuPages {
    pub offscreen: Offscreen,
    /// Clones of one black image, until each is drawn to.
    pub pages: Vec<Image>,
    surface: softbuffer::Surface<Arc<Window>, Arc<Window>>,
}

impl CpuPages {
    pub fn open(window: &Arc<Window>, size: Size, count: usize, backend: Backend) -> Result<Self> {
        let context = softbuffer::Context::new(window.clone()).map_err(Error::window)?;
        Ok(Self {
            offscreen: Offscreen::new(backend)?,
            pages: vec![Image::new(size.width, size.height, Color::BLACK)?; count],
            surface: softbuffer::Surface::new(&context, window.clone()).map_err(Error::window)?,
        })
    }

    pub fn draw(&mut self, frame: &Frame, page: usize) -> Result<()> {
        self.offscreen.render(frame, &mut self.pages[page])
    }

    pub fn present(&mut self, page: usize, layout: Layout) -> Result<()> {
        let side = |side| NonZeroU32::new(side).unwrap_or(NonZeroU32::MIN);
        let Size { width, height } = layout.window;
        self.surface.resize(side(width), side(height)).map_err(Error::window)?;
        let mut buffer = self.surface.buffer_mut().map_err(Error::window)?;
        scale(&self.pages[page], layout, &mut buffer);
        buffer.present().map_err(Error::window)
    }
}

fn scale(page: &Image, layout: Layout, window: &mut [u32]) {
    let stride = layout.window.width as usize;
    let [left, top] = layout.origin.map(|along| along as usize);
    let [width, height] = layout.size.map(|side| side as usize);
    let columns: Vec<_> = (left..left + width).map(|x| layout.on_canvas(0, x as i32)).collect();
    let mut packed = vec![0; page.width() as usize];

    window[..top * stride].fill(0);
    window[(top + height) * stride..].fill(0);
    let mut last_row = None;
    for y in top..top + height {
        let row = layout.on_canvas(1, y as i32) as u32;
        if last_row.replace(row) == Some(row) {
            window.copy_within((y - 1) * stride..y * stride, y * stride);
            continue;
        }
        let line = &mut window[y * stride..][..stride];
        line[..left].fill(0);
        line[left + width..].fill(0);
        let line = &mut line[left..left + width];
        if width == packed.len() {
            pack(page.row(row), line);
        } else {
            pack(page.row(row), &mut packed);
            line.iter_mut().zip(&columns).for_each(|(pixel, &x)| *pixel = packed[x as usize]);
        }
    }
}

/// Flattens onto black, as `0x00rrggbb`.
fn pack(row: &[Color], packed: &mut [u32]) {
    for (pixel, &Color { r, g, b, a }) in packed.iter_mut().zip(row) {
        let dim = |level: u8| u32::from((u16::from(level) * u16::from(a) + 127) / 255);
        *pixel = dim(r) << 16 | dim(g) << 8 | dim(b);
    }
}
