//! The frames on which drivers must agree about the catalogue. scripts/test-browser uses them too.

use veilfx::{Color, Frame, Image, Shader, Transition};

pub const SIZE: (u32, u32) = (97, 61);

pub fn frames(shader: &Shader) -> [Frame; 4] {
    let paint = |color: fn(u8, u8) -> Color| {
        Image::from_fn(SIZE.0, SIZE.1, |x, y| color(x as u8, y as u8)).unwrap()
    };
    let from = paint(|x, y| Color::rgb(250 - 2 * x, 250 - 4 * y, 20));
    let to = paint(|x, y| Color::rgb(3 * y, 40 + x, 250));
    let sheer =
        paint(|x, y| Color::rgba(3 * y, 40 + x, 250, (x + y).saturating_sub(30).saturating_mul(2)));
    let moments = match shader.is_repeatable() {
        true => [(&to, 0.233), (&to, 0.517), (&to, 0.771), (&sheer, 0.611)],
        // Its noise is the driver's own, and leaves only the ends to agree on.
        false => [(&to, 1e-6), (&sheer, 1e-6), (&to, 1.0 - 1e-6), (&sheer, 1.0 - 1e-6)],
    };
    moments.map(|(to, progress)| Transition::from(shader).frame(&from, to, progress).unwrap())
}

/// Drivers differ in their last bits, which can move a row of pixels across an edge.
pub fn is_alike(expected: &Image, actual: &Image) -> Result<(), String> {
    let pairs = expected.pixels().iter().zip(actual.pixels()).map(|(a, b)| [a, b].map(seen));
    let apart = pairs.filter(|[a, b]| (0..4).any(|at| (a[at] - b[at]).abs() > 24)).count();
    match apart * 50 <= expected.pixels().len() {
        true => Ok(()),
        false => Err(format!("{apart} pixels differ by over 24 levels")),
    }
}

/// Premultiplied, since the colour of a nearly transparent pixel hardly shows.
fn seen(&Color { r, g, b, a }: &Color) -> [i32; 4] {
    [r, g, b, 255].map(|level| i32::from(level) * i32::from(a) / 255)
}
