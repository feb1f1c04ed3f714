//! Lets a fast backend tell exactly which occluders a point is inside.
//!
//! Each bin knows which of them hold its corner, and lists the edges that pass through it. Each
//! edge between the corner and a point changes the answer.

use super::bins::{Layout, Lists};
use super::edges::Matter;
use super::grid::{Area, Point, cross, minus, near_points};
use super::occluder::Occluder;
use super::view::View;
use super::world::{Role, World};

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

/// An edge through a bin. One with no length only says that its solid holds the bin's corner.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Border {
    pub ends: [Point; 2],
    pub solid: u32,
    /// Set on the first of a solid's borders in a bin, if it holds the corner.
    pub starts_inside: bool,
    pub is_last: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Solids {
    pub list: Vec<Solid>,
    pub borders: Lists<Border>,
}

/// The local point that a bin's answers start from.
pub(crate) fn corner_of(layout: &Layout, view: &View, column: u32, row: u32) -> Point {
    let screen = [
        layout.corner[0] + column as i32 * layout.side,
        layout.corner[1] + row as i32 * layout.side,
    ];
    if view.is_turned() { view.local(screen) } else { screen }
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
        let (mut runs, mut holding) = (Vec::new(), Vec::new());
        for (solid, &(index, _)) in (0..).zip(&solids) {
            holding.extend(
                world.contains(index, view.origin, corner_of(layout, view, 0, 0)).then_some(solid),
            );
            world.walls(index, area, |wall| {
                let ends = near_points(wall.ends.map(|end| minus(end, view.origin)));
                let Some(ends) = ends.filter(|_| wall.role != Role::Seal) else { return };
                let [a, b] = ends.map(|end| view.on_screen(end));
                let own = Area::around([a, b]);
                let slope = if a[1] == b[1] { 0.0 } else { (b[0] - a[0]) / (b[1] - a[1]) };
                for row in layout.span(1, own.min[1] - slack, own.max[1] + slack) {
                    let (mut left, mut right) = (own.min[0], own.max[0]);
                    if slope != 0.0 {
                        let band = layout.area(0, row).grown(slack);
                        let [top, bottom] =
                            [band.min[1], band.max[1]].map(|y| a[0] + (y - a[1]) * slope);
                        (left, right) = (left.max(top.min(bottom)), right.min(top.max(bottom)));
                    }
                    let span = layout.span(0, left - slack, right + slack);
                    if !span.is_empty() {
                        runs.push((
                            row * columns + span.start..row * columns + span.end,
                            Border { ends, solid, ..Border::default() },
                        ));
                    }
                }
            });
        }
        let crossing = Lists::new(layout.count.area(), &runs);

        let mut borders =
            Lists { starts: vec![0], entries: Vec::with_capacity(crossing.entries.len()) };
        let mut here = Vec::new();
        for row in 0..rows {
            here.clone_from(&holding);
            let start = corner_of(layout, view, 0, row);
            walk(
                &mut holding,
                crossing.of((row * columns) as usize),
                start,
                corner_of(layout, view, 0, row + 1),
            );
            for column in 0..columns {
                let through = crossing.of((row * columns + column) as usize);
                list_borders(&mut borders.entries, through, &here);
                borders.starts.push(borders.entries.len() as u32);
                if !through.is_empty() {
                    walk(
                        &mut here,
                        through,
                        corner_of(layout, view, column, row),
                        corner_of(layout, view, column + 1, row),
                    );
                }
            }
        }
        Self { list: solids.into_iter().map(|(_, solid)| solid).collect(), borders }
    }
}

/// Changes `holding`, which is sorted, from the solids that hold one point to those at another.
fn walk(holding: &mut Vec<u32>, borders: &[Border], from: Point, to: Point) {
    // Ties go as if both points were a little to the right, and still less below.
    let is_left = |[a, b]: [Point; 2], point: Point, wins_ties: bool| {
        let (along, side) = (minus(b, a), cross(minus(b, a), minus(point, a)));
        side > 0 || (side == 0 && ((-along[1], along[0]) > (0, 0)) == wins_ties)
    };
    for &Border { ends, solid, .. } in borders {
        if is_left([from, to], ends[0], false) != is_left([from, to], ends[1], false)
            && is_left(ends, from, true) != is_left(ends, to, true)
        {
            match holding.binary_search(&solid) {
                Ok(place) => drop(holding.remove(place)),
                Err(place) => holding.insert(place, solid),
            }
        }
    }
}

fn list_borders(borders: &mut Vec<Border>, through: &[Border], holding: &[u32]) {
    let whole =
        |&solid: &u32| Border { solid, starts_inside: true, is_last: true, ..Border::default() };
    let mut holding = holding.iter().peekable();
    for own in through.chunk_by(|a, b| a.solid == b.solid) {
        borders.extend(
            std::iter::from_fn(|| holding.next_if(|&&solid| solid < own[0].solid)).map(whole),
        );
        let first = borders.len();
        borders.extend_from_slice(own);
        borders[first].starts_inside = holding.next_if_eq(&&own[0].solid).is_some();
        borders[first + own.len() - 1].is_last = true;
    }
    borders.extend(holding.map(whole));
}
