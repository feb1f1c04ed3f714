use super::fields::{builders, finite_point};
use crate::error::finite;
use crate::{Error, Result};

/// The part of the world that a target shows: `world = offset + pixel / zoom`, with the last term
/// turned clockwise by `rotation`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The world point at the target's top left corner.
    pub offset: [f32; 2],
    /// Pixels per world unit.
    pub zoom: f32,
    /// The camera's turn about `offset`, in radians, clockwise. The picture turns the other way.
    pub rotation: f32,
}

impl Camera {
    /// A camera with the world point `offset` at the top left, and `zoom` pixels per world unit.
    pub fn new(offset: [f32; 2], zoom: f32) -> Self {
        Self { offset, zoom, rotation: 0.0 }
    }

    builders! { rotation: f32 }

    /// The same camera, moved so that it shows the point `world` at `pixel`, such as a character
    /// in the middle of the target. Set the zoom and the rotation first.
    #[must_use]
    pub fn showing(self, world: [f32; 2], pixel: [f32; 2]) -> Self {
        let [x, y] = Self { offset: [0.0; 2], ..self }.world_at(pixel);
        Self { offset: [world[0] - x, world[1] - y], ..self }
    }

    /// The world point that shows at `pixel`, such as the one under the mouse.
    pub fn world_at(self, pixel: [f32; 2]) -> [f32; 2] {
        let ((sin, cos), [x, y]) =
            (libm::sincosf(self.rotation), pixel.map(|along| along / self.zoom));
        [self.offset[0] + x * cos - y * sin, self.offset[1] + x * sin + y * cos]
    }

    pub(super) fn check(self) -> Result<()> {
        finite_point("camera offset", self.offset)?;
        finite("camera rotation", self.rotation)?;
        match finite("camera zoom", self.zoom)? > 0.0 {
            true => Ok(()),
            false => Err(Error::invalid("camera zoom", self.zoom, "above 0")),
        }
    }
}

impl Default for Camera {
    fn default() -> Self {
        Self::new([0.0, 0.0], 1.0)
    }
}
