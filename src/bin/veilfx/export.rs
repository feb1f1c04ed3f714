//! From frames to OUT: the backend, the writer and the progress bar.

use std::io::IsTerminal;

use veilfx::io::{Animation, AnimationWriter, Notice};
use veilfx::{Backend, Color, Frame, Image, Offscreen};

use crate::args::Output;
use crate::drivers::Opening;
use crate::failure::{Failure, Result, notice};
use crate::progress::Progress;

/// An output that is known to be writable, with its backend starting up meanwhile.
pub struct Export {
    writer: AnimationWriter,
    size: (u32, u32),
    background: Option<Color>,
    backend: Opening,
}

impl Export {
    pub fn start(
        Output { out, ground }: &Output,
        size: (u32, u32),
        animation: &Animation,
        backend: Backend,
    ) -> Result<Self> {
        if out.as_os_str() == "-" && std::io::stdout().is_terminal() {
            return Err(Failure::usage(
                "-o - writes video to standard output; pipe it to a program or a file",
            ));
        }
        let writer =
            animation.clone().transparent(ground.transparent).create(out, size.0, size.1)?;
        Ok(Self { writer, size, background: ground.background, backend: Opening::start(backend) })
    }

    /// Draws the frame that `frame_at` gives for each moment.
    pub fn run(self, mut frame_at: impl FnMut(f32) -> veilfx::Result<Frame>) -> Result {
        let ((width, height), background) = (self.size, self.background);
        let (mut film, mut offscreen) = self.begin()?;
        let mut fault = Ok(());
        let moments = film.writer.moments();
        let frames = moments.map_while(|at| frame_at(at).map_err(|error| fault = Err(error)).ok());
        let frames = frames.map(|frame| grounded(frame, background));
        for image in offscreen.render_all(frames, width, height) {
            film.write(&image?)?;
        }
        fault?;
        film.finish()
    }

    /// For a caller that draws the frames itself.
    pub fn begin(self) -> Result<(Film, Offscreen)> {
        let offscreen = self.backend.finish()?;
        self.writer.notices().into_iter().for_each(notice);
        let progress = Progress::new(self.writer.moments().len(), "frames");
        Ok((Film { writer: self.writer, progress }, offscreen))
    }
}

pub fn grounded(frame: Frame, background: Option<Color>) -> Frame {
    background.into_iter().fold(frame, Frame::over)
}

/// The output while its frames come.
pub struct Film {
    pub writer: AnimationWriter,
    progress: Progress,
}

impl Film {
    pub fn write(&mut self, image: &Image) -> Result {
        self.writer.write(image)?;
        self.progress.advance();
        Ok(())
    }

    pub fn write_yuv(&mut self, planes: &[u8]) -> Result {
        self.writer.write_yuv(planes)?;
        self.progress.advance();
        Ok(())
    }

    pub fn finish(self) -> Result {
        let is_flattened = self.writer.notices().contains(&Notice::TransparencyLost);
        self.writer.finish()?;
        drop(self.progress);
        if is_flattened {
            notice(format_args!(
                "{}; --background COLOR fills them, and --transparent keeps them in a GIF or a WebM",
                Notice::TransparencyLost
            ));
        }
        Ok(())
    }
}
