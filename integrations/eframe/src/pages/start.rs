//! The first page: a torch-lit room and two landscapes, with another transition between each.

use eframe::egui::{Button, RichText, ScrollArea, Ui};
use veilfx::{Frame, Result, Scene, Shader};

use super::{Page, Props, Tab};
use crate::art::Dungeon;
use crate::effects::{Catalogued, Effect, Input};
use crate::pictures::Pictures;
use crate::playback::{Clock, rounded};
use crate::recipe::{RESULT, Recipe};
use crate::stage::Touch;
use crate::{Route, theme};

/// The pictures in turn, by their names in the code, with the seconds that each rests.
const SHOTS: [(&str, f64); 3] = [(ROOM, 6.0), ("from", 0.8), ("to", 0.8)];
const ROOM: &str = "room";
const TRANSITION_SECONDS: f64 = 1.9;
const LOOKS: [&str; 7] =
    ["CrossWarp", "Ripple", "BurnThrough", "Cube", "InvertedPageCurl", "Doorway", "Hexagonalize"];

pub struct Start {
    dungeon: Dungeon,
    clock: Clock,
    looks: Vec<Catalogued>,
    /// The pixel that the visitor holds the lantern on.
    held: Option<(i32, i32)>,
}

struct Moment {
    shots: [usize; 2],
    look: usize,
    progress: f32,
}

impl Start {
    pub fn new(size: (u32, u32)) -> Result<Self> {
        let looks = LOOKS.iter().map(|name| Shader::named(name).map(Catalogued::new));
        Ok(Self {
            dungeon: Dungeon::new(size)?,
            clock: Clock { seconds: 0.0, is_running: true },
            looks: looks.collect::<Result<_>>()?,
            held: None,
        })
    }

    fn moment(&self) -> Moment {
        let length = |shot: usize| SHOTS[shot].1 + TRANSITION_SECONDS;
        let round: f64 = (0..SHOTS.len()).map(length).sum();
        let (rounds, mut seconds, mut shot) =
            ((self.clock.seconds / round) as usize, self.clock.seconds % round, 0);
        while shot + 1 < SHOTS.len() && seconds >= length(shot) {
            (seconds, shot) = (seconds - length(shot), shot + 1);
        }
        let even = ((seconds - SHOTS[shot].1) / TRANSITION_SECONDS).clamp(0.0, 1.0);
        Moment {
            shots: [shot, (shot + 1) % SHOTS.len()],
            look: (rounds * SHOTS.len() + shot) % LOOKS.len(),
            progress: rounded(even * even * (3.0 - 2.0 * even)),
        }
    }

    fn scene(&self) -> Scene {
        // An hour's seconds still have enough digits for a flicker.
        let time = (self.clock.seconds % 3600.0) as f32;
        let mut scene = self.dungeon.scene(time);
        Dungeon::hang(&mut scene, self.dungeon.lantern(self.held, time));
        scene
    }

    fn input<'a>(&self, moment: &Moment, pictures: &'a Pictures) -> Result<Input<'a>> {
        let end = |shot: usize| match shot.checked_sub(1) {
            None => self.scene().frame(&self.dungeon.picture),
            Some(index) => Ok((&pictures.full[index]).into()),
        };
        Ok(Input {
            ends: [end(moment.shots[0])?, end(moment.shots[1])?],
            names: moment.shots.map(|shot| SHOTS[shot].0),
            ..Input::between(&pictures.full, moment.progress)
        })
    }

    fn shows_only_the_room(&self) -> bool {
        matches!(self.moment(), Moment { shots: [0, _], progress: 0.0, .. })
    }
}

impl Page for Start {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::About, Tab::Code]
    }

    fn panel(&mut self, ui: &mut Ui, _: Tab, props: Props) {
        let is_tall = ui.available_height() > 480.0;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let (title, gap) = if is_tall { (34.0, 18.0) } else { (22.0, 0.0) };
            ui.add_space(gap);
            ui.label(RichText::new("Screen transitions and 2D lighting").size(title).strong());
            ui.weak("A Rust library on wgpu. Your GPU is drawing all of this as you watch.");
            ui.add_space(gap);
            let count = Shader::catalogue().len();
            for (text, remark, route) in [
                (
                    "Browse the transitions",
                    format!("Fades, wipes, dissolves and {count} shaders, on your own pictures."),
                    Route::Catalogue("Cube".into()),
                ),
                (
                    "Play with light",
                    "Drag lamps, paint walls and lava, and turn the sun.".into(),
                    Route::Scene,
                ),
                (
                    "Check your GPU",
                    "See whether it draws the bytes that it should.".into(),
                    Route::Check,
                ),
            ] {
                let button = Button::new(RichText::new(text).size(17.0).color(theme::AMBER));
                if ui.add_sized([ui.available_width(), 42.0], button).clicked() {
                    *props.route = route;
                }
                if is_tall {
                    ui.weak(remark);
                    ui.add_space(gap);
                }
            }
        });
    }

    fn bar(&mut self, ui: &mut Ui) {
        self.clock.show(ui);
        ui.weak(match self.shows_only_the_room() {
            true => "Point or drag to carry the lantern",
            false => LOOKS[self.moment().look],
        });
    }

    fn touch(&mut self, touch: &Touch) -> Result<()> {
        let pointer = touch.pressed().or(touch.hovered());
        if pointer.is_some() || self.clock.is_running {
            self.held = pointer.map(|pixel| (pixel.x as i32, pixel.y as i32));
        }
        Ok(())
    }

    fn frame(&mut self, pictures: &Pictures) -> Result<Frame> {
        let moment = self.moment();
        let input = self.input(&moment, pictures)?;
        self.looks[moment.look].frame(&input)
    }

    fn signature(&self) -> Option<String> {
        Some(format!("{:?}", (self.clock.seconds, self.held)))
    }

    fn recipe(&mut self, pictures: &Pictures) -> Result<Recipe> {
        let (moment, mut recipe) = (self.moment(), Recipe::new(pictures.size()));
        let Dungeon { picture, normals, shapes, .. } = &self.dungeon;
        let light = |recipe: &mut Recipe, name| {
            recipe.light(name, &self.scene(), picture, shapes, &[("normal_map", normals)]);
        };
        if self.shows_only_the_room() {
            light(&mut recipe, RESULT);
            return Ok(recipe);
        }
        for shot in moment.shots {
            match shot.checked_sub(1) {
                None => light(&mut recipe, ROOM),
                Some(index) => recipe.load(SHOTS[shot].0, &pictures.full[index]),
            }
        }
        let input = self.input(&moment, pictures)?;
        recipe.finish(self.looks[moment.look].step(&input)?);
        Ok(recipe)
    }

    fn pause(&mut self) {
        self.clock.is_running = false;
    }
}
