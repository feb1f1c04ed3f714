use veilfx::wgpu::{Adapter, AdapterInfo, DeviceType, DownlevelFlags};
use veilfx::{Backend, MAX_SIDE, Offscreen, cpu, gpu};

use crate::failure::{Result, print};

pub fn run() -> Result {
    print(format_args!(
        "veilfx {}\n\nCPU\n  vector level     {}\n  threads          {}\n  largest image    {MAX_SIDE}x{MAX_SIDE}\n",
        env!("CARGO_PKG_VERSION"),
        cpu::Renderer::new().vector_level(),
        rayon::current_num_threads(),
    ))?;
    for adapter in gpu::Context::adapters() {
        print(describe(&adapter))?;
    }
    let choice = |backend| match Offscreen::new(backend).map(|offscreen| offscreen.adapter_info()) {
        Ok(Some(adapter)) => name(&adapter),
        Ok(None) => "the CPU".to_owned(),
        Err(error) => format!("nothing: {error}"),
    };
    print(format_args!("\n--backend auto takes {}\n", choice(Backend::Auto)))?;
    print(format_args!("--backend gpu takes {}\n", choice(Backend::Gpu)))
}

pub fn name(adapter: &AdapterInfo) -> String {
    let kind = match adapter.device_type {
        DeviceType::DiscreteGpu => "a discrete GPU",
        DeviceType::IntegratedGpu => "an integrated GPU",
        DeviceType::VirtualGpu => "a virtual GPU",
        DeviceType::Cpu => "a software adapter",
        DeviceType::Other => "an adapter",
    };
    format!("{}, {kind} on {}", adapter.name, adapter.backend)
}

fn describe(adapter: &Adapter) -> String {
    let (info, limits) = (adapter.get_info(), adapter.limits());
    let computes =
        adapter.get_downlevel_capabilities().flags.contains(DownlevelFlags::COMPUTE_SHADERS);
    let rows = [
        ("driver", format!("{} {}", info.driver, info.driver_info)),
        ("largest texture", format!("{0}x{0}", limits.max_texture_dimension_2d)),
        ("largest buffer", format!("{} MiB", limits.max_buffer_size >> 20)),
        ("compute shaders", if computes { "yes" } else { "no" }.to_owned()),
    ];
    let rows = rows.map(|(label, value)| format!("  {label:<16} {}\n", value.trim()));
    format!("\n{}\n{}", name(&info), rows.concat())
}
