//! Targets of every format, and passes of every shape.

use veilfx::gpu::{Alpha, Target};
use veilfx::wgpu::{self, TextureFormat, TextureUsages};
use veilfx::*;

use super::host::*;
use super::{SIZE, every_kind, images};
use crate::support::*;

#[test]
fn many_effects_passes_and_formats_share_one_submit_and_look_the_same() -> Result<()> {
    let (from, to) = (noise(SIZE, 1).into(), noise(SIZE, 2).into());
    let mut frames = every_kind(&from, &to)?;
    // One effect in several states, each of which a shared buffer or cache would overwrite.
    let (mut dissolver, mut light) =
        (Dissolver::new(&from, &to)?, Light::new(400.0, 9.0, Color::RED)?);
    let (mut scene, mut image) = (Scene::default(), noise(SIZE, 3));
    for step in [3, 1, 2] {
        dissolver.seek(step * 900);
        light.set_intensity(step as f32 * 100.0)?;
        scene.lamps.push(Lamp::new([step as f32 * 15.0, 9.0], 30.0));
        image.pixels_mut()[step as usize] = Color::BLUE;
        let nested = Fader::new(light.frame(&to), dissolver.frame())?.init_alpha(99).frame();
        let wipe = |mask| Transition::from(Wipe::new(mask)).frame(&from, &to, 0.3);
        frames.extend([
            (dissolver.frame(), 0),
            (light.frame(&from), 0),
            (scene.frame(&from)?, 1),
            (nested, 0),
            (wipe(Mask::iris([step as f32 / 4.0, 0.5])?)?, 0),
            (wipe(Mask::clock(step as f32)?)?, 0),
            ((&image).into(), 0),
        ]);
    }
    for driver in drivers::all().iter() {
        let (mut renderer, mut preparing, mut drawing) =
            (driver.renderer(), driver.encoder(), driver.encoder());
        let mut drawn = Vec::new();
        for format in FORMATS {
            for (frame, bound) in &frames {
                let texture = driver.blank(SIZE, format, EVERY_USE, 1);
                renderer
                    .prepare(&mut preparing, frame, &target_of(&texture))?
                    .draw(&mut begin(&mut drawing, &texture));
                drawn.push((texture, frame, bound_for(format).max(*bound)));
            }
        }
        driver.queue.submit([preparing.finish(), drawing.finish()]);
        for (index, (texture, frame, bound)) in drawn.iter().enumerate() {
            let case =
                format!("{}, {:?}, frame {}", driver.name, texture.format(), index % frames.len());
            assert_within(*bound, &expected(frame, SIZE), &driver.look(texture), case);
        }
    }
    Ok(())
}

#[test]
fn an_image_changed_between_two_prepares_keeps_both_pictures() -> Result<()> {
    for driver in drivers::all().iter() {
        let (mut renderer, mut encoder, mut image) =
            (driver.renderer(), driver.encoder(), filled(SIZE, Color::BLACK));
        let textures = [Color::RED, Color::BLUE].map(|color| {
            image.pixels_mut().fill(color);
            let texture = driver.blank(SIZE, FORMATS[0], EVERY_USE, 1);
            renderer.render(&mut encoder, &(&image).into(), &texture).unwrap();
            texture
        });
        driver.submit(encoder);
        assert_eq!(
            textures.map(|texture| driver.look(&texture)),
            [filled(SIZE, Color::RED), filled(SIZE, Color::BLUE)]
        );
    }
    Ok(())
}

#[test]
fn a_dissolve_can_stamp_many_batches_in_one_frame() -> Result<()> {
    let (size, shuffle) = ((512, 300), Transition::from(Dissolve::new().order(Order::Shuffle)));
    let frame = shuffle.frame(Color::RED, Color::BLUE, 0.95)?;
    let wanted = expected(&frame, size);
    for driver in drivers::all().iter() {
        let texture = driver.blank(size, FORMATS[0], EVERY_USE, 1);
        driver.draw(&mut driver.renderer(), &frame, &texture, &target_of(&texture));
        assert_within(0, &wanted, &driver.look(&texture), &driver.name);
    }
    Ok(())
}

