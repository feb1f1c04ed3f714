use crate::{Error, Result};

const MODES: [(u32, (u32, u32)); 16] = [
    (1, (320, 200)),
    (2, (640, 200)),
    (7, (320, 200)),
    (8, (640, 200)),
    (9, (640, 350)),
    (11, (640, 480)),
    (12, (640, 480)),
    (13, (320, 200)),
    (14, (320, 240)),
    (15, (400, 300)),
    (16, (512, 384)),
    (17, (640, 400)),
    (18, (640, 480)),
    (19, (800, 600)),
    (20, (1024, 768)),
    (21, (1280, 1024)),
];

/// The width and height of a classic screen mode, as QBasic and FreeBASIC number them.
///
/// ```
/// assert_eq!(veilfx::screen::mode_size(13)?, (320, 200));
/// # Ok::<(), veilfx::Error>(())
/// ```
///
/// # Errors
/// There is no such mode. The error lists those that there are.
pub fn mode_size(mode: u32) -> Result<(u32, u32)> {
    MODES.iter().find(|(number, _)| *number == mode).map(|(_, size)| *size).ok_or_else(|| {
        let valid = MODES.map(|(number, _)| number.to_string()).join(", ");
        Error::invalid("mode", mode, format_args!("one of {valid}"))
    })
}
