//! Packs a scene's tiles into the list of records that `scene.wgsl` describes.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use wgpu::TextureFormat;

use super::Step;
use crate::cache::Cache;
use crate::effect::scene::layout::{Layout, Placed};
use crate::gpu::job::Job;
use crate::gpu::memory::{Gpu, Lease, Pool, Spec};
use crate::gpu::pipelines::{Flags, Program};
use crate::gpu::renderer::Renderer;
use crate::gpu::source::Input;
use crate::size::Size;
use crate::tiles::{TILE, Tiles};
use crate::{Combine, Error, Falloff, Image, Lamp, Result, Scene};

type Record = [u32; 4];

#[derive(Default)]
pub(super) struct Lists {
    tiles: Tiles,
    records: Vec<Record>,
    /// The longest list so far. Holding to it keeps a scene that comes and goes on one texture.
    longest: usize,
    /// A scene's lamp textures, end to end. They are kept under the first, by id and revision.
    texels: Cache<Pool<Vec<(u64, u64)>>>,
}

/// `Effect` in `scene.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Uniforms {
    ambient: [f32; 3],
    green: f32,
    shifts: [[u32; 2]; 2],
    tiles_across: u32,
    cell_size: u32,
}

impl Job<'_> {
    /// `base` lit by the scene. Where the hardware multiplies, the shader gives the light alone.
    pub(in crate::gpu) fn scene(&mut self, scene: &Scene, base: Input) -> Result<Step> {
        let normals = match &scene.normal_map {
            Some(map) if self.blends(map) => {
                return Err(Error::UnreadableBackdrop { what: "a normal map" });
            }
            Some(map) => self.input(map)?,
            None => Input::NONE,
        };
        let (texels, first_texels) = self.lamp_texels(scene)?;
        let Renderer { gpu, caches, scratch, .. } = &mut *self.renderer;
        let Lists { tiles, records, longest, .. } = &mut caches.scenes;
        let layout = Layout::on_target(scene, self.size);
        tiles.fill(&layout, self.size);

        // Options follow the whole scene, so that a lamp coming into view compiles nothing.
        let any = |has: fn(&Lamp) -> bool| scene.lamps.iter().any(has);
        let shadows = !scene.occluders.is_empty() && any(|lamp| lamp.shadows);
        let options = Flags::of([
            shadows,
            shadows && any(|lamp| lamp.source_radius > 0.0),
            tiles.wide && (shadows || scene.bands > 0),
            any(|lamp| lamp.cone.is_some()),
            texels.is_some(),
            scene.normal_map.is_some(),
            scene.bands > 0,
            scene.combine == Combine::Max,
            scene.dither,
            any(|lamp| lamp.falloff != Falloff::Smooth),
            scene.cell_size > 1,
        ]);

        pack(records, &layout, tiles, shadows, &first_texels);
        *longest = records.len().max((*longest).min(4 * records.len()));
        let spec = list_spec(gpu, "veilfx scene", *longest)?;
        let list = scratch.any(gpu, spec)?;
        upload_list(gpu, &list, records);

        let shifts = |list: &Lease| [list.spec.size.width.ilog2(), list.spec.size.area().ilog2()];
        let uniforms = Uniforms {
            ambient: layout.ambient,
            green: if scene.green_down { 1.0 } else { -1.0 },
            shifts: [shifts(&list), texels.as_ref().map_or([0, 0], shifts)],
            tiles_across: self.size.width.div_ceil(TILE),
            cell_size: scene.cell_size,
        };
        let opaque = base.flags.has(Flags::OPAQUE);
        let step = Step::new(Program::Scene, options, [base, normals], &uniforms);
        Ok(Step { lists: [Some(self.hold(list)), texels], opaque, ..step })
    }

    /// The list of all lamp textures, and where in it each starts, by id.
    fn lamp_texels(&mut self, scene: &Scene) -> Result<(Option<Lease>, HashMap<u64, u32>)> {
        let mut images: Vec<&Image> =
            scene.lamps.iter().filter_map(|lamp| lamp.texture.as_ref()).collect();
        images.sort_unstable_by_key(|image| image.identity().id());
        images.dedup_by_key(|image| image.identity().id());
        let (mut starts, mut length) = (HashMap::new(), 0);
        for image in &images {
            starts.insert(image.identity().id(), length as u32);
            length += image.size().area();
        }
        let Some(first) = images.first() else { return Ok((None, starts)) };

        let Renderer { gpu, caches, .. } = &mut *self.renderer;
        let spec = list_spec(gpu, "veilfx lamp textures", length)?;
        let key = images.iter().map(|image| (image.identity().id(), image.revision())).collect();
        let (list, is_stale) =
            caches.scenes.texels.with(first.identity(), |pool| pool.keyed(gpu, spec, key))?;
        if is_stale {
            let light =
                images.iter().flat_map(|image| image.pixels()).map(|pixel| pixel.to_light());
            upload_list(
                gpu,
                &list,
                &mut light.map(|[r, g, b]| [r, g, b, 0.0].map(f32::to_bits)).collect(),
            );
            gpu.stats.images_uploaded += 1;
        }
        Ok((Some(self.hold(list)), starts))
    }
}