#[test]
fn the_host_can_say_what_its_target_holds() {
    let frame = Color::rgba(188, 128, 0, 102).into();
    for driver in drivers::all().iter() {
        let mut renderer = driver.renderer();
        let (bytes, floats) = (
            driver.blank((1, 1), FORMATS[0], EVERY_USE, 1),
            driver.blank((1, 1), TextureFormat::Rgba16Float, EVERY_USE, 1),
        );
        let plain = target_of(&bytes);
        for (target, wanted) in [
            (plain.space(Space::Linear), [128, 55, 0, 102]),
            (plain.alpha(Alpha::Premultiplied), [75, 51, 0, 102]),
            (plain.alpha(Alpha::Opaque), [75, 51, 0, 255]),
        ] {
            driver.draw(&mut renderer, &frame, &bytes, &target);
            assert_eq!(driver.bytes(&bytes), wanted, "{}", driver.name);
        }
        driver.draw(&mut renderer, &frame, &floats, &target_of(&floats).space(Space::Srgb));
        assert_eq!(
            driver.floats(&floats).iter().map(|value| (value * 255.0).round()).collect::<Vec<_>>(),
            [188.0, 128.0, 0.0, 102.0]
        );
    }
}

#[test]
fn every_level_and_alpha_is_premultiplied_to_the_nearest_byte() -> Result<()> {
    let color = |x: u32, y: u32| Color::rgba(x as u8, 255 - x as u8, (x * 7) as u8, y as u8);
    let straight = Frame::from(Image::from_fn(256, 256, color)?);
    for (alpha, format) in [(Alpha::Premultiplied, FORMATS[0]), (Alpha::Opaque, FORMATS[1])] {
        let wanted = Image::from_fn(256, 256, |x, y| {
            let Color { r, g, b, a } = color(x, y);
            let [r, g, b] =
                [r, g, b].map(|level| (f64::from(level) * f64::from(a) / 255.0).round() as u8);
            Color::rgba(r, g, b, if alpha == Alpha::Opaque { 255 } else { a })
        })?;
        for driver in drivers::all().iter() {
            let texture = driver.blank((256, 256), format, EVERY_USE, 1);
            driver.draw(
                &mut driver.renderer(),
                &straight,
                &texture,
                &target_of(&texture).alpha(alpha),
            );
            assert_within(0, &wanted, &driver.look(&texture), &driver.name);
        }
    }
    Ok(())
}

