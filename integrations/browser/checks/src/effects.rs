//! Everything that `veilfx compare` checks.

use veilfx::{cases, cpu, gpu};

use crate::host::Host;
use crate::page::{self, Outcome, say, within};

pub async fn match_the_reference(Host { device, queue }: &Host) -> Outcome {
    let (mut gpu, mut cpu) = (gpu::Renderer::new(device, queue), cpu::Renderer::new());
    let cases = cases::all(cases::SIZE.0, cases::SIZE.1)?;
    let mut outcomes = Vec::new();
    for case in &cases {
        let expected = case.expected()?;
        let drawn =
            [("GPU", case.on_gpu(&mut gpu, device, queue).await), ("CPU", case.on_cpu(&mut cpu))];
        for (backend, picture) in drawn {
            let name = format!("{} on the {backend}", case.name);
            outcomes.push(match picture {
                Ok(picture) => within(case.allowed, &expected, &picture, name),
                Err(error) => Err(format!("{name}: {error}").into()),
            });
        }
    }
    say(format_args!("drew {} effects, on the GPU and with {}", cases.len(), cpu.vector_level()));
    page::all(outcomes)
}
