//! The sheet over the canvas, which speaks while the app cannot.

use web_sys::HtmlElement;

use crate::dom::by_id;

pub fn say(message: &str) {
    by_id::<HtmlElement>("message").set_text_content(Some(message));
}

pub fn lift() {
    by_id::<HtmlElement>("cover").set_hidden(!has_stopped());
}

/// Keeps the first reason, since one failure brings on others.
pub fn stop(reason: &str) {
    if !has_stopped() {
        say(reason);
        by_id::<HtmlElement>("progress").set_hidden(true);
        by_id::<HtmlElement>("cover").set_hidden(false);
    }
}

fn has_stopped() -> bool {
    by_id::<HtmlElement>("progress").hidden()
}
