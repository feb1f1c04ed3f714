//! The layout: a row of pages, the stage with a bar under it, and a panel of tabs.

use std::collections::hash_map::{Entry, HashMap};
use std::rc::Rc;

use eframe::egui::{
    self, Align, CentralPanel, Layout, Margin, Panel, RichText, Ui, UiBuilder, Vec2, vec2,
};

use crate::check::Check;
use crate::code::Code;
use crate::pages::{self, Page, Props, Tab};
use crate::pictures::Pictures;
use crate::stage::Stage;
use crate::studio::Studio;
use crate::{Outcome, Platform, Route, theme};

const BAR_HEIGHT: f32 = 48.0;

pub struct App {
    platform: Rc<dyn Platform>,
    studio: Studio,
    route: Route,
    /// The route that the platform was last told of.
    told: Option<Route>,
    /// Where the link to the gallery leads.
    last_transition: Route,
    /// Made in the first frame, which knows the window's size.
    set: Option<(Stage, Pictures)>,
    /// Those that have been visited, by the text of their links.
    pages: HashMap<&'static str, (Box<dyn Page>, Tab)>,
    check: Option<Check>,
    code: Code,
}

fn link(route: &Route) -> &'static str {
    match route {
        Route::Start => "veilfx",
        Route::Effect(_) | Route::Catalogue(_) => "Transitions",
        Route::Scene => "Lighting",
        Route::Light => "Glow",
        Route::Check => "Check this GPU",
    }
}

/// The panel's place for a window of this size, and the room that is left for the stage.
fn split(window: Vec2) -> (Panel, Vec2) {
    let height = window.y - 2.0 * BAR_HEIGHT;
    if window.x > window.y {
        let width = (0.3 * window.x).clamp(320.0, 540.0).round();
        (Panel::right("beside").exact_size(width), vec2(window.x - width, height))
    } else {
        let stage = (0.85 * window.x).min(0.48 * height).round();
        (Panel::bottom("below").exact_size(height - stage), vec2(window.x, stage))
    }
}

fn plain(panel: Panel, margin: Margin) -> Panel {
    let frame = egui::Frame::NONE.fill(theme::PANEL).inner_margin(margin);
    panel.frame(frame).resizable(false).show_separator_line(false)
}

fn bar(panel: Panel, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let panel = plain(panel, Margin::symmetric(10, 0)).exact_size(BAR_HEIGHT);
    panel.show(ui, |ui| ui.with_layout(Layout::left_to_right(Align::Center), contents));
}

impl App {
    pub fn new(
        creation: &eframe::CreationContext,
        platform: impl Platform + 'static,
        route: Route,
    ) -> Outcome<Self> {
        theme::apply(&creation.egui_ctx);
        Ok(Self {
            platform: Rc::new(platform),
            studio: Studio(creation.wgpu_render_state.clone().ok_or("eframe is not on wgpu")?),
            route,
            told: None,
            last_transition: Route::Catalogue("Cube".into()),
            set: None,
            pages: HashMap::new(),
            check: None,
            code: Code::default(),
        })
    }

    fn links(&mut self, ui: &mut Ui) {
        if link(&self.route) == link(&self.last_transition) {
            self.last_transition = self.route.clone();
        }
        let is_narrow = ui.available_width() < 480.0;
        if is_narrow {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 8.0);
        }
        let last = self.last_transition.clone();
        for route in [Route::Start, last, Route::Scene, Route::Light, Route::Check] {
            let text = match route {
                Route::Start => RichText::new(link(&route)).size(22.0).color(theme::AMBER),
                Route::Check if is_narrow => "GPU".into(),
                _ => link(&route).into(),
            };
            if ui.selectable_label(route == self.route && route != Route::Start, text).clicked() {
                self.route = route;
            }
        }
    }

    fn show_check(&mut self, ui: &mut Ui) -> Outcome<()> {
        let check = match &mut self.check {
            Some(check) => check,
            none => none.insert(Check::start(&self.studio.0, &self.platform)?),
        };
        let room = ui.available_rect_before_wrap();
        let column = room.shrink2(vec2((room.width() / 2.0 - 320.0).max(12.0), 12.0));
        check.show(&mut ui.new_child(UiBuilder::new().max_rect(column)), &*self.platform);
        Ok(())
    }

    fn show_page(&mut self, ui: &mut Ui, window: Vec2) -> Outcome<()> {
        let (panel, room) = split(window);
        let (stage, pictures) = match &mut self.set {
            Some(set) => set,
            none => {
                let size = Stage::size_for(room * ui.pixels_per_point());
                none.insert((Stage::new(&self.studio, size), Pictures::paint(size)?))
            }
        };
        pictures.receive(ui.ctx(), &*self.platform);
        let (page, tab) = match self.pages.entry(link(&self.route)) {
            Entry::Occupied(visited) => visited.into_mut(),
            Entry::Vacant(place) => {
                let page = pages::open(&self.route, pictures.size(), self.told.is_some())?;
                let first = page.tabs()[0];
                place.insert((page, first))
            }
        };
        page.follow(&self.route);

        let margin = Margin { top: 6, ..Margin::same(14) };
        plain(panel, margin).show(ui, |ui| {
            ui.push_id(link(&self.route), |ui| {
                if tabs(ui, page.tabs(), tab) && *tab == Tab::Code {
                    page.pause();
                }
                if let Some(fault) = &pictures.fault {
                    ui.colored_label(theme::BAD, fault);
                }
                match *tab {
                    Tab::Pictures => pictures.show_choice(ui, &*self.platform),
                    Tab::Code => match page.recipe(pictures) {
                        Ok(recipe) => self.code.show(ui, &recipe, &*self.platform),
                        Err(error) => drop(ui.colored_label(theme::BAD, error.to_string())),
                    },
                    tab => {
                        let (studio, route) = (&self.studio, &mut self.route);
                        page.panel(ui, tab, Props { pictures, studio, route });
                    }
                }
            });
        });
        bar(Panel::bottom("bar"), ui, |ui| page.bar(ui));
        CentralPanel::no_frame().show(ui, |ui| {
            let touch = stage.place(ui);
            let drawn = page.touch(&touch).and_then(|()| {
                let signature = page.signature().map(|own| format!("{} {own}", pictures.edition));
                stage.draw(&self.studio, signature, || page.frame(pictures))
            });
            stage.show(ui, &touch, drawn);
            if *tab != Tab::Code {
                page.handles(ui, &touch);
            }
        });
        Ok(())
    }
}

/// Returns whether one was clicked.
fn tabs(ui: &mut Ui, all: &[Tab], chosen: &mut Tab) -> bool {
    let before = *chosen;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.visuals_mut().selection.bg_fill = theme::RAISED;
        ui.visuals_mut().selection.stroke.color = theme::AMBER;
        for &tab in all {
            ui.selectable_value(chosen, tab, format!("{tab:?}"));
        }
    });
    *chosen != before
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let window = ui.max_rect().size();
        bar(Panel::top("links"), ui, |ui| self.links(ui));
        let shown = self.route.clone();
        let outcome = match shown {
            Route::Check => self.show_check(ui),
            _ => self.show_page(ui, window),
        };
        if let Err(error) = outcome {
            ui.colored_label(theme::BAD, error.to_string());
        }
        if self.told.as_ref() != Some(&shown) {
            self.platform.arrived(self.told.insert(shown));
        }
    }

    fn clear_color(&self, _: &egui::Visuals) -> [f32; 4] {
        theme::NIGHT.to_normalized_gamma_f32()
    }
}
