//! Widgets that the pages share. Each returns whether its value was changed.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use eframe::egui::emath::Numeric;
use eframe::egui::{Align, DragValue, Label, Layout, Slider, SliderClamping, Ui, vec2};
use veilfx::Color;

/// A row that starts with a name, in a column of its own.
fn row<R>(ui: &mut Ui, name: &str, rest: impl FnOnce(&mut Ui) -> R) -> R {
    let size = vec2(0.31 * ui.available_width().min(400.0), ui.spacing().interact_size.y);
    let row = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(Label::new(name).truncate());
        });
        rest(ui)
    });
    row.inner
}

pub fn slider<T: Numeric>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    range: RangeInclusive<T>,
) -> bool {
    const NUMBER_WIDTH: f32 = 62.0;
    let speed = (range.end().to_f64() - range.start().to_f64()) / 300.0;
    let decimals = if T::INTEGRAL { 0 } else { 3 };
    row(ui, name, |ui| {
        let gap = ui.spacing().item_spacing.x;
        ui.spacing_mut().slider_width = (ui.available_width() - NUMBER_WIDTH - gap).max(40.0);
        let rail = Slider::new(value, range.clone()).clamping(SliderClamping::Edits);
        let slid = ui.add(rail.show_value(false));
        // Screen readers know a slider by its label.
        ui.ctx().accesskit_node_builder(slid.id, |node| node.set_label(name));
        let number = DragValue::new(value).range(range).clamp_existing_to_range(false);
        let size = [NUMBER_WIDTH, ui.spacing().interact_size.y];
        slid.changed() | ui.add_sized(size, number.speed(speed).max_decimals(decimals)).changed()
    })
}

/// Turns a slider's whole degrees into the radians that veilfx takes.
pub fn angle(ui: &mut Ui, name: &str, radians: &mut f32, range: RangeInclusive<i32>) -> bool {
    let mut degrees = radians.to_degrees().round() as i32;
    let changed = slider(ui, name, &mut degrees, range);
    if changed {
        *radians = (degrees as f32).to_radians();
    }
    changed
}

pub fn choice<T: Copy + Debug + PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    all: &[T],
) -> bool {
    let before = *value;
    row(ui, name, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 7.0;
        for &option in all {
            ui.selectable_value(value, option, format!("{option:?}"));
        }
    });
    *value != before
}

pub fn color(ui: &mut Ui, name: &str, color: &mut Color) -> bool {
    let mut rgb = [color.r, color.g, color.b];
    row(ui, name, |ui| ui.color_edit_button_srgb(&mut rgb));
    let before = std::mem::replace(color, Color::rgba(rgb[0], rgb[1], rgb[2], color.a));
    *color != before
}

/// A tick box for whether there is a value, and the value if there is.
pub fn optional<'a, T>(
    ui: &mut Ui,
    name: &str,
    value: &'a mut Option<T>,
    first: T,
) -> Option<&'a mut T> {
    let mut is_on = value.is_some();
    if ui.checkbox(&mut is_on, name).changed() {
        *value = is_on.then_some(first);
    }
    value.as_mut()
}
