//! Where each piece lies in the film, in whole frames, so that no error adds up.

use std::ops::Range;

/// So many frames in so many seconds.
#[derive(Clone, Copy)]
pub struct Rate(pub u32, pub u32);

impl Rate {
    pub fn fps(self) -> f64 {
        f64::from(self.0) / f64::from(self.1)
    }

    pub fn frames(self, seconds: f64) -> u32 {
        (seconds * self.fps()).round() as u32
    }
}

impl std::fmt::Display for Rate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.0, self.1)
    }
}

#[derive(Clone, Copy)]
pub enum Length {
    /// A clip's, which its transitions are part of.
    Whole(u32),
    /// A still's, which its transitions add to.
    Alone(u32),
}

pub struct Plan {
    /// The frames of each piece. Neighbours overlap, and no frame has three pieces.
    pub slots: Vec<Range<u32>>,
    /// The clips that are too short, each with the frames that a transition may take of it.
    pub shortened: Vec<(usize, u32)>,
}

impl Plan {
    pub fn new(lengths: &[Length], transition: u32) -> Self {
        let last = lengths.len() - 1;
        let room = |index: usize| match lengths[index] {
            Length::Whole(frames) if last == 0 => frames.max(transition),
            Length::Whole(frames) if index == 0 || index == last => frames,
            Length::Whole(frames) => frames / 2,
            Length::Alone(_) => transition,
        };
        let overlap_after = |index: usize| match index == last {
            true => 0,
            false => transition.min(room(index)).min(room(index + 1)),
        };
        let (mut start, mut before) = (0u32, 0);
        let slots = (0..=last).map(|index| {
            let after = overlap_after(index);
            let length = match lengths[index] {
                Length::Whole(frames) => frames,
                Length::Alone(frames) => before + frames + after,
            };
            let slot = start..start.saturating_add(length.max(1));
            (start, before) = (slot.end - after, after);
            slot
        });
        let rooms = (0..=last).map(|index| (index, room(index)));
        Self { slots: slots.collect(), shortened: rooms.filter(|r| r.1 < transition).collect() }
    }

    pub fn frames(&self) -> u32 {
        self.slots.last().map_or(0, |slot| slot.end)
    }

    /// The earlier piece that a frame shows, and the frames of its transition if that is under way.
    pub fn at(&self, frame: u32) -> (usize, Option<Range<u32>>) {
        let index = self.slots.partition_point(|slot| slot.end <= frame);
        let next = self.slots.get(index + 1).filter(|next| next.start <= frame);
        (index, next.map(|next| next.start..self.slots[index].end))
    }
}

#[cfg(test)]
mod tests {
    use super::Length::{Alone, Whole};
    use super::Plan;

    #[test]
    fn transitions_overlap_clips_and_add_to_stills() {
        let plan = Plan::new(&[Whole(100), Alone(90), Whole(41), Whole(10)], 30);
        assert_eq!(plan.slots, [0..100, 70..210, 190..231, 221..231]);
        assert_eq!(plan.shortened, [(2, 20), (3, 10)]);
        assert_eq!([69, 70, 100].map(|f| plan.at(f)), [(0, None), (0, Some(70..100)), (1, None)]);
    }
}
