//! The occluders that change the light of lamps and suns on the points inside them.

use super::bins::{Layout, Lists};
use super::borders::{self, Border, corner_of};
use super::edges::Matter;
use super::grid::Area;
use super::occluder::Occluder;
use super::view::View;
use super::world::World;

/// An occluder that it matters to be inside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solid {
    pub matter: Matter,
    pub group: Option<u64>,
}

impl Solid {
    /// An edge shows all else that an occluder does to the points inside it.
    pub fn is_needed(occluder: &Occluder, has_suns: bool) -> bool {
        let is_dark = (has_suns || occluder.height.is_some()) && !occluder.lit;
        (is_dark || occluder.depth.is_some()) && occluder.has_inside()
    }

    /// Those near `area`, each with its occluder. Where several hold a point, the first counts most.
    pub fn near(world: &mut World<'_>, area: Area, has_suns: bool) -> Vec<(u32, Self)> {
        let mut solids = Vec::new();
        if !world.occluders.iter().any(|occluder| Self::is_needed(occluder, has_suns)) {
            return solids;
        }
        for index in world.near(area) {
            let occluder = &world.occluders[index as usize];
            if Self::is_needed(occluder, has_suns) {
                let matter = Matter::of(occluder, world.body(index), world.scale());
                solids.push((index, Self { matter, group: occluder.group }));
            }
        }
        solids.sort_unstable_by_key(|(index, Self { matter, .. })| {
            (matter.depth.to_bits(), matter.tint.is_some(), matter.body, *index)
        });
        solids
    }
}

#[derive(Debug, Default)]
pub(crate) struct Solids {
    pub list: Vec<Solid>,
    pub borders: Lists<Border>,
}

impl Solids {
    pub fn new(world: &mut World<'_>, layout: &Layout, view: &View, has_suns: bool) -> Self {
        let (columns, rows) = layout.count.pair();
        let corners = [(0, 0), (columns, 0), (0, rows), (columns, rows)];
        // Antialiasing takes samples up to half a cell away.
        let slack = f64::from(view.pitch) / 2.0 + 8.0;
        let area = Area::around(
            corners.map(|(column, row)| corner_of(layout, view, column, row).map(f64::from)),
        );
        let area = area.moved(view.origin).grown(2.0 * slack);
        let solids = Solid::near(world, area, has_suns);
        if solids.is_empty() {
            return Self::default();
        }
        let (owners, list): (Vec<_>, _) = solids.into_iter().unzip();
        let (mut walls, holding) =
            borders::outline(world, &owners, view, area, corner_of(layout, view, 0, 0));
        walls.retain(|wall| wall.encloses);
        Self { list, borders: borders::binned(&walls, holding, layout, view, slack) }
    }
}
