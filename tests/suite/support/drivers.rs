//! Every adapter on this machine, each with its own limits and with WebGL2's, which has no compute.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use veilfx::wgpu;

pub struct Driver {
    pub name: String,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    #[cfg(feature = "offscreen")]
    pub offscreen: veilfx::Offscreen,
}

impl Driver {
    /// A new device. Any validation error on it fails the test, as wgpu panics by default.
    pub fn open(model: &wgpu::Adapter, limits: wgpu::Limits) -> Self {
        Self::open_with(model, limits, wgpu::Features::empty())
    }

    pub fn open_with(
        model: &wgpu::Adapter,
        limits: wgpu::Limits,
        features: wgpu::Features,
    ) -> Self {
        // Devices of one OpenGL adapter share a context, and dropping one breaks the others.
        let info = model.get_info();
        let adapter = adapters().into_iter().find(|adapter| adapter.get_info() == info).unwrap();
        let compute = if limits.max_compute_workgroup_size_x > 0 { "with" } else { "without" };
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: limits,
            required_features: features,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
        Self {
            name: format!("{} on {}, {compute} compute", info.name, info.backend),
            adapter,
            #[cfg(feature = "offscreen")]
            offscreen: veilfx::Offscreen::on_device(&device, &queue),
            device,
            queue,
        }
    }
}

/// Those of a new instance that `WGPU_BACKEND` and `WGPU_ADAPTER_NAME` leave.
fn adapters() -> Vec<wgpu::Adapter> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.flags -= wgpu::InstanceFlags::DEBUG;
    let instance = wgpu::Instance::new(descriptor);
    let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted));
    adapters
}

/// Tests take turns, since an OpenGL context serves one thread at a time.
pub fn all() -> MutexGuard<'static, Vec<Driver>> {
    static DRIVERS: LazyLock<Mutex<Vec<Driver>>> = LazyLock::new(|| {
        let both = |adapter| {
            [wgpu::Adapter::limits(adapter), wgpu::Limits::downlevel_webgl2_defaults()]
                .map(|limits| Driver::open(adapter, limits))
        };
        Mutex::new(adapters().iter().flat_map(both).collect())
    });
    let drivers = DRIVERS.lock().unwrap_or_else(PoisonError::into_inner);
    let advice = "install a graphics driver, or run ./scripts/test (Debian: mesa-vulkan-drivers libegl1 libegl-mesa0)";
    assert!(!drivers.is_empty(), "there is no GPU adapter: {advice}");
    // The test script names the drivers that it has installed, so that none drops out unseen.
    for wanted in std::env::var("VEILFX_TEST_DRIVERS").unwrap_or_default().split_terminator(',') {
        assert!(
            drivers.iter().any(|driver| driver.name.contains(wanted)),
            "no driver is {wanted:?}: {advice}"
        );
    }
    drivers
}
