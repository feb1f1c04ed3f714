//! Pages in memory, shown through softbuffer.

use std::num::NonZeroU32;
use std::sync::Arc;

use rayon::prelude::*;
use winit::window::Window;

use super::layout::Layout;
use super::shrink::{WHOLE, taps};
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
        let handle = self.surface.window().clone();
        let mut buffer = self.surface.buffer_mut().map_err(Error::window)?;
        scale(&self.pages[page], layout, &mut buffer);
        handle.pre_present_notify();
        buffer.present().map_err(Error::window)
    }
}

fn scale(page: &Image, layout: Layout, window: &mut [u32]) {
    let stride = layout.window.width as usize;
    let [left, top] = layout.origin.map(|along| along as usize);
    let [width, height] = layout.size.map(|side| side as usize);
    window[..top * stride].fill(0);
    window[(top + height) * stride..].fill(0);
    let lines = window[top * stride..].chunks_exact_mut(stride).take(height).map(|line| {
        line[..left].fill(0);
        line[left + width..].fill(0);
        &mut line[left..left + width]
    });
    match layout.shrinks() {
        true => shrink(page, layout, lines.collect()),
        false => enlarge(page, layout, lines),
    }
}

fn enlarge<'a>(page: &Image, layout: Layout, lines: impl Iterator<Item = &'a mut [u32]>) {
    let [left, top] = layout.origin.map(|along| along as i32);
    let columns: Vec<_> =
        (left..).take(layout.size[0] as usize).map(|x| layout.on_canvas(0, x)).collect();
    let mut packed = vec![0; page.width() as usize];
    let mut above: Option<(u32, &[u32])> = None;
    for (y, line) in (top..).zip(lines) {
        let row = layout.on_canvas(1, y) as u32;
        match above {
            Some((same, above)) if same == row => line.copy_from_slice(above),
            _ if line.len() == packed.len() => pack_row(page.row(row), line),
            _ => {
                pack_row(page.row(row), &mut packed);
                line.iter_mut().zip(&columns).for_each(|(pixel, &x)| *pixel = packed[x as usize]);
            }
        }
        above = Some((row, line));
    }
}

fn shrink(page: &Image, Layout { canvas, size, .. }: Layout, lines: Vec<&mut [u32]>) {
    let columns: Vec<Vec<_>> =
        (0..size[0]).map(|x| taps(x, size[0], canvas.width).collect()).collect();
    let new_sums = || vec![[0; 3]; canvas.width as usize];
    lines.into_par_iter().enumerate().for_each_init(new_sums, |sums, (y, line)| {
        sums.fill([0; 3]);
        for (row, weight) in taps(y as u32, size[1], canvas.height) {
            for (sum, &pixel) in sums.iter_mut().zip(page.row(row)) {
                add(sum, on_black(pixel), weight);
            }
        }
        for (pixel, taps) in line.iter_mut().zip(&columns) {
            let mut sum = [WHOLE * WHOLE / 2; 3];
            taps.iter().for_each(|&(x, weight)| add(&mut sum, sums[x as usize], weight));
            *pixel = pack(sum.map(|sum| sum / (WHOLE * WHOLE)));
        }
    });
}

fn add(sums: &mut [u32; 3], levels: [u32; 3], weight: u32) {
    sums.iter_mut().zip(levels).for_each(|(sum, level)| *sum += level * weight);
}

fn pack_row(row: &[Color], packed: &mut [u32]) {
    packed.iter_mut().zip(row).for_each(|(packed, &pixel)| *packed = pack(on_black(pixel)));
}

fn on_black(Color { r, g, b, a }: Color) -> [u32; 3] {
    [r, g, b].map(|level| u32::from((u16::from(level) * u16::from(a) + 127) / 255))
}

fn pack([r, g, b]: [u32; 3]) -> u32 {
    r << 16 | g << 8 | b
}
