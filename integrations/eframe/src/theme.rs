//! Colours, sizes and type.

use eframe::egui::{
    self, Button, Color32, Context, CursorIcon, FontId, Response, RichText, Stroke, TextStyle,
    Theme, Ui, vec2,
};

pub const NIGHT: Color32 = Color32::from_rgb(0x0c, 0x0a, 0x16);
pub const PANEL: Color32 = Color32::from_rgb(0x16, 0x13, 0x24);
pub const RAISED: Color32 = Color32::from_rgb(0x29, 0x24, 0x40);
pub const TEXT: Color32 = Color32::from_rgb(0xe6, 0xe1, 0xf2);
pub const FAINT: Color32 = Color32::from_rgb(0xa8, 0xa1, 0xc2);
pub const AMBER: Color32 = Color32::from_rgb(0xff, 0xb6, 0x5c);
pub const GOOD: Color32 = Color32::from_rgb(0x7e, 0xdc, 0x9c);
pub const BAD: Color32 = Color32::from_rgb(0xff, 0x80, 0x80);

pub fn apply(context: &Context) {
    context.set_theme(Theme::Dark);
    // A press is timed by frames, so one that spans a shader's compilation would be no click.
    context.options_mut(|options| options.input_options.max_click_duration = 30.0);
    context.style_mut_of(Theme::Dark, |style| {
        style.text_styles.extend([
            (TextStyle::Body, FontId::proportional(15.0)),
            (TextStyle::Button, FontId::proportional(15.0)),
            (TextStyle::Small, FontId::proportional(12.5)),
            (TextStyle::Heading, FontId::proportional(22.0)),
            (TextStyle::Monospace, FontId::monospace(12.0)),
        ]);
        // A finger that lands on text must scroll, and not select.
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(8.0, 8.0);
        style.spacing.button_padding = vec2(10.0, 5.0);
        style.spacing.interact_size.y = 30.0;
        (style.spacing.icon_width, style.spacing.icon_width_inner) = (18.0, 10.0);
        style.spacing.slider_rail_height = 5.0;

        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, NIGHT);
        (visuals.weak_text_color, visuals.error_fg_color) = (Some(FAINT), BAD);
        (visuals.selection.bg_fill, visuals.selection.stroke) = (AMBER, Stroke::new(1.0, NIGHT));
        visuals.slider_trailing_fill = true;
        visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.5 };
        visuals.interact_cursor = Some(CursorIcon::PointingHand);
        let (widgets, lit) = (&mut visuals.widgets, Color32::from_rgb(0x3e, 0x36, 0x60));
        widgets.noninteractive.bg_stroke.color = RAISED;
        widgets.noninteractive.fg_stroke.color = TEXT;
        for (widget, fill) in [
            (&mut widgets.inactive, RAISED),
            (&mut widgets.hovered, lit),
            (&mut widgets.active, lit),
            (&mut widgets.open, lit),
        ] {
            (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, TEXT);
            (widget.corner_radius, widget.bg_stroke) = (7.into(), Stroke::NONE);
        }
    });
}

/// The button that a visitor most likely wants.
pub fn main_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).color(NIGHT)).fill(AMBER))
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(title).size(17.0).color(AMBER));
}
