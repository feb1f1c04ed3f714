//! The tab that shows a recipe, and hands over its text and its files.

use std::io::Cursor;

use eframe::egui::{self, Label, ScrollArea, Ui};
use egui_extras::syntax_highlighting::{CodeTheme, highlight};
use veilfx::Image;

use crate::pictures::borrowed;
use crate::recipe::{Recipe, SCENE_FILE};
use crate::{Outcome, Platform, theme};

#[derive(Clone, Copy, Default, PartialEq)]
enum Form {
    #[default]
    Rust,
    Commands,
    SceneFile,
}

#[derive(Default)]
pub struct Code {
    form: Form,
    notice: Notice,
}

impl Code {
    pub fn show(&mut self, ui: &mut Ui, recipe: &Recipe, platform: &dyn Platform) {
        let (text, language) = match (self.form, &recipe.scene_file) {
            (Form::SceneFile, Some(text)) => (text.clone(), "toml"),
            (Form::Commands, _) => (recipe.commands(), "sh"),
            _ => {
                self.form = Form::Rust;
                (recipe.rust(), "rs")
            }
        };
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            if theme::main_button(ui, "Copy").clicked() {
                self.notice.copy(ui, platform, text.clone());
            }
            ui.radio_value(&mut self.form, Form::Rust, "Rust");
            ui.radio_value(&mut self.form, Form::Commands, "Shell");
            if recipe.scene_file.is_some() {
                ui.radio_value(&mut self.form, Form::SceneFile, "Scene file");
            }
        });
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
            ui.weak("Save");
            for (name, picture) in &recipe.files {
                if ui.button(name).clicked() {
                    self.notice.tell(ui, png(picture).and_then(|png| platform.save(name, &png)));
                }
            }
            if let Some(text) = recipe.scene_file.as_ref().filter(|_| self.form != Form::Rust)
                && ui.button(SCENE_FILE).clicked()
            {
                self.notice.tell(ui, platform.save(SCENE_FILE, text.as_bytes()));
            }
        });
        self.notice.show(ui, "With those files, this draws the picture that you see.");
        let well = egui::Frame::NONE.fill(theme::NIGHT).corner_radius(7).inner_margin(10);
        well.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let (lines, colors) = (Vec::from_iter(text.lines()), CodeTheme::from_style(ui.style()));
            let height = ui.text_style_height(&egui::TextStyle::Monospace);
            let area = ScrollArea::both().id_salt(language).auto_shrink(false);
            area.show_rows(ui, height, lines.len(), |ui, visible| {
                for line in &lines[visible] {
                    let job =
                        highlight(ui.ctx(), ui.style(), &colors, &format!("{line} "), language);
                    ui.add(Label::new(job).extend());
                }
            });
        });
    }
}

fn png(picture: &Image) -> Outcome<Vec<u8>> {
    let mut file = Cursor::new(Vec::new());
    borrowed(picture).write_with_encoder(image::codecs::png::PngEncoder::new(&mut file))?;
    Ok(file.into_inner())
}

/// How a button's work went, for a few seconds.
#[derive(Default)]
pub struct Notice {
    outcome: Option<Outcome<String>>,
    until: f64,
}

impl Notice {
    pub fn copy(&mut self, ui: &Ui, platform: &dyn Platform, text: String) {
        self.tell(ui, platform.copy(ui.ctx(), text).map(|()| "Copied".into()));
    }

    fn tell(&mut self, ui: &Ui, outcome: Outcome<String>) {
        *self = Self { outcome: Some(outcome), until: ui.input(|input| input.time) + 4.0 };
    }

    pub fn show(&mut self, ui: &mut Ui, otherwise: &str) {
        let left = self.until - ui.input(|input| input.time);
        let (color, text) = match self.outcome.as_ref().filter(|_| left > 0.0) {
            Some(Ok(text)) => (theme::GOOD, text.clone()),
            Some(Err(error)) => (theme::BAD, error.to_string()),
            None => (theme::FAINT, otherwise.into()),
        };
        if left > 0.0 {
            ui.ctx().request_repaint_after_secs(left as f32);
        }
        ui.label(egui::RichText::new(text).small().color(color));
    }
}
