//! Widgets that the pages share. Each returns whether its value was changed.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use eframe::egui::emath::Numeric;
use eframe::egui::{Slider, SliderClamping, Ui};
use veilfx::Color;

pub fn slider<T: Numeric>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    range: RangeInclusive<T>,
) -> bool {
    ui.add(Slider::new(value, range).clamping(SliderClamping::Edits).text(name)).changed()
}

/// Turns a slider's degrees into the radians that veilfx takes.
pub fn angle(ui: &mut Ui, name: &str, radians: &mut f32, most_degrees: f32) -> bool {
    let mut degrees = radians.to_degrees();
    let changed = slider(ui, name, &mut degrees, 0.0..=most_degrees);
    if changed {
        *radians = degrees.to_radians();
    }
    changed
}

pub fn point(ui: &mut Ui, [x, y]: &mut [f32; 2], [width, height]: [f32; 2]) -> bool {
    slider(ui, "x", x, 0.0..=width) | slider(ui, "y", y, 0.0..=height)
}

pub fn choice<T: Copy + Debug + PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    all: &[T],
) -> bool {
    let before = *value;
    ui.horizontal_wrapped(|ui| {
        ui.label(name);
        for &option in all {
            ui.selectable_value(value, option, format!("{option:?}"));
        }
    });
    *value != before
}

pub fn color(ui: &mut Ui, name: &str, color: &mut Color) -> bool {
    let mut rgb = [color.r, color.g, color.b];
    ui.horizontal(|ui| {
        ui.color_edit_button_srgb(&mut rgb);
        ui.label(name);
    });
    let before = std::mem::replace(color, Color::rgba(rgb[0], rgb[1], rgb[2], color.a));
    *color != before
}

/// The progress that every page is shown at, set by hand or swinging to and fro.
pub struct Playback {
    progress: f32,
    playing: bool,
    /// Progress per second.
    speed: f32,
}

impl Default for Playback {
    fn default() -> Self {
        Self { progress: 0.4, playing: false, speed: 0.5 }
    }
}

impl Playback {
    pub fn progress(&self) -> f32 {
        self.progress
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            slider(ui, "progress", &mut self.progress, 0.0..=1.0);
            ui.checkbox(&mut self.playing, "play");
        });
        if self.playing {
            self.progress += self.speed * ui.input(|input| input.stable_dt).min(0.1);
            if !(0.0..=1.0).contains(&self.progress) {
                (self.progress, self.speed) = (self.progress.clamp(0.0, 1.0), -self.speed);
            }
            ui.request_repaint();
        }
    }
}
