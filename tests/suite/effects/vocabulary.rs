use veilfx::*;

use crate::support::*;

#[test]
fn sizes_and_buffers_are_checked() {
    assert_error(Image::new(0, 5, Color::RED), "0x5");
    assert_error(Image::new(1, 16385, Color::RED), "from 1 to 16384");
    assert_error(Image::new(u32::MAX, u32::MAX, Color::RED), "4294967295x4294967295");
    assert_error(Image::from_bytes(2, 2, vec![0; 15]), "length is 15, but its size needs 16");
    assert_error(Canvas::new(&mut [0; 64], 4, 2, 15), "stride is 15");
    assert_error(Canvas::new(&mut [0; 35], 4, 2, 20), "needs 36");
    assert_error(Canvas::new(&mut [0; 35], 4, 3, usize::MAX), "length is 35");
    assert_error(Mask::from_luma16(2, 2, vec![0; 3]), "needs 4");
}

#[test]
fn a_comparison_counts_and_paints_the_differences() -> Result<()> {
    let wanted = filled((3, 2), Color::rgb(9, 9, 9));
    let mut actual = wanted.clone();
    actual.pixels_mut()[2].a = 254;
    actual.pixels_mut()[4].b = 49;
    let comparison = Comparison::new(&wanted, &actual)?;
    assert_eq!(
        (comparison.max_difference(), comparison.differing_pixels(), comparison.first_difference()),
        (40, 2, Some((2, 0)))
    );
    let marked: Vec<_> =
        comparison.difference_image().pixels().iter().map(|&pixel| pixel != Color::BLACK).collect();
    assert_eq!(marked, [false, false, true, false, true, false]);
    assert_eq!(Comparison::new(&wanted, &wanted)?.first_difference(), None);
    assert_error(Comparison::new(&wanted, &filled((2, 3), Color::RED)), "3x2 and 2x3");
    Ok(())
}

#[test]
fn a_stretched_image_is_interpolated_without_fringes() -> Result<()> {
    let stretched = |left: Color, right: Color| {
        Image::from_fn(2, 1, |x, _| if x == 0 { left } else { right })
            .map(|image| expected(&image.into(), (4, 1)))
    };
    assert_eq!(
        stretched(Color::BLACK, Color::RED)?.pixels(),
        [0, 64, 191, 255].map(|red| Color::rgb(red, 0, 0))
    );
    assert_eq!(stretched(Color::TRANSPARENT, Color::RED)?.pixels()[1], Color::RED.with_alpha(64));
    Ok(())
}

#[test]
fn endless_nesting_is_an_error_and_leaves_the_target_alone() {
    let nest = (0..100_000).fold(Frame::from(Color::RED), |under, _| {
        Frame::from(Color::BLUE.with_alpha(9)).over(under)
    });
    let mut picture = filled((2, 2), Color::GREEN);
    assert_error(cpu::Renderer::new().render(&nest, &mut picture), "nested effects");
    assert_error(reference::render(&nest, &mut picture), "nested effects");
    assert_error(drivers::all()[0].offscreen.render(&nest, &mut picture), "nested effects");
    assert_eq!(picture, filled((2, 2), Color::GREEN));
}

#[test]
fn renderers_and_effects_are_send_and_sync() {
    // This is checked as it compiles.
    fn shareable<T: Send + Sync + std::fmt::Debug>() -> bool {
        size_of::<T>() > 0
    }
    assert!(shareable::<(
        gpu::Renderer,
        gpu::Prepared,
        gpu::TextureSource,
        gpu::Target,
        cpu::Renderer,
        Offscreen
    )>());
    assert!(shareable::<(
        Fader,
        Dissolver,
        Light,
        Scene,
        Timeline,
        Transition,
        Shader,
        Frame,
        Image,
        Error
    )>());
}
