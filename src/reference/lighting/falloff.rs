//! The classic light's alpha, in whole numbers.

use crate::lighting::glow::FalloffRule;

/// The alpha at (dx, dy) pixels from the centre, both less than the rule's extent.
///
/// Each axis is scaled by the fadeoff first, into sixteenths of a level. That keeps the sum of
/// squares within 32 bits for every light.
pub(super) fn alpha(rule: FalloffRule, dx: u32, dy: u32) -> u8 {
    let [u, v] = [dx, dy].map(|distance| (distance * rule.slope + 2048) >> 12);
    let lost = (u * u + v * v).isqrt();
    ((rule.peak + 8).saturating_sub(lost) >> 4).min(255) as u8
}
