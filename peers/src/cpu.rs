//! The fast CPU path beside a plain loop and other libraries.

use std::time::Duration;

use pixman::{FormatCode, Operation, Solid};
use rayon::prelude::*;
use sdl2::pixels::PixelFormatEnum;
use sdl2::render::BlendMode;
use sdl2::surface::Surface;
use veilfx::{
    Color, Comparison, Dissolve, Fade, Fader, Frame, Image, Light, Mask, Order, Space, Transition,
    Wipe, cpu,
};

use crate::Result;
use crate::table::{race, row};
use crate::work::{FULL_HD, Size, photo, playing, read_two_write_one, timed, unused_seed};

const ALPHA: u8 = 100;

pub fn soft_iris() -> veilfx::Result<Transition> {
    let center = [0.5 + unused_seed() as f32 * 1e-4, 0.5];
    Ok(Wipe::new(Mask::iris(center)?).softness(0.3)?.into())
}

pub fn soft_clouds() -> veilfx::Result<Transition> {
    Ok(Wipe::new(Mask::clouds(unused_seed())).softness(0.3)?.into())
}

/// Draws each frame that `next` gives.
pub fn runner(
    size: Size,
    parallel: bool,
    mut next: impl FnMut() -> veilfx::Result<Frame>,
) -> Result<impl FnMut() -> Result<Duration>> {
    let (mut renderer, mut picture) = (cpu::Renderer::new().parallel(parallel), photo(size, 3)?);
    Ok(move || {
        let (time, drawn) = timed(|| renderer.render(&next()?, &mut picture));
        Ok(drawn.map(|()| time)?)
    })
}

pub fn against_a_loop() -> Result<()> {
    let (a, b) = (&photo(FULL_HD, 1)?, &photo(FULL_HD, 2)?);
    let mut out = a.as_bytes().to_vec();
    for (parallel, threads) in [(false, "one thread"), (true, "all threads")] {
        let band = 16 * 4 * FULL_HD.0 as usize;
        let mut plain = || {
            let (a, b) = (a.as_bytes(), b.as_bytes());
            let (time, ()) = timed(|| match parallel {
                true => (out.par_chunks_mut(band), a.par_chunks(band), b.par_chunks(band))
                    .into_par_iter()
                    .for_each(|(out, a, b)| read_two_write_one(a, b, out)),
                false => read_two_write_one(a, b, &mut out),
            });
            std::hint::black_box(&out);
            Ok(time)
        };
        let play = |transition: fn() -> veilfx::Result<Transition>| {
            runner(FULL_HD, parallel, playing(transition, a, b, 120))
        };
        let [plain, fade, single, shuffled, blocks, iris, clouds, linear] = race(
            120,
            [
                &mut plain,
                &mut play(|| Ok(Fade::new().into()))?,
                &mut play(|| Ok(Dissolve::new().into()))?,
                &mut play(|| Ok(Dissolve::new().order(Order::Shuffle).into()))?,
                &mut play(|| Ok(Dissolve::new().block_size(8)?.into()))?,
                &mut play(soft_iris)?,
                &mut play(soft_clouds)?,
                &mut play(|| Ok(Fade::new().space(Space::Linear).into()))?,
            ],
        )?;
        let peer = "read two, write one";
        row(&format!("CPU fade, {threads}"), fade, peer, plain);
        row(&format!("CPU dissolve, block 1, {threads}"), single, peer, plain);
        row(&format!("CPU dissolve, block 1, shuffle, {threads}"), shuffled, peer, plain);
        row(&format!("CPU dissolve, block 8, {threads}"), blocks, peer, plain);
        for (mask, wipe) in [("iris", iris), ("clouds", clouds)] {
            row(&format!("CPU wipe, {mask}, {threads}"), wipe, "our fade", fade);
        }
        row(&format!("CPU linear fade, {threads}"), linear, "our fade", fade);
    }
    Ok(())
}

