//! Runs a catalogue or custom transition. It reads and writes plain encoded textures of our own,
//! so one pipeline serves every kind of source and target.

use std::sync::LazyLock;

use wgpu::{BindingResource, TextureFormat, TextureSampleType, TextureViewDimension};

use super::Step;
use crate::cache::Cache;
use crate::effect::shader::UNIFORM_BYTES;
use crate::gpu::catch;
use crate::gpu::job::Job;
use crate::gpu::memory::Lease;
use crate::gpu::pipelines::{self, Output, Stages};
use crate::gpu::prepared::begin_pass;
use crate::gpu::renderer::Renderer;
use crate::gpu::source::{Input, Texels};
use crate::size::Size;
use crate::{Color, Error, Image, Mask, Result, Shader, reference};

/// The extra texture of a transition that was given none.
static CLOUDS: LazyLock<Image> = LazyLock::new(|| {
    let field = Mask::clouds(0).field(Size { width: 256, height: 256 });
    Image::paint(field.size, |x, y| {
        let level = (reference::mask::value(&field, None, x, y) >> 8) as u8;
        Color::rgb(level, level, level)
    })
});

#[derive(Default)]
pub(super) struct Compiled {
    pipelines: Cache<Vec<(TextureFormat, wgpu::RenderPipeline)>>,
    sampler: Option<wgpu::Sampler>,
}

impl Renderer {
    pub(in crate::gpu) fn shader_pipeline(
        &mut self,
        shader: &Shader,
        format: TextureFormat,
    ) -> Result<wgpu::RenderPipeline> {
        self.caches.shaders.pipelines.with(&shader.program.identity, |built| {
            if let Some((_, pipeline)) = built.iter().find(|(built_for, _)| *built_for == format) {
                return Ok(pipeline.clone());
            }
            let device = &self.gpu.device;
            let pipeline = catch(device, || build(device, shader, format))
                .map_err(|message| Error::Shader { line: None, message })?;
            self.gpu.stats.pipelines_created += 1;
            built.push((format, pipeline.clone()));
            Ok(pipeline)
        })
    }
}

fn build(device: &wgpu::Device, shader: &Shader, format: TextureFormat) -> wgpu::RenderPipeline {
    let label = &format!("veilfx {}", shader.name());
    let texture = pipelines::texture_binding(
        TextureSampleType::Float { filterable: true },
        TextureViewDimension::D2,
    );
    let mut types = vec![
        pipelines::uniform_binding(false),
        wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
    ];
    types.resize(4 + shader.textures().count(), texture);
    let bindings = pipelines::bind_layout(device, label, wgpu::ShaderStages::FRAGMENT, &types);
    let stages = Stages {
        label,
        vertex: &pipelines::module(device, label, include_str!("../../../shaders/uv.wgsl")),
        fragment: &pipelines::module(device, label, &shader.program.wgsl),
        entry_point: shader.program.entry_point,
        points: None,
    };
    pipelines::render_pipeline(
        device,
        &pipelines::pipeline_layout(device, &[Some(&bindings)]),
        stages,
        Output::plain(format),
    )
}

impl Job<'_> {
    pub(super) fn shader(
        &mut self,
        sources: [Input; 2],
        shader: &Shader,
        progress: f32,
    ) -> Result<Input> {
        let result = self.canvas(&sources)?;
        let pipeline = self.renderer.shader_pipeline(shader, result.spec.format)?;
        let mut textures = Vec::new();
        for source in sources {
            textures.push(self.sampleable(source)?);
        }
        for image in shader.textures() {
            let source = self.image(image.unwrap_or(&CLOUDS))?;
            textures.push(self.sampleable(source)?);
        }

        let Renderer { gpu, caches, uniforms, .. } = &mut *self.renderer;
        let sampler = caches.shaders.sampler.get_or_insert_with(|| {
            let (mag_filter, min_filter) = (wgpu::FilterMode::Linear, wgpu::FilterMode::Linear);
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("veilfx"),
                mag_filter,
                min_filter,
                ..Default::default()
            })
        });
        let block = shader.uniforms(progress, self.size.width as f32 / self.size.height as f32);
        let (buffer, offset) = uniforms.push(gpu, &block, UNIFORM_BYTES as u64);
        let resources = [
            pipelines::buffer_range(buffer, offset, UNIFORM_BYTES as u64),
            BindingResource::Sampler(sampler),
        ];
        let views = textures.iter().map(|texture| BindingResource::TextureView(&texture.view));
        let group = pipelines::bind_group(
            &gpu.device,
            &pipeline.get_bind_group_layout(0),
            resources.into_iter().chain(views),
        );

        let mut pass = begin_pass(self.encoder, shader.name(), &result.view, false);
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.draw(0..3, 0..1);
        Ok(Input::ours(result, false))
    }

    /// The source as a whole texture of encoded values, which an image already is.
    fn sampleable(&mut self, source: Input) -> Result<Lease> {
        match &source.texels {
            Texels::Ours(texture) if source.is_plain() => Ok(texture.clone()),
            _ => {
                let texture = self.canvas(std::slice::from_ref(&source))?;
                self.run(Step::copy(source), &texture, Output::plain(texture.spec.format), false)?;
                Ok(texture)
            }
        }
    }
}
