//! Rates and delays as exact fractions.

use crate::Result;
use crate::error::within;

pub(super) fn exact(fps: f64) -> Result<(u32, u32)> {
    let fps = within("fps", fps, 0.01, 1000.0)?;
    let television = [24, 30, 48, 60, 120].map(|whole| (whole * 1000, 1001));
    let is_meant = |&(frames, seconds): &(u32, u32)| {
        (f64::from(frames) / f64::from(seconds) - fps).abs() < 0.005
    };
    Ok(television.into_iter().find(is_meant).unwrap_or_else(|| fraction(fps, 1_000_000)))
}

/// The last convergent of `value`'s continued fraction whose terms are at most `limit`.
pub(super) fn fraction(value: f64, limit: u32) -> (u32, u32) {
    let (mut previous, mut best, mut rest) = ((0.0, 1.0), (1.0, 0.0), value);
    loop {
        // The nudge keeps 29.999999999 from being taken for 29 and a bit.
        let whole = (rest + 1e-7).floor();
        let next = (whole * best.0 + previous.0, whole * best.1 + previous.1);
        if next.0.max(next.1) > f64::from(limit) {
            return (best.0 as u32, best.1 as u32);
        }
        (previous, best, rest) = (best, next, 1.0 / (rest - whole).max(1e-12));
    }
}
