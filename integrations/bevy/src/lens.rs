//! From Bevy's world, y up, to the coordinates of a scene, y down.

use bevy::prelude::*;

/// A way to see the world: as a camera does, in physical pixels from its viewport's top left
/// corner, or as [`Self::PLANE`].
#[derive(Clone, Copy)]
pub(crate) struct Lens {
    /// Taken off first, which keeps the precision far from the world's origin.
    position: Vec3,
    clip_from_offset: Mat4,
    right: Vec3,
    half_size: Vec2,
    centre: Vec2,
}

/// Where an entity is, through a lens.
pub(crate) struct Spot {
    pub point: Vec2,
    /// Where a unit along its x and y axes leads.
    pub axes: [Vec2; 2],
    /// What its own lengths are multiplied by.
    pub scale: f32,
    /// Whether perspective bends its plane, so that `axes` hold only near it.
    pub is_bent: bool,
}

impl Lens {
    /// The world's xy plane with y turned down, which all ordinary 2D cameras share.
    pub const PLANE: Self = Self {
        position: Vec3::ZERO,
        clip_from_offset: Mat4::IDENTITY,
        right: Vec3::X,
        half_size: Vec2::ONE,
        centre: Vec2::ZERO,
    };

    /// `None` while the camera draws nothing.
    pub fn new(camera: &Camera, transform: &GlobalTransform) -> Option<Self> {
        let size = camera.physical_viewport_size()?;
        let view_from_offset = Mat3::from(transform.affine().matrix3.inverse());
        (camera.is_active && size.min_element() > 0).then(|| Self {
            position: transform.translation(),
            clip_from_offset: camera.clip_from_view() * Mat4::from_mat3(view_from_offset),
            right: transform.affine().transform_vector3(Vec3::X).normalize_or_zero(),
            half_size: size.as_vec2() / 2.0,
            centre: size.as_vec2() / 2.0,
        })
    }

    /// Of the viewport.
    pub fn size(&self) -> Vec2 {
        2.0 * self.half_size
    }

    /// The camera that shows [`Self::PLANE`] as this lens shows the world. There is none with
    /// perspective, a tilt, a stretch or a mirror.
    pub fn on_plane(&self) -> Option<veilfx::Camera> {
        let centre = self.clip_from_offset.w_axis;
        let [right, down, near] =
            [Vec3::X, Vec3::NEG_Y, Vec3::Z].map(|way| self.stride(centre, way));
        let is_plain = self.clip_from_offset.row(3) == Vec4::W
            && right.perp().distance(down).max(near.length()) < 2e-5 * right.length();
        // A turning camera's zoom wavers in its last bits, and each change would sort all walls anew.
        let zoom = f32::from_bits(right.length().to_bits().wrapping_add(32) & !63);
        let camera = veilfx::Camera::new([0.0; 2], zoom).rotation(-right.to_angle());
        is_plain.then(|| {
            camera.showing(on_plane(self.position.xy()).into(), self.landing(centre).into())
        })
    }

    /// `None` behind a perspective camera.
    pub fn point(&self, transform: &GlobalTransform, local: Vec2) -> Option<Vec2> {
        let clip = self.clip(transform, local);
        (clip.w > 0.0 || clip.w.is_nan()).then(|| self.landing(clip))
    }

    /// `None` behind a perspective camera.
    pub fn spot(&self, transform: &GlobalTransform) -> Option<Spot> {
        let clip = self.clip(transform, Vec2::ZERO);
        let axes = [Vec3::X, Vec3::Y].map(|axis| transform.affine().transform_vector3(axis));
        let recedes =
            |axis: &Vec3| self.clip_from_offset.row(3).xyz().dot(*axis).abs() > 1e-6 * clip.w;
        Some(Spot {
            point: self.point(transform, Vec2::ZERO)?,
            axes: axes.map(|axis| self.stride(clip, axis)),
            scale: self.stride(clip, self.right).length() * axes[0].length().max(axes[1].length()),
            is_bent: axes.iter().any(recedes),
        })
    }

    fn clip(&self, transform: &GlobalTransform, local: Vec2) -> Vec4 {
        let offset = transform.translation() - self.position;
        let offset = offset + transform.affine().transform_vector3(local.extend(0.0));
        self.clip_from_offset * offset.extend(1.0)
    }

    fn landing(&self, clip: Vec4) -> Vec2 {
        on_plane(clip.xy()) / clip.w * self.half_size + self.centre
    }

    /// How far the point at `clip` moves for a short step in the world.
    fn stride(&self, clip: Vec4, step: Vec3) -> Vec2 {
        let change = self.clip_from_offset * step.extend(0.0);
        on_plane(change.xy() - clip.xy() * (change.w / clip.w)) / clip.w * self.half_size
    }
}

/// Turns y over, which leads from the world to the plane and back.
pub(crate) fn on_plane(point: Vec2) -> Vec2 {
    vec2(point.x, -point.y)
}

/// The box that holds these points.
pub(crate) fn around(points: impl IntoIterator<Item = Vec2>) -> Rect {
    points.into_iter().fold(Rect::EMPTY, |area, point| area.union_point(point))
}

pub(crate) fn corners(Rect { min, max }: Rect) -> [Vec2; 4] {
    [min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}
