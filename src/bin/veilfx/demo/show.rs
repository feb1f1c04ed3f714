//! What the demo is showing, and the frame for it.

use veilfx::{Color, Curve, Easing, Fade, Frame, Result, Transition};

use super::art::{Dungeon, NIGHT, SUNSET, landscape};
use super::brushwork::Brushwork;
use super::chapter::{Chapter, Effect, Lighting, Look};
use super::game::Game;
use super::lamplight::Lamplight;
use super::tour::{Picture, Stop, stops};

const PAIRS: [[Picture; 2]; 4] = [
    [Picture::First, Picture::Second],
    [Picture::Plain("black", Color::BLACK), Picture::First],
    [Picture::Second, Picture::Dungeon],
    [
        Picture::Plain("orange", Color::rgb(255, 136, 0)),
        Picture::Plain("navy", Color::rgb(0, 0, 128)),
    ],
];

const BLOCK_SIZES: [u32; 7] = [1, 2, 4, 8, 16, 32, 64];

/// How long a transition lasts outside the tour.
const SECONDS: f32 = 2.6;

/// The share of that time for which each end rests.
const REST: f32 = 0.14;

pub struct Show {
    /// The first and second pictures, and their names.
    pictures: [(&'static str, Frame); 2],
    dungeon: Dungeon,
    canvas: (u32, u32),
    /// Its art is painted when it is first shown.
    game: Option<Game>,
    /// So is this.
    pub brushwork: Option<Brushwork>,
    /// Where the player steers.
    way: [f32; 2],
    pub light: Lamplight,
    /// Each chapter's looks, and which of them is chosen.
    chapters: Vec<(Vec<Look>, usize)>,
    chapter: Chapter,
    block: usize,
    pair: usize,
    from_to: [Picture; 2],
    tour: Vec<Stop>,
    /// `None` once the user has taken over.
    stop: Option<usize>,
    /// The share of this effect's time that has passed.
    elapsed: f32,
    /// Seconds, for what flickers and wanders.
    clock: f64,
    pub paused: bool,
}

impl Show {
    /// The start of the tour. `pair` takes the place of the landscapes.
    pub fn new(
        canvas: (u32, u32),
        pair: Option<(Frame, Frame)>,
        with_shaders: bool,
    ) -> Result<Self> {
        let pictures = match pair {
            Some((from, to)) => [("FROM", from), ("TO", to)],
            None => [
                ("sunset", landscape(&SUNSET, canvas)?.into()),
                ("night", landscape(&NIGHT, canvas)?.into()),
            ],
        };
        let block = BLOCK_SIZES.iter().rposition(|&side| side * 60 <= canvas.1).unwrap_or(0);
        let chapters =
            Chapter::ALL.iter().map(|chapter| Ok((chapter.looks(BLOCK_SIZES[block])?, 0)));
        let mut show = Self {
            pictures,
            dungeon: Dungeon::new(canvas)?,
            canvas,
            game: None,
            brushwork: None,
            way: [0.0; 2],
            light: Lamplight::new(canvas)?,
            chapters: chapters.collect::<Result<_>>()?,
            chapter: Chapter::Fade,
            block,
            pair: 0,
            from_to: PAIRS[0],
            tour: stops(with_shaders),
            stop: None,
            elapsed: 0.0,
            clock: 0.0,
            paused: false,
        };
        show.start_tour()?;
        Ok(show)
    }

    pub fn start_tour(&mut self) -> Result<()> {
        (self.elapsed, self.paused) = (0.0, false);
        self.go_to_stop(0)
    }

    pub fn is_touring(&self) -> bool {
        self.stop.is_some()
    }

    pub fn tour_seconds(&self) -> f32 {
        self.tour.iter().map(|stop| stop.seconds).sum()
    }

    pub fn chapter(&self) -> Chapter {
        self.chapter
    }

    /// The chosen look, its place from 1, and the number of looks in its chapter.
    pub fn look(&self) -> (&Look, usize, usize) {
        let (looks, chosen) = &self.chapters[self.chapter as usize];
        let game = self.game.as_ref().filter(|_| self.chapter == Chapter::Game);
        let chosen = game.map_or(*chosen, |game| game.level as usize);
        (&looks[chosen], chosen + 1, looks.len())
    }

    pub fn choose_chapter(&mut self, chapter: Chapter) -> Result<()> {
        self.chapter = chapter;
        self.take_over();
        if let Some(game) = self.played_game()? {
            game.restart(false);
            self.paused = false;
        }
        Ok(())
    }

    /// The game, while it is the chapter.
    pub fn played_game(&mut self) -> Result<Option<&mut Game>> {
        (self.chapter == Chapter::Game).then(|| self.game()).transpose()
    }

    pub fn brushwork(&mut self) -> Result<&mut Brushwork> {
        let brushwork = self.brushwork.take().map_or_else(|| Brushwork::new(self.canvas), Ok)?;
        Ok(self.brushwork.insert(brushwork))
    }

    pub fn toggle_indirect(&mut self) {
        match &mut self.brushwork {
            Some(brushwork) if self.chapter == Chapter::Paint => brushwork.toggle_indirect(),
            _ => self.light.bounces ^= true,
        }
    }

    /// Walks the game's hero, which ends the tour.
    pub fn steer(&mut self, way: [f32; 2]) {
        self.way = way;
        if way != [0.0; 2] {
            self.take_over();
        }
    }

    pub fn step_look(&mut self, steps: isize) {
        let (looks, chosen) = &mut self.chapters[self.chapter as usize];
        *chosen = (*chosen as isize + steps).rem_euclid(looks.len() as isize) as usize;
        self.take_over();
    }

    pub fn next_pair(&mut self) {
        self.pair = (self.pair + 1) % PAIRS.len();
        self.take_over();
    }

    pub fn next_block_size(&mut self) -> Result<()> {
        self.block = (self.block + 1) % BLOCK_SIZES.len();
        for chapter in [Chapter::Dissolve, Chapter::Motion] {
            self.chapters[chapter as usize].0 = chapter.looks(BLOCK_SIZES[self.block])?;
        }
        Ok(())
    }

    /// Pauses, and moves by a share of the effect, which may be negative.
    pub fn scrub(&mut self, share: f32) {
        let elapsed = self.elapsed.clamp(REST, 1.0 - REST) + share * (1.0 - 2.0 * REST);
        (self.elapsed, self.paused) = (elapsed.clamp(REST, 1.0 - REST), true);
        self.clock += f64::from(share * SECONDS);
    }

    pub fn advance(&mut self, seconds: f32) -> Result<()> {
        if self.paused {
            return Ok(());
        }
        let way = std::mem::take(&mut self.way);
        if self.chapter == Chapter::Game || self.from_to.contains(&Picture::Game) {
            self.game()?.advance(seconds, way)?;
        }
        self.clock += f64::from(seconds);
        self.elapsed += seconds / self.seconds();
        if self.elapsed >= 1.0 {
            let spare = (self.elapsed - 1.0) * self.seconds();
            match self.stop {
                Some(stop) => self.go_to_stop((stop + 1) % self.tour.len())?,
                None if matches!(self.look().0.effect, Effect::Transition(_)) => {
                    self.from_to.reverse()
                }
                None => {}
            }
            self.elapsed = spare / self.seconds();
        }
        Ok(())
    }

    pub fn frame(&mut self) -> Result<Frame> {
        let [from, to] = self.from_to;
        match self.look().0.effect {
            Effect::Transition(ref transition) => {
                let transition = transition.clone();
                let eased = Easing::ease_in_out(Curve::Sine).apply(self.progress());
                transition.frame(self.picture(from)?, self.picture(to)?, eased)
            }
            Effect::Lights(count) => {
                let (base, time) = (self.picture(to)?, self.time());
                let lit = self.light.glows(base.clone(), count, time);
                // On the tour the lights come up and go down, so that nothing pops.
                let up = self.elapsed.min(1.0 - self.elapsed) / REST;
                let up = if self.is_touring() { up } else { 1.0 };
                Transition::from(Fade::new()).frame(base, lit, up)
            }
            Effect::Dungeon(lighting) => self.light.dungeon(&self.dungeon, lighting, self.time()),
            Effect::Game => self.picture(Picture::Game),
            Effect::Paint(_) => self.brushwork()?.easel.frame(),
        }
    }

    /// What stands in for a frame that cannot be drawn.
    pub fn still(&mut self) -> Result<Frame> {
        self.picture(self.from_to[0])
    }

    /// The settings that bear on this effect, in words.
    pub fn details(&self) -> String {
        let look = self.look().0;
        match (&look.effect, &self.game) {
            (Effect::Transition(_), _) => {}
            (Effect::Game, Some(game)) => return game.hint(),
            (Effect::Paint(_), _) => {
                let is_off =
                    self.brushwork.as_ref().is_some_and(|work| work.easel.scene.indirect.is_none());
                return format!("indirect light {}", if is_off { "off" } else { "on" });
            }
            (Effect::Dungeon(_), _) if self.light.bounces => {
                return self.light.describe() + ", indirect light";
            }
            _ => return self.light.describe(),
        }
        let [from, to] = self.from_to.map(|picture| match picture {
            Picture::First => self.pictures[0].0,
            Picture::Second => self.pictures[1].0,
            Picture::Dungeon => "dungeon",
            Picture::Game => "game",
            Picture::Plain(name, _) => name,
        });
        let parts = [
            Some(format!("{from} to {to}")),
            self.paused.then(|| format!("at {:.0}%", 100.0 * self.progress())),
            (self.chapter == Chapter::Dissolve)
                .then(|| format!("blocks of {}", BLOCK_SIZES[self.block])),
            look.credit.as_ref().map(|credit| format!("by {credit}")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    fn progress(&self) -> f32 {
        ((self.elapsed - REST) / (1.0 - 2.0 * REST)).clamp(0.0, 1.0)
    }

    fn seconds(&self) -> f32 {
        self.stop.map_or(SECONDS, |stop| self.tour[stop].seconds)
    }

    /// It starts again every hour, before an `f32` grows too coarse for smooth motion.
    fn time(&self) -> f32 {
        (self.clock % 3600.0) as f32
    }

    fn game(&mut self) -> Result<&mut Game> {
        let game = self.game.take().map_or_else(|| Game::new(self.canvas), Ok)?;
        Ok(self.game.insert(game))
    }

    fn picture(&mut self, picture: Picture) -> Result<Frame> {
        match picture {
            Picture::First => Ok(self.pictures[0].1.clone()),
            Picture::Second => Ok(self.pictures[1].1.clone()),
            Picture::Dungeon => self.light.dungeon(&self.dungeon, Lighting::Soft, self.time()),
            Picture::Game => self.game()?.frame(),
            Picture::Plain(_, color) => Ok(color.into()),
        }
    }

    fn go_to_stop(&mut self, index: usize) -> Result<()> {
        let (stop, before) =
            (&self.tour[index], index.checked_sub(1).unwrap_or(self.tour.len() - 1));
        let (looks, chosen) = &mut self.chapters[stop.chapter as usize];
        *chosen = looks.iter().position(|look| look.name == stop.look).unwrap_or(0);
        debug_assert_eq!(looks[*chosen].name, stop.look);
        (self.stop, self.chapter) = (Some(index), stop.chapter);
        self.from_to = [self.tour[before].to, stop.to];
        if matches!(self.from_to, [from, Picture::Game] if from != Picture::Game) {
            self.game()?.restart(true);
        }
        Ok(())
    }

    /// Leaves the tour. A paused effect keeps its place, so that looks can be compared.
    fn take_over(&mut self) {
        (self.stop, self.from_to) = (None, PAIRS[self.pair]);
        if !self.paused {
            self.elapsed = REST;
        }
    }
}
