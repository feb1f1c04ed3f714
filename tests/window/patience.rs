//! Waiting for the desktop, whose events come when they will.

use veilfx::Screen;

/// Ten seconds' worth of frames: far more than any event needs to arrive.
pub const PATIENCE: u32 = 600;

#[track_caller]
pub fn flip_until(screen: &mut Screen, mut happened: impl FnMut(&Screen) -> bool) {
    for _ in 0..PATIENCE {
        screen.flip().unwrap();
        if happened(screen) {
            return;
        }
    }
    panic!("it never happened");
}
