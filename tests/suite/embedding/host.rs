//! A stand-in for an engine, which fills and reads its textures without the library's help.

use half::f16;
use veilfx::gpu::{Prepared, Renderer, Target};
use veilfx::wgpu::{self, TextureFormat, TextureUsages};
use veilfx::{Color, Frame, Image};

use crate::support::drivers::Driver;
use crate::support::{decode, encode};

pub const FORMATS: [TextureFormat; 6] = {
    use TextureFormat::*;
    [Rgba8Unorm, Bgra8Unorm, Rgba8UnormSrgb, Bgra8UnormSrgb, Rgb10a2Unorm, Rgba16Float]
};

pub const EVERY_USE: TextureUsages = TextureUsages::RENDER_ATTACHMENT
    .union(TextureUsages::TEXTURE_BINDING)
    .union(TextureUsages::COPY_SRC)
    .union(TextureUsages::COPY_DST);

pub fn view(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&Default::default())
}

pub fn target_of(texture: &wgpu::Texture) -> Target {
    Target::new(texture.format(), texture.width(), texture.height())
}

pub fn attachment(view: &wgpu::TextureView) -> wgpu::RenderPassColorAttachment<'_> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}

pub fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    texture: &wgpu::Texture,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment(&view(texture)))],
        ..Default::default()
    })
}

/// wgpu 29 gives a view, and later versions a result.
trait Mapped {
    fn view(self) -> wgpu::BufferView;
}

impl Mapped for wgpu::BufferView {
    fn view(self) -> Self {
        self
    }
}

impl<Fault: std::fmt::Debug> Mapped for Result<wgpu::BufferView, Fault> {
    fn view(self) -> wgpu::BufferView {
        self.unwrap()
    }
}

impl Driver {
    pub fn renderer(&self) -> Renderer {
        Renderer::new(&self.device, &self.queue)
    }

    pub fn is_gl(&self) -> bool {
        self.adapter.get_info().backend == wgpu::Backend::Gl
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) {
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    }

    pub fn blank(
        &self,
        (width, height): (u32, u32),
        format: TextureFormat,
        usage: TextureUsages,
        sample_count: u32,
    ) -> wgpu::Texture {
        self.device.create_texture(&texture_descriptor! {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        })
    }

    /// A texture that looks like `image`.
    pub fn texture(&self, image: &Image, format: TextureFormat) -> wgpu::Texture {
        let texture = self.blank((image.width(), image.height()), format, EVERY_USE, 1);
        self.paint(&texture, image);
        texture
    }

    pub fn paint(&self, texture: &wgpu::Texture, image: &Image) {
        let texel = |&Color { r, g, b, a }: &Color| match texture.format().remove_srgb_suffix() {
            TextureFormat::Rgba8Unorm => vec![r, g, b, a],
            TextureFormat::Bgra8Unorm => vec![b, g, r, a],
            TextureFormat::Rgb10a2Unorm => {
                let [r, g, b] = [r, g, b].map(|level| (u32::from(level) * 1023 + 127) / 255);
                (r | g << 10 | b << 20 | u32::from(a / 85) << 30).to_le_bytes().to_vec()
            }
            _ => halves(&[decode(r), decode(g), decode(b), f64::from(a) / 255.0]),
        };
        self.write(texture, &image.pixels().iter().flat_map(texel).collect::<Vec<_>>());
    }

    pub fn write(&self, texture: &wgpu::Texture, bytes: &[u8]) {
        let rows = texture.height() / texture.format().block_dimensions().1;
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(bytes.len() as u32 / rows),
            rows_per_image: None,
        };
        self.queue.write_texture(texture.as_image_copy(), bytes, layout, texture.size());
    }

    pub fn bytes(&self, texture: &wgpu::Texture) -> Vec<u8> {
        let row = texture.width() * texture.format().block_copy_size(None).unwrap();
        let stride = row.next_multiple_of(256);
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let size = (stride * texture.height()).into();
        let buffer = &self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(stride),
            rows_per_image: None,
        };
        let mut encoder = self.encoder();
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            texture.size(),
        );
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., Result::unwrap);
        self.submit(encoder);
        let mapped = buffer.get_mapped_range(..).view();
        mapped.chunks(stride as usize).flat_map(|padded| padded[..row as usize].to_vec()).collect()
    }

    pub fn floats(&self, texture: &wgpu::Texture) -> Vec<f64> {
        self.bytes(texture)
            .as_chunks()
            .0
            .iter()
            .map(|&half| f16::from_le_bytes(half).to_f64())
            .collect()
    }

    /// What the texture looks like on a display.
    pub fn look(&self, texture: &wgpu::Texture) -> Image {
        let words = || self.bytes(texture).as_chunks::<4>().0.to_vec().into_iter();
        let levels: Vec<[u8; 4]> = match texture.format().remove_srgb_suffix() {
            TextureFormat::Rgba8Unorm => words().collect(),
            TextureFormat::Bgra8Unorm => words().map(|[b, g, r, a]| [r, g, b, a]).collect(),
            TextureFormat::Rgb10a2Unorm => {
                let level =
                    |word: u32, shift: u32| (((word >> shift & 1023) * 255 + 511) / 1023) as u8;
                words()
                    .map(u32::from_le_bytes)
                    .map(|word| {
                        [level(word, 0), level(word, 10), level(word, 20), (word >> 30) as u8 * 85]
                    })
                    .collect()
            }
            _ => self
                .floats(texture)
                .as_chunks()
                .0
                .iter()
                .map(|&[r, g, b, a]| {
                    [encode(r), encode(g), encode(b), a * 255.0].map(|level| level.round() as u8)
                })
                .collect(),
        };
        Image::from_bytes(texture.width(), texture.height(), levels.concat()).unwrap()
    }

    /// The three calls, and a submit.
    pub fn draw(
        &self,
        renderer: &mut Renderer,
        frame: &Frame,
        texture: &wgpu::Texture,
        target: &Target,
    ) {
        let mut encoder = self.encoder();
        let prepared: Prepared = renderer.prepare(&mut encoder, frame, target).unwrap();
        prepared.draw(&mut begin(&mut encoder, texture));
        self.submit(encoder);
    }
}

pub fn halves(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|&value| f16::from_f64(value).to_le_bytes()).collect()
}

/// 0 on the formats that hold our bytes as they are, and 1 where the hardware converts.
pub fn bound_for(format: TextureFormat) -> u8 {
    u8::from(!matches!(format, TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm))
}

pub fn blends_linear_light(format: TextureFormat) -> bool {
    format != format.remove_srgb_suffix() || format == TextureFormat::Rgba16Float
}
