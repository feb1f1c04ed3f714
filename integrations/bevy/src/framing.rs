//! A camera's settings as a scene's, and the area that its picture needs.

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use veilfx::{Camera, Indirect, Scene};

use crate::lens::{around, corners};
use crate::placement::color;
use crate::stage::part::Units;
use crate::stage::selection::Outlook;
use crate::{Indirect2d, ViewLighting};

/// The greatest height that a surface map holds.
const HIGHEST: f32 = 255.0;

/// No pixel takes its light from further below it.
const LONGEST_DROP: f32 = 4096.0;

/// What is unlit is divided by the strength of emission, and must stay within a half float.
const LEAST_STRENGTH: f32 = 1.0 / 1024.0;

/// Sets all of `scene` but its lists, and clears its maps. `camera` shows the stage on a viewport of
/// `size`, in which the `tallest` thing that stands has that many pixels.
pub(crate) fn frame<'a>(
    scene: &mut Scene,
    options: &ViewLighting,
    (camera, size): (Camera, Vec2),
    tallest: Option<f32>,
    layers: &'a RenderLayers,
) -> Outlook<'a> {
    let texel = options.texel_size.map(|side| (side * camera.zoom).round().max(1.0) as u32);
    scene.cell_size = texel.unwrap_or(options.cell_size);
    // Cells of `cell_size` start at the corner of a camera that is at the origin.
    let has_corner = texel.is_none() && scene.cell_size > 1;
    let shift = if has_corner { size / 2.0 / camera.zoom } else { Vec2::ZERO };
    // A unit of height is whole pixels, or the rows of a sprite would take their light from different
    // rows of the ground, and the edge of a shadow on it would be ragged.
    let drop = tallest.unwrap_or(0.0).min(LONGEST_DROP);
    let zoom = tallest.map_or(camera.zoom, |_| (drop / HIGHEST).ceil().max(1.0));
    let units;
    (units, scene.camera) = Units::new(camera, shift, zoom);

    scene.ambient = color(options.ambient);
    scene.combine = options.combine;
    scene.dither = options.dither;
    scene.bands = options.bands;
    scene.antialias = options.antialias;
    scene.emission_strength = match options.emission_strength {
        0.0..LEAST_STRENGTH => LEAST_STRENGTH,
        strength => strength,
    };
    scene.indirect = options.indirect.map(|options| indirect(options, camera, size));
    scene.lean = f32::from(tallest.is_some());
    (scene.normal_map, scene.emission, scene.surface_map, scene.green_down) =
        (None, None, None, false);

    // A cell at the edge takes its light outside, and bands round a lamp's radius.
    let margin = 2.0 * scene.cell_size as f32 + 8.0;
    let pixels =
        Rect { min: Vec2::splat(-margin), max: size + margin + vec2(0.0, drop + drop / HIGHEST) };
    let area = around(corners(pixels).map(|pixel| scene.camera.world_at(pixel.into()).into()));
    // The grid of indirect light ends on whole cells, and its rays look a cell further.
    let beyond =
        scene.indirect.map_or(0.0, |grid| grid.margin as f32 + 4.0 * grid.cell_size as f32);
    Outlook { area: area.inflate(beyond / units.zoom), units, layers, eye: options.sight }
}

/// With cells that are few enough, so that a window can grow to any size.
fn indirect(options: Indirect2d, camera: Camera, size: Vec2) -> Indirect {
    let Indirect2d { cell_size, bounces, sky, margin } = options;
    let shown = if camera.rotation == 0.0 { size } else { Vec2::splat(size.length()) };
    let fits = |&side: &u32| {
        let cells = (shown + 2.0 * margin as f32) / side as f32 + 5.0;
        side == 0 || cells.element_product() <= Indirect::MAX_CELLS as f32
    };
    let cell_size = (cell_size..=64).find(fits).unwrap_or(cell_size);
    Indirect::new().cell_size(cell_size).bounces(bounces).sky(color(sky)).margin(margin)
}