pub fn against_libraries() -> Result<()> {
    let (a, b) = (&photo(FULL_HD, 1)?, &photo(FULL_HD, 2)?);
    opaque_fade(a, b)?;
    let with_alpha = |colors: &Image, alphas: &Image| {
        let bytes = colors
            .pixels()
            .iter()
            .zip(alphas.pixels())
            .flat_map(|(color, alpha)| <[u8; 4]>::from(color.with_alpha(alpha.g)));
        Image::from_bytes(FULL_HD.0, FULL_HD.1, bytes.collect())
    };
    translucent_fade(&with_alpha(a, b)?, &with_alpha(b, a)?)?;
    light()
}

fn opaque_fade(a: &Image, b: &Image) -> Result<()> {
    let (width, height) = FULL_HD;
    let frame = Fader::new(a, b)?.init_alpha(ALPHA).frame();

    // Each peer copies the first image and blends the second on, in the format of its fastest path.
    let [mut from, mut to, mut pixman_out] = [a, b, a].map(words);
    let [from, to, mut out] = [&mut from, &mut to, &mut pixman_out]
        .map(|words| pixman_image(FormatCode::X8R8G8B8, FULL_HD, words));
    let weight = solid(Color::BLACK.with_alpha(ALPHA))?;
    let mut pixman = || {
        let (time, ()) = timed(|| {
            composite(&mut out, Operation::Src, &from, None);
            composite(&mut out, Operation::Over, &to, Some(&weight));
        });
        Ok(time)
    };

    let [mut from, mut to, mut sdl_out] = [a, b, a].map(|image| image.as_bytes().to_vec());
    let surface =
        |bytes| Surface::from_data(bytes, width, height, width * 4, PixelFormatEnum::RGB888);
    let (from, mut to, mut out) = (surface(&mut from)?, surface(&mut to)?, surface(&mut sdl_out)?);
    to.set_blend_mode(BlendMode::BLEND)?;
    to.set_alpha_mod(ALPHA);
    let mut sdl = || {
        let (time, blitted) =
            timed(|| from.blit(None, &mut out, None).and_then(|_| to.blit(None, &mut out, None)));
        Ok(blitted.map(|_| time)?)
    };

    let mut skia_out = tiny_skia::Pixmap::new(width, height).ok_or("tiny-skia refused the size")?;
    let to = tiny_skia::PixmapRef::from_bytes(b.as_bytes(), width, height)
        .ok_or("tiny-skia refused the image")?;
    let paint = tiny_skia::PixmapPaint { opacity: f32::from(ALPHA) / 255.0, ..Default::default() };
    let mut skia = || {
        let (time, ()) = timed(|| {
            skia_out.data_mut().copy_from_slice(a.as_bytes());
            skia_out.draw_pixmap(0, 0, to, &paint, tiny_skia::Transform::identity(), None);
        });
        Ok(time)
    };

    let [ours, pixman, sdl, skia] = race(
        30,
        [&mut runner(FULL_HD, false, || Ok(frame.clone()))?, &mut pixman, &mut sdl, &mut skia],
    )?;
    let sdl_bytes = out.with_lock(<[u8]>::to_vec);
    for (peer, bytes, time) in [
        ("pixman", bytemuck::cast_slice(&pixman_out), pixman),
        ("SDL2", &sdl_bytes[..], sdl),
        ("tiny-skia", skia_out.data(), skia),
    ] {
        check_same_work(peer, &frame, bytes)?;
        row("CPU fade, one thread", ours, peer, time);
    }
    Ok(())
}

/// A peer that drew something else would make its time meaningless.
fn check_same_work(peer: &str, frame: &Frame, bytes: &[u8]) -> Result<()> {
    let mut theirs = Image::from_bytes(FULL_HD.0, FULL_HD.1, bytes.to_vec())?;
    theirs.pixels_mut().iter_mut().for_each(|pixel| pixel.a = 255);
    let mut ours = theirs.clone();
    cpu::Renderer::new().render(frame, &mut ours)?;
    match Comparison::new(&ours, &theirs)? {
        comparison if comparison.max_difference() > 2 => {
            Err(format!("{peer} drew another picture: {comparison}").into())
        }
        _ => Ok(()),
    }
}

