//! Sliders for the parts of a scene. `recipe/scene.rs` must write whatever they can change.

use eframe::egui::Ui;
use veilfx::{Combine, Cone, Falloff, Indirect, Lamp, Scene, Sun};

use crate::controls::{angle, choice, color, optional, slider};
use crate::theme::section;

pub fn indirect(ui: &mut Ui, indirect: &mut Indirect) {
    section(ui, "Indirect light");
    slider(ui, "bounces", &mut indirect.bounces, 0..=4);
    slider(ui, "cell_size", &mut indirect.cell_size, 3..=32);
    color(ui, "sky", &mut indirect.sky);
}

pub fn sun(ui: &mut Ui, sun: &mut Sun) {
    section(ui, "Sun");
    angle(ui, "direction", &mut sun.direction, 0..=360);
    angle(ui, "elevation", &mut sun.elevation, 5..=90);
    angle(ui, "spread", &mut sun.spread, 0..=20);
    slider(ui, "strength", &mut sun.strength, 0.0..=2.0);
    color(ui, "color", &mut sun.color);
}

pub fn lamp(ui: &mut Ui, lamp: &mut Lamp) {
    slider(ui, "radius", &mut lamp.radius, 0.0..=1000.0);
    slider(ui, "strength", &mut lamp.strength, -2.0..=8.0);
    slider(ui, "source_radius", &mut lamp.source_radius, 0.0..=60.0);
    if let Some(height) = &mut lamp.height {
        slider(ui, "height", height, 0.0..=400.0);
    }
    color(ui, "color", &mut lamp.color);
    choice(ui, "falloff", &mut lamp.falloff, &[Falloff::Smooth, Falloff::Linear, Falloff::Flat]);
    ui.checkbox(&mut lamp.shadows, "shadows");
    let beam = Cone::new(15_f32.to_radians(), 30_f32.to_radians());
    if let Some(cone) = optional(ui, "cone", &mut lamp.cone, beam) {
        angle(ui, "direction", &mut lamp.direction, 0..=360);
        angle(ui, "inner", &mut cone.inner, 0..=180);
        angle(ui, "outer", &mut cone.outer, 0..=180);
        cone.outer = cone.outer.max(cone.inner);
    }
}

pub fn scene(ui: &mut Ui, scene: &mut Scene) {
    section(ui, "Scene");
    color(ui, "ambient", &mut scene.ambient);
    slider(ui, "emission", &mut scene.emission_strength, 0.0..=8.0);
    slider(ui, "bands", &mut scene.bands, 0..=16);
    slider(ui, "cell_size", &mut scene.cell_size, 1..=32);
    choice(ui, "combine", &mut scene.combine, &[Combine::Add, Combine::Max]);
    ui.checkbox(&mut scene.dither, "dither");
    ui.checkbox(&mut scene.antialias, "antialias");
}
