//! From frames to OUT: the backend, the writer and the progress bar.

use std::io::IsTerminal;
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use veilfx::io::{Animation, AnimationWriter};
use veilfx::{Backend, Frame};

use crate::drivers::Opening;
use crate::failure::{Failure, Result, notice};

/// Work that is done sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// An output that is known to be writable, with its backend starting up meanwhile.
pub struct Export {
    writer: AnimationWriter,
    size: (u32, u32),
    backend: Opening,
}

impl Export {
    pub fn start(
        out: &Path,
        size: (u32, u32),
        animation: &Animation,
        backend: Backend,
    ) -> Result<Self> {
        if out.as_os_str() == "-" && std::io::stdout().is_terminal() {
            return Err(Failure::usage(
                "-o - writes video to standard output; pipe it to a program or a file",
            ));
        }
        crate::interrupt::clean_up_when_interrupted();
        let writer = animation.create(out, size.0, size.1)?;
        Ok(Self { writer, size, backend: Opening::start(backend) })
    }

    /// Draws the frame that `frame_at` gives for each moment.
    pub fn run(self, mut frame_at: impl FnMut(f32) -> veilfx::Result<Frame>) -> Result {
        let Self { mut writer, size: (width, height), backend } = self;
        let mut offscreen = backend.finish()?;
        writer.notices().into_iter().for_each(notice);

        let mut progress = Progress::new(writer.moments().len());
        let mut fault = Ok(());
        let frames =
            writer.moments().map_while(|at| frame_at(at).map_err(|error| fault = Err(error)).ok());
        for image in offscreen.render_all(frames, width, height) {
            writer.write(&image?)?;
            progress.advance();
        }
        fault?;
        Ok(writer.finish()?)
    }
}

/// A bar on standard error, if that is a terminal. It is cleared when dropped.
struct Progress {
    bar: ProgressBar,
    /// When the work began, until the bar appears.
    hidden_since: Option<Instant>,
}

impl Progress {
    fn new(frames: usize) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} frames, {eta} left");
        let bar = ProgressBar::with_draw_target(Some(frames as u64), ProgressDrawTarget::hidden())
            .with_style(style.expect("the template is valid"))
            .with_finish(ProgressFinish::AndClear);
        Self { bar, hidden_since: (frames > 1).then(Instant::now) }
    }

    fn advance(&mut self) {
        if self.hidden_since.take_if(|since| since.elapsed() > PATIENCE).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(1);
    }
}
