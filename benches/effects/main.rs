//! Each effect at 1920x1080, to watch for regressions. `scripts/bench` has the ratios to peers.

mod work;

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use veilfx::*;
use work::{FULL_HD, lamps, photo, playing, read_two_write_one, timed};

type Frames<'a> = Box<dyn FnMut() -> Result<Frame> + 'a>;

fn cases<'a>(a: &'a Image, b: &'a Image) -> Result<Vec<(&'static str, Frames<'a>)>> {
    let played = |transition: fn() -> Result<Transition>| -> Frames<'a> {
        Box::new(playing(transition, a, b, 120))
    };
    let lit = |scene: Scene| -> Frames<'a> { Box::new(move || scene.frame(a)) };
    let light = Light::new(255.0, 1.0, Color::WHITE)?.at(900, 500);
    Ok(vec![
        ("fade", played(|| Ok(Fade::new().into()))),
        ("linear fade", played(|| Ok(Fade::new().space(Space::Linear).into()))),
        ("wipe", played(|| Ok(Wipe::new(Mask::clouds(work::unused_seed())).softness(0.2)?.into()))),
        ("dissolve, block 1", played(|| Ok(Dissolve::new().into()))),
        ("dissolve, block 8", played(|| Ok(Dissolve::new().block_size(8)?.into()))),
        (
            "first frame of a dissolve",
            Box::new(|| Transition::from(Dissolve::new()).frame(&*a, &*b, 1.0 / 120.0)),
        ),
        ("light", Box::new(move || Ok(light.frame(a)))),
        ("256 lamps of radius 64", lit(lamps(256, 64.0, 0.0, 0))),
        ("100 lamps of radius 200", lit(lamps(100, 200.0, 0.0, 0))),
        ("10,000 lamps of radius 20", lit(lamps(10_000, 20.0, 0.0, 0))),
        ("64 lamps, 1,000 boxes, hard", lit(lamps(64, 200.0, 0.0, 1000))),
        ("64 lamps, 1,000 boxes, soft", lit(lamps(64, 200.0, 6.0, 1000))),
    ])
}

fn effects(criterion: &mut Criterion) {
    run(criterion).unwrap_or_else(|error| panic!("{error}"));
}

fn run(criterion: &mut Criterion) -> Result<()> {
    let (a, b) = (photo(FULL_HD, 1)?, photo(FULL_HD, 2)?);
    let mut picture = photo(FULL_HD, 3)?;

    let mut group = criterion.benchmark_group("cpu, one thread");
    let mut bytes = picture.as_bytes().to_vec();
    group.bench_function("read two, write one", |bench| {
        bench.iter(|| read_two_write_one(a.as_bytes(), b.as_bytes(), &mut bytes))
    });
    let mut renderer = cpu::Renderer::new().parallel(false);
    for (name, mut next) in cases(&a, &b)? {
        group.bench_function(name, |bench| {
            bench.iter(|| renderer.render(&next().unwrap(), &mut picture).unwrap())
        });
    }
    group.finish();

    let mut offscreen = Offscreen::new(Backend::Gpu)?;
    let adapter = offscreen.adapter_info().map(|info| info.name).unwrap_or_default();
    let mut group = criterion.benchmark_group(format!("{adapter}, with readback"));
    for (name, mut next) in cases(&a, &b)? {
        group.bench_function(name, |bench| {
            bench.iter_custom(|frames| {
                let frames = (0..frames).map(|_| next().unwrap());
                timed(|| {
                    offscreen
                        .render_all(frames, FULL_HD.0, FULL_HD.1)
                        .for_each(|image| drop(image.unwrap()))
                })
                .0
            });
        });
    }
    Ok(())
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1)).measurement_time(Duration::from_secs(2));
    targets = effects
}
criterion_main!(benches);
