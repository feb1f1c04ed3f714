//! The eframe app in a web page.

#![forbid(unsafe_code)]

mod browser;
mod cover;
mod dom;
mod gpu;
mod labels;
mod pictures;
mod worker;

use veilfx_eframe::{App, Outcome, Route};
use wasm_bindgen::prelude::wasm_bindgen;

use self::browser::Browser;

/// `script` is the address of this module, which a worker loads again.
#[wasm_bindgen]
pub async fn start(script: String) {
    std::panic::set_hook(Box::new(|panic| {
        cover::stop(&format!("The playground has stopped. Reload to start again. ({panic})"));
    }));
    cover::say("Painting the scenery…");
    if let Err(error) = run(script).await {
        cover::stop(&format!(
            "The playground needs WebGPU or WebGL2, and this browser could start neither. Try a \
             recent Chrome, Edge, Firefox or Safari, with hardware acceleration on. ({error})"
        ));
    }
}

async fn run(script: String) -> Outcome<()> {
    let location = dom::window().location();
    let address = location.hash().unwrap_or_default();
    // A link that has gone stale opens the first page.
    let route = Route::parse(address.trim_start_matches('#').split('/')).unwrap_or_default();
    let wants_labels = location.search().is_ok_and(|query| query == "?labels");
    let webgpu_name = gpu::webgpu_adapter_name().await;

    let runner = eframe::WebRunner::new();
    let stoppable = runner.clone();
    let create: eframe::AppCreator = Box::new(move |creation| {
        let state = creation.wgpu_render_state.as_ref().ok_or("eframe is not on wgpu")?;
        gpu::stop_when_lost(&state.device, stoppable);
        if wants_labels {
            creation.egui_ctx.add_plugin(labels::Labels);
        }
        let is_webgpu = state.adapter.get_info().backend == veilfx::wgpu::Backend::BrowserWebGpu;
        let browser = Browser::new(script, webgpu_name.filter(|_| is_webgpu));
        Ok(Box::new(App::new(creation, browser, route)?))
    });
    runner.start(dom::by_id("canvas"), gpu::options(), create).await.map_err(dom::thrown)
}
