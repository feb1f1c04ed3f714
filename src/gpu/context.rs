use pollster::block_on;
use wgpu::{Backend, DeviceType};

use crate::{Error, Result};

/// A device of our own, for programs and tests that have no engine. Needs the feature `offscreen`.
///
/// The environment variables `WGPU_BACKEND` and `WGPU_ADAPTER_NAME` narrow the choice of adapter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Context {
    /// The adapter that was chosen.
    pub adapter: wgpu::Adapter,
    /// Its device, with all the limits that the adapter allows.
    pub device: wgpu::Device,
    /// The device's queue.
    pub queue: wgpu::Queue,
}

impl Context {
    /// Opens the best adapter, which is a software one if that is all there is.
    ///
    /// # Errors
    /// There is no adapter, or it does not open. In a browser it is [`Error::WouldBlock`].
    pub fn new() -> Result<Self> {
        Error::may_block("Context::new")?;
        block_on(Self::new_async())
    }

    /// [`Self::new`] for a browser too. There it needs wgpu's feature `webgpu`. WebGL2 has no
    /// adapter without a canvas, so open that device yourself.
    ///
    /// # Errors
    /// There is no adapter, or it does not open.
    pub async fn new_async() -> Result<Self> {
        Self::open_async(&instance(), |_| true).await
    }

    /// Every adapter that [`Self::new`] chooses from, best first. A browser lists none.
    pub fn adapters() -> Vec<wgpu::Adapter> {
        match Error::may_block("") {
            Ok(()) => block_on(ranked_adapters(&instance())),
            Err(_) => Vec::new(),
        }
    }

    /// Opens the best adapter of those that `suits` accepts.
    #[cfg(feature = "screen")]
    pub(crate) fn open(
        instance: &wgpu::Instance,
        suits: impl Fn(&wgpu::Adapter) -> bool,
    ) -> Result<Self> {
        Error::may_block("Context::new")?;
        block_on(Self::open_async(instance, suits))
    }

    pub(crate) async fn open_async(
        instance: &wgpu::Instance,
        suits: impl Fn(&wgpu::Adapter) -> bool,
    ) -> Result<Self> {
        let narrowed = ["WGPU_BACKEND", "WGPU_ADAPTER_NAME"]
            .map(|name| Some(format!(" with {name}={}", std::env::var(name).ok()?)));
        let mut error = Error::NoAdapter { detail: narrowed.into_iter().flatten().collect() };
        for adapter in ranked_adapters(instance).await.into_iter().filter(suits) {
            let descriptor = wgpu::DeviceDescriptor {
                label: Some("veilfx"),
                required_limits: adapter.limits(),
                ..Default::default()
            };
            match adapter.request_device(&descriptor).await {
                Ok((device, queue)) => return Ok(Self { adapter, device, queue }),
                Err(refusal) => error = Error::device(refusal),
            }
        }
        Err(error)
    }
}

pub(crate) fn instance() -> wgpu::Instance {
    instance_with(wgpu::InstanceDescriptor::new_without_display_handle_from_env())
}

/// wgpu's debug flag turns off the optimiser of FXC, Windows' default shader compiler, which then
/// fails on some of the catalogue. So it is off unless `WGPU_DEBUG` asks for it.
pub(crate) fn instance_with(mut descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    descriptor.flags = (descriptor.flags - wgpu::InstanceFlags::DEBUG).with_env();
    wgpu::Instance::new(descriptor)
}

/// A software adapter is slower than the CPU backend, so `Auto` passes it over.
pub(crate) fn is_hardware(adapter: &wgpu::Adapter) -> bool {
    adapter.get_info().device_type != DeviceType::Cpu
}

/// False where the kernel shows no GPU. Looking for adapters would then only load software
/// drivers, which takes a tenth of a second and tens of megabytes.
pub(crate) fn may_have_hardware() -> bool {
    const DEVICE_FILES: [&str; 7] = ["dri", "nvidia", "nvgpu", "dxg", "mali", "kgsl", "galcore"];
    let is_gpu = |file: std::fs::DirEntry| {
        DEVICE_FILES.iter().any(|start| file.file_name().to_string_lossy().starts_with(start))
    };
    !cfg!(target_os = "linux")
        || std::fs::read_dir("/dev").map_or(true, |files| files.flatten().any(is_gpu))
}

async fn ranked_adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted));
    adapters.sort_by_cached_key(|adapter| {
        let info = adapter.get_info();
        let kind = match info.device_type {
            DeviceType::DiscreteGpu => 0,
            DeviceType::IntegratedGpu => 1,
            DeviceType::VirtualGpu | DeviceType::Other => 2,
            DeviceType::Cpu => 3,
        };
        (kind, info.backend == Backend::Gl)
    });
    adapters
}
