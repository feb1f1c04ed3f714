//! Sums a scene's light into a texture, with a texel for each pixel or cell. Its pipelines depend on
//! neither the target nor the maps' kinds, so there are only three.

use super::heap::{self, Heap};
use super::job::Job;
use super::memory::{Lease, Spec};
use super::records::{self, Tier};
use super::source::Input;
use super::step::Step;
use super::wgpu::TextureFormat;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::lighting::edges::END_SHARE;
use crate::lighting::grid::UNIT;
use crate::lighting::placed::scaled;
use crate::lighting::plan::Plan;
use crate::lighting::stage::{Maps, Stage};
use crate::lighting::view::{LONGEST_DROP, SUBSAMPLES, TURN_BITS};
use crate::size::Size;
use crate::{Color, Combine, Layers, Result};

shared! {
    struct Effect {
        ambient: [f32; 3],
        /// 1 if the normal map's green points down, -1 if it points up, and 0 with no map.
        green: f32,
        subsamples_x: [i32; 4],
        subsamples_y: [i32; 4],
        turn: [i32; 2],
        first_cell: [i32; 2],
        target_size: [i32; 2],
        surface_size: [i32; 2],
        bin_corner: [i32; 2],
        bin_count: [i32; 2],
        bin_side: i32,
        pitch: i32,
        lean: i32,
        /// Grid units per unit of height.
        scale: f32,
        sample_count: u32,
        takes_max: u32,
        /// The one light to draw, counted from 1, if it is the eye.
        eye: u32,
        /// The log2 of the texels in a layer of the heap.
        layer_bits: u32,
        bins: u32,
        entries: u32,
        lights: u32,
        solids: u32,
        borders: u32,
    }
}

static LAMPS: Program = Program {
    records: records::DEFINITIONS,
    ..Program::new(
        "lamps",
        "stored_light",
        shaders!("lighting/view", "lighting/lamp", "lighting/solid", "lighting/shadow"),
    )
};

/// Three floats of 21 bits. No float format can be drawn to on every WebGL2 device.
pub(super) const FORMAT: TextureFormat = TextureFormat::Rg32Uint;

/// A scene's light, ready to be multiplied in.
pub(super) struct Summed {
    pub light: Lease,
    /// The texels of `light` that were drawn. The others have ambient light alone.
    pub drawn: [u32; 4],
    /// What the eye sees, if it sees anything.
    pub seen: Option<Lease>,
}

/// It follows the whole scene, so that a lamp which comes into view compiles nothing.
fn tier(stage: &Stage, maps: &Maps<Input>) -> Tier {
    let settings = &stage.settings;
    let is_full = maps.normals.is_some()
        || maps.surface.is_some()
        || settings.antialias
        || settings.bands > 0
        || !stage.suns.is_empty()
        || stage.lamps.iter().any(|lamp| lamp.texture.is_some() || lamp.layers != Layers::ALL)
        || stage
            .occluders
            .iter()
            .any(|occluder| !occluder.stops_everything() || occluder.depth.is_some());
    match (is_full, stage.occluders.is_empty()) {
        (true, _) => Tier::Everything,
        (_, true) => Tier::Lamps,
        _ => Tier::Shadows,
    }
}

/// The normal map has the target's size.
pub(super) fn sum(
    job: &mut Job<'_>,
    heap: &mut Heap,
    plan: &Plan<'_>,
    stage: &Stage,
    maps: &Maps<Input>,
) -> Result<Summed> {
    let (Plan { view, layout, .. }, settings, tier) = (plan, &stage.settings, tier(stage, maps));
    let (records, starts) = heap.upload(job, plan, tier)?;
    let signed = |size: Size| [size.width, size.height].map(u32::cast_signed);
    let offsets = SUBSAMPLES.map(|offset| {
        offset.map(|along| along * settings.cell_size as i32 * i32::from(settings.antialias))
    });
    let effect = Effect {
        ambient: settings.ambient.to_linear(),
        green: maps.normals.as_ref().map_or(0.0, |_| if settings.green_down { 1.0 } else { -1.0 }),
        subsamples_x: offsets.map(|[x, _]| x),
        subsamples_y: offsets.map(|[_, y]| y),
        turn: view.turn,
        first_cell: view.first_cell,
        target_size: signed(view.size),
        surface_size: signed(maps.surface.as_ref().map_or(view.size, |map| map.size)),
        bin_corner: layout.corner,
        bin_count: signed(layout.count),
        bin_side: layout.side,
        pitch: view.pitch,
        lean: view.lean,
        scale: scaled(1.0, view.scale),
        sample_count: if settings.antialias { SUBSAMPLES.len() as u32 } else { 1 },
        takes_max: (settings.combine == Combine::Max).into(),
        eye: 0,
        layer_bits: records.spec.size.area().ilog2(),
        bins: starts.bins,
        entries: starts.entries,
        lights: starts.lights,
        solids: starts.solids,
        borders: starts.borders,
    };
    let mut map = |map: &Option<Input>| job.map(map.clone().unwrap_or(Input::color(Color::BLACK)));
    let (normals, surface) = (map(&maps.normals)?, map(&maps.surface)?);
    let numbers = [
        ("HEAP_WIDTH", heap::WIDTH),
        ("LIGHT_TEXELS", tier.light_texels() as u32),
        ("TURN_BITS", TURN_BITS),
        ("LONGEST_DROP", LONGEST_DROP as u32),
        ("END_PARTS", END_SHARE.recip() as u32),
    ];
    // A turning camera changes the number of cells at every frame, but never past this.
    let diagonal = (f64::from(view.size.width).hypot(view.size.height.into())
        / f64::from(settings.cell_size)) as u32
        + 3;
    let size = if view.has_cells() && view.is_turned() {
        Size { width: diagonal, height: diagonal }
    } else {
        view.lattice
    };
    let spec = Spec::drawn("veilfx light", size, FORMAT);
    let mut run = |effect: Effect, [left, top, right, bottom]: [u32; 4]| {
        let step = numbers
            .iter()
            .chain(&records::NUMBERS)
            .fold(Step::new(&LAMPS, &effect), |step, &(name, value)| step.number(name, value));
        let step = step
            .option("SHADOWS", tier >= Tier::Shadows)
            .option("EVERYTHING", tier == Tier::Everything)
            .map("normal_map", normals.clone())
            .map("surface_map", surface.clone())
            .texture("records", records.clone());
        let texture = job.scratch(spec)?;
        job.run(step.within([left..right, top..bottom]), &texture, false).map(|()| texture)
    };

    let whole = [0, 0, view.lattice.width, view.lattice.height];
    let mut drawn = whole;
    if !view.has_cells() {
        let (pixel, rise) = (f64::from(UNIT), f64::from(view.drop(settings.tallest)));
        let sides = [
            plan.lit.min[0],
            plan.lit.min[1] - rise,
            plan.lit.max[0] + pixel,
            plan.lit.max[1] + pixel,
        ];
        drawn = std::array::from_fn(|side| ((sides[side] / pixel) as u32).min(whole[2 + side % 2]));
    }
    // With nothing to draw, it still runs, so that the first lamp to show finds all ready.
    let is_empty = drawn[0] >= drawn[2] || drawn[1] >= drawn[3];
    let drawn = if is_empty { [0; 4] } else { drawn };
    let light = run(effect, drawn)?;
    let seen = plan
        .eye
        .map(|eye| run(Effect { eye: eye + 1, ambient: [0.0; 3], green: 0.0, ..effect }, whole))
        .transpose()?;
    Ok(Summed { light, drawn, seen })
}
