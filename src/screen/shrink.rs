//! The box filter that shrinks a canvas, in whole numbers. `present.wgsl` has the same rule.

/// What the weights along one axis add up to. Its square times a level fits 32 bits.
pub(super) const WHOLE: u32 = 4096;

/// Past this, rows and columns are skipped, so that a huge canvas in a tiny window stalls no GPU.
const MOST_TAPS: u32 = 32;

/// The columns of a canvas that column `pixel` of `shown` covers, each with its weight. Rows are
/// alike.
pub(super) fn taps(pixel: u32, shown: u32, canvas: u32) -> impl Iterator<Item = (u32, u32)> {
    // In these units a canvas pixel is `shown` wide, and a window pixel `canvas`.
    let start = pixel * canvas;
    let (first, end) = (start / shown, (start + canvas).div_ceil(shown));
    let stride = (end - first).div_ceil(MOST_TAPS);
    let share_before = move |at: u32| {
        (((at * shown).clamp(start, start + canvas) - start) * WHOLE + canvas / 2) / canvas
    };
    (first..end)
        .step_by(stride as usize)
        .map(move |at| (at, share_before(at + stride) - share_before(at)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_columns_share_two() {
        let weights = |pixel| taps(pixel, 2, 3).collect::<Vec<_>>();
        assert_eq!([weights(0), weights(1)], [[(0, 2731), (1, 1365)], [(1, 1365), (2, 2731)]]);
    }

    #[test]
    fn the_weights_are_whole_and_on_the_canvas_at_any_size() {
        for (shown, canvas) in [(1, 1), (1, 16384), (16383, 16384), (7, 1000), (719, 1080)] {
            for pixel in 0..shown {
                let taps: Vec<_> = taps(pixel, shown, canvas).collect();
                assert_eq!(taps.iter().map(|(_, weight)| weight).sum::<u32>(), WHOLE);
                assert!(taps.len() <= 32 && taps.iter().all(|&(at, _)| at < canvas));
            }
        }
    }
}
