//! Times veilfx beside its peers and prints Markdown tables.
//!
//! Usage: `veilfx_peers PROGRAM [SECTION...]`, where the sections are `cpu`, `gpu`, `lamps`, `games`,
//! `indirect`, `sizes`, `host`, `program` and `join`.
#![forbid(unsafe_code)]

mod cpu;
mod gpu;
mod indirect;
mod join;
mod lighting;
mod program;
mod rig;
mod table;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/lighting/indirect/tracer.rs"]
mod tracer;
#[path = "../../benches/effects/work.rs"]
mod work;

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let program = arguments.next().ok_or("the first argument is the veilfx program")?;
    let sections: Vec<_> = arguments.collect();
    let wants = |section: &str| sections.is_empty() || sections.iter().any(|name| name == section);

    let rig = rig::Rig::new()?;
    let level = veilfx::cpu::Renderer::new().vector_level();
    println!(
        "CPU: {level}, {} threads. GPU: {}.\n",
        rayon::current_num_threads(),
        rig.description()
    );

    if ["cpu", "gpu", "lamps", "program", "join"].into_iter().any(wants) {
        table::header();
    }
    if wants("cpu") {
        cpu::against_a_loop()?;
        cpu::against_libraries()?;
    }
    if wants("gpu") {
        gpu::transitions(&rig)?;
    }
    if wants("lamps") {
        gpu::lamps(&rig)?;
    }
    if wants("program") {
        program::against_ffmpeg(&program)?;
    }
    if wants("join") {
        join::against_xfade(&program)?;
        join::memory(&program)?;
    }
    if wants("lamps") {
        gpu::shadows(&rig)?;
    }
    if wants("games") {
        lighting::host_thread(&rig)?;
        lighting::growth(&rig)?;
    }
    if wants("indirect") {
        indirect::growth(&rig)?;
        indirect::against_brute_force()?;
        indirect::memory(&rig)?;
    }
    if wants("sizes") {
        gpu::sizes(&rig)?;
    }
    if wants("host") {
        gpu::host_costs(&rig)?;
        program::first_frame(&program)?;
    }
    Ok(())
}
