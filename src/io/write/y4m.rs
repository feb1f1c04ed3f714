//! The YUV4MPEG2 stream, for a file, a pipe or `ffmpeg`.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, channel};

use super::worker::Worker;
use super::yuv::{self, YuvMatrix};
use crate::Image;
use crate::size::Size;

const FRAME: &[u8] = b"FRAME\n";

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub matrix: YuvMatrix,
    /// Y4M has alpha only with whole planes of colour.
    pub has_alpha: bool,
}

/// Converts a picture while it is still in the cache, and leaves the writing to another thread.
pub(super) struct Stream {
    layout: Layout,
    frame_bytes: usize,
    /// Takes a frame and how many times to write it.
    worker: Worker<(Vec<u8>, usize)>,
    spare: Receiver<Vec<u8>>,
}

impl Stream {
    pub fn start(mut to: File, size: Size, rate: (u32, u32), layout: Layout) -> io::Result<Self> {
        // At the usual 64 KiB, writer and reader wake each other fifty times for a 1080p frame.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&to, 1 << 20);

        let size @ Size { width, height } = yuv::padded(size);
        let (sampling, plane_bytes) = match layout.has_alpha {
            true => ("444alpha", size.area() * 4),
            false => ("420jpeg", size.area() * 3 / 2),
        };
        let mut header = Some(format!(
            "YUV4MPEG2 W{width} H{height} F{}:{} Ip A1:1 C{sampling} XCOLORRANGE=LIMITED\n",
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
        Ok(Self { layout, frame_bytes: FRAME.len() + plane_bytes, worker, spare })
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn plane_bytes(&self) -> usize {
        self.frame_bytes - FRAME.len()
    }

    /// Says whether any transparency was flattened.
    pub fn write(&mut self, image: &Image, repeats: usize) -> io::Result<bool> {
        let Layout { matrix, has_alpha } = self.layout;
        self.write_with(repeats, |planes| {
            if has_alpha {
                yuv::convert_with_alpha(image, matrix, planes);
            }
            !has_alpha && !yuv::convert(image, matrix, planes)
        })
    }

    pub fn write_with<T>(
        &mut self,
        repeats: usize,
        fill: impl FnOnce(&mut [u8]) -> T,
    ) -> io::Result<T> {
        let mut frame = self.spare.try_recv().unwrap_or_else(|_| vec![0; self.frame_bytes]);
        let (marker, planes) = frame.split_at_mut(FRAME.len());
        marker.copy_from_slice(FRAME);
        let outcome = fill(planes);
        self.worker.send((frame, repeats)).map(|()| outcome)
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
