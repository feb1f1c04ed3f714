//! `Offscreen`: its async forms, and what it refuses.

use veilfx::gpu::TextureSource;
use veilfx::*;

use crate::embedding::host::{EVERY_USE, FORMATS, view};
use crate::support::drivers::Driver;
use crate::support::*;

const SIZE: (u32, u32) = (63, 40);

#[test]
fn the_async_forms_draw_the_same_and_need_no_runtime() -> Result<()> {
    let _turn = drivers::all();
    let backdrop = noise(SIZE, 1);
    let fade = Fader::new(Frame::BACKDROP, noise(SIZE, 2))?.init_alpha(77).frame();
    let shader = Transition::from(Shader::named("Fade")?).frame(Color::RED, Color::BLUE, 0.2)?;
    for backend in [Backend::Auto, Backend::Gpu, Backend::Cpu, Backend::Reference] {
        let (mut offscreen, mut picture) =
            (finish(Offscreen::new_async(backend))?, backdrop.clone());
        finish(offscreen.render_async(&fade, &mut picture))?;
        assert_within(0, &expected_on(&fade, &backdrop), &picture, format_args!("{backend:?}"));

        let drawn = finish(offscreen.render_async(&shader, &mut picture));
        match backend {
            Backend::Cpu | Backend::Reference => assert_error(drawn, "only be drawn by the GPU"),
            _ => assert_within(
                1,
                &drawn.map(|()| picture)?,
                &filled(SIZE, Color::rgb(204, 0, 51)),
                "shader",
            ),
        }
    }
    let context = finish(gpu::Context::new_async())?;
    assert_eq!(context.adapter.get_info(), gpu::Context::adapters()[0].get_info());
    Ok(())
}

#[test]
fn a_texture_source_needs_its_own_device() -> Result<()> {
    let drivers = drivers::all();
    let source =
        TextureSource::new(&view(&drivers[0].blank(SIZE, FORMATS[0], EVERY_USE, 1)))?.into();
    let (mut auto, mut picture) = (Offscreen::new(Backend::Auto)?, filled(SIZE, Color::RED));
    assert_error(cpu::Renderer::new().render(&source, &mut picture), "a texture source");
    assert_error(auto.render(&source, &mut picture), "on_device");
    assert_error(finish(auto.render_async(&source, &mut picture)), "on_device");
    Ok(())
}

#[test]
fn a_lost_device_is_an_error_for_cached_and_new_frames() -> Result<()> {
    let fade = |seed| Fader::new(noise(SIZE, seed), Frame::BACKDROP).map(|fader| fader.frame());
    for driver in drivers::all().iter() {
        let mut doomed = Driver::open(&driver.adapter, driver.device.limits());
        let cached = Transition::from(Dissolve::new()).frame(noise(SIZE, 1), Color::RED, 0.5)?;
        doomed.offscreen.render(&cached, &mut filled(SIZE, Color::RED))?;
        doomed.device.destroy();
        for (frame, size) in [(&cached, SIZE), (&fade(2)?, (9, 9)), (&cached, SIZE)] {
            let picture = &mut filled(size, Color::RED);
            let drawn = doomed.offscreen.render(frame, &mut *picture);
            for drawn in [drawn, finish(doomed.offscreen.render_async(frame, picture))] {
                assert!(matches!(drawn, Err(Error::Device { .. })), "{}: {drawn:?}", driver.name);
            }
        }
    }
    Ok(())
}
