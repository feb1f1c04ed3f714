//! Packs a scene's tiles into the list of records that `scene.wgsl` describes.

use std::collections::HashMap;

use super::job::Job;
use super::memory::{Gpu, Lease, Pool, Spec};
use super::source::Input;
use super::step::Step;
use super::target::{Landing, Output, is_float, is_srgb};
use super::wgpu::TextureFormat;
use crate::cache::Cache;
use crate::gpu::wgsl::{Program, shaders, shared};
use crate::lighting::bins::{TILE, Tiles};
use crate::lighting::layout::{Layout, Placed};
use crate::size::Size;
use crate::{Color, Combine, Error, Falloff, Image, Lamp, Result, Scene};

static SCENE: Program = Program::new("scene", "lit", shaders!("lighting/scene", "lighting/shadow"));

pub struct Maps {
    pub normals: Option<Input>,
}

type Record = [u32; 4];

#[derive(Default)]
pub struct Scenes {
    tiles: Tiles,
    records: Vec<Record>,
    /// The longest list so far. Holding to it keeps a scene that comes and goes on one texture.
    longest: usize,
    /// A scene's lamp textures, end to end. They are kept under the first, by id and revision.
    texels: Cache<Pool<Vec<(u64, u64)>>>,
}

shared! {
    struct Effect {
        ambient: [f32; 3],
        green: f32,
        shifts: [u32; 4],
        tiles_across: i32,
        cell_size: i32,
    }
}

impl Scenes {
    pub fn layers(
        &mut self,
        job: &mut Job<'_>,
        scene: &Scene,
        maps: Maps,
        output: Output,
    ) -> Result<Vec<(Step, Output)>> {
        let landings: &[_] = match (is_float(output.format), is_srgb(output.format)) {
            (true, _) => &[Landing::Multiply],
            (_, true) => &[Landing::MultiplyTwice],
            // Here the hardware may round a halved factor to 8 bits, so each way is a draw.
            _ if scene.lamps.is_empty() => &[Landing::Multiply],
            _ => &[Landing::Multiply, Landing::Brighten],
        };
        let step = self.any_step(job, scene, maps, Input::color(Color::BLACK))?;
        Ok(landings
            .iter()
            .map(|&landing| (landed(step.clone(), landing), Output { landing, ..output }))
            .collect())
    }

    pub fn step(
        &mut self,
        job: &mut Job<'_>,
        scene: &Scene,
        maps: Maps,
        base: Input,
    ) -> Result<Step> {
        Ok(landed(self.any_step(job, scene, maps, base)?, Landing::Replace))
    }

    fn any_step(
        &mut self,
        job: &mut Job<'_>,
        scene: &Scene,
        maps: Maps,
        base: Input,
    ) -> Result<Step> {
        let (texels, first_texels) = self.lamp_texels(job, scene)?;
        let Self { tiles, records, longest, .. } = self;
        let layout = Layout::on_target(scene, job.size);
        tiles.fill(&layout, job.size);

        // Options follow the whole scene, so that a lamp coming into view compiles nothing.
        let any = |has: fn(&Lamp) -> bool| scene.lamps.iter().any(has);
        let shadows = !scene.occluders.is_empty() && any(|lamp| lamp.shadows);
        pack(records, &layout, tiles, shadows, &first_texels);
        *longest = records.len().max((*longest).min(4 * records.len()));
        let list = job.scratch(list_spec(job.gpu, "veilfx scene", *longest)?)?;
        job.recorder.upload(job.gpu, &list, 0, bytemuck::cast_slice(records))?;

        let shifts = |list: &Lease| [list.spec.size.width.ilog2(), list.spec.size.area().ilog2()];
        let effect = Effect {
            ambient: layout.ambient,
            green: if scene.green_down { 1.0 } else { -1.0 },
            shifts: bytemuck::cast([shifts(&list), texels.as_ref().map_or([0, 0], shifts)]),
            tiles_across: job.size.width.div_ceil(TILE) as i32,
            cell_size: scene.cell_size as i32,
        };
        let step = Step::new(&SCENE, &effect).source("first", base);
        let opaque = step.opaque;
        let mut step = step
            .source("second", maps.normals.unwrap_or(Input::color(Color::BLACK)))
            .option("SHADOWS", shadows)
            .option("SOFT", shadows && any(|lamp| lamp.source_radius > 0.0))
            .option("WIDE", tiles.wide && (shadows || scene.bands > 0))
            .option("CONES", any(|lamp| lamp.cone.is_some()))
            .option("TEXTURES", texels.is_some())
            .option("NORMALS", scene.normal_map.is_some())
            .option("BANDS", scene.bands > 0)
            .option("MAX", scene.combine == Combine::Max)
            .option("DITHERED", scene.dither)
            .option("STRAIGHT", any(|lamp| lamp.falloff != Falloff::Smooth))
            .option("CELLS", scene.cell_size > 1)
            .texture("texels", texels.unwrap_or(list.clone()))
            .texture("records", list);
        step.opaque = opaque;
        Ok(step)
    }

    /// The list of all lamp textures, and where in it each starts, by id.
    fn lamp_texels(
        &mut self,
        job: &mut Job<'_>,
        scene: &Scene,
    ) -> Result<(Option<Lease>, HashMap<u64, u32>)> {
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

        let gpu = &mut *job.gpu;
        let spec = list_spec(gpu, "veilfx lamp textures", length)?;
        let key = images.iter().map(|image| (image.identity().id(), image.revision())).collect();
        let (list, is_stale) =
            self.texels.with(first.identity(), |pool| pool.keyed(gpu, spec, key))?;
        if is_stale {
            let light =
                images.iter().flat_map(|image| image.pixels()).map(|pixel| pixel.to_light());
            let texels: Vec<Record> =
                light.map(|[r, g, b]| [r, g, b, 0.0].map(f32::to_bits)).collect();
            job.recorder.upload(gpu, &list, 0, bytemuck::cast_slice(&texels))?;
            gpu.stats.images_uploaded += 1;
        }
        Ok((Some(list), starts))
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

fn landed(step: Step, landing: Landing) -> Step {
    step.option("MULTIPLIES", landing != Landing::Replace)
        .option("HALVES", landing == Landing::MultiplyTwice)
        .option("BRIGHTENS", landing == Landing::Brighten)
}
