use eframe::egui::emath::Numeric;
use eframe::egui::{ComboBox, Ui};
use veilfx::{Frame, Image, Param, Result, Shader, Value};

use super::{Input, Page};
use crate::controls::slider;

pub struct CataloguePage {
    shader: Shader,
    /// One for each of its parameters.
    values: Vec<Value>,
}

impl CataloguePage {
    pub fn new(shader: Shader) -> Self {
        let values = shader.params().iter().map(|param| param.default_value().clone()).collect();
        Self { shader, values }
    }
}

impl Page for CataloguePage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        let list = ComboBox::from_label("transition").width(200.0).height(360.0);
        list.selected_text(self.shader.name()).show_ui(ui, |ui| {
            for shader in Shader::catalogue() {
                if ui.selectable_label(shader.name() == self.shader.name(), shader.name()).clicked()
                {
                    *self = Self::new(shader);
                }
            }
        });
        ui.weak(self.shader.credit().unwrap_or_default());
        let mut tuned = Ok(self.shader.clone());
        for (param, value) in self.shader.params().iter().zip(&mut self.values) {
            edit(ui, param, value, input.to);
            tuned = tuned.and_then(|shader| shader.param(param.name(), value.clone()));
        }
        input.play(tuned?)
    }
}

fn edit(ui: &mut Ui, param: &Param, value: &mut Value, picture: &Image) {
    match value {
        Value::Vec3(rgb) if param.is_color() => color(ui, param, rgb),
        Value::Vec4(rgba) if param.is_color() => color(ui, param, rgba),
        Value::Float(number) => sliders(ui, param, std::slice::from_mut(number)),
        Value::Vec2(numbers) => sliders(ui, param, numbers),
        Value::Vec3(numbers) => sliders(ui, param, numbers),
        Value::Vec4(numbers) => sliders(ui, param, numbers),
        Value::Int(number) => sliders(ui, param, std::slice::from_mut(number)),
        Value::IVec2(numbers) => sliders(ui, param, numbers),
        Value::IVec3(numbers) => sliders(ui, param, numbers),
        Value::IVec4(numbers) => sliders(ui, param, numbers),
        Value::Bool(on) => drop(ui.checkbox(on, param.name())),
        Value::Texture(image) => {
            let mut is_picture = image.is_some();
            ui.checkbox(&mut is_picture, format!("{}: bricks, not clouds", param.name()));
            *image = is_picture.then(|| picture.clone());
        }
        _ => drop(ui.label(format!("{}: {value}", param.name()))),
    }
}

fn sliders<T: Numeric>(ui: &mut Ui, param: &Param, numbers: &mut [T]) {
    let (lowest, highest) = param.range().unwrap_or_else(|| guess_range(param.default_value()));
    let [lowest, highest] = [lowest, highest].map(|end| T::from_f64(end.into()));
    let suffixes: &[_] = if numbers.len() == 1 { &[""] } else { &[".x", ".y", ".z", ".w"] };
    for (number, suffix) in numbers.iter_mut().zip(suffixes) {
        slider(ui, &format!("{}{suffix}", param.name()), number, lowest..=highest);
    }
}

/// Reaches well past the default, for the authors who suggest no range.
fn guess_range(default: &Value) -> (f32, f32) {
    let numbers: Vec<f32> = default.to_string().split(',').flat_map(str::parse).collect();
    let largest = numbers.iter().fold(0.0, |most: f32, number| most.max(number.abs()));
    let highest = if largest < 1.0 { 1.0 } else { 3.0 * largest };
    (if numbers.iter().any(|&number| number < 0.0) { -highest } else { 0.0 }, highest)
}

/// A picker for red, green and blue, and a slider for any alpha.
fn color(ui: &mut Ui, param: &Param, channels: &mut [f32]) {
    let level = |index: usize| (channels[index] * 255.0).round() as u8;
    let mut picked = veilfx::Color::rgb(level(0), level(1), level(2));
    if crate::controls::color(ui, param.name(), &mut picked) {
        let rgb = [picked.r, picked.g, picked.b];
        channels[..3].copy_from_slice(&rgb.map(|level| f32::from(level) / 255.0));
    }
    if let Some(alpha) = channels.get_mut(3) {
        slider(ui, &format!("{}.a", param.name()), alpha, 0.0..=1.0);
    }
}
