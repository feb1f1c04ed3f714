//! The occluders on the grid of probes, as a texture. It is not the heap, since the host's own pass
//! reads it too.

use super::job::Job;
use super::memory::{Lease, Spec};
use super::records::{self, Texel};
use super::step::Step;
use super::wgpu::TextureFormat;
use crate::Result;
use crate::gpu::wgsl::{Definition, Field, Shared, shared};
use crate::lighting::faces::{self, BIN_CELLS};
use crate::lighting::plan::Plan;
use crate::lighting::probes::{PEEK, TIE};
use crate::lighting::view::TURN_BITS;
use crate::size::Size;

shared! {
    pub(super) struct Grid {
        corner: [i32; 2],
        count: [i32; 2],
        /// Turns local points into screen points.
        back: [i32; 2],
        target_size: [i32; 2],
        /// A probe's second spot. Each later one is a quarter turn from it.
        spot: [i32; 2],
        peek: [f32; 2],
        tie: f32,
        pitch: i32,
        bin_columns: i32,
        first_finish: u32,
        has_map: u32,
        emission_strength: f32,
        unused: [u32; 2],
    }

    /// The addresses of a bin's borders. The texture starts with these.
    struct Borders {
        first: u32,
        end: u32,
        unused: [u32; 2],
    }

    struct Finish {
        emission: [f32; 3],
        clearness: f32,
        color: [f32; 3],
        is_lit: u32,
        is_closed: u32,
        unused_first: u32,
        unused: [u32; 2],
    }
}

impl Field for Grid {
    const TYPE: &str = Self::DEFINITION.name;
    const ALIGN: usize = 16;
}

pub(super) const RECORDS: (&str, &[Definition]) =
    ("fetch_face", &[Borders::DEFINITION, Finish::DEFINITION]);

const FORMAT: TextureFormat = TextureFormat::Rgba32Uint;
const WIDTH: u32 = 2048;
/// So that a level's texture seldom changes its size.
const LEAST_ROWS: u32 = 16;

#[derive(Clone)]
pub(super) struct Faces {
    pub grid: Grid,
    texture: Lease,
}

impl Faces {
    /// With no `faces`, it is not to be read.
    pub fn upload(
        job: &mut Job<'_>,
        faces: Option<&faces::Faces>,
        plan: &Plan<'_>,
        has_map: bool,
    ) -> Result<Self> {
        let Some(faces::Faces { probes, finishes, layout, bins, .. }) = faces else {
            return Ok(Self { grid: Grid::default(), texture: job.placeholder(FORMAT)? });
        };
        records::check_numbers(finishes.len())?;
        let first_border = layout.count.area() as u32;
        let mut texels: Vec<Texel> =
            Vec::with_capacity(layout.count.area() + bins.entries.len() + 3 * finishes.len());
        texels.extend(bins.starts.windows(2).map(|ends| {
            bytemuck::cast::<_, Texel>(Borders {
                first: first_border + ends[0],
                end: first_border + ends[1],
                unused: [0; 2],
            })
        }));
        texels.extend(bins.entries.iter().map(records::border));
        let grid = Grid {
            corner: probes.corner,
            count: probes.view.lattice.signed(),
            back: [plan.view.turn[0], -plan.view.turn[1]],
            target_size: plan.view.size.signed(),
            spot: probes.spots[1],
            peek: PEEK,
            tie: TIE,
            pitch: probes.view.pitch,
            bin_columns: layout.count.width as i32,
            first_finish: texels.len() as u32,
            has_map: has_map.into(),
            emission_strength: plan.settings.emission_strength,
            unused: [0; 2],
        };
        for &faces::Finish { emission, color, is_lit, is_closed, clearness } in finishes {
            let (is_lit, is_closed) = (is_lit.into(), is_closed.into());
            records::push(
                &mut texels,
                &Finish { emission, clearness, color, is_lit, is_closed, ..Finish::default() },
            );
        }
        let height = (texels.len() as u32).div_ceil(WIDTH).next_power_of_two().max(LEAST_ROWS);
        let texture =
            job.scratch(Spec::uploaded("veilfx faces", Size { width: WIDTH, height }, FORMAT))?;
        job.recorder.upload(job.gpu, &texture, 0, bytemuck::cast_slice(&texels))?;
        Ok(Self { grid, texture })
    }

    /// Gives a step what `view.wgsl`, `edge.wgsl` and `face.wgsl` need.
    pub fn given_to(&self, step: Step) -> Step {
        step.numbers(&records::NUMBERS)
            .number("TURN_BITS", TURN_BITS)
            .number("BIN_CELLS", BIN_CELLS)
            .number("FACES_WIDTH", WIDTH)
            .number("FINISH_TEXELS", (size_of::<Finish>() / size_of::<Texel>()) as u32)
            .texture("faces", self.texture.clone())
    }
}
