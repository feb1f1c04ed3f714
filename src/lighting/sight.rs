use super::fields::{builders, finite_point};
use super::lamp::Cone;
use crate::error::{finite, non_negative};
use crate::{Color, Result};

/// An eye in a [`Scene`](crate::Scene). What it cannot see is darkened, emission included.
/// Occluders block it as they do a level ray of light, at the height of what it looks at.
///
/// ```
/// use veilfx::{Color, Scene, Sight};
///
/// let mut scene = Scene::new(Scene::DAY);
/// scene.sight = Some(Sight::new([160.0, 90.0]).unseen(Color::rgb(40, 40, 60)).source_radius(3.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sight {
    /// Where the eye is.
    pub position: [f32; 2],
    /// What it cannot see is multiplied by this, black by default. Its alpha is ignored.
    pub unseen: Color,
    /// How far it sees. By default that is as far as a lamp can reach.
    pub radius: Option<f32>,
    /// The way that its cone points, in radians, clockwise from the x axis.
    pub direction: f32,
    /// Limits what it sees to a cone.
    pub cone: Option<Cone>,
    /// Above the default of 0, the edges of what it sees are soft, as for a lamp.
    pub source_radius: f32,
    /// The [groups](field@crate::Occluder::group) of the occluders that it sees through, such as
    /// that of its own body.
    pub ignores: Vec<u64>,
}

impl Sight {
    /// An eye that sees all round.
    pub fn new(position: [f32; 2]) -> Self {
        Self {
            position,
            unseen: Color::BLACK,
            radius: None,
            direction: 0.0,
            cone: None,
            source_radius: 0.0,
            ignores: Vec::new(),
        }
    }

    builders! {
        unseen: Color,
        radius: f32,
        direction: f32,
        cone: Cone,
        source_radius: f32,
        ignores: impl Into<Vec<u64>>,
    }

    pub(super) fn check(&self) -> Result<()> {
        finite_point("position", self.position)?;
        non_negative("radius", self.radius.unwrap_or_default())?;
        finite("direction", self.direction)?;
        non_negative("source_radius", self.source_radius)?;
        self.cone.map_or(Ok(()), Cone::check)
    }
}
