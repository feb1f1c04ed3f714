//! Time that a visitor can stop.

use eframe::egui::{Button, Slider, Ui};

pub struct Clock {
    pub seconds: f64,
    pub is_running: bool,
}

impl Clock {
    /// Shows its button, and moves on by a frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let button = Button::new(if self.is_running { "Pause" } else { "Play" });
        self.is_running ^= ui.add_sized([64.0, 30.0], button).clicked();
        if self.is_running {
            self.seconds += f64::from(ui.input(|input| input.stable_dt).min(0.25));
            ui.request_repaint();
        }
    }
}

/// The seconds that a transition takes, and that it rests at each end.
const RUN: f64 = 1.8;
const REST: f64 = 0.5;

/// The progress of a transition that plays to and fro.
fn swing(seconds: f64) -> f32 {
    let leg = RUN + REST;
    let from_the_start = leg - ((seconds + REST / 2.0).rem_euclid(2.0 * leg) - leg).abs();
    rounded((from_the_start - REST / 2.0) / RUN)
}

/// A progress with few enough digits to write down.
pub fn rounded(progress: f64) -> f32 {
    ((progress.clamp(0.0, 1.0) * 1000.0).round() / 1000.0) as f32
}

/// A progress that swings, or is set by hand.
pub struct Playback(pub Clock);

impl Playback {
    pub fn paused_at(progress: f64) -> Self {
        Self(Clock { seconds: progress * RUN, is_running: false })
    }

    pub fn progress(&self) -> f32 {
        swing(self.0.seconds)
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.0.show(ui);
        let mut progress = f64::from(self.progress());
        ui.spacing_mut().slider_width = ui.available_width() - 44.0;
        let slider = ui.add(Slider::new(&mut progress, 0.0..=1.0).show_value(false));
        ui.ctx().accesskit_node_builder(slider.id, |node| node.set_label("progress"));
        if slider.changed() {
            *self = Self::paused_at(progress);
        }
        ui.weak(format!("{progress:.2}"));
    }
}
