//! Indirect light: how its cost grows, and how it stands against brute force.

use std::time::Duration;

use rayon::prelude::*;
use veilfx::rnd::Rnd;
use veilfx::{Color, Fade, Image, Indirect, Scene};

use crate::lighting::{preparer, warm};
use crate::rig::Rig;
use crate::table::{digits, header, race, row};
use crate::tracer::{Boxes, bias_and_error, linear, ways};
use crate::work::{FULL_HD, photo, playing, timed};
use crate::{Result, cpu};

/// Boxes whose sides are about `side`, of which the first `glowing` glow.
fn boxes(count: u32, glowing: u32, side: f32, cell_size: u32) -> Boxes {
    let (mut boxes, mut rnd) = (Boxes::default(), Rnd::new());
    let mut number = || rnd.number() as f32;
    for index in 0..count {
        let (at, size) =
            ([1920.0 * number(), 1080.0 * number()], [(); 2].map(|()| side * (0.5 + number())));
        boxes.add(at, size, 3.0 * number(), if index < glowing { 255 } else { 0 }, 188);
    }
    boxes.scene.indirect = Some(Indirect::new().cell_size(cell_size).bounces(0));
    boxes
}

fn level(cell_size: u32) -> Boxes {
    boxes(60, 12, 70.0, cell_size)
}

pub fn growth(rig: &Rig) -> Result<()> {
    let (a, b) = (&photo(FULL_HD, 1)?, &photo(FULL_HD, 2)?);
    let mut bounced = level(4).scene;
    bounced.indirect = Some(Indirect::new());
    let scenes = [
        boxes(1000, 1000, 12.0, 4),
        boxes(1000, 1, 12.0, 4),
        boxes(1, 1, 12.0, 4),
        level(4),
        level(8),
    ]
    .map(|boxes| boxes.scene);
    let fade = |is_threaded| {
        cpu::runner(FULL_HD, is_threaded, playing(|| Ok(Fade::new().into()), a, b, 120)).map(warm)
    };
    let on_cpu = |scene: &Scene, is_threaded| {
        let scene = scene.clone();
        cpu::runner(FULL_HD, is_threaded, move || scene.frame(a))
    };
    let on_gpu = |scene: &Scene| {
        let scene = scene.clone();
        rig.runner(FULL_HD, move || scene.frame(a))
    };
    let compare = |name: &str, [all, one, alone, fine, coarse, bounced]: [f64; 6]| {
        row(&format!("{name}, 1,000 small boxes that all glow"), all, "one of them glows", one);
        row(&format!("{name}, the same"), all, "one box alone", alone);
        row(&format!("{name}, a level, cells of 4"), fine, "cells of 8", coarse);
        row(&format!("{name}, the same with one bounce"), bounced, "none", fine);
    };
    println!();
    header();
    let [all, one, alone, fine, coarse] = &scenes;
    let each = [all, one, alone, fine, coarse, &bounced];
    let mut runners =
        each.iter().map(|scene| on_cpu(scene, true)).collect::<std::result::Result<Vec<_>, _>>()?;
    let runners: &mut [_; 6] = runners.as_mut_slice().try_into()?;
    compare("CPU", race(4, runners.each_mut().map(|runner| runner as _))?);
    compare("GPU", race(1, each.map(on_gpu).each_mut().map(|runner| runner as _))?);

    let [fade_alone, fade_shared, alone, shared, host, host_bounced] = race(
        4,
        [
            &mut fade(false)?,
            &mut fade(true)?,
            &mut on_cpu(coarse, false)?,
            &mut on_cpu(coarse, true)?,
            &mut preparer(rig, || fine.clone()),
            &mut preparer(rig, || bounced.clone()),
        ],
    )?;
    row("CPU, the level, cells of 8, one thread", alone, "our fade", fade_alone);
    row("CPU, the same, all threads", shared, "our fade", fade_shared);
    row("a GPU's host, the level, cells of 4", host, "our CPU fade, one thread", fade_alone);
    row(
        "a GPU's host, the same with one bounce",
        host_bounced,
        "our CPU fade, one thread",
        fade_alone,
    );
    Ok(())
}

pub fn against_brute_force() -> Result<()> {
    let (level, mut picture) = (&level(8), Image::new(FULL_HD.0, FULL_HD.1, Color::BLACK)?);
    veilfx::cpu::Renderer::new().render(&level.scene.frame(Color::WHITE)?, &mut picture)?;
    let cells = |step: usize| {
        (4..FULL_HD.1)
            .step_by(step)
            .flat_map(move |y| (4..FULL_HD.0).step_by(step).map(move |x| (x, y)))
    };
    let middle = |(x, y): (u32, u32)| [x as f32 + 0.5, y as f32 + 0.5];
    let open =
        |step| cells(step).filter(|&pixel| level.is_clear(middle(pixel), 0.0)).collect::<Vec<_>>();
    let trace = |pixels: &[(u32, u32)], rays: u32| {
        let ways = ways(rays);
        pixels
            .par_iter()
            .map(|&pixel| level.light(middle(pixel), &ways, |_| 0.0))
            .collect::<Vec<_>>()
    };
    let (sampled, all) = (open(24), open(8));
    let truth = trace(&sampled, 4096);
    let error = |got: Vec<f32>| bias_and_error(got.into_iter().zip(truth.iter().copied())).1;
    let ours = error(
        sampled
            .iter()
            .filter_map(|&(x, y)| picture.pixel(x, y))
            .map(|color| linear(color.r))
            .collect(),
    );
    let rays = (8..).step_by(8).find(|&rays| error(trace(&sampled, rays)) <= ours).unwrap_or(0);
    let mut brute =
        || -> Result<Duration> { Ok(timed(|| std::hint::black_box(trace(&all, rays))).0) };
    let [fast, slow] = race(
        1,
        [&mut cpu::runner(FULL_HD, true, || level.scene.frame(Color::WHITE))?, &mut brute],
    )?;
    row(
        &format!("CPU, the level, cells of 8, an error of {:.1}%", 100.0 * ours),
        fast,
        &format!("{rays} rays a cell, for that error"),
        slow,
    );
    Ok(())
}

pub fn memory(rig: &Rig) -> Result<()> {
    let bytes =
        || rig.device.generate_allocator_report().map(|report| report.total_allocated_bytes as f64);
    let held = |indirect: Option<Indirect>| -> Result<Option<f64>> {
        let mut scene = level(4).scene;
        scene.indirect = indirect;
        rig.time(|_| Ok(()))?;
        let (before, mut runner) = (bytes(), rig.runner(FULL_HD, || scene.frame(Color::WHITE)));
        (0..3).try_for_each(|_| runner().map(drop))?;
        Ok(bytes().zip(before).map(|(now, before)| (now - before) / 1e6))
    };
    match held(Some(Indirect::new()))?.zip(held(None)?) {
        Some((with, without)) => println!(
            "\nWith cells of 4, indirect light adds {} MB on the GPU.",
            digits(with - without)
        ),
        None => println!("\nThis backend does not report its memory."),
    }
    Ok(())
}
