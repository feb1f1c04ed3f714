//! Short ways to the document.

use js_sys::{Function, Promise};
use veilfx_eframe::Outcome;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, HtmlDocument, Url, Window};

pub fn window() -> Window {
    web_sys::window().expect("this runs in a page")
}

pub fn document() -> HtmlDocument {
    window().document().expect("a page has a document").unchecked_into()
}

pub fn by_id<T: JsCast>(id: &str) -> T {
    document().get_element_by_id(id).expect("index.html has it").unchecked_into()
}

pub fn create<T: JsCast>(tag: &str) -> Outcome<T> {
    Ok(document().create_element(tag).map_err(thrown)?.unchecked_into())
}

/// An address for these bytes, which lasts as long as the page.
pub fn address_of(bytes: &[u8], media_type: &str) -> Outcome<String> {
    let (parts, options) =
        (js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)), BlobPropertyBag::new());
    options.set_type(media_type);
    let blob = Blob::new_with_u8_array_sequence_and_options(&parts, &options).map_err(thrown)?;
    Url::create_object_url_with_blob(&blob).map_err(thrown)
}

/// Waits for the first call of the two functions that `listen` is given. The second is a failure.
pub fn first_event(mut listen: impl FnMut(&Function, &Function)) -> JsFuture {
    Promise::new(&mut |resolve, reject| listen(&resolve, &reject)).into()
}

pub fn property(object: &JsValue, name: &str) -> Option<JsValue> {
    js_sys::Reflect::get(object, &name.into()).ok()
}

pub fn thrown(value: JsValue) -> Box<dyn std::error::Error + Send + Sync> {
    let message = value.as_string().or_else(|| property(&value, "message")?.as_string());
    message.unwrap_or_else(|| format!("{value:?}")).into()
}
