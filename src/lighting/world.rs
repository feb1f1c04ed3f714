//! A scene's occluders as walls on the grid. Only what is asked for is worked out, and that is
//! kept until something near it changes.

use std::sync::Arc;

use super::grid::{Area, Point, Spot, TOUCHING, gap_squared, minus, near_points, plus, touches};
use super::occluder::Occluder;
use super::places::{Places, Posed, SLACK, passes_right_of};
use super::shape::Shape;
pub(super) use super::weld::{Role, Wall};
use super::weld::{meet, walls_of};

/// What a renderer keeps of a scene's occluders.
#[derive(Default)]
pub(crate) struct Kept {
    occluders: Arc<[Occluder]>,
    known: Known,
}

#[derive(Default)]
pub(crate) struct Known {
    scale: f64,
    places: Places,
    /// For each occluder, its pieces so far, by number. It is empty if nothing is to be kept.
    pieces: Vec<Vec<(u32, Box<[Wall]>)>>,
    /// For each occluder, the first of its body, where that has been needed.
    bodies: Vec<Option<u32>>,
    /// Whether each of those has another in its body.
    partnered: Vec<bool>,
}

/// Past this many changes, it is quicker to start again than to look round each.
const MOST_CHANGES: usize = 512;

impl Kept {
    /// How well this would serve for a scene: the higher, the better.
    pub fn likeness(&self, occluders: &[Occluder], scale: f64) -> usize {
        let pairs = self.occluders.iter().zip(occluders).step_by(occluders.len() / 16 + 1);
        pairs.filter(|(old, new)| old.shape == new.shape || old.position == new.position).count()
            * 2
            + usize::from(self.known.scale == scale)
            + usize::from(self.occluders.len() == occluders.len())
    }

    pub fn scale(&self) -> f64 {
        self.known.scale
    }

    /// Takes on a frame's occluders, and returns the areas in which walls may have changed.
    pub fn update(&mut self, occluders: &Arc<[Occluder]>, scale: f64) -> Vec<Area> {
        let old = std::mem::replace(&mut self.occluders, occluders.clone());
        let changes = match self.known.scale == scale {
            true if Arc::ptr_eq(&old, occluders) => Some(Vec::new()),
            true => self.known.follow(&old, occluders),
            false => None,
        };
        let changes = changes.unwrap_or_else(|| {
            self.known = Known::new(occluders, scale);
            self.known.pieces.resize_with(occluders.len(), Vec::new);
            vec![Area::EVERYWHERE]
        });
        self.known.places.build_index();
        changes
    }

    pub fn world(&mut self) -> World<'_> {
        World { occluders: &self.occluders, known: &mut self.known }
    }
}

impl Known {
    /// For one question, after which nothing is needed again.
    pub fn new(occluders: &[Occluder], scale: f64) -> Self {
        let mut known = Self { scale, ..Self::default() };
        (0..)
            .zip(occluders)
            .for_each(|(index, occluder)| known.places.set(index, &Posed::new(occluder, scale)));
        known
    }

    /// `None` if too much has changed.
    fn follow(&mut self, old: &[Occluder], new: &[Occluder]) -> Option<Vec<Area>> {
        let (mut areas, mut changed) = (Vec::new(), Vec::new());
        self.pieces.resize_with(new.len(), Vec::new);
        let is_same = |index: usize| {
            old.get(index).zip(new.get(index)).is_some_and(|(old, new)| old.shades_like(new))
        };
        for index in (0..old.len().max(new.len())).filter(|&index| !is_same(index)) {
            changed.push(index as u32);
            let posed = new.get(index).map(|occluder| Posed::new(occluder, self.scale));
            if !old
                .get(index)
                .zip(posed.as_ref())
                .is_some_and(|(old, new)| is_dug(old, new, &mut areas))
            {
                areas.extend(self.places.areas.get(index));
                if let Some(posed) = &posed {
                    self.places.set(index as u32, posed);
                    self.pieces[index].clear();
                    areas.push(self.places.areas[index]);
                }
            }
            if changed.len() > MOST_CHANGES {
                return None;
            }
        }
        self.places.areas.truncate(new.len());
        self.places.build_index();
        let mut stale = Vec::new();
        for area in areas.iter().map(|area| area.grown(SLACK)) {
            self.places.each(area, |index| {
                Posed::new(&new[index as usize], self.scale)
                    .pieces(area, |piece| stale.push((index, piece)))
            });
        }
        stale.sort_unstable();
        stale.dedup();
        // A neighbour's edge may be welded anew along its whole length, but mostly it stays.
        for (index, piece) in stale {
            let kept = &mut self.pieces[index as usize];
            if let Ok(place) = kept.binary_search_by_key(&piece, |(number, _)| *number) {
                let walls = walls_of(new, &self.places, self.scale, index, piece).into();
                let (old, walls) = (std::mem::replace(&mut kept[place].1, walls), &kept[place].1);
                let same = old.iter().zip(walls).take_while(|(old, new)| old == new).count();
                let differing = old[same..].iter().chain(&walls[same..]).flat_map(|wall| wall.ends);
                areas.extend((old != *walls).then(|| Area::around(differing)));
            }
        }
        let was_partnered =
            changed.iter().any(|&index| self.partnered.get(index as usize) == Some(&true));
        let mut present = changed.iter().filter(|&&index| (index as usize) < new.len());
        if !self.bodies.is_empty()
            && (was_partnered
                || present.any(|&index| !self.partners(new, index, |_| true).is_empty()))
        {
            (self.bodies, self.partnered, areas) = (Vec::new(), Vec::new(), vec![Area::EVERYWHERE]);
        }
        Some(areas)
    }

