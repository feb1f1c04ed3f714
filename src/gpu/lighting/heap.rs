//! One texture for all of a scene's records, since WebGL2 has no storage buffers.
//!
//! Fans and lamp textures stay in it from frame to frame, and each frame's own records follow them.
//! Only passes of our own read it, and they run in order with the writes. When it is full, it is
//! filled again from the start.

use std::collections::HashMap;

use super::job::Job;
use super::memory::{Gpu, Lease, Spec};
use super::records::{self, Starts, Texel, Tier};
use super::wgpu::TextureFormat;
use crate::lighting::plan::{Plan, Shade};
use crate::size::Size;
use crate::{Error, Result};

/// Powers of two, so that an index splits by shifts.
pub(super) const WIDTH: u32 = 1024;
const MOST_ROWS: u32 = 2048;
const LEAST_TEXELS: usize = 128 * WIDTH as usize;

#[derive(Default)]
pub(super) struct Heap {
    texture: Option<Lease>,
    /// The rows that hold what is kept.
    used: u32,
    /// By identity and revision.
    addresses: HashMap<(u64, u64), u32>,
    texels: Vec<Texel>,
}

impl Heap {
    pub fn upload(
        &mut self,
        job: &mut Job<'_>,
        plan: &Plan<'_>,
        tier: Tier,
    ) -> Result<(Lease, Starts)> {
        // What may be kept, each once, with its length.
        let mut lasting = HashMap::new();
        let mut passing = records::frame_length(plan, tier) + 2 * WIDTH as usize;
        for (light, shade) in plan.lights.iter().zip(&plan.shades) {
            lasting.extend(
                light
                    .texture
                    .map(|image| ((image.identity().id(), image.revision()), image.size().area())),
            );
            match shade {
                Some(Shade::Fan(fan)) => drop(
                    lasting.insert((fan.lanes.identity.id(), 0), records::lanes_length(&fan.lanes)),
                ),
                Some(Shade::Strips(lanes)) => passing += records::lanes_length(lanes),
                None => {}
            }
        }
        let missing: usize = lasting
            .iter()
            .filter(|(key, _)| !self.addresses.contains_key(key))
            .map(|(_, length)| length)
            .sum();
        let room = |texture: &Lease| texture.spec.size.area() * texture.spec.layers as usize;
        let texture = match self.texture.take() {
            Some(texture)
                if !texture.take_abandoned()
                    && (self.used * WIDTH) as usize + missing + passing <= room(&texture) =>
            {
                texture
            }
            old => {
                (self.used, self.addresses) = (0, HashMap::new());
                // With as much to spare as is kept, starting again costs no more than what led to it.
                let kept: usize = lasting.values().sum();
                let wanted = (2 * kept).min(kept + (1 << 22)) + passing + passing / 4;
                match old.filter(|old| (wanted..=8 * wanted.max(LEAST_TEXELS)).contains(&room(old)))
                {
                    Some(old) => old,
                    None => job.gpu.texture(spec(job.gpu, wanted)?)?,
                }
            }
        };
        let texture = self.texture.insert(texture).clone();
        // From here on, a failure must not leave addresses of what was never sent.
        job.recorder.fills(&texture);

        let (texels, base) = (&mut self.texels, self.used * WIDTH);
        texels.clear();
        let mut addresses = vec![[0; 2]; plan.lights.len()];
        for ((light, shade), [lanes_at, texture_at]) in
            plan.lights.iter().zip(&plan.shades).zip(&mut addresses)
        {
            if let Some(image) = light.texture {
                *texture_at = *self
                    .addresses
                    .entry((image.identity().id(), image.revision()))
                    .or_insert_with(|| {
                        job.gpu.stats.images_uploaded += 1;
                        records::push_texture(texels, image);
                        base + (texels.len() - image.size().area()) as u32
                    });
            }
            if let Some(Shade::Fan(fan)) = shade {
                let next = base + texels.len() as u32;
                *lanes_at = *self.addresses.entry((fan.lanes.identity.id(), 0)).or_insert(next);
                if *lanes_at == next {
                    records::push_lanes(texels, light, &fan.lanes)?;
                }
            }
        }
        let kept_rows = (texels.len() as u32).div_ceil(WIDTH);
        for ((light, shade), [lanes_at, _]) in
            plan.lights.iter().zip(&plan.shades).zip(&mut addresses)
        {
            if let Some(Shade::Strips(lanes)) = shade {
                *lanes_at = base + texels.len() as u32;
                records::push_lanes(texels, light, lanes)?;
            }
        }
        let starts = records::push_frame(texels, base, plan, tier, &addresses)?;
        job.recorder.upload(job.gpu, &texture, self.used, bytemuck::cast_slice(texels))?;
        self.used += kept_rows;
        Ok((texture, starts))
    }
}

/// OpenGL takes one layer for no array at all, so there are at least two.
fn spec(gpu: &Gpu, texels: usize) -> Result<Spec> {
    let rows = texels.max(LEAST_TEXELS).div_ceil(WIDTH as usize);
    let height = (rows.next_power_of_two() / 2).min(MOST_ROWS as usize);
    let (layers, most_layers) =
        (rows.div_ceil(height).max(2), gpu.limits.max_texture_array_layers.min(32) as usize);
    if layers > most_layers {
        let limit = format_args!("at most {}", most_layers * (WIDTH * MOST_ROWS) as usize);
        return Err(Error::invalid("the number of records in the scene", texels, limit));
    }
    let size = Size { width: WIDTH, height: height as u32 };
    Ok(Spec {
        layers: layers as u32,
        ..Spec::uploaded("veilfx scene", size, TextureFormat::Rgba32Uint)
    })
}
