//! Loading graphics drivers without delay or noise.

use std::env;
use std::thread::JoinHandle;

use veilfx::{Backend, Offscreen};

/// A backend that opens on another thread while the inputs are read.
pub struct Opening(Option<JoinHandle<veilfx::Result<Offscreen>>>);

impl Opening {
    pub fn start(backend: Backend) -> Self {
        Self(Some(std::thread::spawn(move || Offscreen::new(backend))))
    }

    pub fn finish(mut self) -> veilfx::Result<Offscreen> {
        let thread = self.0.take().expect("only dropping takes the thread");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// A program that ends while a driver is still loading can crash in that driver.
impl Drop for Opening {
    fn drop(&mut self) {
        drop(self.0.take().map(JoinHandle::join));
    }
}

/// Outside a login session, Mesa's device-selection layer prints "error: XDG_RUNTIME_DIR is
/// invalid" in a run that goes well. We rank adapters ourselves, so the layer can be switched
/// off; and the safe way to set a variable is to start again with it.
pub fn silence() {
    let variables = ["XDG_RUNTIME_DIR", "NODEVICE_SELECT", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"];
    if variables.iter().all(|name| env::var_os(name).is_none()) {
        #[cfg(target_os = "linux")]
        if let Ok(program) = env::current_exe() {
            use std::os::unix::process::CommandExt;
            let mut again = std::process::Command::new(program);
            // If that fails, the work is still done, with the noise.
            let _ = again.args(env::args_os().skip(1)).env("NODEVICE_SELECT", "1").exec();
        }
    }
}
