//! Replays a dissolve's stamps from the start, sharing no bookkeeping with the fast backends.

use crate::size::Size;
use crate::transition::stamp::pick;
use crate::{Dissolve, Order};

/// Which blocks of `grid` show after `stamps` stamps.
pub(super) fn shown(dissolve: &Dissolve, grid: Size, stamps: u32) -> Vec<bool> {
    let mut numbers = dissolve.numbers();
    let mut below = |count: u32| {
        let mut number = [0];
        numbers.fill(&mut number);
        pick(number[0], count) as usize
    };
    let mut shown = vec![false; grid.area()];
    match dissolve.order {
        Order::Random => {
            let mut hidden = grid.area();
            for _ in 0..stamps {
                let (col, row) = (below(grid.width), below(grid.height));
                let was_shown =
                    std::mem::replace(&mut shown[row * grid.width as usize + col], true);
                hidden -= usize::from(!was_shown);
                if hidden == 0 {
                    break;
                }
            }
        }
        Order::Shuffle => {
            let mut blocks: Vec<usize> = (0..grid.area()).collect();
            for next in 0..grid.area().min(stamps as usize) {
                blocks.swap(next, next + below((grid.area() - next) as u32));
                shown[blocks[next]] = true;
            }
        }
    }
    shown
}
