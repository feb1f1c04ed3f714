//! What a window should show.

use veilfx::{Color, Image};

/// `picture` with each pixel `zoom` times the size, in the middle of a black window.
pub fn framed(picture: &Image, zoom: u32, (width, height): (u32, u32)) -> Image {
    let (left, top) =
        ((width - picture.width() * zoom) / 2, (height - picture.height() * zoom) / 2);
    let pixel =
        |x: u32, y: u32| picture.pixel(x.checked_sub(left)? / zoom, y.checked_sub(top)? / zoom);
    Image::from_fn(width, height, |x, y| pixel(x, y).unwrap_or(Color::BLACK)).unwrap()
}

/// `picture` on black, with each pixel of the result the mean of the area that it covers.
pub fn averaged(picture: &Image, (width, height): (u32, u32)) -> Image {
    let overlaps = |at: u32, from: u32, to: u32| {
        (at * from / to..((at + 1) * from).div_ceil(to)).map(move |under| {
            (under, ((under + 1) * to).min((at + 1) * from) - (under * to).max(at * from))
        })
    };
    let area = picture.width() * picture.height();
    let pixel = |x, y| {
        let mut sums = [area / 2; 3];
        for (y, high) in overlaps(y, picture.height(), height) {
            for (x, wide) in overlaps(x, picture.width(), width) {
                let Color { r, g, b, a } = picture.pixel(x, y).unwrap();
                for (sum, level) in sums.iter_mut().zip([r, g, b]) {
                    *sum += (f32::from(level) * f32::from(a) / 255.0).round() as u32 * wide * high;
                }
            }
        }
        let [r, g, b] = sums.map(|sum| (sum / area) as u8);
        Color::rgb(r, g, b)
    };
    Image::from_fn(width, height, pixel).unwrap()
}
