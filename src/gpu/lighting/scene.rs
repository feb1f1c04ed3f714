//! Multiplies a scene's light into its base, or has the hardware do that.

use super::face::{self, Faces, Grid};
use super::heap::Heap;
use super::indirect::{Setting, Solver};
use super::job::Job;
use super::lamp::{FORMAT, Lamps};
use super::source::{Input, Texels};
use super::step::Step;
use super::target::{Landing, Output, is_float, is_srgb};
use crate::gpu::wgsl::{Flags, Program, Shared, shaders, shared};
use crate::lighting::plan::Planner;
use crate::lighting::stage::{Maps, Stage};
use crate::lighting::view::sample_offsets;
use crate::{Color, Indirect, Lamp, Occluder, Result, Scene, Sight};

shared! {
    struct Effect {
        grid: Grid,
        subsamples_x: [i32; 4],
        subsamples_y: [i32; 4],
        ambient: [f32; 3],
        emission_strength: f32,
        unseen: [f32; 3],
        /// Whether `seen` holds anything.
        sees: u32,
        drawn: [i32; 4],
        turn: [i32; 2],
        first_cell: [i32; 2],
        dither_phase: [i32; 2],
        dithers: u32,
        pitch: i32,
        /// The points of a pixel that are tested for glowing occluders.
        glow_samples: u32,
    }
}

static SCENE: Program = Program {
    records: &[face::RECORDS],
    parts: &[Grid::DEFINITION],
    ..Program::new(
        "scene",
        "lit",
        shaders!(
            "lighting/view",
            "lighting/packed",
            "lighting/edge",
            "lighting/face",
            "lighting/emitter",
            "lighting/scene"
        ),
    )
};

#[derive(Default)]
pub struct Scenes {
    planner: Planner,
    heap: Heap,
    solver: Solver,
}

impl Scenes {
    /// `base` lit by the scene.
    pub fn step(
        &mut self,
        job: &mut Job<'_>,
        stage: &Stage,
        maps: Maps<Input>,
        base: Input,
    ) -> Result<Step> {
        Ok(landed(self.any_step(job, stage, maps, base)?, Landing::Replace))
    }

    /// The draws that light what the target holds.
    pub fn layers(
        &mut self,
        job: &mut Job<'_>,
        stage: &Stage,
        maps: Maps<Input>,
        output: Output,
    ) -> Result<Vec<(Step, Output)>> {
        let mut landings = match (is_float(output.format), is_srgb(output.format)) {
            (true, _) => vec![Landing::Multiply],
            (_, true) => vec![Landing::MultiplyTwice],
            // Here the hardware may round a halved factor to 8 bits, so each way is a draw.
            _ => vec![Landing::Multiply, Landing::Brighten],
        };
        landings.extend(glows(stage, &maps).then_some(Landing::Add));
        let step = self.any_step(job, stage, maps, Input::color(Color::BLACK))?;
        Ok(landings
            .into_iter()
            .map(|landing| (landed(step.clone(), landing), Output { landing, ..output }))
            .collect())
    }

    fn any_step(
        &mut self,
        job: &mut Job<'_>,
        stage: &Stage,
        maps: Maps<Input>,
        base: Input,
    ) -> Result<Step> {
        let maps = maps.try_map(|map, is_data| match is_data {
            true => Ok(as_data(map.clone())),
            false if map.flags_on(job.size).has(Flags::STRETCHED) => {
                job.flatten(Step::copy(map.clone()))
            }
            false => Ok(map.clone()),
        })?;
        let (plan, settings) = (self.planner.plan(stage, job.size), &stage.settings);
        let faces = self.planner.faces(stage, &plan.view);
        let emission =
            job.map(maps.emission.clone().unwrap_or(Input::color(Color::TRANSPARENT)))?;
        let sent = Faces::upload(job, faces.as_ref(), &plan, maps.emission.is_some())?;
        self.solver.age();
        let field = faces.as_ref().zip(settings.indirect).map(|(faces, indirect)| {
            let setting = Setting { indirect, stage, faces, sent: &sent, emission: &emission };
            self.solver.solve(job, &mut self.planner, &mut self.heap, setting)
        });
        let field = field.transpose()?;
        let summed =
            Lamps::new(job, &mut self.heap, &plan, stage, &maps, field.as_ref())?.sum(job)?;
        let offsets = sample_offsets(settings.antialias);
        let along = |axis: usize| {
            std::array::from_fn(|index| offsets.get(index).map_or(0, |offset| offset[axis]))
        };
        let effect = Effect {
            grid: sent.grid,
            subsamples_x: along(0),
            subsamples_y: along(1),
            glow_samples: if faces.is_some_and(|faces| faces.glow()) {
                offsets.len() as u32
            } else {
                0
            },
            ambient: settings.ambient.to_linear(),
            emission_strength: settings.emission_strength,
            unseen: plan.unseen.unwrap_or([1.0; 3]),
            sees: summed.seen.is_some().into(),
            drawn: summed.drawn.map(u32::cast_signed),
            turn: plan.view.turn,
            first_cell: plan.view.first_cell,
            dither_phase: plan.view.dither_phase().map(u32::cast_signed),
            dithers: settings.dither.into(),
            pitch: plan.view.pitch,
        };
        Ok(sent
            .given_to(Step::new(&SCENE, &effect))
            .option("GLOWS_OR_SEES", glows(stage, &maps) || stage.sight.is_some())
            .source("base", base)
            .map("emission", emission)
            .texture("light", summed.light)
            .texture("seen", summed.seen.map_or_else(|| job.placeholder(FORMAT), Ok)?))
    }
}

fn glows(stage: &Stage, maps: &Maps<Input>) -> bool {
    maps.emission.is_some() || stage.has_glow
}

/// The levels that a texture stores, whatever it was said to hold. Only an sRGB view changes them
/// on the way in, and needs that undone.
fn as_data(map: Input) -> Input {
    let is_decoded = match &map.texels {
        Texels::None => return map,
        Texels::Ours(texture) => is_srgb(texture.spec.format),
        Texels::Host(view, _) => is_srgb(view.texture().format()) && map.flags.has(Flags::LINEAR),
    };
    Input { flags: Flags::TEXTURE | Flags::OPAQUE | Flags::LINEAR.when(is_decoded), ..map }
}

fn landed(step: Step, landing: Landing) -> Step {
    step.option("REPLACES", landing == Landing::Replace)
        .option("HALVES", landing == Landing::MultiplyTwice)
        .option("BRIGHTENS", landing == Landing::Brighten)
        .option("ADDS", landing == Landing::Add)
}

/// Between them, these need every pipeline that any scene without indirect light can.
pub fn sample_scenes() -> [Scene; 3] {
    let mut lamps = Scene::default();
    lamps.lamps.push(Lamp::new([0.0; 2], 1.0));
    let mut shadows = lamps.clone();
    shadows.occluders.push(Occluder::rectangle([0.0; 2], [1.0; 2]));
    let mut everything = shadows.clone();
    (everything.antialias, everything.sight) = (true, Some(Sight::new([0.0; 2])));
    everything.emission = Some(Color::BLACK.into());
    [lamps, shadows, everything]
}

/// Its margin gives the cascade levels of every kind.
pub fn sample_of_indirect() -> Scene {
    let [.., mut scene] = sample_scenes();
    scene.indirect = Some(Indirect::new());
    scene
}
