use crate::{Color, Image, Result};

/// How two images differ, for use in tests. All four channels count.
///
/// ```
/// use veilfx::{Color, Comparison, Image};
///
/// let expected = Image::new(4, 4, Color::BLACK)?;
/// let mut actual = expected.clone();
/// actual.pixels_mut()[6].g = 3;
///
/// let comparison = Comparison::new(&expected, &actual)?;
/// assert_eq!(comparison.max_difference(), 3);
/// assert_eq!(comparison.differing_pixels(), 1);
/// assert_eq!(comparison.first_difference(), Some((2, 1)));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Comparison {
    expected: Image,
    actual: Image,
    max_difference: u8,
    differing_pixels: usize,
    first_difference: Option<(u32, u32)>,
}

impl Comparison {
    /// Compares two images.
    ///
    /// # Errors
    /// They differ in size.
    pub fn new(expected: &Image, actual: &Image) -> Result<Self> {
        expected.size().must_equal(actual.size())?;
        let (mut max_difference, mut differing_pixels, mut first_difference) = (0, 0, None);
        for y in (0..expected.height()).filter(|&y| expected.row(y) != actual.row(y)) {
            for (x, (&a, &b)) in (0..).zip(expected.row(y).iter().zip(actual.row(y))) {
                if a != b {
                    max_difference = max_difference.max(difference(a, b));
                    differing_pixels += 1;
                    first_difference.get_or_insert((x, y));
                }
            }
        }
        let (expected, actual) = (expected.clone(), actual.clone());
        Ok(Self { expected, actual, max_difference, differing_pixels, first_difference })
    }

    /// The largest difference in any channel of any pixel, in levels. Zero means equal bytes.
    pub fn max_difference(&self) -> u8 {
        self.max_difference
    }

    /// How many pixels differ at all.
    pub fn differing_pixels(&self) -> usize {
        self.differing_pixels
    }

    /// The x and y of the first pixel that differs, in reading order.
    pub fn first_difference(&self) -> Option<(u32, u32)> {
        self.first_difference
    }

    /// A picture of the differences: black where the images agree, blue where they are 1 level
    /// apart, and from red to yellow as the difference grows past that.
    pub fn difference_image(&self) -> Image {
        Image::paint(self.expected.size(), |x, y| {
            match difference(self.expected.at(x, y), self.actual.at(x, y)) {
                0 => Color::BLACK,
                1 => Color::rgb(0, 96, 255),
                levels => Color::rgb(255, levels, 0),
            }
        })
    }
}

/// One line for a failed assertion.
impl std::fmt::Display for Comparison {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Some((x, y)) = self.first_difference else {
            return f.write_str("the images are equal");
        };
        write!(
            f,
            "{} of {} pixels differ, by up to {}; the first is ({x}, {y}): expected {}, got {}",
            self.differing_pixels,
            self.expected.size().area(),
            self.max_difference,
            self.expected.at(x, y),
            self.actual.at(x, y),
        )
    }
}

fn difference(a: Color, b: Color) -> u8 {
    a.r.abs_diff(b.r).max(a.g.abs_diff(b.g)).max(a.b.abs_diff(b.b)).max(a.a.abs_diff(b.a))
}
