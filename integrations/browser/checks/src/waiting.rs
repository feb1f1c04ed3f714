//! A page must never block.

use veilfx::{Backend, Color, Error, Image, Offscreen, Shader, Transition, gpu};

use crate::host::{Host, draw};
use crate::page::{Outcome, ensure, within};

fn refuses<T>(call: &str, result: veilfx::Result<T>) -> Outcome {
    ensure(matches!(result, Err(Error::WouldBlock { .. })), format_args!("{call} is not refused"))
}

pub async fn is_refused_and_awaiting_works(host: &Host) -> Outcome {
    let Host { device, queue } = host;
    let picture = Image::from_fn(70, 9, |x, y| Color::rgba(x as u8, y as u8, 7, 200))?;
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 70, height: 9, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    });
    let (frame, mut encoder) =
        ((&picture).into(), device.create_command_encoder(&Default::default()));
    // The renderer goes before its work is submitted, which must not take its textures away.
    gpu::Renderer::new(device, queue).render(&mut encoder, &frame, &texture)?;
    queue.submit([encoder.finish()]);
    refuses("read_texture", gpu::read_texture(device, queue, &texture))?;
    within(0, &picture, &gpu::read_texture_async(device, queue, &texture).await?, "read back")?;

    refuses("Context::new", gpu::Context::new())?;
    refuses("Offscreen::new", Offscreen::new(Backend::Gpu))?;
    let (mut offscreen, mut drawn) = (host.offscreen(), Image::new(70, 9, Color::RED)?);
    refuses("Offscreen::render", offscreen.render(&frame, &mut drawn))?;
    within(0, &picture, &draw(&mut offscreen, &frame, (70, 9)).await?, "offscreen")?;
    Offscreen::new(Backend::Cpu)?.render(&frame, &mut drawn)?;
    within(0, &picture, &drawn, "the CPU, which has nothing to wait for")
}

pub async fn an_offscreen_opens_its_own_device() -> Outcome {
    let frame = Transition::from(Shader::named("Fade")?).frame(Color::RED, Color::BLUE, 0.2)?;
    for backend in [Backend::Gpu, Backend::Auto] {
        let drawn = draw(&mut Offscreen::new_async(backend).await?, &frame, (4, 4)).await?;
        within(0, &Image::new(4, 4, Color::rgb(204, 0, 51))?, &drawn, format_args!("{backend:?}"))?;
    }
    Ok(())
}
