//! Counts the heap. It is a binary of its own, with no test harness, so that nothing else allocates.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use veilfx::*;

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The number of allocations that `work` makes, and the bytes that it leaves allocated.
fn heap_use(work: impl FnOnce() -> Result<()>) -> Result<(usize, isize)> {
    let region = Region::new(HEAP);
    work()?;
    let change = region.change();
    Ok((
        change.allocations + change.reallocations,
        change.bytes_allocated as isize - change.bytes_deallocated as isize,
    ))
}

/// Timelines allocate nothing, and effects keep little.
fn main() -> Result<()> {
    let mut picture = Image::new(512, 512, Color::BLACK)?;
    let mut renderer = cpu::Renderer::new().parallel(false);

    for order in [Order::Random, Order::Shuffle] {
        let mut dissolver = Dissolver::new(Color::BLACK, Color::WHITE)?
            .size(512, 512)?
            .order(order)
            .stop_threshold(1e6)?;
        dissolver.seek(dissolver.total_ticks() - 1);
        let (_, kept) = heap_use(|| renderer.render(&dissolver.frame(), &mut picture))?;
        assert!(kept < 9 * 512 * 512, "{order:?} keeps {kept} bytes");
        let (_, freed) = heap_use(|| {
            dissolver.finish();
            Ok(())
        })?;
        assert!(kept + freed < 1024, "{order:?} leaves {} bytes", kept + freed);
    }

    let mut scene = Scene::default();
    scene.lamps.extend(
        (0..2500)
            .map(|index| Lamp::new([index % 50, index / 50].map(|cell| cell as f32 * 10.0), 20.0)),
    );
    let (_, kept) = heap_use(|| renderer.render(&scene.frame(Color::WHITE)?, &mut picture))?;
    assert!(kept < 4 * 512 * 512, "2,500 lamps keep {kept} bytes");

    let mut timeline = Timeline::new(Dissolve::new(), &picture, Color::RED, 1.0)?
        .easing("ease".parse()?)
        .through(Color::BLACK, Hold::Seconds(0.5))?;
    assert_eq!(
        heap_use(|| (0..200).try_for_each(|_| timeline.advance(1.0 / 60.0).map(drop)))?,
        (0, 0)
    );
    assert!(timeline.is_done());
    Ok(())
}
