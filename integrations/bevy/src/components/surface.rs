//! How a sprite, a 2D mesh, a tile-map chunk or a text takes light.

use bevy::camera::visibility::{VisibilityClass, add_visibility_class};
use bevy::prelude::*;

/// Gives this entity bumps, which turn and flip with it.
///
/// While any entity has one, even a hidden one, all the others are lit as flat ground is: dimmer
/// where the light comes in low.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[non_exhaustive]
pub struct NormalMap2d {
    /// It is laid out as the entity's own image is, and for a tile-map chunk it is an array as the
    /// tileset is. Red is rightwards, and (128, 128, 255) is flat. It may be loaded as sRGB or not.
    pub image: Handle<Image>,
    /// Whether green points down, as in DirectX. By default it points up, as in OpenGL.
    pub green_down: bool,
}

impl NormalMap2d {
    /// A normal map whose green points up.
    pub fn new(image: Handle<Image>) -> Self {
        Self { image, green_down: false }
    }

    builders! { green_down: bool }
}

/// Makes this entity glow, on top of the light that it takes. Above white, it feeds an HDR camera's
/// bloom.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[non_exhaustive]
pub struct Emission2d {
    /// What glows, laid out as the entity's own image is. With none, its own colours glow.
    pub image: Option<Handle<Image>>,
    /// Multiplies the glow, white by default.
    pub color: Color,
    /// Scales the glow, 1 by default.
    pub strength: f32,
}

impl Emission2d {
    /// The entity's own colours glow, with this strength.
    pub fn new(strength: f32) -> Self {
        Self { image: None, color: Color::WHITE, strength }
    }

    /// The colours of `image` glow, such as a house's windows.
    pub fn from_image(image: Handle<Image>) -> Self {
        Self { image: Some(image), ..default() }
    }

    builders! { color: Color, strength: f32 }
}

impl Default for Emission2d {
    fn default() -> Self {
        Self::new(1.0)
    }
}

/// This entity keeps its colours, whatever light or shadow falls on it. Only sight darkens it.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
pub struct Unlit2d;

/// Puts this entity on one of the 32 [light layers](veilfx::Layers), which lamps, suns and
/// occluders choose from. Everything else is on layer 0, and anything above 31 is 31.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
pub struct LightLayer2d(pub u32);

/// This entity stands on its anchor: each pixel is as high as it is drawn above that, and takes the
/// light and the shadows there. Give a sprite `Anchor::BOTTOM_CENTER`, or wherever its feet are.
///
/// To cast a shadow, give it [`Occluder2d::sprite`](crate::Occluder2d::sprite). A footprint of your
/// own must be `lit`, and at least as wide and as tall as the sprite, or it shades that too.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[non_exhaustive]
pub struct Standing2d {
    /// How far above the ground the anchor is, in world units, as in a jump or for a thing in hand.
    pub lift: f32,
}

impl Standing2d {
    /// With its anchor on the ground.
    pub fn new() -> Self {
        default()
    }

    builders! { lift: f32 }
}

/// Tells the lighting the shape of something that another renderer draws, or a material of your own.
///
/// It is never shown. It stands in for the entity at its z, so that [`NormalMap2d`], [`Emission2d`],
/// [`Unlit2d`], [`LightLayer2d`] and [`Standing2d`] work there, and it hides those of what is behind.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_veilfx::{Silhouette2d, Unlit2d};
///
/// fn light_skeleton(commands: &mut Commands, skeleton: Entity, skin: Handle<Mesh>, atlas: Handle<Image>) {
///     commands.entity(skeleton).insert((Silhouette2d::new(skin).image(atlas), Unlit2d));
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_veilfx"]
#[require(Transform, Visibility, VisibilityClass)]
#[component(on_add = add_visibility_class::<Self>)]
#[non_exhaustive]
pub struct Silhouette2d {
    /// Its triangles, in the entity's axes. Its UVs and vertex colours count, if it has them.
    pub mesh: Handle<Mesh>,
    /// Its colours and its alpha. It may be a render target, for what only the GPU knows. With none,
    /// the mesh is solid white.
    pub image: Option<Handle<Image>>,
}

impl Silhouette2d {
    /// A solid mesh.
    pub fn new(mesh: Handle<Mesh>) -> Self {
        Self { mesh, image: None }
    }

    builders! { image: Handle<Image> }
}
