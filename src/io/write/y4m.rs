//! The YUV4MPEG2 stream, for a file, a pipe or `ffmpeg`.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, channel};

use super::worker::Worker;
use super::yuv::{self, Matrix};
use crate::Image;
use crate::size::Size;

const FRAME: &[u8] = b"FRAME\n";

/// Converts a picture while it is still in the cache, and leaves the writing to another thread.
pub(super) struct Stream {
    matrix: Matrix,
    frame_bytes: usize,
    /// Takes a frame and how many times to write it.
    worker: Worker<(Vec<u8>, usize)>,
    spare: Receiver<Vec<u8>>,
}

impl Stream {
    pub fn start(mut to: File, size: Size, rate: (u32, u32), matrix: Matrix) -> io::Result<Self> {
        // At the usual 64 KiB, writer and reader wake each other fifty times for a 1080p frame.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&to, 1 << 20);

        let size @ Size { width, height } = yuv::padded(size);
        let mut header = Some(format!(
            "YUV4MPEG2 W{width} H{height} F{}:{} Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n",
            rate.0, rate.1
        ));
        let (recycle, spare) = channel();
        let worker = Worker::<(Vec<u8>, usize)>::spawn(move |frames| {
            for (frame, repeats) in frames {
                // Nothing is written until there is a frame, so early errors leave a pipe empty.
                to.write_all(header.take().unwrap_or_default().as_bytes())?;
                (0..repeats).try_for_each(|_| to.write_all(&frame))?;
                let _ = recycle.send(frame);
            }
            Ok(())
        })?;
        Ok(Self { matrix, frame_bytes: FRAME.len() + size.area() * 3 / 2, worker, spare })
    }

    pub fn write(&mut self, image: &Image, repeats: usize) -> io::Result<()> {
        let mut frame = self.spare.try_recv().unwrap_or_else(|_| vec![0; self.frame_bytes]);
        let (marker, planes) = frame.split_at_mut(FRAME.len());
        marker.copy_from_slice(FRAME);
        yuv::convert(image, self.matrix, planes);
        self.worker.send((frame, repeats))
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.worker.finish()
    }
}

/// Standard output without its line buffer, which would search every frame for newlines.
pub(super) fn stdout() -> io::Result<File> {
    io::stdout().flush()?;
    as_file(&io::stdout())
}

#[cfg(unix)]
pub(super) fn as_file(stream: &impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
pub(super) fn as_file(stream: &impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

#[cfg(not(any(unix, windows)))]
pub(super) fn as_file<T>(_: &T) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}
