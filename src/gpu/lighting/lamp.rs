//! Sums a scene's light into a texture, with a texel for each pixel or cell. Its pipelines depend on
//! neither the target nor the maps' kinds, so there are only four.

use super::face::{self, Grid};
use super::field::Field;
use super::heap::{self, Heap};
use super::job::Job;
use super::memory::{Lease, Spec};
use super::records::{self, Tier};
use super::source::Input;
use super::step::Step;
use super::wgpu::TextureFormat;
use crate::gpu::wgsl::{Program, Shared, shaders, shared};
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
        grid: Grid,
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
        /// 1 if the cells are the probes of indirect light.
        is_at_probes: u32,
    }
}

static LAMPS: Program = Program {
    records: &[records::RECORDS],
    parts: &[Grid::DEFINITION],
    ..Program::new(
        "lamps",
        "stored_light",
        shaders!(
            "lighting/view",
            "lighting/packed",
            "lighting/edge",
            "lighting/lamp",
            "lighting/solid",
            "lighting/shadow"
        ),
    )
};

static GATHER: Program = Program {
    records: &[records::RECORDS, face::RECORDS],
    parts: &[Grid::DEFINITION],
    ..Program::new(
        "lamps and indirect light",
        "gathered",
        shaders!(
            "lighting/view",
            "lighting/packed",
            "lighting/edge",
            "lighting/lamp",
            "lighting/solid",
            "lighting/shadow",
            "lighting/face",
            "lighting/indirect/probe",
            "lighting/indirect/cover",
            "lighting/indirect/trace",
            "lighting/indirect/gather"
        ),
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
        || settings.indirect.is_some()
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

/// A plan that has been sent to the GPU.
pub(super) struct Lamps<'a> {
    plan: &'a Plan<'a>,
    field: Option<&'a Field>,
    tier: Tier,
    effect: Effect,
    records: Lease,
    normals: Input,
    surface: Input,
}

impl<'a> Lamps<'a> {
    /// The normal map has the target's size. It must be drawn before `heap` is used again.
    pub fn new(
        job: &mut Job<'_>,
        heap: &mut Heap,
        plan: &'a Plan<'a>,
        stage: &Stage,
        maps: &Maps<Input>,
        field: Option<&'a Field>,
    ) -> Result<Self> {
        let (Plan { view, layout, settings, .. }, tier) = (plan, tier(stage, maps));
        let (records, starts) = heap.upload(job, plan, tier)?;
        let offsets = SUBSAMPLES.map(|offset| {
            offset.map(|along| along * settings.cell_size as i32 * i32::from(settings.antialias))
        });
        let effect = Effect {
            grid: field.map_or_else(Grid::default, |field| field.faces.grid),
            ambient: settings.ambient.to_linear(),
            green: maps
                .normals
                .as_ref()
                .map_or(0.0, |_| if settings.green_down { 1.0 } else { -1.0 }),
            subsamples_x: offsets.map(|[x, _]| x),
            subsamples_y: offsets.map(|[_, y]| y),
            turn: view.turn,
            first_cell: view.first_cell,
            target_size: view.size.signed(),
            surface_size: maps.surface.as_ref().map_or(view.size, |map| map.size).signed(),
            bin_corner: layout.corner,
            bin_count: layout.count.signed(),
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
            is_at_probes: 0,
        };
        let mut map =
            |map: &Option<Input>| job.map(map.clone().unwrap_or(Input::color(Color::BLACK)));
        Ok(Self {
            plan,
            field,
            tier,
            effect,
            records,
            normals: map(&maps.normals)?,
            surface: map(&maps.surface)?,
        })
    }

    fn step(&self, effect: Effect, [left, top, right, bottom]: [u32; 4]) -> Step {
        let step = match self.field {
            Some(field) => field.given_to(Step::new(&GATHER, &effect)),
            None => {
                Step::new(&LAMPS, &effect).numbers(&records::NUMBERS).number("TURN_BITS", TURN_BITS)
            }
        };
        step.number("HEAP_WIDTH", heap::WIDTH)
            .number("LIGHT_TEXELS", self.tier.light_texels() as u32)
            .number("LONGEST_DROP", LONGEST_DROP as u32)
            .number("END_PARTS", END_SHARE.recip() as u32)
            .option("SHADOWS", self.tier >= Tier::Shadows)
            .option("EVERYTHING", self.tier == Tier::Everything)
            .map("normal_map", self.normals.clone())
            .map("surface_map", self.surface.clone())
            .texture("records", self.records.clone())
            .within([left..right, top..bottom])
    }

    /// For a plan whose cells are probes: the light where each of those near a wall stands.
    pub fn at_probes(&self) -> Step {
        let Size { width, height } = self.plan.view.lattice;
        self.step(Effect { is_at_probes: 1, ..self.effect }, [0, 0, width, height])
    }

    pub fn sum(&self, job: &mut Job<'_>) -> Result<Summed> {
        let Self { plan: plan @ Plan { view, settings, .. }, field, effect, .. } = *self;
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
        let mut run = |effect: Effect, bounds: [u32; 4]| {
            let texture = job.scratch(spec)?;
            job.run(self.step(effect, bounds), &texture, false).map(|()| texture)
        };

        let whole = [0, 0, view.lattice.width, view.lattice.height];
        let mut drawn = whole;
        if !view.has_cells() && field.is_none() {
            let (pixel, rise) = (f64::from(UNIT), f64::from(view.drop(settings.tallest)));
            let sides = [
                plan.lit.min[0],
                plan.lit.min[1] - rise,
                plan.lit.max[0] + pixel,
                plan.lit.max[1] + pixel,
            ];
            drawn =
                std::array::from_fn(|side| ((sides[side] / pixel) as u32).min(whole[2 + side % 2]));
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
}
