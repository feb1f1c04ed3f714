//! One page of controls for each effect.

mod catalogue;
mod classic;
mod scene;
mod transitions;

use eframe::egui::Ui;
use veilfx::{Frame, Image, Result, Shader, Transition};

pub trait Page {
    /// Shows the controls, and returns the frame that they describe.
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame>;
}

pub struct Input<'a> {
    pub from: &'a Image,
    pub to: &'a Image,
    pub progress: f32,
}

impl Input<'_> {
    fn play(&self, transition: impl Into<Transition>) -> Result<Frame> {
        transition.into().frame(self.from, self.to, self.progress)
    }

    /// The tick that the progress stands for.
    fn tick(&self, total_ticks: u64) -> u64 {
        (f64::from(self.progress) * total_ticks as f64).round() as u64
    }
}

pub fn all(shader: Shader) -> Result<Vec<(&'static str, Box<dyn Page>)>> {
    Ok(vec![
        ("fader", Box::new(classic::FaderPage::new())),
        ("dissolver", Box::new(classic::DissolverPage::new())),
        ("light", Box::new(classic::LightPage::new()?)),
        ("fade", Box::new(transitions::FadePage::new())),
        ("wipe", Box::new(transitions::WipePage::new())),
        ("push", Box::new(transitions::ShiftPage::new(|way| veilfx::Push::new(way).into()))),
        ("slide", Box::new(transitions::ShiftPage::new(|way| veilfx::Slide::new(way).into()))),
        ("pixelate", Box::new(transitions::PixelatePage::new())),
        ("catalogue", Box::new(catalogue::CataloguePage::new(shader))),
        ("scene", Box::new(scene::ScenePage::new())),
    ])
}
