//! Draws the reference's pictures in a worker, so that the page never waits for one.

use js_sys::{Array, Uint8Array};
use veilfx::Image;
use veilfx::cases::SIZE;
use veilfx_eframe::{Outcome, Task};
use wasm_bindgen::prelude::{JsCast, JsError, wasm_bindgen};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::dom::{self, thrown};

/// The worker's side.
#[wasm_bindgen]
pub fn expected_picture(case: usize) -> Result<Vec<u8>, JsError> {
    let picture = veilfx_eframe::expected_picture(case);
    picture.map(Image::into_bytes).map_err(|error| JsError::new(&error.to_string()))
}

pub fn spawn(script: &str) -> Outcome<Worker> {
    let source = format!(
        "import {{ initSync, expected_picture }} from {script:?};
         onmessage = ({{ data: [module, index] }}) => {{
             initSync({{ module }});
             postMessage(expected_picture(index));
         }};"
    );
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let address = dom::address_of(source.as_bytes(), "text/javascript")?;
    Worker::new_with_options(&address, &options).map_err(thrown)
}

/// A worker takes one question at a time.
pub fn ask(worker: &Worker, case: usize) -> Task<Image> {
    let answer = dom::first_event(|then, otherwise| {
        worker.set_onmessage(Some(then));
        worker.set_onerror(Some(otherwise));
    });
    let asked = worker.post_message(&Array::of2(&wasm_bindgen::module(), &case.into()));
    Box::pin(async {
        asked.map_err(thrown)?;
        let answer: MessageEvent = answer.await.map_err(thrown)?.unchecked_into();
        Ok(Image::from_bytes(SIZE.0, SIZE.1, Uint8Array::new(&answer.data()).to_vec())?)
    })
}
