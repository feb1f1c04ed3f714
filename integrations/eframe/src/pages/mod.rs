//! The pages that show something on the stage.

mod gallery;
mod glow;
mod handles;
mod lighting;
mod lighting_controls;
mod start;
mod transitions;

use eframe::egui::Ui;
use veilfx::{Frame, Result};

use crate::Route;
use crate::pictures::Pictures;
use crate::recipe::Recipe;
use crate::stage::Touch;
use crate::studio::Studio;

/// A part of the panel beside the stage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    About,
    Gallery,
    Settings,
    Pictures,
    Code,
}

/// What the app lends to a page.
pub struct Props<'a> {
    pub pictures: &'a Pictures,
    pub studio: &'a Studio,
    /// Set it to go to another page.
    pub route: &'a mut Route,
}

pub trait Page {
    /// Shows what the route names, where the page has more than one.
    fn follow(&mut self, _route: &Route) {}

    /// The app fills `Pictures` and `Code`.
    fn tabs(&self) -> &'static [Tab];

    fn panel(&mut self, ui: &mut Ui, tab: Tab, props: Props);

    /// The row under the stage.
    fn bar(&mut self, ui: &mut Ui);

    fn touch(&mut self, _touch: &Touch) -> Result<()> {
        Ok(())
    }

    /// Draws things to drag, over the stage.
    fn handles(&self, _ui: &Ui, _touch: &Touch) {}

    fn frame(&mut self, pictures: &Pictures) -> Result<Frame>;

    /// For a page that is costly to draw: a text that is the same for as long as its frame is.
    fn signature(&self) -> Option<String> {
        None
    }

    /// The code for its frame.
    fn recipe(&mut self, pictures: &Pictures) -> Result<Recipe>;

    /// Holds still, so that its code can be read.
    fn pause(&mut self) {}
}

/// A page that is reached by its name starts still, and one that is reached by a click plays.
pub fn open(route: &Route, size: (u32, u32), is_playing: bool) -> Result<Box<dyn Page>> {
    Ok(match route {
        Route::Effect(_) | Route::Catalogue(_) => {
            Box::new(transitions::Transitions::new(route, is_playing))
        }
        Route::Scene => Box::new(lighting::Lighting::new(size)?),
        Route::Light => Box::new(glow::Glow::new(size)?),
        Route::Start | Route::Check => Box::new(start::Start::new(size)?),
    })
}
