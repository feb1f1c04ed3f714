//! The game's state, its rules and its picture.

use veilfx::{
    Color, Curve, Easing, Event, Frame, Hold, Lamp, Mask, Result, Scene, Sight, Timeline, Wipe,
};

use super::garden::Garden;
use super::hero::{self, Hero};
use crate::demo::art::game::{Cast, Crypt, Hillside, Hour, Maps, Place, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Crypt,
    Hillside,
}

/// A level, and a point in it.
type Spot = (Level, [f32; 2]);

const START: Spot = (Level::Crypt, Crypt::START);
const FOOT_OF_STAIRS: Spot = (Level::Crypt, [Crypt::STAIRS[0], Crypt::STAIRS[1] + 14.0]);
const OUTSIDE: Spot = (Level::Hillside, [Hillside::DOOR[0], Hillside::DOOR[1] + 12.0]);

/// Where the hero goes on the tour, by level.
const ROUTES: [&[[f32; 2]]; 2] = [
    &[
        [104.0, 96.0],
        [176.0, 92.0],
        [236.0, 128.0],
        [326.0, 128.0],
        [390.0, 86.0],
        [446.0, 84.0],
        Crypt::STAIRS,
    ],
    &[[128.0, 166.0], [176.0, 170.0], [222.0, 156.0], [284.0, 130.0], [350.0, 168.0]],
];

/// How much of its lantern's light the sentry needs to see someone by.
const SEEN: f32 = 0.3;
/// Seconds after dawn.
const MORNING: f32 = 4.0;

pub struct Game {
    canvas: (u32, u32),
    cast: Cast,
    crypt: Crypt,
    hillside: Hillside,
    maps: Maps,
    pub level: Level,
    pub(super) hero: Hero,
    pub(super) has_key: bool,
    pub(super) garden: Garden,
    /// Seconds since the hero came into this level.
    time: f32,
    /// The transition that is playing, and where it leads.
    change: Option<(Timeline, Spot)>,
    was_seen: bool,
    /// The next point of the route, until a player steers.
    waypoint: Option<usize>,
    pub has_lantern: bool,
    pub hides_the_unseen: bool,
}

impl Game {
    pub fn new(canvas: (u32, u32)) -> Result<Self> {
        let crypt = Crypt::new()?;
        Ok(Self {
            maps: Maps::new(View::of(&crypt.place.ground, Crypt::START, canvas))?,
            canvas,
            cast: Cast::draw(),
            crypt,
            hillside: Hillside::new(),
            level: Level::Crypt,
            hero: Hero::new(Crypt::START),
            has_key: false,
            garden: Garden::new(),
            time: 0.0,
            change: None,
            was_seen: false,
            waypoint: None,
            has_lantern: true,
            hides_the_unseen: false,
        })
    }

    /// On the tour, the hero has the key and finds the way out alone.
    pub fn restart(&mut self, is_tour: bool) {
        (self.has_key, self.waypoint) = (is_tour, is_tour.then_some(0));
        (self.garden, self.change, self.was_seen) = (Garden::new(), None, false);
        self.arrive(if is_tour { (Level::Crypt, ROUTES[0][0]) } else { START });
    }

    pub fn change_level(&mut self) -> Result<()> {
        self.leave_for(if self.level == Level::Crypt { OUTSIDE } else { FOOT_OF_STAIRS })
    }

    /// `way` is where the player steers, of any length.
    pub fn advance(&mut self, seconds: f32, way: [f32; 2]) -> Result<()> {
        // It starts again every hour, before an `f32` grows too coarse for smooth motion.
        self.time = (self.time + seconds) % 3600.0;
        self.change.take_if(|(timeline, _)| timeline.is_done());
        if let Some((timeline, spot)) = &mut self.change {
            if timeline.advance(seconds)? == Some(Event::Covered) {
                let spot = *spot;
                self.arrive(spot);
            }
            return Ok(());
        }
        let way = self.steered(way);
        match self.level {
            Level::Crypt => {
                self.hero.walk(way, seconds, &self.crypt.place, Crypt::is_floor);
                self.has_key |= self.hero.is_near(Crypt::KEY);
                if self.waypoint.is_none() && self.is_seen()? {
                    self.was_seen = true;
                    self.leave_for(START)?;
                } else if self.has_key && self.hero.is_near(Crypt::STAIRS) {
                    self.change_level()?;
                }
            }
            Level::Hillside => {
                self.hero.walk(way, seconds, &self.hillside.place, Hillside::is_floor);
                self.garden.advance(seconds, self.scene(), &self.hero)?;
                if self.hero.is_near(Hillside::DOOR) {
                    self.change_level()?;
                }
            }
        }
        Ok(())
    }

