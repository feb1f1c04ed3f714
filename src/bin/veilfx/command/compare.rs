//! Every effect, drawn by the GPU and by the fast CPU path, against the reference.

use veilfx::{Comparison, cases, cpu, gpu};

use crate::args::Settings;
use crate::failure::{Failure, Result, print};

pub fn run(settings: Settings) -> Result {
    let (width, height) = settings.size.unwrap_or(cases::SIZE);
    let gpu::Context { adapter, device, queue, .. } = &gpu::Context::new()?;
    let (mut gpu, mut cpu) = (gpu::Renderer::new(device, queue), cpu::Renderer::new());
    let adapter = super::info::name(&adapter.get_info());
    print(format_args!("GPU: {adapter}\nCPU: {}\n\n", cpu.vector_level()))?;
    print(format_args!("Largest difference from the reference at {width}x{height}, in levels:\n"))?;
    print(format_args!("{:<26} {:>4} {:>4} {:>8}\n", "effect", "GPU", "CPU", "allowed"))?;

    let mut mismatches = 0;
    for case in cases::all(width, height)? {
        let (name, allowed, expected) = (case.name, case.allowed, case.expected()?);
        let on_gpu =
            Comparison::new(&expected, &pollster::block_on(case.on_gpu(&mut gpu, device, queue))?)?;
        let on_cpu = Comparison::new(&expected, &case.on_cpu(&mut cpu)?)?;
        let [gpu_levels, cpu_levels] = [&on_gpu, &on_cpu].map(Comparison::max_difference);
        let verdict = match [on_gpu, on_cpu].iter().find(|found| found.max_difference() > allowed) {
            Some(mismatch) => {
                mismatches += 1;
                format!("MISMATCH: {mismatch}")
            }
            None => "ok".to_owned(),
        };
        print(format_args!(
            "{name:<26} {gpu_levels:>4} {cpu_levels:>4} {allowed:>8}  {verdict}\n"
        ))?;
    }
    match mismatches {
        0 => Ok(()),
        _ => Err(Failure::Failed(format!(
            "the backends differ by more than is allowed in {mismatches} of the effects"
        ))),
    }
}
