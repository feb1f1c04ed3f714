//! Finds the entities near an area, at a cost that the others do not add to.
//!
//! It is a loose grid for each size of thing. Moving one is a few look-ups, where a tree would
//! have to rebalance.

use std::collections::BTreeMap;

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::EntityHashMap;
use bevy::math::I64Vec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

pub(crate) struct Entry<T> {
    pub part: T,
    pub area: Rect,
    pub layers: RenderLayers,
}

pub(crate) struct Index<T> {
    entries: EntityHashMap<(Entry<T>, usize)>,
    /// By the log2 of a cell's side.
    grids: BTreeMap<i32, HashMap<I64Vec2, Vec<(Entity, Rect)>>>,
    /// Counts the frames.
    pub revision: u64,
    /// What was set or removed in this revision.
    pub changed: Vec<Entity>,
}

impl<T> Default for Index<T> {
    fn default() -> Self {
        Self { entries: default(), grids: default(), revision: 0, changed: default() }
    }
}

/// A cell is at least this many times as wide as anything that starts in it.
const ROOM: f64 = 8.0;

fn cell(level: i32, point: Vec2, reach: f64) -> I64Vec2 {
    (point.as_dvec2() * 0.5_f64.powi(level) - reach).floor().as_i64vec2()
}

fn home(area: Rect) -> (i32, I64Vec2) {
    let level =
        (f64::from(area.size().max_element()) * ROOM).log2().ceil().clamp(0.0, 140.0) as i32;
    (level, cell(level, area.min, 0.0))
}

/// Touching counts, and so does a box with no width.
pub(crate) fn overlap(a: Rect, b: Rect) -> bool {
    a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y
}

impl<T> Index<T> {
    pub fn start_revision(&mut self) {
        self.revision += 1;
        self.changed.clear();
    }

    pub fn get(&self, entity: Entity) -> Option<&Entry<T>> {
        self.entries.get(&entity).map(|(entry, _)| entry)
    }

    /// `None` removes it.
    pub fn set(&mut self, entity: Entity, entry: Option<Entry<T>>) {
        if self.remove(entity).is_some() || entry.is_some() {
            self.changed.push(entity);
        }
        if let Some(entry) = entry {
            let (level, cell) = home(entry.area);
            let members = self.grids.entry(level).or_default().entry(cell).or_default();
            members.push((entity, entry.area));
            self.entries.insert(entity, (entry, members.len() - 1));
        }
    }

    fn remove(&mut self, entity: Entity) -> Option<()> {
        let (entry, place) = self.entries.remove(&entity)?;
        let (level, cell) = home(entry.area);
        let grid = self.grids.get_mut(&level)?;
        let members = grid.get_mut(&cell)?;
        members.swap_remove(place);
        if let Some((moved, _)) = members.get(place) {
            self.entries.get_mut(moved)?.1 = place;
        } else if members.is_empty() {
            grid.remove(&cell);
        }
        Some(())
    }

    /// Calls `visit` with each entity whose box touches `area`.
    pub fn near(&self, area: Rect, mut visit: impl FnMut(Entity)) {
        let mut search = |members: &Vec<(Entity, Rect)>| {
            members
                .iter()
                .filter(|(_, own)| overlap(*own, area))
                .for_each(|(entity, _)| visit(*entity));
        };
        for (&level, grid) in &self.grids {
            let (first, last) = (cell(level, area.min, 1.01 / ROOM), cell(level, area.max, 0.0));
            if (last.as_dvec2() - first.as_dvec2() + 1.0).element_product() > grid.len() as f64 {
                let is_near = |cell: &I64Vec2| cell.cmpge(first).all() && cell.cmple(last).all();
                grid.iter()
                    .filter(|(cell, _)| is_near(cell))
                    .for_each(|(_, members)| search(members));
            } else {
                let cells = (first.y..=last.y)
                    .flat_map(|y| (first.x..=last.x).map(move |x| I64Vec2 { x, y }));
                cells.filter_map(|cell| grid.get(&cell)).for_each(&mut search);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_search_of_everything_finds() {
        let mut seed = 1_u64;
        let mut random = move || {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 40) as f32 / (1 << 24) as f32
        };
        let mut any_box = || {
            let min = (vec2(random(), random()) - 0.5) * 3000.0;
            Rect { min, max: min + (vec2(random(), random()) * 40.0 * random()).powf(2.0).floor() }
        };
        let (mut index, mut boxes) = (Index::default(), BTreeMap::new());
        for round in 0..3000_u32 {
            let entity = Entity::from_raw_u32(round * 7 % 900).unwrap();
            let area = (round % 11 != 0).then(&mut any_box);
            index.set(entity, area.map(|area| Entry { part: (), area, layers: default() }));
            boxes.insert(entity, area);
        }
        let everywhere = Rect { min: Vec2::NEG_INFINITY, max: Vec2::INFINITY };
        for area in (0..200).map(|_| any_box()).chain([everywhere]) {
            let mut found = Vec::new();
            index.near(area, |entity| found.push(entity));
            found.sort();
            let meets = |own: Rect| own.min.max(area.min).cmple(own.max.min(area.max)).all();
            let expected = boxes.iter().filter(|(_, own)| own.is_some_and(meets));
            assert_eq!(found, Vec::from_iter(expected.map(|(entity, _)| *entity)));
        }
    }
}
