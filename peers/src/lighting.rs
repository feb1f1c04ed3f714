//! What a game's lighting costs the host's thread, and how its cost grows.

use std::hint::black_box;
use std::time::Duration;

use stats_alloc::Region;
use veilfx::rnd::Rnd;
use veilfx::{Camera, Color, Fade, Frame, Lamp, Occluder, Scene, Sun, Tiles, gpu, wgpu};

use crate::rig::Rig;
use crate::table::{digits, header, race, row};
use crate::work::{self, FULL_HD, photo, playing, timed};
use crate::{HEAP, Result, cpu};

const TILE: f32 = 16.0;
const ZOOM: f32 = 3.0;

/// In world units.
const VIEW: [f32; 2] = [1920.0 / ZOOM, 1080.0 / ZOOM];

/// Times `frame` and `prepare`. The device's work is waited for, but not counted.
pub fn preparer(rig: &Rig, mut next: impl FnMut() -> Scene) -> impl FnMut() -> Result<Duration> {
    let mut renderer = gpu::Renderer::new(&rig.device, &rig.queue);
    let target = gpu::Target::new(wgpu::TextureFormat::Rgba8UnormSrgb, FULL_HD.0, FULL_HD.1);
    move || {
        let (scene, mut time) = (next(), Duration::ZERO);
        rig.time(|encoder| {
            let (spent, prepared) =
                timed(|| renderer.prepare(encoder, &scene.frame(Frame::BACKDROP)?, &target));
            time = spent;
            Ok(prepared.map(drop)?)
        })?;
        Ok(time)
    }
}

/// The camera scrolls, every lamp's strength and radius flicker, and the first `moving` move.
fn animated(scene: Scene, moving: usize) -> impl FnMut() -> Scene {
    let mut step = 0.0_f32;
    move || {
        step += 1.0;
        let mut now = scene.clone();
        now.camera.offset[0] += step * 1.37 / scene.camera.zoom;
        now.camera.offset[1] += step * 0.41 / scene.camera.zoom;
        for (index, lamp) in now.lamps.iter_mut().enumerate() {
            let phase = step * 0.9 + index as f32;
            lamp.strength *= 1.0 + 0.2 * phase.sin();
            lamp.radius *= 1.0 + 0.03 * (1.7 * phase).sin();
            if index < moving {
                let (sin, cos) = (step * 0.1).sin_cos();
                lamp.position = [lamp.position[0] + 3.0 * cos, lamp.position[1] + 3.0 * sin];
            }
        }
        now
    }
}

/// Caves about the origin, under a soft sun. Maps of every size are the same where they overlap,
/// and 16 of the 200 lamps are in view.
fn caves(side: u32) -> veilfx::Result<Scene> {
    let is_solid = |x: f32, y: f32| {
        let wave = |a: f32, b: f32, c: f32| (a * x + b * y + c).sin();
        wave(0.31, 0.12, 0.0)
            + wave(-0.17, 0.43, 1.0)
            + wave(0.71, -0.53, 2.0)
            + 0.6 * wave(1.3, 1.1, 3.0)
            > 0.35
    };
    let half = (side / 2) as f32;
    let tiles = Tiles::from_fn(side, side, |x, y| is_solid(x as f32 - half, y as f32 - half))?;
    let mut scene = Scene::new(Scene::CAVE);
    scene
        .occluders
        .push(Occluder::tiles(tiles).tile_size(TILE).position([-half * TILE; 2]).depth(24.0));
    scene.suns.push(Sun::new(1.1).spread(0.03).strength(0.6));
    scene.camera = Camera::new([0.0; 2], ZOOM);
    let mut rnd = Rnd::new();
    while scene.lamps.len() < 200 {
        let is_in_view = scene.lamps.len() < 16;
        let [x, y] = VIEW.map(|side| {
            if is_in_view {
                side * rnd.number() as f32
            } else {
                4000.0 * (rnd.number() as f32 - 0.5)
            }
        });
        let is_far =
            !(-200.0..VIEW[0] + 200.0).contains(&x) || !(-200.0..VIEW[1] + 200.0).contains(&y);
        if (is_in_view || is_far) && !is_solid((x / TILE).floor(), (y / TILE).floor()) {
            scene
                .lamps
                .push(Lamp::new([x, y], 100.0).color(Color::rgb(255, 200, 140)).source_radius(3.0));
        }
    }
    Ok(scene)
}

