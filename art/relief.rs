//! Masonry as a picture and a normal map.

use veilfx::{Image, Result};

use super::brush::{Paint, Sheet, length, picture};
use super::masonry::Surface;

pub struct Relief {
    /// In flat white light.
    pub picture: Image,
    pub normals: Image,
}

impl Relief {
    /// The world from `corner` on, with `step` world units to a pixel.
    pub fn of(
        surface: impl Fn(f32, f32) -> Surface + Sync,
        corner: [f32; 2],
        step: f32,
        size: (u32, u32),
    ) -> Result<Self> {
        let world = |pixel: u32, axis: usize| corner[axis] + (pixel as f32 + 0.5) * step;
        let surfaces = Sheet::paint(size, |x, y| surface(world(x, 0), world(y, 1)));
        let normals = picture(size, |x, y| {
            let at = |dx: i32, dy: i32| surfaces.at(x as i32 + dx, y as i32 + dy);
            let slope = |dx, dy| (at(dx, dy).height - at(-dx, -dy).height) / (2.0 * step);
            let [right, down] = [at(0, 0).lean[0] - slope(1, 0), at(0, 0).lean[1] - slope(0, 1)];
            let scale = 0.5 / length(length(right, down), 1.0);
            Paint([0.5 + right * scale, 0.5 - down * scale, 0.5 + scale])
        })?;

        let picture = picture(size, |x, y| surfaces.at(x as i32, y as i32).paint)?;
        Ok(Self { picture, normals })
    }
}
