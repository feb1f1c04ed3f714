//! Where occluders lie on the grid, and which of them are near an area.

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::grid::{Area, Spot, UNIT, minus, snap, spot_cross};
use super::occluder::Occluder;
use super::shape::Shape;

/// Snapping, welding and sealing move a wall no further than this from its shape.
pub(super) const SLACK: f64 = 6.0;

/// One occluder at a camera's zoom.
pub(super) struct Posed<'a> {
    pub occluder: &'a Occluder,
    scale: f64,
    stretch: Spot,
    turn: Spot,
}

impl<'a> Posed<'a> {
    pub fn new(occluder: &'a Occluder, scale: f64) -> Self {
        let (sin, cos) = if occluder.rotation == 0.0 {
            (0.0, 1.0)
        } else {
            libm::sincos(occluder.rotation.into())
        };
        let unit =
            if let Shape::Tiles(_) = occluder.shape { occluder.tile_size.into() } else { 1.0 };
        Self {
            occluder,
            scale,
            stretch: occluder.scale.map(|by| f64::from(by) * unit),
            turn: [cos, sin],
        }
    }

    #[inline]
    fn on_grid(&self, [x, y]: Spot) -> Spot {
        let ([cos, sin], [left, top]) = (self.turn, self.occluder.position);
        let (x, y) = (x * self.stretch[0], y * self.stretch[1]);
        [
            (f64::from(left) + x * cos - y * sin) * self.scale,
            (f64::from(top) + x * sin + y * cos) * self.scale,
        ]
    }

    fn in_shape(&self, spot: Spot) -> Spot {
        let [x, y] =
            minus(spot.map(|along| along / self.scale), self.occluder.position.map(f64::from));
        let [cos, sin] = self.turn;
        [(x * cos + y * sin) / self.stretch[0], (y * cos - x * sin) / self.stretch[1]]
    }

    /// Holds the walls of a part of the shape.
    pub fn area_of(&self, part: Area) -> Area {
        Area::around(part.corners().map(|corner| self.on_grid(corner))).grown(SLACK)
    }

    /// Holds the part of the shape whose walls may touch `area`.
    fn part_in(&self, area: Area) -> Area {
        let area = area.grown(SLACK);
        match self.turn {
            _ if self.stretch.contains(&0.0) => Area::EVERYWHERE,
            [1.0, 0.0] => Area::around([self.in_shape(area.min), self.in_shape(area.max)]),
            _ => Area::around(area.corners().map(|corner| self.in_shape(corner))),
        }
    }

    pub fn pieces(&self, area: Area, visit: impl FnMut(u32)) {
        self.occluder.shape.pieces(|| self.part_in(area), visit);
    }

    /// Calls `visit` with a piece's snapped edges; at least those in `part` of the shape.
    pub fn edges_of(&self, piece: u32, part: Area, visit: &mut impl FnMut([Spot; 2])) {
        let is_mirrored = (self.stretch[0] < 0.0) != (self.stretch[1] < 0.0);
        let zoom = self.scale / f64::from(UNIT) * self.stretch[0].abs().max(self.stretch[1].abs());
        self.occluder.shape.edges(piece, part, zoom, &mut |a, b| {
            let (a, b) = (snap(self.on_grid(a)), snap(self.on_grid(b)));
            if a != b {
                visit(if is_mirrored { [b, a] } else { [a, b] });
            }
        });
    }

    /// Calls `visit` with each snapped edge whose box touches `area`.
    pub fn edges(&self, area: Area, mut visit: impl FnMut([Spot; 2])) {
        let part = self.part_in(area);
        self.occluder.shape.pieces(
            || part,
            |piece| {
                self.edges_of(piece, part, &mut |ends| {
                    if Area::around(ends).overlaps(area) {
                        visit(ends);
                    }
                })
            },
        );
    }

