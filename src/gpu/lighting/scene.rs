//! Multiplies a scene's light into its base, or has the hardware do that.

use super::heap::Heap;
use super::job::Job;
use super::lamp::{self, FORMAT};
use super::source::{Input, Texels};
use super::step::Step;
use super::target::{Landing, Output, is_float, is_srgb};
use crate::gpu::wgsl::{Flags, Program, shaders, shared};
use crate::lighting::plan::Planner;
use crate::lighting::stage::{Maps, Stage};
use crate::lighting::view::TURN_BITS;
use crate::{Color, Lamp, Occluder, Result, Scene, Sight};

shared! {
    struct Effect {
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
    }
}

static SCENE: Program = Program::new("scene", "lit", shaders!("lighting/view", "lighting/scene"));

#[derive(Default)]
pub struct Scenes {
    planner: Planner,
    heap: Heap,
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
        landings.extend(maps.emission.as_ref().map(|_| Landing::Add));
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
        let summed = lamp::sum(job, &mut self.heap, &plan, stage, &maps)?;
        let effect = Effect {
            ambient: settings.ambient.to_linear(),
            emission_strength: settings.emission_strength,
            unseen: stage.sight.as_ref().map_or([1.0; 3], |sight| sight.unseen.to_linear()),
            sees: summed.seen.is_some().into(),
            drawn: summed.drawn.map(u32::cast_signed),
            turn: plan.view.turn,
            first_cell: plan.view.first_cell,
            dither_phase: plan.view.dither_phase().map(u32::cast_signed),
            dithers: settings.dither.into(),
            pitch: plan.view.pitch,
        };
        let has_extras = maps.emission.is_some() || stage.sight.is_some();
        let emission = job.map(maps.emission.unwrap_or(Input::color(Color::TRANSPARENT)))?;
        Ok(Step::new(&SCENE, &effect)
            .option("GLOWS_OR_SEES", has_extras)
            .number("TURN_BITS", TURN_BITS)
            .source("base", base)
            .map("emission", emission)
            .texture("light", summed.light)
            .texture("seen", summed.seen.map_or_else(|| job.placeholder(FORMAT), Ok)?))
    }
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

/// Between them, these need every pipeline that any scene can.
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
