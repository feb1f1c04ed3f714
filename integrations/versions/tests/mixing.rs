//! Two versions of wgpu in one program.

use pollster::block_on;
use veilfx::*;

const ADVICE: &str = "there is no GPU adapter: run scripts/test-versions";

macro_rules! host {
    ($name:ident, $gpu:ident, $wgpu:ident, $($more_fields:tt)*) => {
        /// Draws `frame` to one pixel, and gives that as a colour and as a source.
        fn $name(frame: &Frame) -> Result<(Color, Frame)> {
            use veilfx::$wgpu::*;
            let instance = Instance::new(InstanceDescriptor::new_without_display_handle_from_env());
            let adapter = block_on(instance.request_adapter(&Default::default())).expect(ADVICE);
            let (device, queue) = block_on(adapter.request_device(&Default::default())).unwrap();
            let texture = device.create_texture(&TextureDescriptor {
                label: None,
                size: Extent3d::default(),
                mip_level_count: 1,
                sample_count: 1,
                dimension: TextureDimension::D2,
                format: TextureFormat::Rgba8Unorm,
                usage: TextureUsages::RENDER_ATTACHMENT
                    | TextureUsages::TEXTURE_BINDING
                    | TextureUsages::COPY_SRC,
                view_formats: &[],
                $($more_fields)*
            });
            let mut encoder = device.create_command_encoder(&Default::default());
            $gpu::Renderer::new(&device, &queue).render(&mut encoder, frame, &texture)?;
            queue.submit([encoder.finish()]);
            let source = $gpu::TextureSource::new(&texture.create_view(&Default::default()))?;
            Ok(($gpu::read_texture(&device, &queue, &texture)?.pixels()[0], source.into()))
        }
    };
}

host!(on_29, gpu29, wgpu29,);
host!(on_31, gpu31, wgpu31, texture_binding_view_dimension: None);

#[test]
fn a_frame_serves_every_version_and_a_texture_source_only_its_own() -> Result<()> {
    let frame = Fader::new(Image::new(1, 1, Color::RED)?, Color::BLUE)?.init_alpha(51).frame();
    let ((old, old_source), (new, new_source)) = (on_29(&frame)?, on_31(&frame)?);
    assert_eq!([old, new], [Color::rgb(204, 0, 51); 2]);

    let nested = Fader::new(Color::RED, &new_source)?.init_alpha(9).frame();
    for drawn in [on_31(&old_source), on_29(&new_source), on_29(&nested)] {
        let Err(Error::UnusableTexture { reason, .. }) = drawn else { panic!("{drawn:?}") };
        assert!(reason.contains("another version of wgpu"), "{reason}");
    }
    Ok(())
}

#[test]
fn shader_transitions_run_on_every_version() -> Result<()> {
    let frame = Transition::from(Shader::named("Fade")?).frame(Color::RED, Color::BLUE, 0.2)?;
    assert_eq!([on_29(&frame)?.0, on_31(&frame)?.0], [Color::rgb(204, 0, 51); 2]);
    Ok(())
}