#[test]
fn msaa_and_depth_stencil_passes_get_the_same_picture() -> Result<()> {
    let (from, to) = images();
    let frames = every_kind(&from, &to)?;
    let depths =
        [TextureFormat::Depth32Float, TextureFormat::Depth24PlusStencil8, TextureFormat::Stencil8]
            .map(Some);
    for driver in drivers::all().iter() {
        let mut renderer = driver.renderer();
        for (samples, depth) in [(4, None), (1, depths[0]), (4, depths[1]), (1, depths[2])] {
            let resolved = driver.blank(SIZE, FORMATS[0], EVERY_USE, 1);
            let attached = |format| {
                view(&driver.blank(SIZE, format, TextureUsages::RENDER_ATTACHMENT, samples))
            };
            let (multisampled, resolved_view, depth_view) =
                (attached(FORMATS[0]), view(&resolved), depth.map(attached));
            let color = match samples {
                1 => attachment(&resolved_view),
                _ => wgpu::RenderPassColorAttachment {
                    resolve_target: Some(&resolved_view),
                    ..attachment(&multisampled)
                },
            };
            // The nearest depth, which would hide any draw that tested against it.
            let depth_stencil = depth.zip(depth_view.as_ref()).map(|(format, view)| {
                wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: format.has_depth_aspect().then_some(wgpu::Operations {
                        load: wgpu::LoadOp::Clear(0.0),
                        store: wgpu::StoreOp::Store,
                    }),
                    stencil_ops: format.has_stencil_aspect().then(Default::default),
                }
            });
            let pass = wgpu::RenderPassDescriptor {
                color_attachments: &[Some(color)],
                depth_stencil_attachment: depth_stencil,
                ..Default::default()
            };
            for (frame, bound) in &frames {
                let mut encoder = driver.encoder();
                let prepared = renderer.prepare(
                    &mut encoder,
                    frame,
                    &target_of(&resolved).sample_count(samples).depth_stencil(depth),
                )?;
                prepared.draw(&mut encoder.begin_render_pass(&pass));
                driver.submit(encoder);
                assert_within(
                    *bound,
                    &expected(frame, SIZE),
                    &driver.look(&resolved),
                    format!("{}, {samples}x, {depth:?}", driver.name),
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_viewport_places_the_frame_and_a_scissor_cuts_it() -> Result<()> {
    let ((from, to), before) = (images(), noise((100, 70), 5));
    for driver in drivers::all().iter() {
        let mut renderer = driver.renderer();
        for (frame, bound) in every_kind(&from, &to)? {
            for [left, top, right, bottom] in [[0, 0, 100, 70], [30, 0, 61, 33]] {
                let (texture, mut encoder) =
                    (driver.texture(&before, FORMATS[0]), driver.encoder());
                let prepared = renderer.prepare(
                    &mut encoder,
                    &frame,
                    &Target::new(FORMATS[0], SIZE.0, SIZE.1),
                )?;
                let mut pass = begin(&mut encoder, &texture);
                pass.set_viewport(21.0, 7.0, SIZE.0 as f32, SIZE.1 as f32, 0.0, 1.0);
                pass.set_scissor_rect(left, top, right - left, bottom - top);
                prepared.draw(&mut pass);
                drop(pass);
                driver.submit(encoder);
                let inner = expected(&frame, SIZE);
                let wanted = Image::from_fn(100, 70, |x, y| {
                    let drawn = inner.pixel(x.wrapping_sub(21), y.wrapping_sub(7));
                    drawn
                        .filter(|_| (left..right).contains(&x) && (top..bottom).contains(&y))
                        .or(before.pixel(x, y))
                        .unwrap()
                })?;
                assert_within(bound, &wanted, &driver.look(&texture), &driver.name);
            }
        }
    }
    Ok(())
}

fn over_the_backdrop() -> Result<Vec<Frame>> {
    let (image, translucent) = images();
    let mut frames = vec![
        Light::new(300.0, 9.0, Color::rgb(255, 200, 9))?.at(5, 30).frame(Frame::BACKDROP),
        translucent.clone().over(Frame::BACKDROP),
    ];
    let transitions: [Transition; 4] = [
        Fade::new().into(),
        Dissolve::new().into(),
        Dissolve::new().blend(Blend::Alpha).into(),
        Wipe::new(Mask::clock(0.0)?).softness(0.5)?.into(),
    ];
    for transition in transitions {
        for other in [Color::BLACK.into(), image.clone(), translucent.clone()] {
            frames.extend([
                transition.frame(Frame::BACKDROP, &other, 0.3)?,
                transition.frame(&other, Frame::BACKDROP, 0.2)?,
            ]);
        }
    }
    for other in [image, translucent] {
        frames.push(Transition::from(Slide::default()).frame(Frame::BACKDROP, other, 0.3)?);
    }
    Ok(frames)
}

#[test]
fn effects_blend_over_what_the_host_drew_in_encoded_formats() -> Result<()> {
    let (before, frames) = (noise(SIZE, 7), over_the_backdrop()?);
    for driver in drivers::all().iter() {
        let mut renderer = driver.renderer();
        for format in FORMATS.into_iter().filter(|&format| !blends_linear_light(format)) {
            for (index, frame) in frames.iter().enumerate() {
                let texture = driver.texture(&before, format);
                driver.draw(&mut renderer, frame, &texture, &target_of(&texture));
                assert_within(
                    1,
                    &expected_on(frame, &before),
                    &driver.look(&texture),
                    format!("{}, {format:?}, frame {index}", driver.name),
                );
            }
        }
    }
    Ok(())
}

#[test]
fn effects_blend_linear_light_over_srgb_and_float_formats() -> Result<()> {
    let (before, image) = (noise(SIZE, 7), noise(SIZE, 8));
    let linear = Transition::from(Fade::new().space(Space::Linear));
    let mut scene = Scene::new(Scene::NIGHT);
    scene.lamps.push(Lamp::new([20.0, 15.0], 50.0).strength(1.7));
    scene.occluders.push(Occluder::circle([35.0, 20.0], 5.0));
    let frames = [
        linear.frame(Frame::BACKDROP, Color::BLACK, 0.997)?,
        linear.frame(&image, Frame::BACKDROP, 0.4)?,
        Transition::from(Dissolve::new()).frame(Frame::BACKDROP, &image, 0.2)?,
        scene.frame(Frame::BACKDROP)?,
    ];
    let mut cases: Vec<_> =
        frames.iter().map(|frame| (frame.clone(), expected_on(frame, &before))).collect();
    let light = Light::new(300.0, 9.0, Color::RED)?.at(5, 30);
    let alphas = expected(&light.frame(Color::BLACK), SIZE);
    let glow = Image::from_fn(SIZE.0, SIZE.1, |x, y| {
        let (under, alpha) =
            (before.pixel(x, y).unwrap(), f64::from(alphas.pixel(x, y).unwrap().r) / 255.0);
        let mix =
            |level, top: f64| encode(decode(level) * (1.0 - alpha) + top * alpha).round() as u8;
        Color::rgb(mix(under.r, 1.0), mix(under.g, 0.0), mix(under.b, 0.0))
    })?;
    cases.push((light.frame(Frame::BACKDROP), glow));
    for driver in drivers::all().iter() {
        let mut renderer = driver.renderer();
        for format in FORMATS.into_iter().filter(|&format| blends_linear_light(format)) {
            for (index, (frame, wanted)) in cases.iter().enumerate() {
                let texture = driver.texture(&before, format);
                driver.draw(&mut renderer, frame, &texture, &target_of(&texture));
                assert_within(
                    1,
                    wanted,
                    &driver.look(&texture),
                    format!("{}, {format:?}, frame {index}", driver.name),
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_scene_multiplies_an_encoded_format_by_a_plain_gamma() -> Result<()> {
    let before = noise(SIZE, 7);
    let mut scene = Scene::new(Scene::NIGHT);
    scene.lamps.push(Lamp::new([20.0, 15.0], 50.0).strength(1.7));
    let wanted = Image::from_fn(SIZE.0, SIZE.1, |x, y| {
        let (under, light) =
            (before.pixel(x, y).unwrap(), scene.light_at(x as f32 + 0.5, y as f32 + 0.5).unwrap());
        let lit = |level: u8, light: f32| (f32::from(level) * light.powf(1.0 / 2.2)).round() as u8;
        Color::rgb(lit(under.r, light[0]), lit(under.g, light[1]), lit(under.b, light[2]))
    })?;
    for driver in drivers::all().iter() {
        let texture = driver.texture(&before, FORMATS[0]);
        driver.draw(
            &mut driver.renderer(),
            &scene.frame(Frame::BACKDROP)?,
            &texture,
            &target_of(&texture),
        );
        assert_within(1, &wanted, &driver.look(&texture), &driver.name);
    }
    Ok(())
}

#[test]
fn render_reads_the_backdrop_and_so_matches_the_reference_on_every_format() -> Result<()> {
    let (before, frames) =
        (noise(SIZE, 7), every_kind(&Frame::BACKDROP, &Frame::BACKDROP.over(Color::RED))?);
    let fade = (Fader::new(Frame::BACKDROP, Color::BLACK)?.init_alpha(128).frame(), 0);
    for driver in drivers::all().iter() {
        let mut renderer = driver.renderer();
        for format in FORMATS {
            for (frame, bound) in frames[3..].iter().chain([&fade]) {
                let (texture, mut encoder) = (driver.texture(&before, format), driver.encoder());
                renderer.render(&mut encoder, frame, &texture)?;
                driver.submit(encoder);
                assert_within(
                    bound_for(format).max(*bound),
                    &expected_on(frame, &before),
                    &driver.look(&texture),
                    format!("{}, {format:?}", driver.name),
                );
            }
        }
    }
    Ok(())
}
