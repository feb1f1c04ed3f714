//! What a user or a window manager would do on an X server.

use std::process::Command;

use veilfx::{Color, Image};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ImageFormat,
    InputFocus, MapState, PropMode,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use crate::xvfb::ADVICE;

/// Someone at the display that `DISPLAY` names. They act on its newest window.
pub struct User(RustConnection);

impl User {
    pub fn arrive() -> Self {
        Self(RustConnection::connect(None).unwrap().0)
    }

    pub fn windows(&self) -> Vec<u32> {
        let root = self.0.setup().roots[0].root;
        let mut windows = self.0.query_tree(root).unwrap().reply().unwrap().children;
        windows.retain(|&window| {
            let attributes = self.0.get_window_attributes(window).unwrap().reply();
            attributes.is_ok_and(|attributes| attributes.map_state == MapState::VIEWABLE)
        });
        windows
    }

    /// The window's pixels, as the server has them.
    pub fn look(&self) -> Image {
        let window = self.window();
        let size = self.0.get_geometry(window).unwrap().reply().unwrap();
        let request =
            self.0.get_image(ImageFormat::Z_PIXMAP, window, 0, 0, size.width, size.height, !0);
        let bytes = request.unwrap().reply().unwrap().data;
        let mut pixels = bytes.as_chunks::<4>().0.iter().map(|&[b, g, r, _]| Color::rgb(r, g, b));
        Image::from_fn(size.width.into(), size.height.into(), |_, _| pixels.next().unwrap())
            .unwrap()
    }

    pub fn title(&self) -> String {
        let (name, kind) = (self.atom("_NET_WM_NAME"), AtomEnum::ANY);
        let property = self.0.get_property(false, self.window(), name, kind, 0, 1024).unwrap();
        String::from_utf8(property.reply().unwrap().value).unwrap()
    }

    /// Focuses the window, and runs an xdotool command such as `key a`.
    pub fn act(&self, command: &str) {
        self.focus(self.window());
        let status = Command::new("xdotool").args(command.split(' ')).status();
        assert!(
            status.as_ref().is_ok_and(|status| status.success()),
            "xdotool: {status:?}: {ADVICE}"
        );
    }

    pub fn focus(&self, window: u32) {
        let request = self.0.set_input_focus(InputFocus::NONE, window, x11rb::CURRENT_TIME);
        request.unwrap().check().unwrap();
    }

    pub fn resize(&self, width: u32, height: u32) {
        let size = ConfigureWindowAux::new().width(width).height(height);
        self.0.configure_window(self.window(), &size).unwrap().check().unwrap();
    }

    /// Marks the window as a window manager does, but leaves it up so that it can be looked at.
    pub fn set_minimised(&self, minimised: bool) {
        let (state, hidden) = (self.atom("_NET_WM_STATE"), [self.atom("_NET_WM_STATE_HIDDEN")]);
        let atoms = &hidden[..minimised.into()];
        let request = self.0.change_property32(
            PropMode::REPLACE,
            self.window(),
            state,
            AtomEnum::ATOM,
            atoms,
        );
        request.unwrap().check().unwrap();
    }

    /// Sets the desktop's dots per inch, as its settings do.
    pub fn set_dpi(&self, dpi: u32) {
        let (root, text) = (self.0.setup().roots[0].root, format!("Xft.dpi:\t{dpi}\n"));
        let (name, kind) = (AtomEnum::RESOURCE_MANAGER, AtomEnum::STRING);
        // winit reads the root's property, but hears of a change only through its own windows.
        for window in [root].into_iter().chain(self.windows()) {
            let request =
                self.0.change_property8(PropMode::REPLACE, window, name, kind, text.as_bytes());
            request.unwrap().check().unwrap();
        }
    }

    pub fn press_close_button(&self) {
        let (window, data) = (self.window(), [self.atom("WM_DELETE_WINDOW"), 0, 0, 0, 0]);
        let message = ClientMessageEvent::new(32, window, self.atom("WM_PROTOCOLS"), data);
        self.0.send_event(false, window, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    }

    pub fn destroy_window(&self) {
        self.0.destroy_window(self.window()).unwrap().check().unwrap();
    }

    fn window(&self) -> u32 {
        *self.windows().last().expect("a window is up")
    }

    fn atom(&self, name: &str) -> u32 {
        self.0.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }
}
