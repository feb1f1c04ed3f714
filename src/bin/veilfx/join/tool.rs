//! A running `ffmpeg` or `ffprobe`, whose output we read.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;
use std::process::{ChildStdout, Command, Stdio};
use std::thread::JoinHandle;

use crate::failure::{Failure, Result};
use crate::interrupt::Worker;

/// Dropping it stops the process.
pub struct Tool {
    process: Worker,
    pub output: ChildStdout,
    complaints: JoinHandle<String>,
}

pub struct Ending {
    pub succeeded: bool,
    /// The last lines of its error output, which may be none.
    pub complaints: String,
}

/// A command that opens `file` with `options`. No name is taken for a flag or a URL, and no file
/// leads on to one.
pub fn reading(program: &str, options: &str, file: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(["-loglevel", "repeat+error", "-protocol_whitelist", "file"]);
    command.args(options.split_whitespace());
    command.arg("-i").arg(OsString::from_iter(["file:".as_ref(), file.as_os_str()]));
    command
}

impl Tool {
    pub fn start(command: &mut Command) -> Result<Self> {
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (process, output, errors) = Worker::start(command).map_err(|cause| {
            Failure::failed(format_args!(
                "clips and music are read by {}, which could not be started: {cause}. Install \
                 ffmpeg on PATH (apt install ffmpeg, brew install ffmpeg or winget install ffmpeg)",
                command.get_program().display()
            ))
        })?;
        // At the usual 64 KiB, writer and reader wake each other fifty times for a 1080p frame.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&output, 1 << 20);
        Ok(Self { process, output, complaints: std::thread::spawn(|| complaints(errors)) })
    }

    /// Reads until `buffer` is full or the output ends, and gives the count of bytes.
    pub fn fill(&mut self, buffer: &mut [u8]) -> usize {
        let mut filled = 0;
        while filled < buffer.len() {
            match self.output.read(&mut buffer[filled..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => break,
                Ok(count) => filled += count,
            }
        }
        filled
    }

    /// Waits for it, once its output has ended.
    pub fn finish(self) -> Ending {
        drop(self.output);
        let complaints = self.complaints.join().unwrap_or_default();
        Ending { succeeded: self.process.wait().is_ok_and(|status| status.success()), complaints }
    }
}

fn complaints(errors: impl Read) -> String {
    let lines = BufReader::new(errors).split(b'\n').map_while(io::Result::ok);
    let last_two = lines.fold([const { String::new() }; 2], |[_, previous], line| {
        // A line starts with the part of ffmpeg that speaks and its address, as in `[mov @ 0x55]`.
        let line = String::from_utf8_lossy(&line);
        let words = line.strip_prefix('[').and_then(|rest| Some(rest.split_once("] ")?.1));
        [previous, words.unwrap_or(&line).trim().to_owned()]
    });
    let mut lines: Vec<_> = last_two.into_iter().filter(|line| !line.is_empty()).collect();
    lines.dedup();
    lines.join("; ")
}
