//! From Bevy's world, y up, to veilfx's pixels of a viewport, y down.

use std::f32::consts::{PI, TAU};

use bevy::prelude::*;
use veilfx::{Lamp, Light, Occluder};

use crate::lighting::{Lamp2d, Light2d, Occluder2d, Shape};

pub(crate) fn color(color: Color) -> veilfx::Color {
    color.to_srgba().to_u8_array().into()
}

/// A camera's view of the world, in physical pixels from its viewport's top left corner.
pub(crate) struct Lens {
    /// Taken off first, which keeps the precision far from the world's origin.
    position: Vec3,
    clip_from_offset: Mat4,
    right: Vec3,
    half_size: Vec2,
}

/// Where an entity is in the viewport.
pub(crate) struct Spot {
    pixel: Vec2,
    /// Pixels per unit of the entity's own lengths.
    scale: f32,
    /// Of its x axis, clockwise.
    direction: f32,
}

impl Lens {
    /// `None` until the camera has a target.
    pub fn new(camera: &Camera, transform: &GlobalTransform) -> Option<Self> {
        let view_from_offset = Mat3::from(transform.affine().matrix3.inverse());
        Some(Self {
            position: transform.translation(),
            clip_from_offset: camera.clip_from_view() * Mat4::from_mat3(view_from_offset),
            right: transform.affine().transform_vector3(Vec3::X).normalize_or_zero(),
            half_size: camera.physical_viewport_size()?.as_vec2() / 2.0,
        })
    }

    fn clip(&self, transform: &GlobalTransform, local: Vec2) -> Vec4 {
        let offset = transform.translation() - self.position;
        let offset = offset + transform.affine().transform_vector3(local.extend(0.0));
        self.clip_from_offset * offset.extend(1.0)
    }

    /// `None` behind a perspective camera.
    fn pixel(&self, transform: &GlobalTransform, local: Vec2) -> Option<Vec2> {
        let clip = self.clip(transform, local);
        if clip.w <= 0.0 {
            return None;
        }
        Some((vec2(clip.x, -clip.y) / clip.w + 1.0) * self.half_size)
    }

    /// How far the pixel of the point at `clip` moves for a short step in the world.
    fn stride(&self, clip: Vec4, step: Vec3) -> Vec2 {
        let change = self.clip_from_offset * step.extend(0.0);
        (change.xy() - clip.xy() * (change.w / clip.w)) / clip.w * vec2(1.0, -1.0) * self.half_size
    }

    pub fn spot(&self, transform: &GlobalTransform) -> Option<Spot> {
        let clip = self.clip(transform, Vec2::ZERO);
        let [x_axis, y_axis] = axes(transform);
        Some(Spot {
            pixel: self.pixel(transform, Vec2::ZERO)?,
            scale: self.stride(clip, self.right).length() * x_axis.length().max(y_axis.length()),
            direction: self.stride(clip, x_axis).to_angle(),
        })
    }

    /// `None` if any of it is behind the camera.
    pub fn occluder(
        &self,
        entity: Entity,
        occluder: &Occluder2d,
        transform: &GlobalTransform,
    ) -> Option<Occluder> {
        let place = |points: &[Vec2]| -> Option<Vec<[f32; 2]>> {
            points.iter().map(|&point| Some(self.pixel(transform, point)?.into())).collect()
        };
        let placed = match &occluder.shape {
            Shape::Polygon(points) => Occluder::polygon(place(points)?),
            Shape::Line(points) => Occluder::line(place(points)?),
            &Shape::Circle(radius) => {
                let clip = self.clip(transform, Vec2::ZERO);
                let [x, y] = axes(transform).map(|axis| self.stride(clip, axis));
                if x.perp().distance(y).min(x.perp().distance(-y)) * radius < TOLERANCE {
                    Occluder::circle(self.pixel(transform, Vec2::ZERO)?.into(), radius * x.length())
                } else {
                    Occluder::polygon(place(&ring(radius, x.length().max(y.length())))?)
                }
            }
        };
        Some(placed.lit(occluder.lit).group(entity.to_bits()))
    }
}

/// How far an outline may stray from a circle or an ellipse, in pixels.
const TOLERANCE: f32 = 0.1;

/// Enough points of a circle for it to look smooth at `scale` pixels per unit.
fn ring(radius: f32, scale: f32) -> Vec<Vec2> {
    let sides = (PI * (radius * scale / (2.0 * TOLERANCE)).sqrt()).min(4096.0) as u32;
    let sides = sides.max(8).next_multiple_of(4);
    (0..sides).map(|side| radius * Vec2::from_angle(TAU * side as f32 / sides as f32)).collect()
}

fn axes(transform: &GlobalTransform) -> [Vec3; 2] {
    [Vec3::X, Vec3::Y].map(|axis| transform.affine().transform_vector3(axis))
}

impl Spot {
    /// The lamp, without its texture.
    pub fn lamp(&self, lamp: &Lamp2d) -> Lamp {
        let radius = (lamp.radius * self.scale).clamp(f32::MIN, Lamp::MAX_RADIUS);
        let mut placed = Lamp::new(self.pixel.into(), radius)
            .color(color(lamp.color))
            .strength(lamp.strength)
            .falloff(lamp.falloff)
            .source_radius(lamp.source_radius * self.scale)
            .direction(self.direction)
            .shadows(lamp.shadows)
            .ignores(lamp.ignores.iter().map(|entity| entity.to_bits()).collect::<Vec<_>>());
        placed.height = lamp.height.map(|height| height * self.scale);
        placed.cone = lamp.cone;
        placed
    }

    /// Updates the last frame's light if there was one, since that keeps its rendered falloff.
    pub fn light(&self, light: &Light2d, last: Option<Light>) -> veilfx::Result<Light> {
        let (intensity, fadeoff) = match self.scale {
            0.0 => (0.0, light.fadeoff),
            scale => (light.intensity, light.fadeoff / scale),
        };
        let mut placed = last.map_or_else(|| Light::new(intensity, fadeoff, default()), Ok)?;
        placed.set_intensity(intensity)?;
        placed.set_fadeoff(fadeoff)?;
        placed.set_color(color(light.color));
        // Whole coordinates lie on pixel borders, where rounding errors must not pick the side.
        let pixel = (self.pixel + 1.0 / 64.0).floor().as_ivec2();
        placed.set_on(self.pixel.is_finite());
        Ok(placed.at(pixel.x, pixel.y))
    }
}
