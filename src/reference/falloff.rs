//! The classic light's alpha, in whole numbers.

use crate::effect::light::FalloffRule;

/// The alpha at (dx, dy) pixels from the centre, both less than the rule's extent.
///
/// Each axis is scaled by the fadeoff first, into sixteenths of a level. That keeps the sum of
/// squares within 32 bits for every light.
#[inline(always)]
pub(crate) fn alpha(rule: FalloffRule, dx: u32, dy: u32) -> u8 {
    let [u, v] = [dx, dy].map(|distance| (distance * rule.slope + 2048) >> 12);
    let lost = floor_sqrt(u * u + v * v);
    ((rule.peak + 8).saturating_sub(lost) >> 4).min(255) as u8
}

/// The square root, rounded down. A float guesses it, and whole numbers make it exact.
#[inline(always)]
pub(super) fn floor_sqrt(square: u32) -> u32 {
    let guess = (square as f32).sqrt() as u32;
    guess - u32::from(guess * guess > square) + u32::from((guess + 1) * (guess + 1) <= square)
}
