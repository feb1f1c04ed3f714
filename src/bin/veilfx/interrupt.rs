//! Ctrl-C leaves no half-written file, and no other program running.

use std::io;
use std::process::{Child, ChildStderr, ChildStdout, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};

static WORKERS: Mutex<Vec<Child>> = Mutex::new(Vec::new());

fn workers() -> MutexGuard<'static, Vec<Child>> {
    WORKERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Another program, which is stopped when this is dropped or when we are interrupted.
pub struct Worker(u32);

impl Worker {
    /// Starts a command whose two outputs are piped.
    pub fn start(command: &mut Command) -> io::Result<(Self, ChildStdout, ChildStderr)> {
        let mut workers = workers();
        let mut child = command.spawn()?;
        let (output, errors) =
            child.stdout.take().zip(child.stderr.take()).expect("both are piped");
        let worker = Self(child.id());
        workers.push(child);
        Ok((worker, output, errors))
    }

    /// For one that has closed its outputs, and so is about to end.
    pub fn wait(self) -> io::Result<ExitStatus> {
        let child = workers().extract_if(.., |child| child.id() == self.0).next();
        child.ok_or(io::ErrorKind::NotFound)?.wait()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        workers().extract_if(.., |child| child.id() == self.0).for_each(stop);
    }
}

fn stop(mut child: Child) {
    let _ = child.kill().and_then(|()| child.wait());
}

/// `end` runs before any other thread can start a worker, or take a stopped one for a failure.
fn clean_up(end: impl FnOnce()) {
    let mut workers = workers();
    workers.drain(..).for_each(stop);
    veilfx::io::discard_unfinished(end);
}

/// Must first be called before any thread is started, since threads inherit the signal mask.
pub fn clean_up_when_interrupted() {
    static LISTENING: std::sync::Once = std::sync::Once::new();
    LISTENING.call_once(listen);
}

#[cfg(unix)]
fn listen() {
    use std::io::IsTerminal;

    use nix::sys::signal::{SigSet, Signal, raise};

    let mut signals = Signal::SIGINT | Signal::SIGTERM;
    // `nohup` takes the terminal away, and a job under it must outlive a hang-up.
    if std::io::stderr().is_terminal() {
        signals.add(Signal::SIGHUP);
    }
    // With SIGXFSZ blocked, a limit on file size is an error like any other.
    if (signals | Signal::SIGXFSZ).thread_block().is_err() {
        return;
    }
    std::thread::spawn(move || {
        let Ok(signal) = signals.wait() else { return };
        clean_up(|| {
            // Only a death by the signal itself tells a shell to break out of its loop.
            let _ = SigSet::from(signal).thread_unblock().and_then(|()| raise(signal));
            std::process::exit(128 + signal as i32);
        });
    });
}

#[cfg(not(unix))]
fn listen() {
    let _ = ctrlc::set_handler(|| clean_up(|| std::process::exit(130)));
}
