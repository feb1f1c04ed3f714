//! Occluders as indirect light and their own glow need them: walls with a colour, on the probes' grid.

use super::bins::{Layout, Lists};
use super::borders::{self, Border};
use super::grid::Area;
use super::indirect::Indirect;
use super::occluder::Occluder;
use super::placed::scaled;
use super::probes::Probes;
use super::stage::{Settings, Stage};
use super::view::View;
use super::world::World;
use crate::Color;
use crate::size::Size;

/// The cells along each side of a bin. Its probes are one vector on the CPU.
pub(crate) const BIN_CELLS: u32 = 4;

/// What an occluder does to indirect light. Colours are linear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Finish {
    pub emission: [f32; 3],
    pub color: [f32; 3],
    /// Whether the points inside it take light.
    pub is_lit: bool,
    pub is_closed: bool,
    /// The share of light that gets one cell further into it.
    pub clearness: f32,
}

/// Inside a body, light has fallen by a factor of e this many times when it reaches the depth.
const FALLS_IN_A_DEPTH: f32 = 3.0;

impl Finish {
    /// Those near the grid, each with its occluder. Where two are as near, the first is seen.
    pub fn near(world: &World<'_>, probes: &Probes, settings: &Settings) -> Vec<(u32, Self)> {
        let mut near = world.near(area(probes));
        near.retain(|&index| {
            settings.indirect.is_some() || world.occluders[index as usize].glows()
        });
        near.sort_unstable_by_key(|&index| (!world.occluders[index as usize].glows(), !index));
        near.into_iter()
            .map(|index| (index, Self::of(&world.occluders[index as usize], probes, settings)))
            .collect()
    }

    fn of(occluder: &Occluder, probes: &Probes, settings: &Settings) -> Self {
        let View { pitch, scale, .. } = probes.view;
        Self {
            emission: occluder
                .emission
                .to_linear()
                .map(|channel| channel * settings.emission_strength),
            color: occluder.color.to_linear(),
            is_lit: occluder.is_lit(),
            is_closed: occluder.has_inside(),
            clearness: occluder.depth.map_or(1.0, |depth| {
                libm::expf(-FALLS_IN_A_DEPTH * pitch as f32 / scaled(depth, scale))
            }),
        }
    }

    pub fn glows(&self) -> bool {
        self.emission != [0.0; 3]
    }
}

/// Holds every ray of every probe.
pub(crate) fn area(probes: &Probes) -> Area {
    probes.view.area().grown(probes.view.pitch.into())
}

/// The grid that a scene's faces lie on, if it needs any. With no indirect light, it serves only
/// to find the pixels of glowing occluders.
pub(crate) fn grid(stage: &Stage, target: &View) -> Option<Probes> {
    let plain = Indirect::new().cell_size(8).margin(0);
    let indirect = stage.settings.indirect.or(stage.has_glow.then_some(plain))?;
    Some(Probes::new(target, indirect))
}

pub(crate) struct Faces {
    pub probes: Probes,
    /// Those that glow come first, here and in each list of borders.
    pub finishes: Vec<Finish>,
    #[cfg(feature = "cpu")]
    pub walls: Vec<Border>,
    pub layout: Layout,
    /// Each bin has all that a ray of its probes can meet.
    pub bins: Lists<Border>,
}

impl Faces {
    pub fn new(world: &mut World<'_>, probes: Probes, settings: &Settings) -> Self {
        let view = &probes.view;
        let (owners, finishes): (Vec<_>, _) =
            Finish::near(world, &probes, settings).into_iter().unzip();
        let [width, height] =
            [view.lattice.width, view.lattice.height].map(|side| side.div_ceil(BIN_CELLS));
        let layout = Layout {
            corner: [0, 0],
            side: BIN_CELLS as i32 * view.pitch,
            count: Size { width, height },
        };
        let (walls, holding) = borders::outline(world, &owners, view, area(&probes), [0, 0]);
        let bins = borders::binned(
            &walls,
            holding,
            &layout,
            view,
            (probes.reach() - view.pitch / 2 + 1).into(),
        );
        Self {
            probes,
            finishes,
            #[cfg(feature = "cpu")]
            walls,
            layout,
            bins,
        }
    }

    pub fn glow(&self) -> bool {
        self.finishes.first().is_some_and(Finish::glows)
    }

    /// Which of the rounds, from the one with no bounce on, must be worked out.
    pub fn rounds(&self, indirect: Indirect, has_map: bool) -> std::ops::RangeInclusive<u32> {
        let reflects = self.finishes.iter().any(|finish| finish.color != [0.0; 3]);
        let last = if reflects { indirect.bounces } else { 0 };
        let starts_dark =
            !has_map && !self.glow() && indirect.sky.to_linear() == Color::BLACK.to_linear();
        u32::from(starts_dark).min(last)..=last
    }
}