    /// What to do next.
    pub fn hint(&self) -> String {
        match (self.level, self.garden.left()) {
            (Level::Crypt, _) if self.has_key => "take the key to the stairs".into(),
            (Level::Crypt, _) if self.was_seen => "seen! pillars hide you from the sentry".into(),
            (Level::Crypt, _) => "the key is beyond the lava".into(),
            (Level::Hillside, 0) => "you have all the moonflowers".into(),
            (Level::Hillside, left) => format!("moonflowers open in shade: {left} to pick"),
        }
    }

    pub fn frame(&mut self) -> Result<Frame> {
        let (view, hour, time) = (self.view((self.level, self.hero.at)), self.hour(), self.time);
        let mut movers = vec![self.hero.thing(&self.cast)];
        let place = match self.level {
            Level::Crypt => {
                movers.push(self.cast.sentry(&Crypt::sentry(time)));
                movers.extend((!self.has_key).then(|| self.cast.key.at(Crypt::KEY)));
                &self.crypt.place
            }
            Level::Hillside => {
                movers.extend(self.garden.things(&self.cast));
                &self.hillside.place
            }
        };
        self.maps
            .fill(view, |x, y| place.ground.at(x, y).unwrap_or_else(|| hour.sky(view, x, y, time)));
        self.maps.draw(place.things.iter().chain(&movers), time);
        let picture = self.maps.lit_by(self.scene())?;
        let Some((timeline, _)) = &mut self.change else { return Ok(picture) };
        timeline.set_sources(&picture, &picture)?;
        Ok(timeline.frame())
    }

    fn scene(&self) -> Scene {
        let mut scene = match self.level {
            Level::Crypt => self.crypt.scene(self.time),
            Level::Hillside => self.hillside.scene(&self.hour(), self.time),
        };
        scene.occluders.push(self.hero.occluder());
        if self.level == Level::Crypt {
            let gleam = Lamp::new(Crypt::KEY, 30.0).color(Color::rgb(255, 220, 120));
            scene.lamps.push(Crypt::sentry(self.time));
            scene.lamps.extend((!self.has_key).then_some(gleam));
            scene.lamps.extend(self.has_lantern.then(|| self.hero.lantern()));
            let eyes = Sight::new(self.hero.feet()).source_radius(2.0).ignores([hero::GROUP]);
            scene.sight = self.hides_the_unseen.then(|| eyes.unseen(Color::rgb(44, 44, 64)));
        }
        scene
    }

    /// The sentry sees just what its own lantern lights.
    fn is_seen(&self) -> Result<bool> {
        let mut scene = self.crypt.place.scene.clone();
        (scene.ambient, scene.lamps) = (Color::BLACK, vec![Crypt::sentry(self.time)]);
        let [x, y] = self.hero.at;
        Ok(scene.light_at(x, y)?[1] > SEEN)
    }

    fn steered(&mut self, way: [f32; 2]) -> [f32; 2] {
        self.waypoint.take_if(|_| way != [0.0; 2]);
        let Some(next) = &mut self.waypoint else { return way };
        let route = ROUTES[self.level as usize];
        *next += usize::from(route.get(*next).is_some_and(|&point| self.hero.is_near(point)));
        route.get(*next).map_or(way, |[x, y]| [x - self.hero.at[0], y - self.hero.at[1]])
    }

    /// An iris closes on the hero, and opens where the hero arrives.
    fn leave_for(&mut self, spot: Spot) -> Result<()> {
        let iris = |spot @ (_, [x, y]): Spot| {
            let View { corner: [left, top], size, .. } = self.view(spot);
            let center = [(x - left as f32) / size[0], (y - 9.0 - top as f32) / size[1]];
            Wipe::new(Mask::iris(center)?).softness(0.04)
        };
        let closing = iris((self.level, self.hero.at))?.invert(true);
        let timeline = Timeline::new(closing, Color::BLACK, Color::BLACK, 0.6)?
            .easing(Easing::ease_in_out(Curve::Sine))
            .through(Color::BLACK, Hold::Seconds(0.15))?
            .reveal(iris(spot)?)?;
        self.change.get_or_insert((timeline, spot));
        Ok(())
    }

    fn arrive(&mut self, (level, at): Spot) {
        (self.level, self.hero, self.time) = (level, Hero::new(at), 0.0);
        self.waypoint = self.waypoint.and(Some(0));
    }

    fn hour(&self) -> Hour {
        // The tour has only seconds to show the sun move.
        Hour::at(MORNING + self.time * if self.waypoint.is_some() { 3.2 } else { 1.0 })
    }

    /// It looks a little above the hero, and outdoors more, for the sky's sake.
    fn view(&self, (level, [x, y]): Spot) -> View {
        let (place, above): (&Place, _) = match level {
            Level::Crypt => (&self.crypt.place, 14.0),
            Level::Hillside => (&self.hillside.place, 56.0),
        };
        let rise = View::of(&place.ground, [x, y], self.canvas).size[1] / 180.0;
        View::of(&place.ground, [x, y - above * rise], self.canvas)
    }
}
