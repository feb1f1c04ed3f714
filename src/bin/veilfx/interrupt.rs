//! Ctrl-C leaves no half-written file.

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
        veilfx::io::discard_unfinished(|| {
            // Only a death by the signal itself tells a shell to break out of its loop.
            let _ = SigSet::from(signal).thread_unblock().and_then(|()| raise(signal));
            std::process::exit(128 + signal as i32);
        });
    });
}

#[cfg(not(unix))]
fn listen() {
    let _ = ctrlc::set_handler(|| veilfx::io::discard_unfinished(|| std::process::exit(130)));
}
