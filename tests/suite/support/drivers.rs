//! Every adapter on this machine, each with its own limits and with WebGL2's, which has no compute.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use veilfx::{Offscreen, gpu, wgpu};

pub struct Driver {
    pub name: String,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub offscreen: Offscreen,
}

impl Driver {
    /// A new device. Any validation error on it fails the test, as wgpu panics by default.
    pub fn open(model: &wgpu::Adapter, limits: wgpu::Limits) -> Self {
        // Devices of one OpenGL adapter share a context, and dropping one breaks the others.
        let info = model.get_info();
        let adapter = gpu::Context::adapters()
            .into_iter()
            .find(|adapter| adapter.get_info() == info)
            .unwrap();
        let compute = if limits.max_compute_workgroup_size_x > 0 { "with" } else { "without" };
        let descriptor = wgpu::DeviceDescriptor { required_limits: limits, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
        Self {
            name: format!("{} on {}, {compute} compute", info.name, info.backend),
            adapter,
            offscreen: Offscreen::on_device(&device, &queue),
            device,
            queue,
        }
    }
}

/// Tests take turns, since an OpenGL context serves one thread at a time.
pub fn all() -> MutexGuard<'static, Vec<Driver>> {
    static DRIVERS: LazyLock<Mutex<Vec<Driver>>> = LazyLock::new(|| {
        let both = |adapter| {
            [wgpu::Adapter::limits(adapter), wgpu::Limits::downlevel_webgl2_defaults()]
                .map(|limits| Driver::open(adapter, limits))
        };
        Mutex::new(gpu::Context::adapters().iter().flat_map(both).collect())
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
