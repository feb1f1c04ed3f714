//! The film's frames. Only the piece on screen and the next one are loaded.

use std::collections::VecDeque;
use std::thread::ScopedJoinHandle;

use veilfx::{Color, Easing, Image, Offscreen, Transition};

use super::filters::Shape;
use super::piece::Piece;
use super::plan::Plan;
use super::reel::Reel;
use super::threads::joined;
use crate::export::{Film, grounded};
use crate::failure::Result;

pub struct Pictures<'a> {
    pub pieces: &'a [Piece],
    pub plan: &'a Plan,
    pub transitions: &'a [Transition],
    pub easing: &'a Easing,
    pub shape: Shape,
    pub zoom: f32,
    pub background: Option<Color>,
}

impl Pictures<'_> {
    /// Writes `frames`, which must rise.
    pub fn write(&self, frames: &[u32], offscreen: &mut Offscreen, film: &mut Film) -> Result {
        let (first, last) = (frames[0], frames[frames.len() - 1]);
        let mut image = Image::new(self.shape.size.0, self.shape.size.1, Color::TRANSPARENT)?;
        std::thread::scope(|scope| {
            let mut index = self.plan.at(first).0;
            let slots = self.pieces.iter().zip(&self.plan.slots).skip(index);
            let mut upcoming =
                slots.take_while(|(_, slot)| slot.start <= last).map(|(piece, slot)| {
                    let first = first.max(slot.start);
                    let load =
                        move || Reel::load(piece, slot.clone(), first, self.shape, self.zoom);
                    Loading { thread: Some(scope.spawn(load)), reel: None }
                });
            let mut deck: VecDeque<_> = upcoming.by_ref().take(2).collect();
            for &frame in frames {
                let (now, overlap) = self.plan.at(frame);
                while index < now {
                    index += 1;
                    deck.pop_front();
                    deck.extend(upcoming.next());
                }
                let reel = deck[0].reel()?;
                if let (None, Some(planes)) = (&overlap, reel.planes(frame)?) {
                    film.write_yuv(planes)?;
                    continue;
                }
                let mut picture = reel.frame(frame)?;
                if let Some(overlap) = overlap {
                    // The two ends are the frames on either side, which show one piece alone.
                    let time = (frame - overlap.start + 1) as f32 / (overlap.len() + 1) as f32;
                    let progress = self.easing.apply(time).clamp(0.0, 1.0);
                    let next = deck[1].reel()?.frame(frame)?;
                    picture = self.transitions[index].frame(picture, next, progress)?;
                }
                offscreen.render(&grounded(picture, self.background), &mut image)?;
                film.write(&image)?;
            }
            Ok(())
        })
    }
}

/// A piece that loads on another thread until it is needed.
struct Loading<'scope, 'a> {
    thread: Option<ScopedJoinHandle<'scope, Result<Reel<'a>>>>,
    reel: Option<Reel<'a>>,
}

impl<'a> Loading<'_, 'a> {
    fn reel(&mut self) -> Result<&mut Reel<'a>> {
        if let Some(thread) = self.thread.take() {
            self.reel = Some(joined(thread)?);
        }
        Ok(self.reel.as_mut().expect("a piece that fails to load ends the film"))
    }
}
