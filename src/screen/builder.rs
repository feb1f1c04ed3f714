use crate::Backend;
use crate::size::Size;

/// The settings of a [`Screen`](crate::Screen) that is yet to open, from
/// [`Screen::builder`](crate::Screen::builder) or [`Screen::mode`](crate::Screen::mode).
///
/// ```no_run
/// use veilfx::Screen;
///
/// let screen = Screen::mode(13)?.title("Cave").scale(3).pages(2).open()?;
/// assert_eq!(screen.size(), (320, 200));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "no window shows until `open`"]
pub struct Builder {
    pub(super) size: Size,
    pub(super) title: String,
    pub(super) scale: u32,
    pub(super) pages: usize,
    pub(super) fullscreen: bool,
    pub(super) vsync: bool,
    pub(super) backend: Backend,
}

impl Builder {
    pub(super) fn new(width: u32, height: u32) -> Self {
        Self {
            size: Size { width, height },
            title: "veilfx".into(),
            scale: 1,
            pages: 1,
            fullscreen: false,
            vsync: true,
            backend: Backend::Auto,
        }
    }

    /// The window's title.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// How many times the canvas's size the window starts at, 1 by default. A dense monitor
    /// multiplies that, and the window never starts larger than the monitor.
    pub fn scale(self, scale: u32) -> Self {
        Self { scale, ..self }
    }

    /// The number of pages, from the default of 1 to 65,536.
    pub fn pages(self, pages: usize) -> Self {
        Self { pages, ..self }
    }

    /// Whether it starts by filling the monitor, whose resolution is left as it is.
    pub fn fullscreen(self, fullscreen: bool) -> Self {
        Self { fullscreen, ..self }
    }

    /// Whether [`flip`](crate::Screen::flip) keeps to the monitor's rate, as it does by default.
    pub fn vsync(self, vsync: bool) -> Self {
        Self { vsync, ..self }
    }

    /// What draws, [`Backend::Auto`] by default.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }
}
