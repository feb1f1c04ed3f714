//! Passes with several colour attachments.

use veilfx::wgpu::TextureFormat::{R32Uint, Rgba16Float};
use veilfx::*;

use super::host::*;
use super::{SIZE, every_kind, images};
use crate::support::*;

#[test]
fn one_attachment_of_several_is_drawn_to_and_the_rest_stay() -> Result<()> {
    let ((from, to), before) = (images(), noise(SIZE, 7));
    let mut frames = every_kind(&from, &to)?;
    frames.push((to.over(Frame::BACKDROP), 1));
    for driver in drivers::all().iter() {
        let middle = driver.is_gl().then_some(FORMATS[1]);
        let formats = [Some(Rgba16Float), middle, Some(R32Uint)];
        let mut renderer = driver.renderer();
        let others = formats.map(|format| Some(driver.blank(SIZE, format?, EVERY_USE, 1)));
        let [floats, numbers] = [0, 2].map(|index| others[index].as_ref().unwrap());
        driver.paint(floats, &before);
        driver.write(numbers, before.as_bytes());
        let held = [driver.bytes(floats), driver.bytes(numbers)];

        for (index, (frame, bound)) in frames.iter().enumerate() {
            let (place, ours) = (index % 4, driver.texture(&before, FORMATS[0]));
            let target = target_of(&ours).other_attachments(&formats[..place], &formats[place..]);
            let mut views: Vec<_> = others.iter().map(|other| other.as_ref().map(view)).collect();
            views.insert(place, Some(view(&ours)));
            let attachments: Vec<_> =
                views.iter().map(|view| view.as_ref().map(attachment)).collect();

            let mut encoder = driver.encoder();
            let prepared = renderer.prepare(&mut encoder, frame, &target)?;
            prepared.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &attachments,
                ..Default::default()
            }));
            driver.submit(encoder);
            let case = format!("{}, frame {index}", driver.name);
            assert_within(*bound, &expected_on(frame, &before), &driver.look(&ours), &case);
            assert!([driver.bytes(floats), driver.bytes(numbers)] == held, "{case}");
        }
    }
    Ok(())
}

#[test]
fn attachments_that_no_pass_can_have_are_typed_errors() {
    for driver in drivers::all().iter() {
        let (mut renderer, mut encoder) = (driver.renderer(), driver.encoder());
        let mut prepare = |others: &[_]| {
            let target = gpu::Target::new(FORMATS[0], 4, 4).other_attachments(others, &[]);
            renderer.prepare(&mut encoder, &Color::RED.into(), &target)
        };
        let most = driver.device.limits().max_color_attachments as usize;
        for count in [most, 20] {
            let words = format!("attachments is {}, but must be at most {most}", count + 1);
            assert_error(prepare(&vec![None; count]), &words);
        }
        assert_error(prepare(&[Some(wgpu::TextureFormat::Depth32Float)]), "Depth32Float");
        assert!(prepare(&[Some(FORMATS[1])]).is_ok());
        for gapped in [&[None][..], &[None, Some(R32Uint)]].into_iter().filter(|_| driver.is_gl()) {
            assert_error(prepare(gapped), "an empty slot");
        }
        driver.submit(encoder);
    }
}
