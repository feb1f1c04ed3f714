//! Runs a catalogue or custom transition. It reads and writes plain encoded textures of our own,
//! so one pipeline serves every kind of source and target.

use std::sync::LazyLock;

use super::faults::catch;
use super::job::Job;
use super::memory::{Gpu, Lease};
use super::objects::{self, Stages};
use super::prepared::begin_pass;
use super::source::{Input, Texels};
use super::step::Step;
use super::target::Output;
use super::wgpu::{self, BindingResource, TextureFormat, TextureSampleType, TextureViewDimension};
use crate::cache::Cache;
use crate::gpu::wgsl::shaders;
use crate::size::Size;
use crate::transition::shader::UNIFORM_BYTES;
use crate::{Color, Error, Image, Mask, Result, Shader, reference};

/// The extra texture of a transition that was given none.
static CLOUDS: LazyLock<Image> = LazyLock::new(|| {
    let field = Mask::clouds(0).field(Size { width: 256, height: 256 });
    Image::paint(field.size, |x, y| {
        let level = (reference::transition::mask::value(&field, None, x, y) >> 8) as u8;
        Color::rgb(level, level, level)
    })
});

#[derive(Default)]
pub struct Shaders {
    pipelines: Cache<Vec<(TextureFormat, wgpu::RenderPipeline)>>,
    sampler: Option<wgpu::Sampler>,
}

impl Shaders {
    pub fn pipeline(
        &mut self,
        gpu: &mut Gpu,
        shader: &Shader,
        format: TextureFormat,
    ) -> Result<wgpu::RenderPipeline> {
        self.pipelines.with(&shader.program.identity, |built| {
            if let Some((_, pipeline)) = built.iter().find(|(built_for, _)| *built_for == format) {
                return Ok(pipeline.clone());
            }
            let device = &gpu.device;
            let pipeline = catch(device, || build(device, shader, format))
                .map_err(|message| Error::Shader { line: None, message })?;
            gpu.stats.pipelines_created += 1;
            built.push((format, pipeline.clone()));
            Ok(pipeline)
        })
    }
}

fn build(device: &wgpu::Device, shader: &Shader, format: TextureFormat) -> wgpu::RenderPipeline {
    let label = &format!("veilfx {}", shader.name());
    let texture = objects::texture_binding(
        TextureSampleType::Float { filterable: true },
        TextureViewDimension::D2,
    );
    let mut types = vec![
        objects::uniform_binding(false),
        wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
    ];
    types.resize(4 + shader.textures().count(), texture);
    let bindings = objects::bind_layout(device, label, wgpu::ShaderStages::FRAGMENT, &types);
    let stages = Stages {
        label,
        vertex: &objects::module(device, label, shaders!("transition/uv")),
        fragment: &objects::module(device, label, &shader.program.wgsl),
        entry_point: shader.program.entry_point,
        draws_points: false,
    };
    objects::render_pipeline(
        device,
        &objects::pipeline_layout(device, &[Some(&bindings)]),
        stages,
        Output::plain(format),
    )
}

impl Shaders {
    pub(super) fn run(
        &mut self,
        job: &mut Job<'_>,
        sources: [Input; 2],
        shader: &Shader,
        progress: f32,
    ) -> Result<Input> {
        let result = job.canvas(&sources)?;
        let pipeline = self.pipeline(job.gpu, shader, result.spec.format)?;
        let mut textures = Vec::new();
        for source in sources {
            textures.push(sampleable(job, source)?);
        }
        for image in shader.textures() {
            let source = job.image(image.unwrap_or(&CLOUDS))?;
            textures.push(sampleable(job, source)?);
        }

        let Job { gpu, store, recorder, size } = job;
        let sampler = self.sampler.get_or_insert_with(|| {
            let (mag_filter, min_filter) = (wgpu::FilterMode::Linear, wgpu::FilterMode::Linear);
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("veilfx"),
                mag_filter,
                min_filter,
                ..Default::default()
            })
        });
        let block = shader.uniforms(progress, size.width as f32 / size.height as f32);
        let (buffer, offset) = store.uniforms.push(gpu, recorder, &block, UNIFORM_BYTES as u64);
        let resources = [
            objects::buffer_range(buffer, offset, UNIFORM_BYTES as u64),
            BindingResource::Sampler(sampler),
        ];
        let views = textures.iter().map(|texture| BindingResource::TextureView(&texture.view));
        let group = objects::bind_group(
            &gpu.device,
            &pipeline.get_bind_group_layout(0),
            resources.into_iter().chain(views),
        );

        textures.iter().chain([&result]).for_each(|texture| recorder.uses(&texture.owner));
        let (label, view) = (shader.name().to_owned(), result.view.clone());
        recorder.push(move |encoder| {
            let mut pass = begin_pass(encoder, &label, &view, false);
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &group, &[]);
            pass.draw(0..3, 0..1);
        });
        Ok(Input::ours(result, false))
    }
}

/// The source as a whole texture of encoded values, which an image already is.
fn sampleable(job: &mut Job<'_>, source: Input) -> Result<Lease> {
    match &source.texels {
        Texels::Ours(texture) if source.is_plain() => Ok(texture.clone()),
        _ => {
            let texture = job.canvas([&source])?;
            job.run(Step::copy(source), &texture, false)?;
            Ok(texture)
        }
    }
}
