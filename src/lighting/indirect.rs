use super::fields::builders;
use crate::error::within;
use crate::{Color, Result};

/// Light from glowing surfaces, from the sky and from lit walls, in a [`Scene`](crate::Scene).
///
/// At each point it is the mean, over all directions, of what the point sees. A ray ends at the
/// first occluder, or at the first pixel of the scene's emission map whose alpha is 128 or more.
/// There it sees the [`emission`](field@crate::Occluder::emission), and with bounces also the
/// [`color`](field@crate::Occluder::color) times the light just outside.
///
/// ```
/// use veilfx::{Color, Image, Indirect, Occluder, Scene};
///
/// let mut scene = Scene::default();
/// scene.indirect = Some(Indirect::new().bounces(0));
/// scene.occluders.push(Occluder::circle([40.0, 40.0], 24.0).emission(Color::RED));
///
/// let mut picture = Image::new(120, 80, Color::BLACK)?;
/// veilfx::reference::render(&scene.frame(Color::WHITE)?, &mut picture)?;
/// assert!(picture.pixel(90, 40).is_some_and(|lit| lit.r > 100 && lit.g == 0));
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Indirect {
    /// It is worked out on a grid of cells of this many target pixels, from 1 to 64, and 4 by
    /// default. The time and the memory follow the number of cells.
    pub cell_size: u32,
    /// How often light goes on from an occluder, from 0 to 4, and 1 by default. Each costs about
    /// as much as the light with none.
    pub bounces: u32,
    /// What a ray sees if it meets nothing, black by default. Its alpha is ignored.
    pub sky: Color,
    /// Occluders this many target pixels beyond the view count too, up to 4,096, and 64 by default.
    /// Past that there is only sky.
    pub margin: u32,
}

impl Indirect {
    /// The most cells that a target and its margin may have. Drawing more is an error, which
    /// names a cell size that fits. Under a camera that is turned, the square on the target's
    /// diagonal counts.
    pub const MAX_CELLS: u32 = 1 << 20;

    pub(super) const MAX_CELL_SIZE: u32 = 64;

    /// Cells of 4, one bounce and a black sky.
    pub fn new() -> Self {
        Self { cell_size: 4, bounces: 1, sky: Color::BLACK, margin: 64 }
    }

    builders! {
        cell_size: u32,
        bounces: u32,
        sky: Color,
        margin: u32,
    }

    pub(super) fn check(&self) -> Result<()> {
        within("cell_size", self.cell_size, 1, Self::MAX_CELL_SIZE)?;
        within("bounces", self.bounces, 0, 4)?;
        within("margin", self.margin, 0, 4096).map(drop)
    }
}

impl Default for Indirect {
    fn default() -> Self {
        Self::new()
    }
}
