//! A visitor's pictures. The browser decodes them, and so reads whatever it can show.

use veilfx::Image;
use veilfx_eframe::Outcome;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{CanvasRenderingContext2d, File, HtmlCanvasElement, HtmlInputElement, ImageBitmap};

use crate::dom::{self, thrown};

/// Opens the dialog at once, since a browser allows that only just after a click.
pub fn pick() -> impl Future<Output = Outcome<Option<File>>> {
    let input: HtmlInputElement = dom::by_id("picker");
    input.set_value("");
    let closed = dom::first_event(|then, _| {
        input.set_onchange(Some(then));
        input.set_oncancel(Some(then));
    });
    input.click();
    async move {
        closed.await.map_err(thrown)?;
        Ok(input.files().and_then(|files| files.get(0)))
    }
}

pub async fn decode(file: &File, (width, height): (u32, u32)) -> Outcome<Image> {
    let decoding = dom::window().create_image_bitmap_with_blob(file).map_err(thrown)?;
    let bitmap: ImageBitmap = JsFuture::from(decoding).await.map_err(thrown)?.unchecked_into();
    let canvas: HtmlCanvasElement = dom::create("canvas")?;
    canvas.set_width(width);
    canvas.set_height(height);
    let pixels = cover(&canvas, &bitmap).map_err(thrown);
    bitmap.close();
    Ok(Image::from_bytes(width, height, pixels?)?)
}

fn cover(canvas: &HtmlCanvasElement, bitmap: &ImageBitmap) -> Result<Vec<u8>, JsValue> {
    let options = js_sys::JSON::parse(r#"{ "willReadFrequently": true }"#)?;
    let context = canvas.get_context_with_context_options("2d", &options)?;
    let context: CanvasRenderingContext2d =
        context.ok_or("there is no 2D canvas")?.unchecked_into();
    js_sys::Reflect::set(&context, &"imageSmoothingQuality".into(), &"high".into())?;
    let [width, height, across, down] =
        [canvas.width(), canvas.height(), bitmap.width(), bitmap.height()].map(f64::from);
    let scale = (width / across).max(height / down);
    let [wide, high] = [across * scale, down * scale];
    let [left, top] = [(width - wide) / 2.0, (height - high) / 2.0];
    context.draw_image_with_image_bitmap_and_dw_and_dh(bitmap, left, top, wide, high)?;
    Ok(context.get_image_data(0.0, 0.0, width, height)?.data().0)
}
