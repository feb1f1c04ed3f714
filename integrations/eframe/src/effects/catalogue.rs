use eframe::egui::Ui;
use eframe::egui::emath::Numeric;
use veilfx::{Frame, Param, Result, Shader, Value};

use super::{Effect, Input};
use crate::controls::slider;
use crate::recipe::{Literal, Step};

pub struct Catalogued {
    shader: Shader,
    /// One for each of its parameters.
    knobs: Vec<Knob>,
}

struct Knob {
    value: Value,
    /// For a texture, whether the second picture replaces the default.
    takes_picture: bool,
}

impl Catalogued {
    pub fn new(shader: Shader) -> Self {
        let knob =
            |param: &Param| Knob { value: param.default_value().clone(), takes_picture: false };
        Self { knobs: shader.params().iter().map(knob).collect(), shader }
    }

    /// The parameters that are not at their defaults.
    fn changes(&self, input: &Input) -> impl Iterator<Item = (&str, Value)> {
        self.shader.params().iter().zip(&self.knobs).filter_map(|(param, knob)| {
            let value =
                if knob.takes_picture { input.pattern.clone().into() } else { knob.value.clone() };
            (value != *param.default_value()).then_some((param.name(), value))
        })
    }
}

impl Effect for Catalogued {
    fn controls(&mut self, ui: &mut Ui) {
        for (param, knob) in self.shader.params().iter().zip(&mut self.knobs) {
            edit(ui, param, knob);
        }
        ui.weak(format!("By {}", self.shader.credit().unwrap_or_default()));
    }

    fn frame(&mut self, input: &Input) -> Result<Frame> {
        let set = |shader: Shader, (name, value)| shader.param(name, value);
        input.play(self.changes(input).try_fold(self.shader.clone(), set)?)
    }

    fn step(&mut self, input: &Input) -> Result<Step> {
        let name = self.shader.name();
        let (mut look, mut flags) = (format!("Shader::named({name:?})?"), String::new());
        for (param, value) in self.changes(input) {
            let value = literal(value);
            look += &format!("\n    .param({param:?}, {})?", value.rust);
            flags += &format!(" --param {param}={}", value.shell);
        }
        input.played(&look, &format!("transition {name}"), &flags)
    }
}

fn literal(value: Value) -> Literal {
    match value {
        Value::Bool(on) => on.into(),
        Value::Int(number) => number.into(),
        Value::IVec2(numbers) => numbers.into(),
        Value::IVec3(numbers) => numbers.into(),
        Value::IVec4(numbers) => numbers.into(),
        Value::Float(number) => number.into(),
        Value::Vec2(numbers) => numbers.into(),
        Value::Vec3(numbers) => numbers.into(),
        Value::Vec4(numbers) => numbers.into(),
        // Only a texture's control changes any other kind.
        _ => Literal::new("to.clone()".into(), String::new(), "to.png".into()),
    }
}

fn edit(ui: &mut Ui, param: &Param, knob: &mut Knob) {
    match &mut knob.value {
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
        Value::Texture(_) => {
            ui.checkbox(&mut knob.takes_picture, format!("{}: the second picture", param.name()));
        }
        value => drop(ui.label(format!("{}: {value}", param.name()))),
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
