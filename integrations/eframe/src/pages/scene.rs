use eframe::egui::{CollapsingHeader, Ui};
use veilfx::{
    Color, Combine, Cone, Falloff, Frame, Image, Indirect, Lamp, Occluder, Result, Scene,
};

use super::{Input, Page};
use crate::controls::{angle, choice, color, point, slider};
use crate::pictures;

const WORLD: [f32; 2] = [640.0, 480.0];

pub struct ScenePage {
    scene: Scene,
    normals: Image,
}

impl ScenePage {
    pub fn new() -> Self {
        let (mut scene, normals) = (Scene::new(Scene::CAVE), pictures::floor_normals());
        scene.normal_map = Some((&normals).into());
        scene.lamps = vec![
            Lamp::new([200.0, 220.0], 420.0).color(Color::rgb(255, 217, 160)).source_radius(10.0),
            Lamp::new([600.0, 40.0], 600.0).cone(Cone::new(0.2, 0.35)).direction(2.1).strength(2.0),
        ];
        scene.occluders = vec![
            Occluder::rectangle([310.0, 260.0], [40.0, 90.0]).rotation(0.4),
            Occluder::circle([490.0, 200.0], 24.0).lit(true),
            Occluder::rectangle([120.0, 420.0], [120.0, 30.0]).emission(Color::rgb(255, 110, 20)),
        ];
        Self { scene, normals }
    }
}

impl Page for ScenePage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        let scene = &mut self.scene;
        slider(ui, "bands", &mut scene.bands, 0..=16);
        slider(ui, "cell_size", &mut scene.cell_size, 1..=32);
        color(ui, "ambient", &mut scene.ambient);
        choice(ui, "combine", &mut scene.combine, &[Combine::Add, Combine::Max]);
        let mut is_bumpy = scene.normal_map.is_some();
        ui.horizontal(|ui| {
            ui.checkbox(&mut scene.dither, "dither");
            ui.checkbox(&mut is_bumpy, "normal_map");
            ui.checkbox(&mut scene.green_down, "green_down");
        });
        scene.normal_map = is_bumpy.then(|| (&self.normals).into());
        ui.collapsing("camera", |ui| {
            point(ui, &mut scene.camera.offset, WORLD);
            slider(ui, "zoom", &mut scene.camera.zoom, 0.25..=4.0);
        });
        ui.collapsing("indirect", |ui| edit_indirect(ui, scene));
        list(ui, "lamp", &mut scene.lamps, Lamp::new([320.0, 400.0], 200.0), edit_lamp);
        let wall = Occluder::line([[-50.0, 0.0], [50.0, 0.0]]).position([200.0, 320.0]);
        list(ui, "occluder", &mut scene.occluders, wall, edit_occluder);
        scene.frame(input.to)
    }
}

fn list<T>(ui: &mut Ui, name: &str, items: &mut Vec<T>, new: T, edit: fn(&mut Ui, &mut T)) {
    let mut number = 0;
    items.retain_mut(|item| {
        number += 1;
        let section = CollapsingHeader::new(format!("{name} {number}")).show(ui, |ui| {
            edit(ui, item);
            ui.button("remove").clicked()
        });
        section.body_returned != Some(true)
    });
    if ui.button(format!("add {name}")).clicked() {
        items.push(new);
    }
}

fn edit_indirect(ui: &mut Ui, scene: &mut Scene) {
    let mut is_on = scene.indirect.is_some();
    ui.checkbox(&mut is_on, "on");
    scene.indirect = is_on.then(|| {
        let mut indirect = scene.indirect.unwrap_or(Indirect::new().cell_size(8));
        slider(ui, "cell_size", &mut indirect.cell_size, 2..=32);
        slider(ui, "bounces", &mut indirect.bounces, 0..=4);
        slider(ui, "margin", &mut indirect.margin, 0..=256);
        color(ui, "sky", &mut indirect.sky);
        indirect
    });
    slider(ui, "emission_strength", &mut scene.emission_strength, 0.0..=8.0);
}

fn edit_lamp(ui: &mut Ui, lamp: &mut Lamp) {
    point(ui, &mut lamp.position, WORLD);
    slider(ui, "radius", &mut lamp.radius, 0.0..=1000.0);
    slider(ui, "strength", &mut lamp.strength, -2.0..=8.0);
    slider(ui, "source_radius", &mut lamp.source_radius, 0.0..=60.0);
    let mut height = lamp.height.unwrap_or(lamp.radius / 4.0);
    if slider(ui, "height", &mut height, 0.0..=400.0) {
        lamp.height = Some(height);
    }
    color(ui, "color", &mut lamp.color);
    choice(ui, "falloff", &mut lamp.falloff, &[Falloff::Smooth, Falloff::Linear, Falloff::Flat]);
    ui.checkbox(&mut lamp.shadows, "shadows");
    let mut is_spot = lamp.cone.is_some();
    ui.checkbox(&mut is_spot, "cone");
    lamp.cone = is_spot.then(|| {
        let mut cone = lamp.cone.unwrap_or(Cone::new(0.3, 0.5));
        angle(ui, "direction", &mut lamp.direction, 360.0);
        angle(ui, "inner", &mut cone.inner, 180.0);
        angle(ui, "outer", &mut cone.outer, 180.0);
        Cone::new(cone.inner, cone.outer.max(cone.inner))
    });
}

fn edit_occluder(ui: &mut Ui, occluder: &mut Occluder) {
    point(ui, &mut occluder.position, WORLD);
    angle(ui, "rotation", &mut occluder.rotation, 360.0);
    ui.checkbox(&mut occluder.lit, "lit");
    color(ui, "emission", &mut occluder.emission);
    color(ui, "color", &mut occluder.color);
}
