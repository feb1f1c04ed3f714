//! One pass for each level's rays, upwards, and one for each level's cones, downwards. A pass does
//! all four quarters, and a level's cones take the place of the rays above it.

use super::job::Job;
use super::memory::Lease;
use super::step::Step;
use super::textures::{Textures, fill, run};
use crate::Result;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::lighting::probes::{FAR_EDGE_SHARES, LINKED_LEVELS, Probes, Quarter};
use crate::size::Size;

shared! {
    struct Effect {
        /// Where each quarter starts in the list that is written, and in those that are read.
        starts: [i32; 4],
        ray_starts: [i32; 4],
        cone_starts: [i32; 4],
        phases: [i32; 4],
        tops: [u32; 4],
        sky: [f32; 3],
        far_share: f32,
        count: [i32; 2],
        end: i32,
        level: u32,
    }
}

const WGSL: &str =
    shaders!("lighting/packed", "lighting/indirect/interval", "lighting/indirect/cascade");
static RAYS: Program = Program::new("rays", "joined", WGSL);
static CONES: Program = Program::new("cones", "narrowed", WGSL);
static MEANS: Program = Program::new("mean of quarters", "mean_of_quarters", WGSL);

/// Where each quarter's part of a level starts, and where the last ends.
fn layout(quarters: &[Quarter; 4], level: u32, entries: i32) -> ([i32; 4], u32) {
    let mut end = 0;
    let starts = quarters.map(|Quarter { length, rows, top, .. }| {
        let (start, columns) = (end, (length + (1 << level) - 1) >> level);
        end += if level <= top { columns * entries * rows } else { 0 };
        start
    });
    (starts, end as u32)
}

fn rays(quarters: &[Quarter; 4], level: u32) -> ([i32; 4], u32) {
    layout(quarters, level, (1 << level) + 1)
}

fn cones(quarters: &[Quarter; 4], level: u32) -> ([i32; 4], u32) {
    layout(quarters, level, 1 << level)
}

pub(super) struct Cascade<'a> {
    probes: &'a Probes,
    sky: [f32; 3],
    /// From [`LINKED_LEVELS`] to one past the highest.
    lists: Vec<Lease>,
}

impl<'a> Cascade<'a> {
    pub fn new(
        job: &mut Job<'_>,
        textures: &mut Textures,
        probes: &'a Probes,
        sky: [f32; 3],
    ) -> Result<Self> {
        let Size { width, height } = probes.room;
        let roomy = &probes.quarters.map(|quarter| {
            let [length, rows] =
                [[width, height], [height, width]][quarter.turns % 2].map(u32::cast_signed);
            Quarter { length, rows, ..quarter }
        });
        let levels = LINKED_LEVELS..=roomy[0].top.max(roomy[1].top) + 1;
        let list = |level: u32| {
            textures.list(job, level as usize, rays(roomy, level).1.max(cones(roomy, level - 1).1))
        };
        Ok(Self { probes, sky, lists: levels.map(list).collect::<Result<_>>()? })
    }

    /// Fills `means` with the mean of what each probe sees.
    pub fn run(&self, job: &mut Job<'_>, links: &Lease, means: &Lease) -> Result<()> {
        let (quarters, lattice) = (&self.probes.quarters, self.probes.view.lattice);
        let top = quarters[0].top.max(quarters[1].top);
        let list = |level: u32| {
            level.checked_sub(LINKED_LEVELS).map_or(links, |place| &self.lists[place as usize])
        };
        let step =
            |program, level: u32, (starts, end): ([i32; 4], u32), ray_level: u32, above: &Lease| {
                let effect = Effect {
                    starts,
                    ray_starts: rays(quarters, ray_level).0,
                    cone_starts: cones(quarters, level + 1).0,
                    phases: quarters.map(|quarter| quarter.phase),
                    tops: quarters.map(|quarter| quarter.top),
                    sky: self.sky,
                    far_share: FAR_EDGE_SHARES.get(level as usize).copied().unwrap_or(0.0),
                    count: lattice.signed(),
                    end: end as i32,
                    level,
                };
                Step::new(program, &effect)
                    .option("FROM_LINKS", ray_level < LINKED_LEVELS)
                    .texture("rays", list(ray_level).clone())
                    .texture("cones", above.clone())
            };
        for level in LINKED_LEVELS..=top {
            let own = rays(quarters, level);
            fill(job, step(&RAYS, level, own, level - 1, links), own.1, list(level))?;
        }
        let mut above = links;
        for level in (1..=top).rev() {
            let own = cones(quarters, level);
            fill(job, step(&CONES, level, own, level, above), own.1, list(level + 1))?;
            above = list(level + 1);
        }
        run(job, step(&MEANS, 0, ([0; 4], 0), 0, above), lattice, means)
    }
}
