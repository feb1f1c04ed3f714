//! The GPU backend beside plain shaders, and the tables that show both backends.

use stats_alloc::Region;
use veilfx::{Color, Dissolve, Fade, Frame, Light, Space, Transition};

use crate::rig::Rig;
use crate::table::{digits, race, race_in_turns, row};
use crate::work::{self, FULL_HD, photo, playing, timed};
use crate::{HEAP, Result, cpu};

type Make = fn() -> veilfx::Result<Transition>;

const FADE: Make = || Ok(Fade::new().into());
const DISSOLVE: Make = || Ok(Dissolve::new().into());

pub fn transitions(rig: &Rig) -> Result<()> {
    let (a, b, scene) = (&photo(FULL_HD, 1)?, &photo(FULL_HD, 2)?, work::lamps(256, 64.0, 0.0, 0));
    let play = |transition: Make| rig.runner(FULL_HD, playing(transition, a, b, 120));
    let [sampled, loaded, fade, single, blocks, iris, clouds, linear] = race_in_turns(
        12,
        10,
        [
            &mut rig.peer("mix_sampled", &[0, 1, 2, 3], [a, b], &scene),
            &mut rig.peer("mix_loaded", &[0, 1, 3], [a, b], &scene),
            &mut play(FADE),
            &mut play(DISSOLVE),
            &mut play(|| Ok(Dissolve::new().block_size(8)?.into())),
            &mut play(cpu::soft_iris),
            &mut play(cpu::soft_clouds),
            &mut play(|| Ok(Fade::new().space(Space::Linear).into())),
        ],
    )?;
    let (peer, plain) = ("a float `mix` shader", sampled.min(loaded));
    row("GPU fade", fade, peer, plain);
    row("GPU dissolve, block 1", single, peer, plain);
    row("GPU dissolve, block 8", blocks, peer, plain);
    row("GPU wipe, iris", iris, "our fade", fade);
    row("GPU wipe, clouds", clouds, "our fade", fade);
    row("GPU linear fade", linear, "our fade", fade);
    Ok(())
}

pub fn lamps(rig: &Rig) -> Result<()> {
    let base = &photo(FULL_HD, 1)?;
    let scenes = [(256, 64.0), (100, 200.0), (10_000, 20.0)]
        .map(|(count, radius)| work::lamps(count, radius, 0.0, 0));
    let [some, few, many] = scenes.each_ref().map(|scene| move || scene.frame(base));
    let [naive, gpu_some, gpu_few, gpu_many, cpu_few, cpu_many] = race(
        3,
        [
            &mut rig.peer("every_lamp", &[0, 3], [base, base], &scenes[0]),
            &mut rig.runner(FULL_HD, some),
            &mut rig.runner(FULL_HD, few),
            &mut rig.runner(FULL_HD, many),
            &mut cpu::runner(FULL_HD, true, few)?,
            &mut cpu::runner(FULL_HD, true, many)?,
        ],
    )?;
    row("GPU, 256 lamps of radius 64", gpu_some, "a loop over every lamp", naive);
    row("GPU, 10,000 lamps of radius 20", gpu_many, "100 of radius 200", gpu_few);
    row("CPU, 10,000 lamps of radius 20", cpu_many, "100 of radius 200", cpu_few);
    Ok(())
}

pub fn shadows(rig: &Rig) -> Result<()> {
    let base = &photo(FULL_HD, 1)?;
    println!("\n| 64 lamps of radius 200 among | shadows | CPU, ms | GPU, ms |\n|---|---|--:|--:|");
    for boxes in [1000, 10_000] {
        for (shadows, source_radius) in [("hard", 0.0), ("soft", 6.0)] {
            let scene = work::lamps(64, 200.0, source_radius, boxes);
            let next = || scene.frame(base);
            let [cpu, gpu] =
                race(1, [&mut cpu::runner(FULL_HD, true, next)?, &mut rig.runner(FULL_HD, next)])?
                    .map(digits);
            println!("| {boxes} boxes | {shadows} | {cpu} | {gpu} |");
        }
    }
    Ok(())
}

pub fn sizes(rig: &Rig) -> Result<()> {
    println!(
        "\n| ms per megapixel | read two, write one | CPU fade | CPU dissolve | GPU fade | GPU dissolve |\n|---|--:|--:|--:|--:|--:|"
    );
    for size in [FULL_HD, (3840, 2160), (6000, 3400)] {
        let (a, b) = (&photo(size, 1)?, &photo(size, 2)?);
        let blocks: Make = || Ok(Dissolve::new().block_size(8)?.into());
        let mut out = a.as_bytes().to_vec();
        let times = race(
            10,
            [
                &mut || {
                    Ok(timed(|| {
                        work::read_two_write_one(
                            a.as_bytes(),
                            b.as_bytes(),
                            std::hint::black_box(&mut out),
                        )
                    })
                    .0)
                },
                &mut cpu::runner(size, false, playing(FADE, a, b, 120))?,
                &mut cpu::runner(size, false, playing(blocks, a, b, 120))?,
                &mut rig.runner(size, playing(FADE, a, b, 120)),
                &mut rig.runner(size, playing(blocks, a, b, 120)),
            ],
        )?;
        println!(
            "| {}x{} | {} |",
            size.0,
            size.1,
            times.map(|time| digits(time * 1e6 / f64::from(size.0 * size.1))).join(" | ")
        );
    }
    Ok(())
}

/// Making the frame, `prepare`, beginning a pass and `draw`, with wgpu's share.
pub fn host_costs(rig: &Rig) -> Result<()> {
    const FRAMES: u32 = 30;
    let (a, b) = (&photo(FULL_HD, 1)?, &photo(FULL_HD, 2)?);
    let light = Light::new(255.0, 1.0, Color::WHITE)?.at(900, 500);
    let plain = work::lamps(256, 64.0, 0.0, 0);
    let cases: [(&str, &mut dyn FnMut() -> veilfx::Result<Frame>); 4] = [
        ("fade", &mut playing(FADE, a, b, 120)),
        ("dissolve, block 1", &mut playing(DISSOLVE, a, b, 120)),
        ("light", &mut || Ok(light.frame(Frame::BACKDROP))),
        ("256 lamps", &mut || plain.frame(a)),
    ];
    println!("\n| cost to a host per frame | CPU ms | allocations |\n|---|--:|--:|");
    for (name, next) in cases {
        let (mut record, mut costs) = (rig.recorder(FULL_HD, next), Vec::new());
        for _ in 0..FRAMES {
            rig.time(|encoder| {
                let region = Region::new(HEAP);
                let (time, recorded) = timed(|| record(encoder));
                costs.push((time, region.change().allocations + region.change().reallocations));
                recorded
            })?;
        }
        costs.sort();
        let (time, allocations) = costs[costs.len() / 2];
        println!("| {name} | {} | {allocations} |", digits(time.as_secs_f64() * 1000.0));
    }
    Ok(())
}
