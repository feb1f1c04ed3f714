//! What the command line chooses.

use veilfx::{Backend, Frame};

pub struct Options {
    /// The user's pictures, fitted to the canvas, in place of the landscapes.
    pub pair: Option<(Frame, Frame)>,
    pub canvas: (u32, u32),
    pub fullscreen: bool,
    pub backend: Backend,
}