/// pixman gets its sources premultiplied, and leaves the result so, for free.
fn translucent_fade(a: &Image, b: &Image) -> Result<()> {
    let [mut from, mut to, mut out] = [a, b, a].map(premultiplied);
    let [from, to, mut out] = [&mut from, &mut to, &mut out]
        .map(|words| pixman_image(FormatCode::A8R8G8B8, FULL_HD, words));
    let (stays, comes) =
        (solid(Color::BLACK.with_alpha(255 - ALPHA))?, solid(Color::BLACK.with_alpha(ALPHA))?);
    let mut pixman = || {
        let (time, ()) = timed(|| {
            composite(&mut out, Operation::Src, &from, Some(&stays));
            composite(&mut out, Operation::Add, &to, Some(&comes));
        });
        Ok(time)
    };
    let frame = Fader::new(a, b)?.init_alpha(ALPHA).frame();
    let [ours, pixman] =
        race(30, [&mut runner(FULL_HD, false, || Ok(frame.clone()))?, &mut pixman])?;
    row("CPU fade with per-pixel alpha, one thread", ours, "pixman", pixman);
    Ok(())
}

/// pixman draws the light both as a colour through a mask and as a sprite, and the faster counts.
fn light() -> Result<()> {
    let size = (512, 512);
    let light = Light::new(255.0, 1.0, Color::rgb(255, 200, 120))?.at(256, 256);
    let mut sprite = Image::new(512, 512, Color::TRANSPARENT)?;
    cpu::Renderer::new().render(&light.frame(Color::TRANSPARENT), &mut sprite)?;
    let mut alphas = bytemuck::pod_collect_to_vec(
        &sprite.pixels().iter().map(|pixel| pixel.a).collect::<Vec<_>>(),
    );
    let mask = pixman::Image::from_slice_mut(FormatCode::A8, 512, 512, &mut alphas, 512, false)?;
    let (mut sprite, mut first, mut second) =
        (premultiplied(&sprite), words(&photo(size, 3)?), words(&photo(size, 3)?));
    let [sprite, mut first, mut second] = [&mut sprite, &mut first, &mut second]
        .map(|words| pixman_image(FormatCode::A8R8G8B8, size, words));
    let color = solid(light.color())?;
    let [ours, masked, blitted] = race(
        500,
        [
            &mut runner(size, false, || Ok(light.frame(Frame::BACKDROP)))?,
            &mut || Ok(timed(|| composite(&mut first, Operation::Over, &color, Some(&mask))).0),
            &mut || Ok(timed(|| composite(&mut second, Operation::Over, &sprite, None)).0),
        ],
    )?;
    row("CPU light, 512x512, cached, one thread", ours, "pixman", masked.min(blitted));
    Ok(())
}

fn words(image: &Image) -> Vec<u32> {
    bytemuck::pod_collect_to_vec(image.as_bytes())
}

fn premultiplied(image: &Image) -> Vec<u32> {
    let word = |&Color { r, g, b, a }: &Color| {
        u32::from_le_bytes(
            [r, g, b, 255].map(|level| (u32::from(level) * u32::from(a) / 255) as u8),
        )
    };
    image.pixels().iter().map(word).collect()
}

fn pixman_image(
    format: FormatCode,
    (width, height): Size,
    words: &mut [u32],
) -> pixman::Image<'_, 'static> {
    let (width, height) = (width as usize, height as usize);
    pixman::Image::from_slice_mut(format, width, height, words, width * 4, false)
        .expect("the buffer has this size")
}

fn solid(color: Color) -> Result<Solid<'static>> {
    Ok(Solid::new(<[u8; 4]>::from(color).map(|level| u16::from(level) * 257))?)
}

fn composite(
    out: &mut pixman::Image<'_, '_>,
    operation: Operation,
    source: &pixman::ImageRef,
    mask: Option<&pixman::ImageRef>,
) {
    let size = (out.width() as i32, out.height() as i32);
    out.composite32(operation, source, mask, (0, 0), (0, 0), (0, 0), size);
}
