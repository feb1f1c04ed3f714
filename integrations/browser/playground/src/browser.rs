//! The playground's platform in a browser.

use std::cell::RefCell;
use std::rc::Rc;

use eframe::egui::{Context, DroppedFileHandle};
use veilfx::Image;
use veilfx_eframe::{Outcome, Platform, Route, Task};
use wasm_bindgen::JsValue;
use web_sys::{HtmlAnchorElement, HtmlElement, HtmlTextAreaElement, Worker};

use crate::dom::{self, thrown};
use crate::{cover, pictures, worker};

pub struct Browser {
    script: String,
    adapter_name: Option<String>,
    worker: Rc<RefCell<Option<Worker>>>,
}

impl Browser {
    pub fn new(script: String, adapter_name: Option<String>) -> Self {
        Self { script, adapter_name, worker: Default::default() }
    }
}

impl Platform for Browser {
    fn decode(&self, file: DroppedFileHandle, size: (u32, u32)) -> Task<Image> {
        Box::pin(
            async move { pictures::decode(file.web_file().ok_or("it is no file")?, size).await },
        )
    }

    fn can_pick(&self) -> bool {
        true
    }

    fn pick(&self, size: (u32, u32)) -> Task<Option<Image>> {
        let picked = pictures::pick();
        Box::pin(async move {
            let Some(file) = picked.await? else { return Ok(None) };
            pictures::decode(&file, size).await.map(Some)
        })
    }

    fn save(&self, name: &str, bytes: &[u8]) -> Outcome<String> {
        let link: HtmlAnchorElement = dom::create("a")?;
        link.set_href(&dom::address_of(bytes, "application/octet-stream")?);
        link.set_download(name);
        link.click();
        Ok(format!("{name} is with your downloads."))
    }

    fn copy(&self, context: &Context, text: String) -> Outcome<()> {
        if dom::window().is_secure_context() {
            context.copy_text(text);
            return Ok(());
        }
        // Plain http has no clipboard API, but may still copy a selection.
        let field: HtmlTextAreaElement = dom::by_id("clipboard");
        field.set_value(&text);
        field.select();
        let is_copied = dom::document().exec_command("copy").map_err(thrown)?;
        dom::by_id::<HtmlElement>("canvas").focus().map_err(thrown)?;
        if is_copied { Ok(()) } else { Err("The browser refused to copy.".into()) }
    }

    fn expected_picture(&self, case: usize) -> Task<Image> {
        let (slot, script) = (self.worker.clone(), self.script.clone());
        Box::pin(async move {
            // One that has failed is not put back, since it may never answer again.
            let worker = slot.take().map_or_else(|| worker::spawn(&script), Ok)?;
            let picture = worker::ask(&worker, case).await.inspect_err(|_| worker.terminate())?;
            slot.replace(Some(worker));
            Ok(picture)
        })
    }

    fn adapter_name(&self) -> Option<String> {
        self.adapter_name.clone()
    }

    fn arrived(&self, route: &Route) {
        cover::lift();
        let address = format!("#{route}");
        let history = dom::window().history();
        history.and_then(|it| it.replace_state_with_url(&JsValue::NULL, "", Some(&address))).ok();
    }
}
