use bytemuck::{Pod, Zeroable};
use wgpu::TextureFormat;

use super::Step;
use crate::Result;
use crate::effect::light::Glow;
use crate::gpu::job::Job;
use crate::gpu::memory::Spec;
use crate::gpu::pipelines::{Flags, Output, Program};
use crate::gpu::renderer::Renderer;
use crate::gpu::source::{Input, levels};
use crate::size::Size;

/// `Effect` in `falloff.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Uniforms {
    color: [f32; 4],
    centre: [i32; 2],
    peak: u32,
    slope: u32,
    extent: u32,
    cached: u32,
}

impl Job<'_> {
    /// One light over `base`, with its falloff rendered if the cache lacks it.
    pub(in crate::gpu) fn light(&mut self, glow: &Glow, base: Input) -> Result<Step> {
        let Renderer { gpu, caches, .. } = &mut *self.renderer;
        let side = glow.quadrant.min(gpu.limits.max_texture_dimension_2d);
        let spec = Spec::drawn(
            "veilfx falloff",
            Size { width: side, height: side },
            TextureFormat::R8Uint,
        );
        let (texture, is_stale) =
            caches.falloffs.with(&glow.identity, |pool| pool.version(gpu, spec, glow.falloff))?;
        let extent = glow.falloff.extent();
        let uniforms = Uniforms {
            color: levels(glow.color),
            // Any further off is as dark, and would overflow.
            centre: <[i32; 2]>::from(glow.position).map(|along| along.clamp(-1 << 20, 1 << 20)),
            peak: glow.falloff.peak,
            slope: glow.falloff.slope,
            extent,
            cached: extent.min(side),
        };
        if is_stale {
            gpu.stats.falloffs_rendered += 1;
            let step = Step::new(Program::Falloff, Flags::NONE, [Input::NONE; 2], &uniforms);
            let bounds = Some([0..uniforms.cached, 0..uniforms.cached]);
            texture.filled_by(self.encoder);
            self.run(Step { bounds, ..step }, &texture, Output::plain(spec.format), false)?;
        }
        let step =
            Step::new(Program::Light, Flags::of([extent > side]), [base, Input::NONE], &uniforms);
        Ok(Step { map: Some(texture), ..step })
    }

    /// Each light must round before the next, as on the CPU, so all but the last are drawn now.
    /// A pass cannot read its own target: each light's square goes to a spare texture and back.
    pub(in crate::gpu) fn lights(&mut self, glows: &[Glow], mut base: Input) -> Result<Step> {
        let Some((last, others)) = glows.split_last() else { return Ok(Step::copy(base)) };
        let size = self.size;
        let mut others =
            others.iter().filter_map(|glow| Some((glow, glow.bounds(size)?))).peekable();
        if others.peek().is_some() {
            let opaque = base.flags.has(Flags::OPAQUE);
            let [picture, spare] = [(); 2].map(|()| self.canvas(std::slice::from_ref(&base)));
            let (picture, spare) = (picture?, spare?);
            let output = Output::plain(picture.spec.format);
            self.run(Step::copy(base), &picture, output, false)?;
            base = Input::ours(picture.clone(), opaque);
            for (glow, bounds) in others {
                let lit = Step { bounds: Some(bounds.clone()), ..self.light(glow, base.clone())? };
                self.run(lit, &spare, output, true)?;
                let back =
                    Step { bounds: Some(bounds), ..Step::copy(Input::ours(spare.clone(), opaque)) };
                self.run(back, &picture, output, true)?;
            }
        }
        self.light(last, base)
    }
}
