//! A window with a plain update, draw, flip loop. Needs the feature `screen`.

mod builder;
mod cpu_pages;
mod events;
mod gpu_pages;
mod input;
mod layout;
mod mode;
mod monitor;
mod pages;
mod scaler;
mod shrink;
mod window;

pub use builder::Builder;
pub use input::{Button, Key};
pub use mode::mode_size;

use self::layout::Layout;
use self::pages::Pages;
use self::window::Window;
use crate::error::within;
use crate::size::Size;
use crate::{Backend, Error, Frame, Image, Result, gpu};

/// A window with a canvas of fixed size, for programs that have no engine. Needs the feature
/// `screen`.
///
/// ```no_run
/// use veilfx::{Color, Fader, Screen};
///
/// let mut screen = Screen::open(640, 480)?;
/// let mut fader = Fader::new(Color::BLACK, Color::rgb(255, 136, 0))?;
/// while screen.is_open() && fader.update() {
///     screen.draw(&fader.frame())?;
///     screen.flip()?;
/// }
/// # Ok::<(), veilfx::Error>(())
/// ```
///
/// The canvas is scaled to the window, with black bars. Its pixels stay sharp as it grows, and are
/// averaged as it shrinks. It has any number of pages, which start black:
/// [`draw`](Self::draw) goes to the active one, and
/// [`flip`](Self::flip) shows the visible one. Both are page 0 at first. The window shows nothing
/// new between flips, so one page is enough for a picture that never flickers.
///
/// If the GPU is lost, the screen opens it again and carries on, with every page black.
///
/// # Threads
///
/// A program may have several screens, at once or in turn, all on the thread that opened the
/// first. On macOS that must be the main thread.
pub struct Screen {
    /// Dropped before the window that they draw to.
    pages: Pages,
    window: Window,
    settings: Builder,
    active: usize,
    visible: usize,
}

impl Screen {
    /// Opens a window whose canvas has this size, with the default settings.
    ///
    /// # Errors
    /// As for [`Builder::open`].
    pub fn open(width: u32, height: u32) -> Result<Self> {
        Self::builder(width, height).open()
    }

    /// The settings for a canvas of this size.
    pub fn builder(width: u32, height: u32) -> Builder {
        Builder::new(width, height)
    }

    /// The settings for a canvas with the [size of a classic mode](mode_size). Colour is always
    /// 32-bit.
    ///
    /// # Errors
    /// There is no such mode.
    pub fn mode(mode: u32) -> Result<Builder> {
        mode_size(mode).map(|(width, height)| Builder::new(width, height))
    }

    /// Replaces the active page with `frame`, in which [`Frame::BACKDROP`] is what the page held.
    ///
    /// # Errors
    /// The backend cannot draw the frame, or the GPU is lost and does not open again.
    pub fn draw(&mut self, frame: &Frame) -> Result<()> {
        let page = self.active;
        self.with_pages(|pages, _| pages.draw(frame, page))
    }

    /// Shows the visible page, flattened onto black, and takes in the keys and the mouse. It waits
    /// for the monitor if vsync is on, and as long while the window is minimised.
    ///
    /// On Windows it does not return while the user drags the window or its border.
    ///
    /// # Errors
    /// The window can no longer be drawn to.
    pub fn flip(&mut self) -> Result<()> {
        let (page, vsync) = (self.visible, self.settings.vsync);
        self.window.input.start_frame();
        self.window.look_for_turn(vsync || self.pages.queues_frames());
        let shown = match self.layout().filter(|_| !self.window.is_hidden()) {
            Some(layout) => self.with_pages(|pages, window| pages.present(window, page, layout)),
            None => Ok(false),
        };
        let (is_shown, has_waited) =
            (matches!(shown, Ok(true)), self.window.takes_turns || self.pages.waits_for_refresh());
        if is_shown {
            self.window.end_turn();
        }
        if !is_shown || (vsync && !has_waited) {
            self.window.wait_for_refresh();
        }
        self.window.take_events();
        // A window that was taken away in mid-frame has been closed, which is no failure.
        if self.window.destroyed { Ok(()) } else { shown.map(drop) }
    }

    /// False once the close button has been pressed. The window goes when the screen is dropped.
    pub fn is_open(&self) -> bool {
        !self.window.closed
    }

    /// The canvas's width and height.
    pub fn size(&self) -> (u32, u32) {
        self.settings.size.pair()
    }

    /// The number of pages.
    pub fn pages(&self) -> usize {
        self.settings.pages
    }

    /// The page that [`draw`](Self::draw) goes to.
    pub fn active_page(&self) -> usize {
        self.active
    }

    /// Chooses the page that [`draw`](Self::draw) goes to, counted from 0.
    ///
    /// # Errors
    /// There is no such page.
    pub fn set_active_page(&mut self, page: usize) -> Result<()> {
        self.active = self.existing(page)?;
        Ok(())
    }