    /// Those that `wanted` accepts and that are one body with `own`, if it matters what is.
    fn partners(&self, occluders: &[Occluder], own: u32, wanted: impl Fn(u32) -> bool) -> Vec<u32> {
        let (posed, area, mut found) = (
            Posed::new(&occluders[own as usize], self.scale),
            self.places.areas[own as usize],
            Vec::new(),
        );
        if has_body(posed.occluder) {
            self.places.each(area, |index| {
                let other = &occluders[index as usize];
                let shared = area.intersection(self.places.areas[index as usize]);
                if index != own
                    && wanted(index)
                    && other.merges_with(posed.occluder)
                    && meet(&posed, &Posed::new(other, self.scale), shared)
                {
                    found.push(index);
                }
            });
        }
        found
    }
}

/// Whether light depends on which other occluders are one body with it, and not only on its walls.
fn has_body(occluder: &Occluder) -> bool {
    occluder.is_lit() && (occluder.depth.is_some() || occluder.tint.is_some())
}

/// Whether only some tiles have changed. If so, their areas are added.
fn is_dug(old: &Occluder, new: &Posed<'_>, areas: &mut Vec<Area>) -> bool {
    let (Shape::Tiles(before), Shape::Tiles(after)) = (&old.shape, &new.occluder.shape) else {
        return false;
    };
    let mut undone = new.occluder.clone();
    undone.shape = old.shape.clone();
    let mut found = Vec::new();
    let is_dug = undone.shades_like(old)
        && after.changes_since(before, |part| found.push(new.area_of(part)))
        && found.len() <= MOST_CHANGES;
    areas.extend(found.into_iter().filter(|_| is_dug));
    is_dug
}

pub(crate) struct World<'a> {
    pub occluders: &'a [Occluder],
    pub known: &'a mut Known,
}

