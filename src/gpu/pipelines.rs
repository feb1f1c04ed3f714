//! Builds and caches the fragment passes' pipelines. Each is specialised for its step's inputs and
//! options and for its target, so a plain fade pays for nothing else.

use std::collections::HashMap;
use std::fmt::Write;

use super::faults::catch;
use super::memory::Gpu;
use super::objects::{self, Stages};
use super::source::Source;
use super::step::{MOST_SOURCES, Signature, Step, Texel};
use super::target::Output;
use super::wgpu::{self, TextureSampleType, TextureViewDimension};
use crate::gpu::wgsl::{Flags, Shared, shaders};
use crate::size::Size;
use crate::{Error, Result};

pub(super) struct Pipelines {
    /// Group 0 of every pass.
    pub uniforms: wgpu::BindGroupLayout,
    built: HashMap<(Signature, Output), Built>,
}

#[derive(Clone)]
pub(super) struct Built {
    pub pipeline: wgpu::RenderPipeline,
    /// Group 1: the sources that are textures, and then the step's other textures.
    pub inputs: wgpu::BindGroupLayout,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        let mut stages = wgpu::ShaderStages::VERTEX_FRAGMENT;
        stages.set(wgpu::ShaderStages::COMPUTE, gpu.has_compute());
        let binding = [objects::uniform_binding(true)];
        let uniforms = objects::bind_layout(&gpu.device, "veilfx uniforms", stages, &binding);
        Self { uniforms, built: HashMap::new() }
    }

    pub fn get(&mut self, gpu: &mut Gpu, step: &Step, size: Size, output: Output) -> Result<Built> {
        let key = (step.signature(size), output);
        if let Some(built) = self.built.get(&key) {
            return Ok(built.clone());
        }
        let (device, label) = (&gpu.device, &format!("veilfx {}", step.program.name));
        let built = catch(device, || {
            let bindings: Vec<_> = key.0.bindings().map(|(_, texel)| binding(texel).0).collect();
            let inputs =
                objects::bind_layout(device, label, wgpu::ShaderStages::FRAGMENT, &bindings);
            let layout = objects::pipeline_layout(device, &[Some(&self.uniforms), Some(&inputs)]);
            let module = &objects::module(device, label, &source_text(step, &key.0, output));
            let stages = Stages {
                label,
                vertex: module,
                fragment: module,
                entry_point: "fragment",
                draws_points: false,
            };
            Built { pipeline: objects::render_pipeline(device, &layout, stages, output), inputs }
        });
        let built = built.map_err(Error::texture)?;
        gpu.stats.pipelines_created += 1;
        self.built.insert(key, built.clone());
        Ok(built)
    }
}

fn binding(texel: Texel) -> (wgpu::BindingType, &'static str) {
    use TextureViewDimension::{D2, D2Array};
    let (sample_type, dimension, wgsl) = match texel {
        Texel::Float => (TextureSampleType::Float { filterable: false }, D2, "texture_2d<f32>"),
        Texel::Whole => (TextureSampleType::Uint, D2, "texture_2d<u32>"),
        Texel::WholeInLayers => (TextureSampleType::Uint, D2Array, "texture_2d_array<u32>"),
    };
    (objects::texture_binding(sample_type, dimension), wgsl)
}

/// The step's program, behind the declarations of all that the step gives it.
fn source_text(step: &Step, signature: &Signature, output: Output) -> String {
    let mut wgsl = String::from(Flags::WGSL);
    Source::DEFINITION.write_struct("Source", &mut wgsl);
    step.definition.write_struct("Effect", &mut wgsl);
    step.program.parts.iter().for_each(|part| part.write_struct(part.name, &mut wgsl));
    for (fetch, records) in step.program.records {
        records.iter().for_each(|record| record.write_record(fetch, &mut wgsl));
    }
    let mut line = |line: String| writeln!(wgsl, "{line}").ok();

    let flags = || signature.sources.iter().map(|(_, flags)| flags.map_or(0, |flags| flags.0));
    let constants = [
        ("MOST_SOURCES", MOST_SOURCES as u32),
        ("TARGET", output.flags.0),
        ("FIRST_SOURCE", flags().next().unwrap_or(0)),
        ("ANY_SOURCE", flags().fold(0, |any, flags| any | flags)),
        ("EVERY_SOURCE", flags().fold(!0, |every, flags| every & flags)),
    ];
    for (name, value) in constants.iter().chain(&signature.numbers) {
        line(format!("const {name} = {value}u;"));
    }
    for (name, is_on) in &signature.options {
        line(format!("const {name} = {is_on};"));
    }
    for (index, (name, texel)) in signature.bindings().enumerate() {
        line(format!("@group(1) @binding({index}) var {name}: {};", binding(texel).1));
    }
    for (index, (name, flags)) in signature.sources.iter().enumerate() {
        let source = format!("uniforms.sources[{index}]");
        let value = match flags {
            Some(flags) if !flags.has(Flags::TEXTURE) => format!("{source}.color"),
            Some(Flags(flags)) => format!("read({name}_texture, {source}, {flags}u, pixel)"),
            None => format!("read_any({name}_texture, {source}, pixel)"),
        };
        line(format!("fn {name}(pixel: vec2i) -> vec4f {{ return {value}; }}"));
    }
    let result = if Texel::of(output.format) == Texel::Float { "vec4f" } else { "vec4u" };
    line(format!(
        "@fragment fn fragment(in: Vertex) -> @location({}) {result} {{ return {}(vec2i(in.pixel)); }}",
        output.others.before, step.program.shade,
    ));
    wgsl + shaders!("target", "source", "blend") + step.program.wgsl
}
