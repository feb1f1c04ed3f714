//! Indirect light: probes take their places, and then are linked and see once for each round.

mod cascade;
mod textures;

use self::cascade::Cascade;
use self::textures::{Textures, fill, run};
use super::face::{self, Faces, Grid};
use super::field::Field;
use super::heap::Heap;
use super::job::Job;
use super::lamp::{FORMAT, Lamps};
use super::memory::{Lease, Spec};
use super::source::Input;
use super::step::Step;
use super::wgpu::TextureFormat;
use super::{job, memory, step, wgpu};
use crate::gpu::wgsl::{Program, Shared, shaders, shared};
use crate::lighting::faces;
use crate::lighting::plan::Planner;
use crate::lighting::probes::{PASSING_WEIGHT, WAYS};
use crate::lighting::stage::{Maps, Stage};
use crate::size::Size;
use crate::{Indirect, Result};

shared! {
    struct Effect {
        grid: Grid,
        /// The pixels along each side of a mark of the emission map.
        mark_side: i32,
        /// Whether walls give back the last round's light, and that of lamps and suns.
        bounces_field: u32,
        bounces_direct: u32,
        unused: u32,
    }
}

macro_rules! tracing {
    ($name:literal, $shade:literal, $($file:literal),*) => {
        Program {
            records: &[face::RECORDS],
            parts: &[Grid::DEFINITION],
            ..Program::new($name, $shade, shaders!(
                "lighting/view", "lighting/packed", "lighting/edge", "lighting/face", "lighting/indirect/probe", "lighting/indirect/cover", $($file),*
            ))
        }
    };
}

static MARKS: Program = tracing!("marks", "mark", "lighting/indirect/mark");
static STATIONS: Program =
    tracing!("stations", "placed", "lighting/indirect/trace", "lighting/indirect/station");
static LINKS: Program = tracing!(
    "links",
    "linked",
    "lighting/indirect/trace",
    "lighting/indirect/interval",
    "lighting/indirect/link"
);
static BLUR: Program =
    tracing!("blur", "blurred", "lighting/indirect/interval", "lighting/indirect/blur");

#[derive(Default)]
pub(super) struct Solver(Textures);

/// What indirect light is worked out from.
pub(super) struct Setting<'a> {
    pub indirect: Indirect,
    pub stage: &'a Stage,
    pub faces: &'a faces::Faces,
    pub sent: &'a Faces,
    pub emission: &'a Input,
}

impl Solver {
    /// To be called for every scene, so that textures which are no longer needed go.
    pub fn age(&mut self) {
        self.0.age();
    }

    pub fn solve(
        &mut self,
        job: &mut Job<'_>,
        planner: &mut Planner,
        heap: &mut Heap,
        setting: Setting<'_>,
    ) -> Result<Field> {
        let Setting { indirect, stage, faces, sent, emission } = setting;
        let (probes, lattice, grid) = (&faces.probes, faces.probes.view.lattice, sent.grid);
        self.0.serve(probes.room.area());
        let mut plane = |label| self.0.get(job, Spec::drawn(label, probes.room, FORMAT), 0);
        let (stations, light) = (plane("veilfx stations")?, plane("veilfx indirect light")?);
        let (direct, means) = (plane("veilfx light at probes")?, plane("veilfx unblurred light")?);
        let field = Field { faces: sent.clone(), emission: emission.clone(), stations, light };
        let effect = Effect {
            grid,
            mark_side: (2 * indirect.cell_size as i32).clamp(8, 64),
            ..Effect::default()
        };

        let marks = self.marks(job, &field, effect)?;
        run(
            job,
            field.tracing(Step::new(&STATIONS, &effect)).texture("marks", marks),
            lattice,
            &field.stations,
        )?;
        let rounds = faces.rounds(indirect, grid.has_map != 0);
        let has_direct = *rounds.end() > 0 && !(stage.lamps.is_empty() && stage.suns.is_empty());
        if has_direct {
            let (plan, maps) = (
                &planner.plan_at_probes(stage, probes),
                &Maps { normals: None, emission: None, surface: None },
            );
            let step = Lamps::new(job, heap, plan, stage, maps, Some(&field))?.at_probes();
            job.run(step, &direct, false)?;
        }

        let link_count = |size: Size| (WAYS.len() * size.area()) as u32;
        let links = self.0.list(job, 0, link_count(probes.room))?;
        let cascade = Cascade::new(job, &mut self.0, probes, indirect.sky.to_linear())?;
        for round in rounds.clone() {
            let effect = Effect {
                bounces_field: (round > *rounds.start()).into(),
                bounces_direct: (round > 0 && has_direct).into(),
                ..effect
            };
            let link = field
                .given_to(Step::new(&LINKS, &effect))
                .number("PASSING_WEIGHT", PASSING_WEIGHT)
                .texture("direct", direct.clone());
            fill(job, link, link_count(lattice), &links)?;
            cascade.run(job, &links, &means)?;
            let blur = field
                .tracing(Step::new(&BLUR, &effect))
                .texture("links", links.clone())
                .texture("means", means.clone());
            run(job, blur, lattice, &field.light)?;
        }
        Ok(field)
    }

    /// Says which squares of the emission map have an opaque pixel, so that most rays need not look.
    fn marks(&mut self, job: &mut Job<'_>, field: &Field, effect: Effect) -> Result<Lease> {
        if effect.grid.has_map == 0 {
            return job.placeholder(TextureFormat::R8Uint);
        }
        let [width, height] =
            [job.size.width, job.size.height].map(|side| side.div_ceil(effect.mark_side as u32));
        let size = Size { width, height };
        let marks = self.0.get(job, Spec::drawn("veilfx marks", size, TextureFormat::R8Uint), 0)?;
        run(job, field.tracing(Step::new(&MARKS, &effect)), size, &marks).map(|()| marks)
    }
}
