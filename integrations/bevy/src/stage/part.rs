//! What lamps, suns, eyes and occluders have in common.

use bevy::prelude::*;
use veilfx::{Camera, Frame, Lamp, Occluder, Scene, Sight, Sun};

/// How a stage's coordinates become those of one scene.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Units {
    /// Added first.
    pub shift: Vec2,
    /// A scene has whole heights up to 255, and this makes those fit the sprites.
    pub scale: f32,
    /// Pixels per unit of the scene.
    pub zoom: f32,
}

impl Units {
    /// Also gives the camera that shows the same picture in the new units.
    pub fn new(camera: Camera, shift: Vec2, zoom: f32) -> (Self, Camera) {
        let units = Self { shift, scale: camera.zoom / zoom, zoom };
        (units, Camera::new(units.point(camera.offset), units.zoom).rotation(camera.rotation))
    }

    pub fn point(self, point: [f32; 2]) -> [f32; 2] {
        ((Vec2::from(point) + self.shift) * self.scale).into()
    }

    pub fn on_stage(self, Rect { min, max }: Rect) -> Rect {
        Rect { min: min / self.scale - self.shift, max: max / self.scale - self.shift }
    }

    fn length(self, length: Option<f32>) -> Option<f32> {
        length.map(|length| length * self.scale)
    }
}

pub(crate) trait Part: Clone {
    fn in_units(&self, units: Units) -> Self;

    fn add_to(self, scene: &mut Scene);

    /// Whether a scene would take it, so that one bad number does not unlight the view.
    fn checked(self) -> veilfx::Result<Self> {
        let mut scene = Scene::default();
        // No radius is too long for this camera.
        scene.camera.zoom = f32::MIN_POSITIVE;
        self.clone().add_to(&mut scene);
        scene.frame(Frame::BACKDROP).map(|_| self)
    }
}

impl Part for Lamp {
    fn in_units(&self, units: Units) -> Self {
        let mut lamp = self.clone();
        lamp.position = units.point(self.position);
        lamp.radius = (self.radius * units.scale).min(Self::MAX_RADIUS / units.zoom);
        lamp.source_radius *= units.scale;
        lamp.height = units.length(self.height);
        lamp
    }

    fn add_to(self, scene: &mut Scene) {
        scene.lamps.push(self);
    }
}

impl Part for Sun {
    fn in_units(&self, units: Units) -> Self {
        self.clone().shadow_length(self.shadow_length * units.scale)
    }

    fn add_to(self, scene: &mut Scene) {
        scene.suns.push(self);
    }
}

impl Part for Sight {
    fn in_units(&self, units: Units) -> Self {
        let mut sight = self.clone();
        sight.position = units.point(self.position);
        sight.radius = units.length(self.radius);
        sight.source_radius *= units.scale;
        sight
    }

    fn add_to(self, scene: &mut Scene) {
        scene.sight = Some(self);
    }
}

impl Part for Occluder {
    fn in_units(&self, units: Units) -> Self {
        let mut occluder = self.clone();
        occluder.position = units.point(self.position);
        occluder.scale = self.scale.map(|scale| scale * units.scale);
        occluder.depth = units.length(self.depth);
        occluder.height = units.length(self.height);
        occluder
    }

    fn add_to(self, scene: &mut Scene) {
        scene.occluders.push(self);
    }
}
