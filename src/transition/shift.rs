//! Push and slide. They move by whole pixels, so nothing blurs.

use crate::size::Size;

/// The way a picture moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// In from the right edge.
    #[default]
    Left,
    /// In from the left edge.
    Right,
    /// In from the bottom edge.
    Up,
    /// In from the top edge.
    Down,
}

/// The new picture moves in and pushes the old one out, as a [`Transition`](crate::Transition).
#[derive(Clone, Debug, Default)]
pub struct Push(Direction);

impl Push {
    /// A push in which both pictures move in `direction`.
    pub fn new(direction: Direction) -> Self {
        Self(direction)
    }

    pub(super) fn at(&self, progress: f32) -> Shift {
        Shift { direction: self.0, pushes: true, progress }
    }
}

/// The new picture moves in over the old one, as a [`Transition`](crate::Transition).
#[derive(Clone, Debug, Default)]
pub struct Slide(Direction);

impl Slide {
    /// A slide in which the new picture moves in `direction`.
    pub fn new(direction: Direction) -> Self {
        Self(direction)
    }

    pub(super) fn at(&self, progress: f32) -> Shift {
        Shift { direction: self.0, pushes: false, progress }
    }
}

/// A push or a slide at one moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    direction: Direction,
    pub pushes: bool,
    progress: f32,
}

impl Shift {
    /// What to add to a target pixel to find its pixel in `from`, and in `to`.
    /// `to` shows wherever that lands inside it.
    pub fn offsets(self, size: Size) -> [[i32; 2]; 2] {
        let (width, height) = (size.width as i32, size.height as i32);
        let whole = match self.direction {
            Direction::Left => [width, 0],
            Direction::Right => [-width, 0],
            Direction::Up => [0, height],
            Direction::Down => [0, -height],
        };
        let moved = whole.map(|side| (side as f32 * self.progress).round() as i32);
        [if self.pushes { moved } else { [0, 0] }, [moved[0] - whole[0], moved[1] - whole[1]]]
    }
}
