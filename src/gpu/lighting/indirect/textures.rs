//! The textures that indirect light is worked out in. Only passes of our own read them, so one set
//! serves every scene and view: each texture is as large as the largest needs.

use super::job::Job;
use super::memory::{Lease, Spec};
use super::step::Step;
use super::wgpu::TextureFormat;
use crate::Result;
use crate::size::Size;

/// They are freed after this many scenes that needed less than half of them.
const PATIENCE: u32 = 64;

#[derive(Default)]
pub(super) struct Textures {
    kept: Vec<(usize, Lease)>,
    most_cells: usize,
    idle: u32,
}

impl Textures {
    pub fn age(&mut self) {
        self.idle += 1;
        if self.idle > PATIENCE {
            *self = Self::default();
        }
    }

    pub fn serve(&mut self, cells: usize) {
        self.most_cells = self.most_cells.max(cells);
        if 2 * cells > self.most_cells {
            self.idle = 0;
        }
    }

    /// The texture of this label and number, at least as large as `spec` says.
    pub fn get(&mut self, job: &mut Job<'_>, mut spec: Spec, number: usize) -> Result<Lease> {
        if let Some(place) =
            self.kept.iter().position(|(own, kept)| (*own, kept.spec.label) == (number, spec.label))
        {
            let Size { width, height } = self.kept[place].1.spec.size;
            if width >= spec.size.width && height >= spec.size.height {
                return Ok(self.kept[place].1.clone());
            }
            spec.size =
                Size { width: width.max(spec.size.width), height: height.max(spec.size.height) };
            self.kept.swap_remove(place);
        }
        let texture = job.gpu.texture(spec)?;
        self.kept.push((number, texture.clone()));
        Ok(texture)
    }

    /// One that holds `count` intervals, row after row.
    pub fn list(&mut self, job: &mut Job<'_>, number: usize, count: u32) -> Result<Lease> {
        let width = list_width(job);
        let size = Size { width, height: count.div_ceil(width).max(1) };
        self.get(job, Spec::drawn("veilfx intervals", size, TextureFormat::Rg32Uint), number)
    }
}

/// A power of two. The square on 4,096 holds the links of the largest grid.
pub(super) fn list_width(job: &Job<'_>) -> u32 {
    1 << job.gpu.limits.max_texture_dimension_2d.min(4096).ilog2()
}

/// Runs a step that reads or writes lists, for the texels of `size`.
pub(super) fn run(job: &mut Job<'_>, step: Step, size: Size, texture: &Lease) -> Result<()> {
    let step = step.number("LIST_WIDTH", list_width(job));
    job.run(step.within([0..size.width, 0..size.height]), texture, false)
}

/// The same for the first `count` texels of a list.
pub(super) fn fill(job: &mut Job<'_>, step: Step, count: u32, list: &Lease) -> Result<()> {
    let width = list_width(job);
    run(job, step, Size { width: width.min(count), height: count.div_ceil(width) }, list)
}
