//! Another program that works for us.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, ExitStatus};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::cache::lock;

/// A process that one thread can stop while another waits for it.
#[derive(Clone)]
pub(super) struct Watched(Arc<Mutex<Child>>);

impl Watched {
    pub fn new(process: Child) -> Self {
        Self(Arc::new(Mutex::new(process)))
    }

    pub fn wait(&self) -> io::Result<ExitStatus> {
        // A blocking wait would hold the lock that an interrupt needs to stop it.
        loop {
            let ended = lock(&self.0).try_wait()?;
            match ended {
                Some(status) => return Ok(status),
                None => std::thread::sleep(Duration::from_millis(5)),
            }
        }
    }

    pub fn stop(&self) {
        let mut process = lock(&self.0);
        let _ = process.kill().and_then(|()| process.wait());
    }
}

pub(super) fn last_lines(errors: impl Read) -> String {
    let mut lines = VecDeque::new();
    for line in BufReader::new(errors).split(b'\n').map_while(std::io::Result::ok) {
        let line = String::from_utf8_lossy(&line).trim().to_owned();
        lines.extend((!line.is_empty()).then_some(line));
        lines.drain(..lines.len().saturating_sub(4));
    }
    Vec::from(lines).join("; ")
}
