//! The classic light, which paints a glow over a picture.

use eframe::egui::{ScrollArea, Ui};
use veilfx::{Color, Frame, Light, Result};

use super::{Page, Props, Tab};
use crate::controls::{color, slider};
use crate::pictures::Pictures;
use crate::recipe::{Literal, RESULT, Recipe, Step};
use crate::stage::Touch;
use crate::theme;

pub struct Glow(Light);

impl Glow {
    pub fn new((width, height): (u32, u32)) -> Result<Self> {
        let light = Light::new(300.0, 1.5, Color::rgb(255, 240, 200))?;
        Ok(Self(light.at(width as i32 / 2, height as i32 / 2)))
    }

    fn controls(&mut self, ui: &mut Ui) -> Result<()> {
        let light = &mut self.0;
        let (mut intensity, mut fadeoff, mut tint) =
            (light.intensity(), light.fadeoff(), light.color());
        theme::section(ui, "A classic light");
        slider(ui, "intensity", &mut intensity, 0.0..=Light::MAX_INTENSITY);
        slider(ui, "fadeoff", &mut fadeoff, Light::MIN_FADEOFF..=Light::MAX_FADEOFF);
        color(ui, "color", &mut tint);
        ui.weak("Its alpha is the intensity, less the fadeoff for each pixel from its middle.");
        light.set_color(tint);
        light.set_intensity(intensity)?;
        light.set_fadeoff(fadeoff).map(drop)
    }
}

impl Page for Glow {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Settings, Tab::Pictures, Tab::Code]
    }

    fn panel(&mut self, ui: &mut Ui, _: Tab, _: Props) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if let Err(error) = self.controls(ui) {
                ui.colored_label(theme::BAD, error.to_string());
            }
        });
    }

    fn bar(&mut self, ui: &mut Ui) {
        ui.weak("Drag to move the light");
    }

    fn touch(&mut self, touch: &Touch) -> Result<()> {
        if let Some(pixel) = touch.pressed() {
            self.0.set_position(pixel.x as i32, pixel.y as i32);
        }
        Ok(())
    }

    fn frame(&mut self, pictures: &Pictures) -> Result<Frame> {
        Ok(self.0.frame(&pictures.full[1]))
    }

    fn recipe(&mut self, pictures: &Pictures) -> Result<Recipe> {
        let ((x, y), intensity, fadeoff) =
            (self.0.position(), self.0.intensity(), self.0.fadeoff());
        let Literal { rust: color, shell: hex, .. } = self.0.color().into();
        let mut recipe = Recipe::new(pictures.size());
        recipe.load("base", &pictures.full[1]);
        recipe.finish(Step {
            rust: format!(
                "let light = Light::new({intensity:?}, {fadeoff:?}, {color})?;\n\
                 let {RESULT} = light.at({x}, {y}).frame(&base);"
            ),
            command: format!("light base.png --light {x},{y},{intensity},{fadeoff},{hex}"),
        });
        Ok(recipe)
    }
}
