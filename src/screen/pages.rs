//! The pages, wherever they live.

use super::builder::Builder;
use super::cpu_pages::CpuPages;
use super::gpu_pages::GpuPages;
use super::layout::Layout;
use super::window::Window;
use crate::gpu::context::may_have_hardware;
use crate::{Backend, Frame, Image, MAX_SIDE, Result};

pub(super) enum Pages {
    Cpu(Box<CpuPages>),
    Gpu(Box<GpuPages>),
}

impl Pages {
    pub fn open(window: &Window, settings: &Builder) -> Result<Self> {
        let &Builder { size, pages, vsync, backend, .. } = settings;
        let on_gpu = |hardware_only| {
            GpuPages::open(window, size, pages, vsync, hardware_only).map(Box::new).map(Self::Gpu)
        };
        let on_cpu =
            || CpuPages::open(&window.handle, size, pages, backend).map(Box::new).map(Self::Cpu);
        match backend {
            Backend::Auto if may_have_hardware() => on_gpu(true).or_else(|_| on_cpu()),
            Backend::Gpu => on_gpu(false),
            Backend::Auto | Backend::Cpu | Backend::Reference => on_cpu(),
        }
    }

    pub fn draw(&mut self, frame: &Frame, page: usize) -> Result<()> {
        match self {
            Self::Cpu(pages) => pages.draw(frame, page),
            Self::Gpu(pages) => pages.draw(frame, page),
        }
    }

    pub fn read(&mut self, page: usize) -> Result<Image> {
        match self {
            Self::Cpu(pages) => Ok(pages.pages[page].clone()),
            Self::Gpu(pages) => pages.read(page),
        }
    }

    /// Returns whether the page was shown.
    pub fn present(&mut self, window: &Window, page: usize, layout: Layout) -> Result<bool> {
        match self {
            Self::Cpu(pages) => pages.present(page, layout).map(|()| true),
            Self::Gpu(pages) => pages.present(window, page, layout),
        }
    }

    /// Whether presenting with vsync waits for the monitor, which software drivers may not.
    pub fn waits_for_refresh(&self) -> bool {
        matches!(self, Self::Gpu(pages) if pages.is_hardware)
    }

    /// Whether presenting waits for the last frame to be shown. OpenGL's does even without vsync.
    pub fn queues_frames(&self) -> bool {
        matches!(self, Self::Gpu(pages) if pages.queues_frames)
    }

    /// The longest side of a window that can be filled.
    pub fn longest_side(&self) -> u32 {
        match self {
            Self::Cpu(_) => MAX_SIDE,
            Self::Gpu(pages) => {
                pages.context.device.limits().max_texture_dimension_2d.min(MAX_SIDE)
            }
        }
    }

    /// Opens another device if this one is lost, and returns whether it did.
    pub fn recover(&mut self, window: &Window, settings: &Builder, failed: bool) -> Result<bool> {
        let Self::Gpu(pages) = self else { return Ok(false) };
        let is_lost = if failed { pages.probe_for_loss() } else { pages.is_lost() };
        if !is_lost || window.destroyed {
            return Ok(false);
        }
        pages.release_window();
        *self = Self::open(window, settings)?;
        Ok(true)
    }
}
