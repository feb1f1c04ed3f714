//! Sliders for every veilfx effect, drawn through an egui paint callback: see `callback.rs`.
//!
//! The arguments `[PAGE [TRANSITION]]`, such as `catalogue cube`, choose what it opens on.

mod callback;
mod controls;
mod pages;
mod pictures;

use eframe::egui;

use self::callback::Viewer;
use self::controls::Playback;
use self::pages::{Input, Page};

struct App {
    pages: Vec<(&'static str, Box<dyn Page>)>,
    page: usize,
    playback: Playback,
    pictures: [veilfx::Image; 2],
    viewer: Viewer,
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let panel = egui::Panel::left("controls").exact_size(300.0).resizable(false);
        let frame = panel.show_separator_line(false).show(ui, |ui| {
            self.playback.show(ui);
            ui.separator();
            ui.horizontal_wrapped(|ui| {
                for (index, (name, _)) in self.pages.iter().enumerate() {
                    ui.selectable_value(&mut self.page, index, *name);
                }
            });
            ui.separator();
            let [from, to] = &self.pictures;
            let input = Input { from, to, progress: self.playback.progress() };
            let (name, page) = &mut self.pages[self.page];
            let area = egui::ScrollArea::vertical().id_salt(*name).auto_shrink(false);
            area.show(ui, |ui| page.show(ui, &input)).inner
        });
        egui::CentralPanel::no_frame().show(ui, |ui| self.viewer.show(ui, frame.inner));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next().unwrap_or("fader".into());
    let pages = pages::all(veilfx::Shader::named(arguments.next().as_deref().unwrap_or("cube"))?)?;
    let names: Vec<_> = pages.iter().map(|(name, _)| *name).collect();
    let page = names.iter().position(|known| *known == name);
    let page = page.ok_or(format!("PAGE is {name}, but must be one of {}", names.join(", ")))?;
    let pictures = [pictures::sunset(), pictures::floor()];

    let viewport = egui::ViewportBuilder::default().with_inner_size([940.0, 480.0]);
    eframe::run_native(
        "veilfx",
        eframe::NativeOptions { viewport, ..Default::default() },
        Box::new(|creation| {
            let state = creation.wgpu_render_state.as_ref().ok_or("eframe is not on wgpu")?;
            let viewer = Viewer::new(state);
            Ok(Box::new(App { pages, page, playback: Playback::default(), pictures, viewer }))
        }),
    )?;
    Ok(())
}
