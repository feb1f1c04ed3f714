//! A courtyard to light: drag its lamps and its sun, and paint walls and lava.

use eframe::egui::{Align, CursorIcon, Layout, Pos2, ScrollArea, Ui};
use veilfx::{Camera, Color, Cone, Frame, Image, Indirect, Lamp, Result, Scene, Sun};

use super::handles::{self, Handle};
use super::{Page, Props, Tab, lighting_controls};
use crate::art::{Courtyard, Ground};
use crate::controls::optional;
use crate::pictures::Pictures;
use crate::recipe::{RESULT, Recipe};
use crate::stage::Touch;
use crate::theme;

pub struct Lighting {
    courtyard: Courtyard,
    /// Without its maps, which change as the courtyard is painted.
    scene: Scene,
    has_normals: bool,
    ground: Ground,
    chosen_lamp: usize,
    drag: Option<Drag>,
    /// How many have changed the courtyard.
    strokes: u64,
}

#[derive(Clone, Copy)]
enum Drag {
    Moving(Handle),
    /// From this place in the world.
    Painting([f32; 2]),
}

impl Lighting {
    pub fn new(size: (u32, u32)) -> Result<Self> {
        let courtyard = Courtyard::new(size)?;
        let mut scene = Scene::new(Color::rgb(40, 44, 74));
        scene.camera = Camera::new([0.0; 2], courtyard.zoom);
        scene.emission_strength = 1.7;
        let sun = Sun::new(145_f32.to_radians()).color(Color::rgb(255, 226, 200)).strength(0.4);
        scene.suns.push(sun.elevation(24_f32.to_radians()).spread(2_f32.to_radians()));
        let lamp = |column, row, color| new_lamp(courtyard.spot(column, row)).color(color);
        let beam = Cone::new(12_f32.to_radians(), 26_f32.to_radians());
        let mut spot = lamp(17.5, 12.5, Color::rgb(190, 255, 205)).cone(beam);
        (spot.direction, spot.radius) = (290_f32.to_radians(), 420.0);
        scene.lamps = vec![
            lamp(6.5, 6.5, Color::rgb(255, 196, 120)),
            lamp(24.0, 12.0, Color::rgb(215, 130, 255)),
            spot,
        ];
        scene.occluders.push(courtyard.walls()?);
        let (has_normals, ground) = (true, Ground::Lava);
        Ok(Self { courtyard, scene, has_normals, ground, chosen_lamp: 0, drag: None, strokes: 0 })
    }

    fn maps(&self) -> Vec<(&'static str, &Image)> {
        let normals = self.has_normals.then_some(("normal_map", &self.courtyard.normals));
        normals.into_iter().chain([("emission", &self.courtyard.emission)]).collect()
    }

    fn world(&self, pixel: Pos2) -> [f32; 2] {
        self.scene.camera.world_at(pixel.into())
    }

    fn lamps(&mut self, ui: &mut Ui) {
        theme::section(ui, "Lamps");
        let lamps = &mut self.scene.lamps;
        ui.horizontal_wrapped(|ui| {
            for index in 0..lamps.len() {
                ui.selectable_value(&mut self.chosen_lamp, index, (index + 1).to_string());
            }
            if ui.button("Add").clicked() {
                self.chosen_lamp = lamps.len();
                let along = (lamps.len() % 8) as f32;
                lamps.push(new_lamp(self.courtyard.spot(10.5 + 2.0 * along, 7.0)));
            }
            if self.chosen_lamp < lamps.len() && ui.button("Remove").clicked() {
                lamps.remove(self.chosen_lamp);
                self.chosen_lamp = self.chosen_lamp.saturating_sub(1);
            }
        });
        if let Some(lamp) = lamps.get_mut(self.chosen_lamp) {
            lighting_controls::lamp(ui, lamp);
        }
    }
}

fn new_lamp(position: [f32; 2]) -> Lamp {
    Lamp::new(position, 280.0).strength(2.5).source_radius(6.0).height(40.0)
}

impl Page for Lighting {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Settings, Tab::Code]
    }

    fn panel(&mut self, ui: &mut Ui, _: Tab, _: Props) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.weak("Drag a lamp or the sun. Drag anywhere else to paint.");
            if let Some(indirect) = &mut self.scene.indirect {
                lighting_controls::indirect(ui, indirect);
            }
            self.scene.suns.iter_mut().for_each(|sun| lighting_controls::sun(ui, sun));
            self.lamps(ui);
            lighting_controls::scene(ui, &mut self.scene);
            ui.checkbox(&mut self.has_normals, "normal_map");
        });
    }

    fn bar(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 2.0;
        for ground in [Ground::Lava, Ground::Water, Ground::Wall, Ground::Floor] {
            ui.selectable_value(&mut self.ground, ground, format!("{ground:?}"));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let cell_size = (6.0 * self.courtyard.zoom).clamp(3.0, 32.0) as u32;
            let indirect = Indirect::new().cell_size(cell_size).margin(0);
            optional(ui, "Indirect light", &mut self.scene.indirect, indirect);
        });
    }

    fn touch(&mut self, touch: &Touch) -> Result<()> {
        let context = &touch.response.ctx;
        let handle_at = |point: Option<Pos2>| handles::at(&self.scene, touch, point?);
        if touch.response.hovered() {
            let is_handle = handle_at(touch.response.hover_pos()).is_some();
            context.set_cursor_icon(if is_handle {
                CursorIcon::Grab
            } else {
                CursorIcon::Crosshair
            });
        }
        let Some(pixel) = touch.pressed() else {
            self.drag = None;
            return Ok(());
        };
        // On a slow device the pointer has moved on by the first frame of a drag.
        let origin = context.input(|input| input.pointer.press_origin());
        let origin = origin.unwrap_or(touch.to_screen * pixel);
        let start = Drag::Painting(self.world(touch.to_screen.inverse() * origin));
        let drag = self.drag.unwrap_or(handle_at(Some(origin)).map_or(start, Drag::Moving));
        self.drag = Some(match drag {
            Drag::Moving(handle) => {
                if let Handle::Lamp(index) = handle {
                    self.chosen_lamp = index;
                }
                handles::drag(handle, &mut self.scene, touch, pixel);
                drag
            }
            Drag::Painting(from) => {
                let to = self.world(pixel);
                if self.courtyard.stroke(self.ground, from, to)? {
                    self.scene.occluders = vec![self.courtyard.walls()?];
                    self.strokes += 1;
                }
                Drag::Painting(to)
            }
        });
        Ok(())
    }

    fn handles(&self, ui: &Ui, touch: &Touch) {
        handles::show(ui, &self.scene, touch, self.chosen_lamp);
    }

    fn frame(&mut self, _: &Pictures) -> Result<Frame> {
        let mut scene = self.scene.clone();
        scene.normal_map = self.has_normals.then(|| (&self.courtyard.normals).into());
        scene.emission = Some((&self.courtyard.emission).into());
        scene.frame(&self.courtyard.picture)
    }

    fn signature(&self) -> Option<String> {
        Some(format!("{:?}", (&self.scene, self.has_normals, self.strokes)))
    }

    fn recipe(&mut self, pictures: &Pictures) -> Result<Recipe> {
        let (mut recipe, shapes) = (Recipe::new(pictures.size()), [self.courtyard.wall_shape()]);
        recipe.light(RESULT, &self.scene, &self.courtyard.picture, &shapes, &self.maps());
        Ok(recipe)
    }
}