impl World<'_> {
    pub fn scale(&self) -> f64 {
        self.known.scale
    }

    pub fn area_of(&self, index: u32) -> Area {
        self.known.places.areas[index as usize]
    }

    /// The occluders that may have walls in `area`, or hold it.
    pub fn near(&self, area: Area) -> Vec<u32> {
        let mut found = Vec::new();
        self.known.places.each(area, |index| found.push(index));
        found
    }

    /// Calls `visit` with each of an occluder's walls whose box touches `area`.
    pub fn walls(&mut self, own: u32, area: Area, mut visit: impl FnMut(&Wall)) {
        let (occluders, Known { scale, places, pieces, .. }) = (self.occluders, &mut *self.known);
        let posed = Posed::new(&occluders[own as usize], *scale);
        let mut visit_all = |walls: &[Wall]| {
            walls.iter().filter(|wall| Area::around(wall.ends).overlaps(area)).for_each(&mut visit)
        };
        match pieces.get_mut(own as usize) {
            Some(kept) => posed.pieces(area, |piece| {
                let place = kept
                    .binary_search_by_key(&piece, |(number, _)| *number)
                    .unwrap_or_else(|place| {
                        kept.insert(
                            place,
                            (piece, walls_of(occluders, places, *scale, own, piece).into()),
                        );
                        place
                    });
                visit_all(&kept[place].1);
            }),
            None if posed.occluder.has_inside()
                && places.search(places.areas[own as usize], |index| {
                    let other = &occluders[index as usize];
                    index == own
                        || !(other.merges_with(posed.occluder)
                            || places.areas[index as usize].overlaps(area.grown(SLACK)))
                }) =>
            {
                posed.edges(area, |ends| visit(&Wall { ends, role: Role::Outer }))
            }
            None => posed
                .pieces(area, |piece| visit_all(&walls_of(occluders, places, *scale, own, piece))),
        }
    }

    /// Whether a point, which is relative to `origin`, is inside an occluder's walls.
    pub fn contains(&mut self, own: u32, origin: Spot, point: Point) -> bool {
        let (occluder, from) = (&self.occluders[own as usize], point.map(f64::from));
        let (spot, area) = (plus(origin, from), self.area_of(own));
        if !occluder.has_inside() || !area.overlaps(Area::at(spot)) {
            return false;
        }
        let mut is_clear = true;
        self.walls(own, Area::at(spot).grown(SLACK), |wall| {
            is_clear &= gap_squared(wall.ends, spot) > SLACK * SLACK
        });
        if is_clear {
            return Posed::new(occluder, self.scale()).contains(spot);
        }
        let mut is_inside = false;
        self.walls(own, Area::around([spot, [area.max[0], spot[1]]]).grown(1.0), |wall| {
            let ends = wall.ends.map(|end| minus(end, origin));
            // Cutting a long wall short moves it a little, and it is the short one that shades.
            let near = near_points(ends).map(|ends| ends.map(|end| end.map(f64::from)));
            let is_level = |[a, b]: &[Spot; 2]| (a[1] <= from[1]) != (b[1] <= from[1]);
            is_inside ^= wall.role != Role::Seal
                && passes_right_of(near.filter(is_level).unwrap_or(ends), from);
        });
        is_inside
    }

    /// A number that occluders share only if they are one body.
    pub fn body(&mut self, own: u32) -> u32 {
        let (occluders, known) = (self.occluders, &mut *self.known);
        if !has_body(&occluders[own as usize]) {
            return own;
        }
        known.bodies.resize(occluders.len(), None);
        known.partnered.resize(occluders.len(), false);
        if known.bodies[own as usize].is_none() {
            let (mut members, mut next) = (vec![own], 0);
            known.bodies[own as usize] = Some(own);
            while let Some(&member) = members.get(next) {
                for partner in known
                    .partners(occluders, member, |index| known.bodies[index as usize].is_none())
                {
                    known.bodies[partner as usize] = Some(own);
                    members.push(partner);
                }
                next += 1;
                if next == 16 {
                    known.places.build_index();
                }
            }
            let first = members.iter().min().copied();
            for &member in &members {
                (known.bodies[member as usize], known.partnered[member as usize]) =
                    (first, members.len() > 1);
            }
        }
        known.bodies[own as usize].unwrap_or(own)
    }

    /// How far to move a lamp so that it is just outside any closed occluder whose edge it is on.
    pub fn way_off_walls(&mut self, lamp: Spot, shades: impl Fn(&Occluder) -> bool) -> Point {
        const STEPS: i32 = 4;
        let (area, mut owners, mut walls) =
            (Area::at(lamp).grown(f64::from(STEPS) + TOUCHING), Vec::new(), Vec::new());
        for index in self.near(area) {
            let (occluder, mut is_on) = (&self.occluders[index as usize], false);
            if occluder.has_inside() && shades(occluder) {
                self.walls(index, area, |wall| {
                    is_on |= wall.role != Role::Seal && touches(wall.ends, lamp);
                    walls.push(wall.ends);
                });
                owners.extend(is_on.then_some(index));
            }
        }
        if owners.is_empty() {
            return [0, 0];
        }
        let mut steps: Vec<Point> =
            (-STEPS..=STEPS).flat_map(|y| (-STEPS..=STEPS).map(move |x| [x, y])).collect();
        steps.sort_by_key(|[x, y]| x * x + y * y);
        let mut is_outside = |&step: &Point| {
            let spot = plus(lamp, step.map(f64::from));
            walls.iter().all(|&wall| gap_squared(wall, spot) > 0.0)
                && !owners.iter().any(|&own| self.contains(own, lamp, step))
        };
        steps.into_iter().find(|step| is_outside(step)).unwrap_or([0, 0])
    }
}
