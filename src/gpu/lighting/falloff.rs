//! Renders a quarter of a classic light's falloff, again only when that changes.

use super::job::Job;
use super::memory::{Lease, Pool, Spec};
use super::source::levels;
use super::step::Step;
use super::wgpu::TextureFormat;
use crate::Result;
use crate::cache::Cache;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::lighting::glow::{FalloffRule, Glow};
use crate::size::Size;

shared! {
    pub(super) struct Effect {
        color: [f32; 4],
        centre: [i32; 2],
        /// The intensity in sixteenths of a level.
        peak: u32,
        /// The fadeoff in 16.16.
        slope: u32,
        /// No light falls this far along an axis.
        extent: i32,
        /// The side of the quarter that is kept.
        cached: i32,
    }
}

static FALLOFF: Program = Program::new("falloff", "stored_falloff", shaders!("lighting/falloff"));

#[derive(Default)]
pub(super) struct Falloffs(Cache<Pool<FalloffRule>>);

impl Falloffs {
    pub fn get(&mut self, job: &mut Job<'_>, glow: &Glow) -> Result<(Lease, Effect)> {
        let side = glow.quadrant.min(job.gpu.limits.max_texture_dimension_2d);
        let spec = Spec::drawn(
            "veilfx falloff",
            Size { width: side, height: side },
            TextureFormat::R8Uint,
        );
        let (texture, is_stale) =
            self.0.with(&glow.identity, |pool| pool.version(job.gpu, spec, glow.falloff))?;
        let extent = glow.falloff.extent();
        let cached = extent.min(side);
        let effect = Effect {
            color: levels(glow.color),
            // Any further off is as dark, and would overflow.
            centre: <[i32; 2]>::from(glow.position).map(|along| along.clamp(-1 << 20, 1 << 20)),
            peak: glow.falloff.peak,
            slope: glow.falloff.slope,
            extent: extent as i32,
            cached: cached as i32,
        };
        if is_stale {
            job.gpu.stats.falloffs_rendered += 1;
            job.recorder.fills(&texture);
            job.run(Step::new(&FALLOFF, &effect).within([0..cached, 0..cached]), &texture, false)?;
        }
        Ok((texture, effect))
    }
}
