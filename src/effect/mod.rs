//! Effects as plain data. Each turns its state into a [`Frame`](frame::Frame), and knows no backend.

pub(crate) mod dissolver;
pub(crate) mod easing;
pub(crate) mod fader;
pub(crate) mod frame;
pub(crate) mod light;
pub(crate) mod scene;
pub(crate) mod shader;
pub(crate) mod timeline;
pub(crate) mod transition;
