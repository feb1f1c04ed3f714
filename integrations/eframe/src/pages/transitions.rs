//! One transition on the stage, chosen from the gallery.

use eframe::egui::{self, Margin, Panel, ScrollArea, Ui};
use veilfx::{Frame, Result};

use super::gallery::Gallery;
use super::{Page, Props, Tab};
use crate::effects::{self, Entry, Input};
use crate::pictures::Pictures;
use crate::playback::Playback;
use crate::recipe::Recipe;
use crate::{Route, theme};

pub struct Transitions {
    entries: Vec<Entry>,
    chosen: usize,
    gallery: Gallery,
    playback: Playback,
    /// Of the pictures that the effects last saw.
    edition: u64,
}

impl Transitions {
    pub fn new(route: &Route, is_playing: bool) -> Self {
        let mut playback = Playback::paused_at(0.4);
        playback.0.is_running = is_playing;
        let entries = effects::all().collect();
        let mut page = Self { entries, chosen: 0, gallery: Gallery::new(), playback, edition: 0 };
        page.follow(route);
        page
    }

    fn settings(&mut self, ui: &mut Ui) {
        let Entry { name, effect, .. } = &mut self.entries[self.chosen];
        ScrollArea::vertical().id_salt(&*name).auto_shrink(false).show(ui, |ui| {
            theme::section(ui, name);
            effect.controls(ui);
        });
    }
}

impl Page for Transitions {
    fn follow(&mut self, route: &Route) {
        self.chosen = self.entries.iter().position(|entry| entry.route == *route).unwrap_or(0);
    }

    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Gallery, Tab::Settings, Tab::Pictures, Tab::Code]
    }

    fn panel(&mut self, ui: &mut Ui, tab: Tab, props: Props) {
        if tab == Tab::Settings {
            return self.settings(ui);
        }
        if ui.available_height() > 560.0 {
            let frame = egui::Frame::NONE.inner_margin(Margin { top: 2, ..Margin::ZERO });
            let below = Panel::bottom("settings").frame(frame).resizable(false);
            below.exact_size(216.0).show(ui, |ui| self.settings(ui));
        }
        if let Some(clicked) = self.gallery.show(ui, self.chosen, &props) {
            *props.route = self.entries[clicked].route.clone();
            self.playback = Playback::paused_at(0.0);
            self.playback.0.is_running = true;
        }
    }

    fn bar(&mut self, ui: &mut Ui) {
        self.playback.show(ui);
    }

    fn frame(&mut self, pictures: &Pictures) -> Result<Frame> {
        if std::mem::replace(&mut self.edition, pictures.edition) != pictures.edition {
            self.entries.iter_mut().for_each(|entry| entry.effect.forget_pictures());
            self.gallery.forget_pictures();
        }
        let input = Input::between(&pictures.full, self.playback.progress());
        self.entries[self.chosen].effect.frame(&input)
    }

    fn recipe(&mut self, pictures: &Pictures) -> Result<Recipe> {
        let input = Input::between(&pictures.full, self.playback.progress());
        let mut recipe = Recipe::new(pictures.size());
        for (name, picture) in input.names.iter().zip(&pictures.full) {
            recipe.load(name, picture);
        }
        let effect = &mut self.entries[self.chosen].effect;
        if let Some((name, picture)) = effect.own_picture(&input) {
            recipe.load(name, &picture);
        }
        recipe.finish(effect.step(&input)?);
        Ok(recipe)
    }

    fn pause(&mut self) {
        self.playback.0.is_running = false;
    }
}
