//! The light at a point, for game logic.

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::components::builders;
use crate::lens::on_plane;
use crate::placement::color;
use crate::stage::part::Units;
use crate::stage::selection::{Outlook, Selection};
use crate::stage::{LitCamera, Stage};

/// Tells a system how much light there is at a point, and what an eye can see.
///
/// It works on the CPU, anywhere in the world's xy plane, and needs no renderer. It sees the world
/// as that was at the end of the last frame, and borrows no component.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_veilfx::{LightMeter, Sight2d};
///
/// #[derive(Component)]
/// struct Thief;
///
/// fn keep_watch(
///     meter: LightMeter,
///     guards: Query<Entity, With<Sight2d>>,
///     thief: Single<&Transform, With<Thief>>,
/// ) -> Result {
///     let at = thief.translation.xy();
///     for guard in guards {
///         if meter.sight_at(guard, at)? * meter.light_at(at)?.luminance() > 0.2 {
///             println!("Stop, thief!");
///         }
///     }
///     Ok(())
/// }
/// ```
#[derive(SystemParam)]
pub struct LightMeter<'w> {
    stage: Res<'w, Stage>,
}

/// Where and how a [`LightMeter`] reads. A `Vec2` converts into one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe2d {
    /// The point on the ground.
    pub position: Vec2,
    /// How far above the ground, 0 by default.
    pub height: f32,
    /// The [light layer](crate::LightLayer2d), 0 by default.
    pub layer: u32,
    /// The occluders that do not count, such as the body of whoever is measured.
    pub ignores: Vec<Entity>,
    /// Whose ambient light, `combine`, `bands` and render layers count. By default, those of the
    /// first camera with a `ViewLighting`; with none, there is no ambient light.
    pub camera: Option<Entity>,
}

impl Probe2d {
    /// A probe on the ground.
    pub fn new(position: Vec2) -> Self {
        Self { position, height: 0.0, layer: 0, ignores: Vec::new(), camera: None }
    }

    builders! { height: f32, layer: u32, ignores: impl Into<Vec<Entity>>, camera: Entity }
}

impl From<Vec2> for Probe2d {
    fn from(position: Vec2) -> Self {
        Self::new(position)
    }
}

impl LightMeter<'_> {
    /// The ambient light, lamps and suns that reach a point: 0 is dark, 1 shows a sprite as it is,
    /// and it may be more. Normal maps, emission, indirect light and sight do not count.
    ///
    /// It is black in the first frame, and for a camera that has no `ViewLighting`.
    ///
    /// # Errors
    /// A number of the probe is NaN, infinite or out of range.
    pub fn light_at(&self, probe: impl Into<Probe2d>) -> veilfx::Result<LinearRgba> {
        let probe = probe.into();
        let camera = self.camera(&probe);
        if camera.is_none() && probe.camera.is_some() {
            return Ok(LinearRgba::BLACK);
        }
        let layers = camera.map(|camera| &camera.layers).unwrap_or_default();
        let (mut selection, outlook) = self.start(&probe, layers, None);
        if let Some(LitCamera { lighting, .. }) = camera {
            let scene = &mut selection.scene;
            (scene.ambient, scene.combine, scene.bands) =
                (color(lighting.ambient), lighting.combine, lighting.bands);
        }
        selection.follow(&self.stage, &outlook);
        let scene = selection.without(&probe.ignores);
        let light = scene.light_on(on_plane(probe.position).into(), probe.height, probe.layer)?;
        Ok(LinearRgba::from_f32_array_no_alpha(light))
    }

    /// How much an entity's [`Sight2d`](crate::Sight2d) sees of the ground at a point, from 0 to 1.
    /// The occluders on its render layers count, and the probe's height and layer do not.
    ///
    /// It is 0 for an entity that had no `Sight2d` at the end of the last frame.
    ///
    /// # Errors
    /// The point is NaN or infinite.
    pub fn sight_at(&self, eye: Entity, probe: impl Into<Probe2d>) -> veilfx::Result<f32> {
        let Some((_, layers)) = self.stage.eyes.get(&eye) else { return Ok(0.0) };
        let probe = probe.into();
        let (mut selection, outlook) = self.start(&probe, layers, Some(eye));
        selection.follow_shadows(&self.stage, &outlook);
        let point = on_plane(probe.position);
        selection.without(&probe.ignores).sight_at(point.x, point.y)
    }

    fn camera(&self, probe: &Probe2d) -> Option<&LitCamera> {
        self.stage
            .cameras
            .iter()
            .find(|camera| probe.camera.is_none_or(|wanted| wanted == camera.entity))
    }

    fn start<'a>(
        &self,
        probe: &Probe2d,
        layers: &'a RenderLayers,
        eye: Option<Entity>,
    ) -> (Selection, Outlook<'a>) {
        // Shapes snap to a grid that follows the zoom, so the camera's own gives the picture's answer.
        let seen = self.camera(probe).and_then(|camera| camera.lens?.on_plane());
        let (point, zoom) = (on_plane(probe.position), seen.map_or(1.0, |camera| camera.zoom));
        let (units, camera) = Units::new(veilfx::Camera::new([0.0; 2], zoom), Vec2::ZERO, zoom);
        let mut selection = Selection::default();
        selection.scene.camera = camera;
        // Bands round a lamp's radius, by up to 8 pixels.
        let area = Rect { min: point - 8.0 / zoom, max: point + 8.0 / zoom };
        (selection, Outlook { area, units, layers, eye })
    }
}