    /// Right for any spot that is clear of the outline.
    pub fn contains(&self, spot: Spot) -> bool {
        if let Shape::Tiles(tiles) = &self.occluder.shape {
            let [x, y] = self.in_shape(spot);
            return x >= 0.0 && y >= 0.0 && tiles.is_solid(x as u32, y as u32);
        }
        let (mut is_inside, right) = (false, self.area_of(self.occluder.shape.area()).max[0]);
        self.edges(Area::around([spot, [right, spot[1]]]), |ends| {
            is_inside ^= passes_right_of(ends, spot)
        });
        is_inside && self.occluder.has_inside()
    }
}

/// Whether an edge crosses the level line to the right of `spot`. A spot on an edge counts as a
/// little to the right, and still less below, so it is inside just one of two shapes that touch.
pub(super) fn passes_right_of([a, b]: [Spot; 2], spot: Spot) -> bool {
    let side = spot_cross(minus(b, a), minus(spot, a));
    (a[1] <= spot[1]) != (b[1] <= spot[1]) && side != 0.0 && (side > 0.0) == (b[1] > a[1])
}

/// The box of each occluder.
#[derive(Default)]
pub(super) struct Places {
    pub areas: Vec<Area>,
    index: Option<StaticAABB2DIndex<f64>>,
    /// Those that the index lacks, or has in an old place. They are sorted.
    strays: Vec<u32>,
}

/// Up to this many boxes are quicker to go through than to index.
const FEW: usize = 48;

impl Places {
    pub fn set(&mut self, index: u32, posed: &Posed<'_>) {
        let area = posed.area_of(posed.occluder.shape.area());
        match self.areas.get_mut(index as usize) {
            Some(old) if *old == area => return,
            Some(old) => *old = area,
            None => self.areas.push(area),
        }
        if self.index.is_some()
            && let Err(place) = self.strays.binary_search(&index)
        {
            self.strays.insert(place, index);
            self.index.take_if(|_| self.strays.len() > 4 * FEW);
        }
    }

    /// Makes searches quick, at the cost of a few dozen slow ones.
    pub fn build_index(&mut self) {
        if self.index.is_none() && self.areas.len() > FEW {
            let mut builder = StaticAABB2DIndexBuilder::new(self.areas.len());
            for Area { min, max } in &self.areas {
                builder.add(min[0], min[1], max[0], max[1]);
            }
            (self.index, self.strays) = (builder.build().ok(), Vec::new());
        }
    }

    /// Calls `visit` with each occluder that touches `area`, in any order, until it gives false.
    pub fn search(&self, area: Area, mut visit: impl FnMut(u32) -> bool) -> bool {
        let mut check = |index: u32| {
            !self.areas.get(index as usize).is_some_and(|own| own.overlaps(area)) || visit(index)
        };
        let Some(index) = &self.index else { return (0..self.areas.len() as u32).all(check) };
        let (Area { min, max }, mut goes_on) = (area, true);
        index.visit_query(min[0], min[1], max[0], max[1], &mut |found: usize| {
            goes_on = self.strays.binary_search(&(found as u32)).is_ok() || check(found as u32);
            if goes_on { Control::Continue } else { Control::Break(()) }
        });
        goes_on && self.strays.iter().copied().all(check)
    }

    pub fn each(&self, area: Area, mut visit: impl FnMut(u32)) {
        self.search(area, |index| {
            visit(index);
            true
        });
    }

    /// The others that touch a piece of `own`, in order. In a pile, comparing all with all would
    /// take for ever, so there are only the first of those that are about as large as the piece.
    pub fn neighbours(&self, own: u32, piece: Area) -> Vec<u32> {
        const PILE: usize = 24;
        let is_large =
            |index: u32| 4.0 * self.areas[index as usize].longer_side() > piece.longer_side();
        let (mut found, mut large) = (Vec::new(), 0);
        let mut take = |found: &mut Vec<u32>, index: u32| {
            if index != own {
                found.push(index);
                large += usize::from(is_large(index));
            }
            large <= PILE
        };
        if !self.search(piece, |index| take(&mut found, index)) {
            let all = (0..)
                .zip(&self.areas)
                .filter(|(index, area)| *index != own && area.overlaps(piece));
            return all
                .map(|(index, _)| index)
                .filter(|&index| is_large(index))
                .take(PILE)
                .collect();
        }
        found.sort_unstable();
        found
    }
}
