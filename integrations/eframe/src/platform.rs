//! What a desktop and a browser each do in their own way.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Poll, Wake, Waker};

use eframe::egui::{Context, DroppedFileHandle};
use veilfx::Image;

/// An error is a message for the visitor.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Work that goes on while frames are drawn.
pub type Task<T> = Pin<Box<dyn Future<Output = Outcome<T>>>>;

pub trait Platform {
    /// The picture in a file, cropped and scaled to cover `size`.
    fn decode(&self, file: DroppedFileHandle, size: (u32, u32)) -> Task<Image>;

    /// Whether there is a dialog to choose a file in.
    fn can_pick(&self) -> bool {
        false
    }

    /// Asks for a file, and decodes it. There is no picture if the dialog is closed.
    fn pick(&self, _size: (u32, u32)) -> Task<Option<Image>> {
        Box::pin(async { Ok(None) })
    }

    /// Hands a file to the visitor, and says where it is.
    fn save(&self, name: &str, bytes: &[u8]) -> Outcome<String>;

    fn copy(&self, context: &Context, text: String) -> Outcome<()> {
        context.copy_text(text);
        Ok(())
    }

    /// Runs [`expected_picture`](crate::expected_picture) on another thread, as it can take seconds.
    fn expected_picture(&self, case: usize) -> Task<Image>;

    /// A better name than wgpu has.
    fn adapter_name(&self) -> Option<String> {
        None
    }

    /// The app has come to this page.
    fn arrived(&self, _route: &crate::Route) {}
}

/// Lets the task go on, and takes it away once it has ended.
pub fn advance<T>(task: &mut Option<Task<T>>, context: &Context) -> Option<Outcome<T>> {
    let waker = Waker::from(Arc::new(Repaint(context.clone())));
    match task.as_mut()?.as_mut().poll(&mut std::task::Context::from_waker(&waker)) {
        Poll::Pending => None,
        Poll::Ready(outcome) => task.take().map(|_| outcome),
    }
}

struct Repaint(Context);

impl Wake for Repaint {
    fn wake(self: Arc<Self>) {
        self.0.request_repaint();
    }
}
