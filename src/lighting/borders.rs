//! Lets a fast backend tell exactly which occluders a point is inside.
//!
//! Each bin knows which of them hold its corner, and lists the edges that pass through it. Each
//! edge between the corner and a point changes the answer.

use std::ops::Range;

use super::bins::{Layout, Lists};
use super::grid::{Area, Point, cross, minus, near_points};
use super::view::View;
use super::world::{Role, World};

/// Which rays of indirect light end at a wall.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stops {
    #[default]
    Nothing,
    /// A point in a lit body sees out of it.
    Entering,
    All,
}

impl Stops {
    pub fn of(role: Role, is_lit: bool) -> Self {
        match role {
            Role::Inner => Self::Nothing,
            Role::Outer if is_lit => Self::Entering,
            _ => Self::All,
        }
    }
}

/// A wall between local points. One with no length only says that its solid holds a bin's corner.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Border {
    pub ends: [Point; 2],
    pub solid: u32,
    /// Whether it is a part of a closed outline.
    pub encloses: bool,
    pub stops: Stops,
    /// Set on the first of a solid's borders in a bin, if it holds the corner.
    pub starts_inside: bool,
    pub is_last: bool,
}

/// The local point that a bin's answers start from.
pub(crate) fn corner_of(layout: &Layout, view: &View, column: u32, row: u32) -> Point {
    let screen = [
        layout.corner[0] + column as i32 * layout.side,
        layout.corner[1] + row as i32 * layout.side,
    ];
    if view.is_turned() { view.local(screen) } else { screen }
}

/// The walls that `owners` have in `area`, and the places in `owners` of those that hold `corner`.
pub(super) fn outline(
    world: &mut World<'_>,
    owners: &[u32],
    view: &View,
    area: Area,
    corner: Point,
) -> (Vec<Border>, Vec<u32>) {
    let (mut walls, mut holding) = (Vec::new(), Vec::new());
    for (solid, &index) in (0..).zip(owners) {
        let occluder = &world.occluders[index as usize];
        let (is_closed, is_lit) = (occluder.has_inside(), occluder.is_lit());
        holding.extend(world.contains(index, view.origin, corner).then_some(solid));
        world.walls(index, area, |wall| {
            walls.extend(near_points(wall.ends.map(|end| minus(end, view.origin))).map(|ends| {
                Border {
                    ends,
                    solid,
                    encloses: is_closed && wall.role != Role::Seal,
                    stops: Stops::of(wall.role, is_lit),
                    ..Border::default()
                }
            }));
        });
    }
    (walls, holding)
}

/// Calls `visit` with each run of bins that an edge passes within `slack` of.
#[inline]
pub(crate) fn runs(
    ends: [Point; 2],
    layout: &Layout,
    view: &View,
    slack: f64,
    mut visit: impl FnMut(Range<u32>),
) {
    let [a, b] = ends.map(|end| view.on_screen(end));
    let own = Area::around([a, b]);
    let slope = if a[1] == b[1] { 0.0 } else { (b[0] - a[0]) / (b[1] - a[1]) };
    for row in layout.span(1, own.min[1] - slack, own.max[1] + slack) {
        let (mut left, mut right) = (own.min[0], own.max[0]);
        if slope != 0.0 {
            let band = layout.area(0, row).grown(slack);
            let [top, bottom] = [band.min[1], band.max[1]].map(|y| a[0] + (y - a[1]) * slope);
            (left, right) = (left.max(top.min(bottom)), right.min(top.max(bottom)));
        }
        let (span, first) = (layout.span(0, left - slack, right + slack), row * layout.count.width);
        if !span.is_empty() {
            visit(first + span.start..first + span.end);
        }
    }
}

/// The borders of each bin. `holding` has the solids that hold the first bin's corner.
pub(super) fn binned(
    walls: &[Border],
    mut holding: Vec<u32>,
    layout: &Layout,
    view: &View,
    slack: f64,
) -> Lists<Border> {
    let mut all = Vec::new();
    for &wall in walls {
        runs(wall.ends, layout, view, slack, |run| all.push((run, wall)));
    }
    let (crossing, (columns, rows)) = (Lists::new(layout.count.area(), &all), layout.count.pair());
    let mut borders =
        Lists { starts: vec![0], entries: Vec::with_capacity(crossing.entries.len()) };
    let (corner, mut here) = (|column, row| corner_of(layout, view, column, row), Vec::new());
    for row in 0..rows {
        here.clone_from(&holding);
        walk(
            &mut holding,
            crossing.of((row * columns) as usize),
            corner(0, row),
            corner(0, row + 1),
        );
        for column in 0..columns {
            let through = crossing.of((row * columns + column) as usize);
            list_borders(&mut borders.entries, through, &here);
            borders.starts.push(borders.entries.len() as u32);
            if !through.is_empty() {
                walk(&mut here, through, corner(column, row), corner(column + 1, row));
            }
        }
    }
    borders
}

/// Whether a point on a line that runs `along` counts as left of it. Ties go as if the point were
/// a little to the right, and still less below.
#[inline(always)]
pub(crate) fn wins_ties(along: Point) -> bool {
    (-along[1], along[0]) > (0, 0)
}

/// Whether a point is on a wall's inner side.
#[inline(always)]
pub(crate) fn is_left([a, b]: [Point; 2], point: Point) -> bool {
    cross(minus(b, a), minus(point, a)) + i64::from(wins_ties(minus(b, a))) > 0
}

/// Changes `holding`, which is sorted, from the solids that hold one point to those at another.
fn walk(holding: &mut Vec<u32>, borders: &[Border], from: Point, to: Point) {
    // Here it is the way that gives a little, so ties go the other way.
    let (way, loses_ties) = (minus(to, from), !wins_ties(minus(to, from)));
    let is_beside = |end: Point| cross(way, minus(end, from)) + i64::from(loses_ties) > 0;
    for &Border { ends, solid, .. } in borders.iter().filter(|border| border.encloses) {
        if is_beside(ends[0]) != is_beside(ends[1]) && is_left(ends, from) != is_left(ends, to) {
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
