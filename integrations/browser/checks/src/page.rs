//! What the checks take from the page, and how they report.

use std::fmt::Display;

use veilfx::{Comparison, Image};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// scripts/test-browser takes any message without this start for a fault.
pub fn say(text: impl Display) {
    for line in text.to_string().lines() {
        web_sys::console::log_1(&format!("veilfx: {line}").into());
    }
}

/// Fails with every fault, so that one hides no other.
pub fn all(outcomes: Vec<Outcome>) -> Outcome {
    let faults: Vec<_> =
        outcomes.into_iter().filter_map(|it| Some(it.err()?.to_string())).collect();
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

pub fn ensure(is_true: bool, fault: impl Display) -> Outcome {
    if is_true { Ok(()) } else { Err(fault.to_string().into()) }
}

pub fn within(bound: u8, expected: &Image, actual: &Image, case: impl Display) -> Outcome {
    let comparison = Comparison::new(expected, actual)?;
    ensure(comparison.max_difference() <= bound, format_args!("{case}: {comparison}"))
}

pub fn query() -> String {
    window().location().search().unwrap_or_default().trim_start_matches('?').to_owned()
}

pub fn canvas() -> Outcome<web_sys::HtmlCanvasElement> {
    let document = window().document().ok_or("there is no document")?;
    Ok(document.create_element("canvas").map_err(thrown)?.unchecked_into())
}

pub async fn fetch(file: &str) -> Outcome<Vec<u8>> {
    let response = JsFuture::from(window().fetch_with_str(file)).await.map_err(thrown)?;
    let buffer = response.unchecked_into::<web_sys::Response>().array_buffer().map_err(thrown)?;
    Ok(js_sys::Uint8Array::new(&JsFuture::from(buffer).await.map_err(thrown)?).to_vec())
}

pub fn evaluate(script: &str) -> Outcome<JsValue> {
    Ok(js_sys::eval(script).map_err(thrown)?)
}

fn window() -> web_sys::Window {
    web_sys::window().expect("this runs in a page")
}

fn thrown(value: JsValue) -> String {
    format!("{value:?}")
}
