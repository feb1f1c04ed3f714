//! Opening the device, naming it, and losing it.

use std::sync::Arc;

use eframe::egui_wgpu::WgpuSetup;
use eframe::{WebOptions, WebRunner};
use js_sys::{Function, Promise};
use veilfx::wgpu;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, HtmlCanvasElement};

use crate::cover;
use crate::dom::{self, property};

/// WebGL2 has this event, and a lost WebGPU device is passed on as the same.
const LOST: &str = "webglcontextlost";

/// eframe tries WebGPU and then WebGL2, but asks for larger textures than some phones have.
pub fn options() -> WebOptions {
    let mut options = WebOptions::default();
    if let WgpuSetup::CreateNew(setup) = &mut options.wgpu_options.wgpu_setup {
        let usual = setup.device_descriptor.clone();
        setup.device_descriptor = Arc::new(move |adapter| {
            let mut descriptor = usual(adapter);
            descriptor.required_limits =
                descriptor.required_limits.using_resolution(adapter.limits());
            descriptor
        });
    }
    options
}

/// wgpu passes on only the description, which browsers mostly leave empty.
pub async fn webgpu_adapter_name() -> Option<String> {
    let gpu = property(&dom::window().navigator(), "gpu")?;
    let request: Function = property(&gpu, "requestAdapter")?.dyn_into().ok()?;
    // As eframe asks, so that a laptop with two GPUs names the one that draws.
    let options = js_sys::JSON::parse(r#"{ "powerPreference": "high-performance" }"#).ok()?;
    let promise: Promise = request.call1(&gpu, &options).ok()?.unchecked_into();
    let info = property(&JsFuture::from(promise).await.ok()?, "info")?;
    let parts = ["vendor", "architecture", "device", "description"]
        .into_iter()
        .filter_map(|part| property(&info, part)?.as_string().filter(|text| !text.is_empty()));
    Some(parts.collect::<Vec<_>>().join(" ")).filter(|name| !name.is_empty())
}

pub fn stop_when_lost(device: &wgpu::Device, runner: WebRunner) {
    let canvas = || dom::by_id::<HtmlCanvasElement>("canvas");
    device.set_device_lost_callback(move |_, _| {
        Event::new(LOST).and_then(|event| canvas().dispatch_event(&event)).ok();
    });
    let lost =
        dom::first_event(|then, _| drop(canvas().add_event_listener_with_callback(LOST, then)));
    wasm_bindgen_futures::spawn_local(async move {
        lost.await.ok();
        cover::stop("The browser has taken the GPU away from this page. Reload to start again.");
        runner.destroy();
    });
}
