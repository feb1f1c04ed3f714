use wgpu::TextureFormat;

use super::Step;
use crate::effect::transition::wipe::{MaskImage, Ramp};
use crate::gpu::job::Job;
use crate::gpu::memory::{Lease, Spec};
use crate::gpu::pipelines::{Flags, Output, Program};
use crate::gpu::renderer::Renderer;
use crate::gpu::source::Input;
use crate::{Mask, Result};

const FORMAT: TextureFormat = TextureFormat::R16Uint;

impl Job<'_> {
    pub(super) fn wipe(&mut self, sources: [Input; 2], mask: &Mask, ramp: Ramp) -> Result<Step> {
        let step = Step::new(
            Program::Wipe,
            Flags::NONE,
            sources,
            &[ramp.edge, ramp.width, ramp.gain, ramp.flip],
        );
        Ok(Step { map: Some(self.mask(mask)?), ..step })
    }

    /// The mask's values at the target's size.
    fn mask(&mut self, mask: &Mask) -> Result<Lease> {
        let image = mask.image().map(|image| self.mask_image(image)).transpose()?;
        if let Some(image) = image.as_ref().filter(|image| image.spec.size == self.size) {
            return Ok(image.clone());
        }
        let Renderer { gpu, caches, .. } = &mut *self.renderer;
        let field = mask.field(self.size);
        let (texture, is_stale) =
            caches.masks.keyed(gpu, Spec::drawn("veilfx mask", self.size, FORMAT), field)?;
        if is_stale {
            gpu.stats.masks_rendered += 1;
            let [[ux, uy, u], [vx, vy, v]] = field.axes;
            let effect = [ux, uy, u, field.seed.cast_signed(), vx, vy, v];
            let step =
                Step::new(Program::Mask, Flags(field.pattern as u32), [Input::NONE; 2], &effect);
            texture.filled_by(self.encoder);
            self.run(Step { map: image, ..step }, &texture, Output::plain(FORMAT), false)?;
        }
        Ok(texture)
    }

    fn mask_image(&mut self, image: &MaskImage) -> Result<Lease> {
        let Renderer { gpu, caches, .. } = &mut *self.renderer;
        let spec = Spec::uploaded("veilfx mask image", image.size, FORMAT);
        let (texture, is_stale) =
            caches.images.with(&image.identity, |pool| pool.version(gpu, spec, 0))?;
        if is_stale {
            gpu.upload(texture.view.texture(), bytemuck::cast_slice(&image.values));
            gpu.stats.images_uploaded += 1;
        }
        Ok(texture)
    }
}