fn pack(
    records: &mut Vec<Record>,
    layout: &Layout<'_>,
    tiles: &Tiles,
    shadows: bool,
    first_texels: &HashMap<u64, u32>,
) {
    let stride = 2 + u32::from(shadows);
    let entries_at = tiles.starts.len() as u32 - 1;
    let lamps_at = entries_at + stride * tiles.entries.len() as u32;
    let edges_at = lamps_at + 2 * layout.lamps.len() as u32;

    records.clear();
    records.extend(
        tiles
            .starts
            .windows(2)
            .map(|run| [entries_at + stride * run[0], entries_at + stride * run[1], 0, 0]),
    );
    for entry in &tiles.entries {
        let lamp = &layout.lamps[entry.lamp as usize];
        let ([x, y], [red, green, blue]) =
            (lamp.at.map(i32::cast_unsigned), lamp.color.map(f32::to_bits));
        let slope = match lamp.falloff() {
            Falloff::Smooth => 0,
            Falloff::Linear => 1,
            Falloff::Flat => 64,
        };
        records.extend([
            [x, y, lamp.radius.recip().to_bits(), slope],
            [red, green, blue, lamps_at + 2 * entry.lamp],
        ]);
        if shadows {
            records.push([
                edges_at + entry.edges.start,
                edges_at + entry.edges.end,
                lamp.source_radius as u32,
                0,
            ]);
        }
    }
    records.extend(layout.lamps.iter().flat_map(|lamp| extras(lamp, first_texels)));
    records.extend(tiles.edges.iter().map(|edge| {
        [2 * edge.a[0] + i32::from(edge.one_way), edge.a[1], edge.b[0], edge.b[1]]
            .map(i32::cast_unsigned)
    }));
}

fn extras(lamp: &Placed<'_>, first_texels: &HashMap<u64, u32>) -> [Record; 2] {
    // No chord is longer than 2, so a cone that ends at 4 is no cone.
    let [outer, sharpness] = lamp.cone.unwrap_or([4.0, 1.0]);
    let [first_texel, size] = lamp.lamp.texture.as_ref().map_or([0, 0], |texture| {
        [first_texels[&texture.identity().id()], texture.width() | texture.height() << 16]
    });
    [
        [lamp.axis[0], lamp.axis[1], outer, sharpness].map(f32::to_bits),
        [lamp.ring as u32, lamp.height.to_bits(), first_texel, size],
    ]
}

/// Every dimension is a power of two, so that an index splits by shifts. OpenGL takes one layer
/// for no array at all, so there are at least two.
fn list_spec(gpu: &Gpu, label: &'static str, length: usize) -> Result<Spec> {
    let width = 1 << gpu.limits.max_texture_dimension_2d.min(2048).ilog2();
    let rows = length.div_ceil(width).next_power_of_two();
    let height = (rows / 2).clamp(1, width);
    let layers = (rows / height).max(2);
    let most_layers = gpu.limits.max_texture_array_layers.min(256) as usize;
    if layers > most_layers {
        let limit = format_args!("at most {} on this device", most_layers * width * width);
        return Err(Error::invalid("the number of records in the scene", length, limit));
    }
    let size = Size { width: width as u32, height: height as u32 };
    Ok(Spec { layers: layers as u32, ..Spec::uploaded(label, size, TextureFormat::Rgba32Uint) })
}

fn upload_list(gpu: &Gpu, list: &Lease, records: &mut Vec<Record>) {
    records.resize(records.len().next_multiple_of(list.spec.size.width as usize), [0; 4]);
    gpu.upload(list.view.texture(), bytemuck::cast_slice(records));
}
