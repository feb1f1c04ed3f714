//! Parsers for the values of flags.

use std::ops::Bound;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use veilfx::MAX_SIDE;

/// One of a few names, which `--help` and the shell completions list.
pub fn choice<T: Copy + Send + Sync + 'static>(
    known: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(known.iter().map(|(name, _)| name))
        .map(|given| find(known, &given).expect("clap has checked the name"))
}

/// What `given` names, whatever its letter case.
pub fn find<T: Copy>(known: &[(&str, T)], given: &str) -> Option<T> {
    known.iter().find(|(name, _)| name.eq_ignore_ascii_case(given)).map(|&(_, value)| value)
}

/// Numbers with commas between them.
pub fn numbers<T: FromStr, const N: usize>(text: &str) -> Option<[T; N]> {
    let numbers: Option<Vec<T>> =
        text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers?.try_into().ok()
}

pub fn size(text: &str) -> Result<(u32, u32), String> {
    let sides = numbers(&text.replace(['x', 'X', '×'], ","));
    match sides {
        Some([width @ 1..=MAX_SIDE, height @ 1..=MAX_SIDE]) => Ok((width, height)),
        _ => Err(format!(
            "expected WIDTHxHEIGHT, such as 1920x1080, with each side from 1 to {MAX_SIDE}"
        )),
    }
}

pub fn point(text: &str) -> Result<[f32; 2], &'static str> {
    numbers(text).ok_or("expected X,Y, such as 0.5,0.5")
}

pub fn progress(text: &str) -> Result<f32, &'static str> {
    let progress = text.parse().ok().filter(|progress| (0.0..=1.0).contains(progress));
    progress.ok_or("expected a number from 0 to 1")
}

pub fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=3600.0).contains(seconds));
    seconds.ok_or("expected seconds, from 0 to 3600")
}

/// A number, or a fraction such as `30000/1001`.
pub fn rate(text: &str) -> Result<f64, &'static str> {
    let (frames, seconds) = text.split_once('/').unwrap_or((text, "1"));
    let rate = frames.parse().ok().zip(seconds.parse().ok()).map(|(a, b): (f64, f64)| a / b);
    rate.ok_or("expected a number such as 25 or 29.97, or a fraction such as 30000/1001")
}

pub type Slice = (Bound<u32>, Bound<u32>);

/// Rust's ranges: `A..B`, `A..=B`, `A..` and `..B`.
pub fn slice(text: &str) -> Result<Slice, &'static str> {
    let bound = |text: &str, kind: fn(u32) -> Bound<u32>| match text {
        "" => Some(Bound::Unbounded),
        _ => text.parse().ok().map(kind),
    };
    let parse = |(start, end): (&str, &str)| {
        let end = match end.strip_prefix('=') {
            Some(last) => bound(last, Bound::Included),
            None => bound(end, Bound::Excluded),
        };
        bound(start, Bound::Included).zip(end)
    };
    let slice = text.split_once("..").and_then(parse);
    slice.ok_or("expected A..B, which is from frame A up to but not including B, counted from 0")
}
