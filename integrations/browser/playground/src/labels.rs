//! Tells a test where the widgets are, since all that it can see is one canvas. With `?labels` in
//! the address, the canvas's `data-labels` has a line of `LEFT TOP RIGHT BOTTOM TEXT` for each.

use eframe::egui::{Context, FullOutput, Plugin};
use web_sys::Element;

pub struct Labels;

impl Plugin for Labels {
    fn debug_name(&self) -> &'static str {
        "labels"
    }

    fn setup(&mut self, context: &Context) {
        context.enable_accesskit();
        // A software driver would spend most of a test on the frames of hover effects.
        context.all_styles_mut(|style| {
            (style.animation_time, style.visuals.text_cursor.blink) = (0.0, false);
        });
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        let Some(tree) = output.platform_output.accesskit_update.take() else { return };
        let lines = tree.nodes.iter().filter_map(|(_, node)| {
            let (at, text) = (node.bounds()?, node.label().or(node.value())?.lines().next()?);
            Some(format!("{} {} {} {} {text}\n", at.x0, at.y0, at.x1, at.y1))
        });
        let canvas: Element = crate::dom::by_id("canvas");
        canvas.set_attribute("data-labels", &lines.collect::<String>()).ok();
    }
}
