//! Turning wgpu's objections, which would end the program, into errors.

use std::task::{Context, Poll, Waker};

use super::wgpu::{self, ErrorFilter};

/// Whether this is a browser's own WebGPU, and not wgpu's checks on top of another API.
pub(super) fn is_webgpu(device: &wgpu::Device) -> bool {
    cfg!(target_family = "wasm") && device.adapter_info().backend == wgpu::Backend::BrowserWebGpu
}

/// Runs `work` and returns what wgpu objects to.
pub(crate) fn catch<T>(device: &wgpu::Device, work: impl FnOnce() -> T) -> Result<T, String> {
    // A browser answers later, so a scope would only hide the objection from its console.
    if is_webgpu(device) {
        return Ok(work());
    }
    let scopes = [ErrorFilter::Internal, ErrorFilter::OutOfMemory, ErrorFilter::Validation]
        .map(|filter| device.push_error_scope(filter));
    let mut result = Ok(work());
    for scope in scopes.into_iter().rev() {
        if let Poll::Ready(Some(error)) =
            std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop()))
        {
            result = Err(error.to_string().split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }
    result
}

/// Devices of two instances can compare equal, but never share their error scopes.
pub(super) fn is_same_device(ours: &wgpu::Device, other: &wgpu::Device) -> bool {
    let provoke = || {
        drop(ours.create_buffer(&wgpu::BufferDescriptor {
            label: Some("veilfx probe"),
            size: 4,
            usage: wgpu::BufferUsages::empty(),
            mapped_at_creation: false,
        }))
    };
    // If they are one device, the inner scope takes the error, and none is left for the outer.
    ours == other && (is_webgpu(ours) || catch(ours, || drop(catch(other, provoke))).is_ok())
}
