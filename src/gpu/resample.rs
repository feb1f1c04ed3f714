//! Filters a window of a source, with weights from the CPU.

use super::job::Job;
use super::memory::{Lease, Pool, Spec};
use super::source::Input;
use super::step::Step;
use super::wgpu::TextureFormat;
use crate::cache::Cache;
use crate::gpu::wgsl::{Flags, Program, shaders, shared};
use crate::resample::{Taps, WEIGHT_BITS, Window};
use crate::size::Size;
use crate::{Filter, Image, Result};

shared! {
    struct Effect {
        /// Where the taps across, and those down, start in the table.
        starts: [u32; 2],
        /// How many weights each pixel has, across and down.
        counts: [u32; 2],
        /// The first column of the source that is read.
        left: u32,
    }
}

static NEAREST: Program =
    Program::new("nearest", "nearest", shaders!("resample", "resample_source"));
static COLUMNS: Program =
    Program::new("filter down", "filtered_down", shaders!("resample", "resample_source"));
static ROWS: Program =
    Program::new("filter across", "filtered_across", shaders!("resample", "resample_columns"));

const TABLE_WIDTH: u32 = 1024;

/// Images as they were last filtered, by revision.
#[derive(Default)]
pub(super) struct Resampled(Cache<Pool<(Window, u64)>>);

impl Resampled {
    pub fn image(&mut self, job: &mut Job<'_>, image: &Image, window: Window) -> Result<Step> {
        let source = job.image(image)?;
        let spec = Spec::drawn("veilfx filtered image", job.size, TextureFormat::Rgba8Unorm);
        let key = (window, image.revision());
        let (texture, is_stale) =
            self.0.with(image.identity(), |pool| pool.version(job.gpu, spec, key))?;
        if is_stale {
            job.recorder.fills(&texture);
            let step = step(job, source, window)?;
            job.run(step, &texture, false)?;
        }
        Ok(Step::copy(Input::ours(texture, image.is_opaque())))
    }
}

pub(super) fn step(job: &mut Job<'_>, source: Input, window: Window) -> Result<Step> {
    let taps = window.taps(source.size, job.size);
    let (table, down_start) = upload(job, &taps)?;
    let [across, down] = &taps;
    let effect = Effect {
        starts: [0, down_start],
        counts: [across.count, down.count],
        left: across.span().start,
    };
    let (is_fine, opaque) = (source.flags.has(Flags::FINE), source.flags.has(Flags::OPAQUE));
    let step = |program| {
        let step = Step::new(program, &effect).option("IN_FLOATS", is_fine);
        step.number("WEIGHT_BITS", WEIGHT_BITS)
            .number("TABLE_WIDTH", TABLE_WIDTH)
            .texture("table", table.clone())
    };
    let source = source.unstretched();
    if window.filter == Filter::Nearest {
        return Ok(step(&NEAREST).source("picture", source));
    }
    // As wide as the source, so that a window which moves needs no new texture.
    let size = Size { width: source.size.width, height: job.size.height };
    let format = if is_fine { TextureFormat::Rgba32Uint } else { TextureFormat::Rgba16Uint };
    let columns = job.scratch(Spec::drawn("veilfx filtered columns", size, format))?;
    let bounds = [0..across.span().len() as u32, 0..size.height];
    job.run(step(&COLUMNS).source("picture", source).within(bounds), &columns, false)?;
    // The colour is not read. It hands on whether the source is opaque, and how fine.
    let mut kind = Input::color(crate::Color::BLACK);
    kind.flags = Flags::OPAQUE.when(opaque) | Flags::FINE.when(is_fine);
    Ok(step(&ROWS).source("kind", kind).texture("columns", columns))
}

/// Each pixel's first source pixel and then its weights; and where those down start.
fn upload(job: &mut Job<'_>, taps: &[Taps; 2]) -> Result<(Lease, u32)> {
    let mut table: Vec<u16> = Vec::new();
    for taps in taps {
        for (first, weights) in (0..taps.firsts.len() as u32).map(|pixel| taps.of(pixel)) {
            table.push(first as u16);
            table.extend(weights);
        }
    }
    let height = (table.len() as u32).div_ceil(TABLE_WIDTH).next_power_of_two();
    let size = Size { width: TABLE_WIDTH, height };
    let texture =
        job.scratch(Spec::uploaded("veilfx filter weights", size, TextureFormat::R16Uint))?;
    job.recorder.upload(job.gpu, &texture, 0, bytemuck::cast_slice(&table))?;
    Ok((texture, taps[0].firsts.len() as u32 * (taps[0].count + 1)))
}