    /// The page that [`flip`](Self::flip) shows.
    pub fn visible_page(&self) -> usize {
        self.visible
    }

    /// Chooses the page that [`flip`](Self::flip) shows, counted from 0.
    ///
    /// # Errors
    /// There is no such page.
    pub fn set_visible_page(&mut self, page: usize) -> Result<()> {
        self.visible = self.existing(page)?;
        Ok(())
    }

    /// A page as it is now, to save or to use as a source. On a GPU this waits for the drawing.
    ///
    /// # Errors
    /// There is no such page, or the GPU is lost and does not open again.
    pub fn read_page(&mut self, page: usize) -> Result<Image> {
        let page = self.existing(page)?;
        self.with_pages(|pages, _| pages.read(page))
    }

    /// The keys that went down between the last two flips, in order. Holding one does not repeat it.
    pub fn keys_pressed(&self) -> &[Key] {
        &self.window.input.keys_pressed
    }

    /// Whether a key was held at the last flip.
    pub fn is_key_down(&self, key: Key) -> bool {
        self.window.input.keys_down.iter().any(|(_, down)| *down == key)
    }

    /// The mouse buttons that went down between the last two flips, in order.
    pub fn buttons_pressed(&self) -> &[Button] {
        &self.window.input.buttons_pressed
    }

    /// Whether a mouse button was held at the last flip.
    pub fn is_button_down(&self, button: Button) -> bool {
        self.window.input.buttons_down.contains(&button)
    }

    /// The canvas pixel under the mouse, or `None` while that is out of the window. Over the bars
    /// it lies outside the canvas.
    pub fn mouse(&self) -> Option<(i32, i32)> {
        let ([x, y], layout) = self.window.input.mouse.zip(self.layout())?;
        Some((layout.on_canvas(0, x), layout.on_canvas(1, y)))
    }

    /// The notches that the wheel turned between the last two flips. Away from the user is positive.
    pub fn wheel(&self) -> f32 {
        self.window.input.wheel
    }

    /// Changes the window's title.
    pub fn set_title(&mut self, title: &str) {
        self.window.set_title(title);
    }

    /// Whether the window fills its monitor.
    pub fn is_fullscreen(&self) -> bool {
        self.window.handle.fullscreen().is_some()
    }

    /// Fills the monitor, or goes back to a window.
    pub fn set_fullscreen(&mut self, fullscreen: bool) {
        self.window.set_fullscreen(fullscreen);
    }

    /// The backend in use, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        match &self.pages {
            Pages::Cpu(pages) => pages.offscreen.backend(),
            Pages::Gpu(_) => Backend::Gpu,
        }
    }

    /// The device that holds the pages, if one does. Its textures can be sources. After the GPU
    /// is lost it is another device.
    pub fn gpu(&self) -> Option<&gpu::Context> {
        match &self.pages {
            Pages::Cpu(_) => None,
            Pages::Gpu(pages) => Some(&pages.context),
        }
    }

    fn existing(&self, page: usize) -> Result<usize> {
        within("page", page, 0, self.pages() - 1)
    }

    fn layout(&self) -> Option<Layout> {
        Layout::new(self.settings.size, self.window.size, self.pages.longest_side())
    }

    /// Does `work`, and does it again on a new device if the old one is lost meanwhile.
    fn with_pages<T>(&mut self, work: impl Fn(&mut Pages, &Window) -> Result<T>) -> Result<T> {
        self.pages.recover(&self.window, &self.settings, false)?;
        let first = work(&mut self.pages, &self.window);
        match self.pages.recover(&self.window, &self.settings, first.is_err())? {
            true => work(&mut self.pages, &self.window),
            false => first,
        }
    }
}

/// A page takes memory only once it is used, so this just catches a count that is a mistake.
const MAX_PAGES: usize = 1 << 16;

impl Builder {
    /// Opens the window.
    ///
    /// # Errors
    /// The size, the scale or the number of pages is out of range; there is
    /// [no display](crate::Error::NoDisplay); this [thread](Screen#threads) cannot open a window;
    /// or [`Backend::Gpu`] was asked for and no adapter can draw to it.
    pub fn open(self) -> Result<Screen> {
        let size = Size::new(self.size.width, self.size.height)?;
        within("scale", self.scale, 1, crate::MAX_SIDE)?;
        within("pages", self.pages, 1, MAX_PAGES)?;
        let window = Window::open(&self.title, size, self.scale, self.fullscreen)?;
        let pages = Pages::open(&window, &self)?;
        Ok(Screen { pages, window, settings: self, active: 0, visible: 0 })
    }
}

impl std::fmt::Debug for Screen {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Screen")
            .field("size", &self.size())
            .field("pages", &self.pages())
            .field("backend", &self.backend())
            .finish_non_exhaustive()
    }
}

impl Error {
    fn window(reason: impl std::fmt::Display) -> Self {
        Self::Window { reason: reason.to_string() }
    }
}