pub fn host_thread(rig: &Rig) -> Result<()> {
    let (a, b) = (&photo(FULL_HD, 1)?, &photo(FULL_HD, 2)?);
    let boxes = |count| work::lamps(64, 200.0, 6.0, count);
    let (large, mut rnd) = (caves(810)?, Rnd::new());
    let [fade, times @ ..] = race(
        2,
        [
            &mut warm(cpu::runner(FULL_HD, false, playing(|| Ok(Fade::new().into()), a, b, 120))?),
            &mut preparer(rig, animated(boxes(1000), 4)),
            &mut preparer(rig, animated(boxes(1000), 64)),
            &mut preparer(rig, animated(boxes(10_000), 4)),
            &mut preparer(rig, animated(caves(256)?, 0)),
            &mut preparer(rig, animated(large.clone(), 0)),
            &mut || {
                let points = [(); 200].map(|()| VIEW.map(|side| side * rnd.number() as f32));
                let (time, lights) = timed(|| {
                    points.iter().try_for_each(|&[x, y]| {
                        large.light_at(x, y).map(|light| _ = black_box(light))
                    })
                });
                Ok(lights.map(|()| time)?)
            },
        ],
    )?;
    let names = [
        "64 flickering soft lamps among 1,000 boxes, 4 of them moving",
        "the same, all moving",
        "the same among 10,000 boxes, 4 moving",
        "256x256 tiles at zoom 3, 16 of 200 lamps in view, and a soft sun",
        "the same view of 810x810 tiles",
        "200 calls of `light_at` in that view",
    ];
    println!("\n| on the host's thread | ms | CPU fades of {} ms |\n|---|--:|--:|", digits(fade));
    for (name, time) in names.into_iter().zip(times) {
        println!("| {name} | {} | {:.2} |", digits(time), time / fade);
    }
    Ok(())
}

/// A fade as fast as it gets, and not the first after other work has emptied the caches.
pub fn warm(mut runner: impl FnMut() -> Result<Duration>) -> impl FnMut() -> Result<Duration> {
    move || (0..8).try_fold(Duration::ZERO, |_, _| runner())
}

pub fn growth(rig: &Rig) -> Result<()> {
    let base = &photo(FULL_HD, 1)?;
    let fine = work::lamps(64, 200.0, 6.0, 1000);
    let mut coarse = fine.clone();
    coarse.cell_size = 3;
    let pile = |count: u32| {
        let mut scene = work::lamps(0, 0.0, 0.0, 0);
        scene.lamps.push(Lamp::new([900.0, 500.0], 300.0));
        let circle = |index: u32| {
            Occluder::circle(
                [960.0 + (index % 7) as f32 * 0.1, 540.0],
                20.0 + (index % 11) as f32 * 0.1,
            )
        };
        scene.occluders.extend((0..count).map(circle));
        // From scratch, since a pile that stands still costs nothing after its first frame.
        move || cpu::runner(FULL_HD, true, || scene.frame(base))?()
    };
    let [cpu_fine, cpu_coarse, gpu_fine, gpu_coarse, few, many] = race(
        1,
        [
            &mut cpu::runner(FULL_HD, true, || fine.frame(base))?,
            &mut cpu::runner(FULL_HD, true, || coarse.frame(base))?,
            &mut rig.runner(FULL_HD, || fine.frame(base)),
            &mut rig.runner(FULL_HD, || coarse.frame(base)),
            &mut pile(120),
            &mut pile(1200),
        ],
    )?;
    println!();
    header();
    row(
        "CPU, 64 soft lamps among 1,000 boxes, `cell_size` 3",
        cpu_coarse,
        "`cell_size` 1",
        cpu_fine,
    );
    row("GPU, the same", gpu_coarse, "`cell_size` 1", gpu_fine);
    row("CPU, a first frame of 1,200 circles on one spot", many, "120 circles", few);

    let (flood, mut renderer) =
        (work::lamps(4000, 4000.0, 0.0, 0), gpu::Renderer::new(&rig.device, &rig.queue));
    let target = gpu::Target::new(wgpu::TextureFormat::Rgba8Unorm, FULL_HD.0, FULL_HD.1);
    let (mut encoder, region) =
        (rig.device.create_command_encoder(&Default::default()), Region::new(HEAP));
    drop(renderer.prepare(&mut encoder, &flood.frame(Color::WHITE)?, &target)?);
    println!(
        "\nPreparing 4,000 lamps that each cover the target allocates {} MB in all.",
        digits(region.change().bytes_allocated as f64 / 1e6)
    );
    Ok(())
}
