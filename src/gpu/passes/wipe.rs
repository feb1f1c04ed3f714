use wgpu::TextureFormat;

use super::Step;
use crate::effect::transition::wipe::{Field, MaskImage, Pattern, Ramp};
use crate::gpu::job::Job;
use crate::gpu::memory::{Lease, Spec};
use crate::gpu::pipelines::{Flags, Output, Program};
use crate::gpu::renderer::Renderer;
use crate::gpu::source::Input;
use crate::{Mask, Result};

const FORMAT: TextureFormat = TextureFormat::Rg8Unorm;

/// As in `mask.wgsl`.
const READY: Flags = Flags(7);

impl Job<'_> {
    pub(super) fn wipe(&mut self, sources: [Input; 2], mask: &Mask, ramp: Ramp) -> Result<Step> {
        let field = mask.field(self.size);
        let [[ux, uy, u], [vx, vy, v]] = field.axes.map(|axis| axis.map(i32::cast_unsigned));
        let effect =
            [ramp.edge, ramp.width, ramp.gain, ramp.flip, ux, uy, u, field.seed, vx, vy, v];
        let pattern = Flags(field.pattern as u32);
        match field.pattern {
            // These cost less to work out than to fetch, and so may move at every frame for free.
            Pattern::Stripes | Pattern::Iris | Pattern::Diamond | Pattern::Checker => {
                Ok(Step::new(Program::Wipe, pattern, sources, &effect))
            }
            Pattern::Clock | Pattern::Clouds | Pattern::Image => {
                let values = match mask.image().map(|image| self.mask_image(image)).transpose()? {
                    Some(image) if image.spec.size == self.size => image,
                    image => {
                        let step = Step::new(Program::Mask, pattern, [Input::NONE; 2], &effect);
                        self.cached_mask(field, Step { mask: image, ..step })?
                    }
                };
                Ok(Step { mask: Some(values), ..Step::new(Program::Wipe, READY, sources, &effect) })
            }
        }
    }

    /// The field's values at the target's size. `step` draws them if they are not kept.
    fn cached_mask(&mut self, field: Field, step: Step) -> Result<Lease> {
        let Renderer { gpu, caches, .. } = &mut *self.renderer;
        let (texture, is_stale) =
            caches.masks.keyed(gpu, Spec::drawn("veilfx mask", self.size, FORMAT), field)?;
        if is_stale {
            gpu.stats.masks_rendered += 1;
            texture.filled_by(self.encoder);
            self.run(step, &texture, Output::plain(FORMAT), false)?;
        }
        Ok(texture)
    }

    fn mask_image(&mut self, image: &MaskImage) -> Result<Lease> {
        let spec = Spec::uploaded("veilfx mask image", image.size, FORMAT);
        self.uploaded(spec, &image.identity, 0, bytemuck::cast_slice(&image.values))
    }
}
