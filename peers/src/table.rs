//! Interleaved timing, and the rows that report it.

use std::time::Duration;

use crate::Result;

/// Does one frame and says how long it took.
pub type Runner<'a> = &'a mut dyn FnMut() -> Result<Duration>;

const ROUNDS: usize = 7;

/// Each runner's milliseconds per frame: the median of rounds in which they take turns at
/// `frames` frames each, after one round to warm up.
pub fn race<const N: usize>(frames: u32, runners: [Runner<'_>; N]) -> Result<[f64; N]> {
    race_in_turns(1, frames, runners)
}

/// The same with several turns to a round. Slow frames need short turns, or a spell of load on
/// the machine falls on one runner alone.
pub fn race_in_turns<const N: usize>(
    turns: u32,
    frames: u32,
    mut runners: [Runner<'_>; N],
) -> Result<[f64; N]> {
    let mut rounds = [const { Vec::new() }; N];
    for round in 0..=ROUNDS {
        let mut totals = [Duration::ZERO; N];
        for _ in 0..turns {
            for (runner, total) in runners.iter_mut().zip(&mut totals) {
                *total += (0..frames).map(|_| runner()).sum::<Result<Duration>>()?;
            }
        }
        if round > 0 {
            for (times, total) in rounds.iter_mut().zip(totals) {
                times.push(total / (turns * frames));
            }
        }
    }
    Ok(rounds.map(|mut times| {
        times.sort();
        times[ROUNDS / 2].as_secs_f64() * 1000.0
    }))
}

pub fn header() {
    println!("| work | ms | beside | ms | ratio |\n|---|--:|---|--:|---|");
}

pub fn row(work: &str, ours: f64, peer: &str, theirs: f64) {
    let ratio = match ours / theirs {
        share @ 0.7.. => format!("{share:.2}x its time"),
        share => format!("{:.1}x as fast", 1.0 / share),
    };
    println!("| {work} | {} | {peer} | {} | {ratio} |", digits(ours), digits(theirs));
}

/// Three significant digits.
pub fn digits(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize)
}
