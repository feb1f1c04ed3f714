use std::io;
use std::sync::mpsc::{IntoIter, SyncSender, sync_channel};
use std::thread::JoinHandle;

/// An encoder on its own thread. The queue to it is short, so memory does not grow with length.
pub(super) struct Worker<T> {
    running: Option<(SyncSender<T>, JoinHandle<io::Result<()>>)>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn spawn(
        encode: impl FnOnce(IntoIter<T>) -> io::Result<()> + Send + 'static,
    ) -> io::Result<Self> {
        let (queue, frames) = sync_channel(1);
        let thread = std::thread::Builder::new().name("veilfx encoder".into());
        Ok(Self { running: Some((queue, thread.spawn(|| encode(frames.into_iter()))?)) })
    }

    /// Waits for room in the queue. If the encoder has stopped, gives its reason.
    pub fn send(&mut self, frame: T) -> io::Result<()> {
        match &self.running {
            Some((queue, _)) if queue.send(frame).is_ok() => Ok(()),
            _ => self.finish().and(Err(stopped())),
        }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        let (queue, thread) = self.running.take().ok_or_else(stopped)?;
        drop(queue);
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        if let Some((queue, thread)) = self.running.take() {
            drop(queue);
            let _ = thread.join();
        }
    }
}

fn stopped() -> io::Error {
    io::Error::other("the encoder stopped at an earlier frame")
}
