//! All that the fast backends need to draw a scene, and what they keep of it between frames.
//! What is kept makes a frame faster, never different.

use std::collections::HashMap;
use std::sync::Arc;

use super::bins::{Layout, Lists, lights_by_bin};
use super::edges::deepest;
use super::faces::{self, Faces};
use super::fan::{Fan, Lanes};
use super::grid::{Area, plus};
use super::placed::{Kind, Placed};
use super::probes::Probes;
use super::sight::Sight;
use super::solids::Solids;
use super::stage::{Settings, Stage};
use super::strips;
use super::view::View;
use super::world::Kept;
use crate::size::Size;

pub(crate) struct Plan<'a> {
    pub view: View,
    pub settings: Settings,
    /// What the eye's unseen parts are multiplied by, if there is an eye.
    pub unseen: Option<[f32; 3]>,
    /// The lamps and suns that reach the view, and last the eye, if it sees any of it.
    pub lights: Vec<Placed<'a>>,
    /// For each light, if anything can shade it.
    pub shades: Vec<Option<Shade>>,
    pub eye: Option<u32>,
    pub layout: Layout,
    pub bins: Lists<u32>,
    /// No light reaches the screen outside this.
    pub lit: Area,
    pub solids: Solids,
}

pub(crate) enum Shade {
    /// It is likely to be in the next frame too.
    Fan(Arc<Fan>),
    Strips(Box<Lanes>),
}

impl Shade {
    pub fn lanes(&self) -> &Lanes {
        match self {
            Self::Fan(fan) => &fan.lanes,
            Self::Strips(lanes) => lanes,
        }
    }
}

/// The scenes drawn lately, the latest last.
#[derive(Default)]
pub(crate) struct Planner(Vec<Memory>);

/// Enough for split screens with cameras that zoom differently.
const SCENES_KEPT: usize = 4;

/// A fan that this many plans have not used is dropped.
const PATIENCE: u64 = 24;

/// A lamp's place, the side of a cell, and the groups that the lamp ignores.
type FanKey = ([u64; 2], i32, Vec<u64>);

#[derive(Default)]
struct Memory {
    occluders: Kept,
    /// Each with the last plan that used it.
    fans: HashMap<FanKey, (Arc<Fan>, u64)>,
    plans: u64,
}

impl Planner {
    pub fn plan<'a>(&mut self, stage: &'a Stage, size: Size) -> Plan<'a> {
        self.plan_on(stage, stage.settings, stage.sight.as_ref(), View::new(&stage.settings, size))
    }

    /// For the light that bounces.
    pub fn plan_at_probes<'a>(&mut self, stage: &'a Stage, probes: &Probes) -> Plan<'a> {
        self.plan_on(stage, stage.settings.at_probes(), None, probes.view)
    }

    /// `None` if there is no indirect light and no occluder glows.
    pub fn faces(&mut self, stage: &Stage, target: &View) -> Option<Faces> {
        let probes = faces::grid(stage, target)?;
        let world = &mut self.recall(stage, target.scale).occluders.world();
        Some(Faces::new(world, probes, &stage.settings))
    }

    fn plan_on<'a>(
        &mut self,
        stage: &'a Stage,
        settings: Settings,
        sight: Option<&'a Sight>,
        view: View,
    ) -> Plan<'a> {
        let shown = view.area();
        let mut lights: Vec<_> =
            Placed::all(&stage.lamps, &stage.suns, stage.settings.bands, &view, shown).collect();
        let shining = lights.len();
        lights.extend(sight.and_then(|sight| Placed::eye(sight, &view, shown)));

        let is_shaded = !stage.occluders.is_empty() && lights.iter().any(|light| light.shadows);
        let mut memory = is_shaded.then(|| self.recall(stage, view.scale));
        let shades = lights
            .iter_mut()
            .map(|light| memory.as_mut()?.shade(stage, light, &view, shown))
            .collect();
        let layout = Layout::new(&view, &lights[..shining]);
        let (bins, lit) = lights_by_bin(&layout, &view, &lights[..shining]);
        let solids = memory.map_or_else(Solids::default, |memory| {
            memory.fans.retain(|_, (_, used)| *used + PATIENCE > memory.plans);
            Solids::new(&mut memory.occluders.world(), &layout, &view, !stage.suns.is_empty())
        });
        let eye = (lights.len() > shining).then_some(shining as u32);
        let unseen = sight.map(|sight| sight.unseen.to_linear());
        Plan { view, settings, unseen, lights, shades, eye, layout, bins, lit, solids }
    }

    /// What is kept of the scene that is most like this one, brought up to date.
    fn recall(&mut self, stage: &Stage, scale: f64) -> &mut Memory {
        let likeness = |place: usize| self.0[place].occluders.likeness(&stage.occluders, scale);
        let is_same =
            |&place: &usize| self.0[place].occluders.scale() == scale && likeness(place) > 1;
        let memory = match (0..self.0.len()).filter(is_same).max_by_key(|&place| likeness(place)) {
            Some(place) => self.0.remove(place),
            None if self.0.len() == SCENES_KEPT => self.0.remove(0),
            None => Memory::default(),
        };
        self.0.push(memory);
        let last = self.0.len() - 1;
        let memory = &mut self.0[last];
        memory.plans += 1;
        let changes = memory.occluders.update(&stage.occluders, scale);
        if !changes.is_empty() {
            memory
                .fans
                .retain(|_, (fan, _)| !changes.iter().any(|change| change.overlaps(fan.range)));
        }
        memory
    }
}

impl Memory {
    /// Moves a lamp off any wall that it is on, too.
    fn shade(
        &mut self,
        stage: &Stage,
        light: &mut Placed<'_>,
        view: &View,
        shown: Area,
    ) -> Option<Shade> {
        let world = &mut self.occluders.world();
        let shade = match light.kind {
            _ if !light.shadows => return None,
            Kind::Sun => Shade::Strips(Box::new(strips::lanes(
                world,
                light,
                view,
                deepest(&stage.occluders, view.scale),
            ))),
            Kind::Lamp | Kind::Eye => {
                let key = (light.spot(view).map(f64::to_bits), view.pitch, light.ignores.to_vec());
                let mut make = |grows| Arc::new(Fan::new(world, light, view, shown, grows));
                let (fan, used) = self.fans.entry(key).or_insert_with(|| (make(false), 0));
                if !fan.serves(light, view, shown) {
                    *fan = make(true);
                }
                (*used, light.at) = (self.plans, plus(light.at, fan.step));
                Shade::Fan(fan.clone())
            }
        };
        (shade.lanes().count() > 0).then_some(shade)
    }
}
