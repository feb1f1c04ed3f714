use super::job::Job;
use super::memory::{Lease, Pool, Spec};
use super::step::Step;
use super::wgpu::TextureFormat;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::transition::mask::{Field, Pattern};
use crate::transition::wipe::Ramp;
use crate::{Mask, Result};

shared! {
    pub(super) struct Effect {
        /// Each is (x * a + y * b + c) >> 14. For an image, u.x and v.y are its steps.
        u: [i32; 3],
        seed: u32,
        v: [i32; 3],
        edge: u32,
        width: u32,
        gain: u32,
        flip: u32,
    }
}

impl Effect {
    pub fn new(
        Field { axes: [u, v], seed, .. }: Field,
        Ramp { edge, width, gain, flip }: Ramp,
    ) -> Self {
        Self { u, seed, v, edge, width, gain, flip }
    }
}

static MASK: Program = Program::new("mask", "stored_mask", shaders!("transition/mask"));

const FORMAT: TextureFormat = TextureFormat::R16Uint;

/// Gives a step the inputs of `mask.wgsl`. With no pattern, `values` are the mask as it is.
fn with_mask(
    job: &mut Job<'_>,
    mut step: Step,
    pattern: Option<Pattern>,
    values: Option<Lease>,
) -> Result<Step> {
    let names = [
        ("STRIPES", Pattern::Stripes),
        ("IRIS", Pattern::Iris),
        ("DIAMOND", Pattern::Diamond),
        ("CLOCK", Pattern::Clock),
        ("CHECKER", Pattern::Checker),
        ("CLOUDS", Pattern::Clouds),
        ("IMAGE", Pattern::Image),
    ];
    for (name, named) in names {
        step = step.option(name, pattern == Some(named));
    }
    Ok(step.texture("values", values.map_or_else(|| job.placeholder(FORMAT), Ok)?))
}

/// The masks that cost more to work out than to fetch, at the sizes drawn lately.
#[derive(Default)]
pub struct Masks(Pool<Field>);

impl Masks {
    /// Lets `step` call `mask_value`.
    pub(super) fn supply(
        &mut self,
        job: &mut Job<'_>,
        step: Step,
        mask: &Mask,
        effect: &Effect,
    ) -> Result<Step> {
        let field = mask.field(job.size);
        // These cost less to work out than to fetch, and so may move at every frame for free.
        if let Pattern::Stripes | Pattern::Iris | Pattern::Diamond | Pattern::Checker =
            field.pattern
        {
            return with_mask(job, step, Some(field.pattern), None);
        }
        let image = mask.image().map(|image| {
            let spec = Spec::uploaded("veilfx mask image", image.size, FORMAT);
            job.uploaded(spec, &image.identity, 0, bytemuck::cast_slice(&image.values))
        });
        let values = match image.transpose()? {
            Some(image) if image.spec.size == job.size => image,
            image => {
                let spec = Spec::drawn("veilfx mask", job.size, FORMAT);
                let (texture, is_stale) = self.0.keyed(job.gpu, spec, field)?;
                if is_stale {
                    job.gpu.stats.masks_rendered += 1;
                    job.recorder.fills(&texture);
                    let step =
                        with_mask(job, Step::new(&MASK, effect), Some(field.pattern), image)?;
                    job.run(step, &texture, false)?;
                }
                texture
            }
        };
        with_mask(job, step, None, Some(values))
    }
}
