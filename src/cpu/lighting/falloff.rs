//! The classic light's alphas along a row.

use fearless_simd::dispatch;

use crate::cpu::lanes::floor_sqrt;
use crate::cpu::rows::Workers;
use crate::lighting::glow::FalloffRule;

pub(super) fn fill(workers: Workers, alphas: &mut [u8], rule: FalloffRule, first_dx: i32, dy: u32) {
    // In sixteenths of a level, which keeps the sum of squares within 32 bits.
    let scaled = |distance: u32| (distance * rule.slope + 2048) >> 12;
    let (down, peak) = (scaled(dy).pow(2), rule.peak + 8);
    dispatch!(workers.level, _simd => {
        for (index, alpha) in alphas.iter_mut().enumerate() {
            let lost = floor_sqrt(scaled((first_dx + index as i32).unsigned_abs()).pow(2) + down);
            *alpha = (peak.saturating_sub(lost) >> 4).min(255) as u8;
        }
    });
}
