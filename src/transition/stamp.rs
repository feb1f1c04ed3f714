//! Which blocks a dissolve has shown, in order. The fast backends share this.

use std::any::Any;
use std::sync::Mutex;

use rand_core::Rng;

use crate::cache::{Identity, lock};
use crate::rnd::Mt;
use crate::size::Size;

/// The order in which a dissolve's blocks appear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The classic order. Blocks can be hit twice, so it slows down, and the last few appear
    /// together at the end.
    #[default]
    Random,
    /// Each block once, at an even pace.
    Shuffle,
}

/// A random generator behind one virtual call for many numbers.
pub(crate) trait Numbers: Send {
    fn fill(&mut self, numbers: &mut [u32]);
}

impl<G: Rng + Send + Any> Numbers for G {
    fn fill(&mut self, numbers: &mut [u32]) {
        match (self as &mut dyn Any).downcast_mut::<Mt>() {
            Some(default) => default.fill(numbers),
            None => numbers.fill_with(|| self.next_u32()),
        }
    }
}

/// `floor(Rnd * count)`, exactly.
pub(crate) fn pick(number: u32, count: u32) -> u32 {
    ((u64::from(number) * u64::from(count)) >> 32) as u32
}

/// The blocks of a grid in the order that they first show. Every frame of a dissolve is a
/// prefix of that order, so seeking costs nothing, and repeated hits take no memory.
pub(crate) struct Stamps {
    pub grid: Size,
    pub identity: Identity,
    order: Order,
    log: Mutex<Log>,
}

struct Log {
    numbers: Box<dyn Numbers>,
    /// The stamps drawn so far.
    drawn: u32,
    /// The first `known` are final. A shuffle keeps its unshown blocks after them, each XORed
    /// with its index, so that zeroed memory is the starting order and nothing is filled up front.
    blocks: Vec<u32>,
    known: usize,
    /// In random order: the stamp that first hit each of `blocks`, and a bit for each block hit.
    first_hits: Vec<u32>,
    hit: Vec<u64>,
}

const BATCH: usize = 256;

impl Stamps {
    pub fn new(grid: Size, order: Order, numbers: Box<dyn Numbers>) -> Self {
        let slots = grid.area();
        let random_slots = if order == Order::Random { slots } else { 0 };
        let log = Log {
            numbers,
            drawn: 0,
            blocks: vec![0; slots],
            known: 0,
            first_hits: vec![0; random_slots],
            hit: vec![0; random_slots.div_ceil(64)],
        };
        Self { grid, identity: Identity::default(), order, log: Mutex::new(log) }
    }

    /// Calls `read` with the order so far and the length of its prefix that `stamps` stamps show.
    pub fn read<R>(&self, stamps: u32, read: impl FnOnce(&[u32], usize) -> R) -> R {
        let log = &mut *lock(&self.log);
        while log.drawn < stamps && log.known < self.grid.area() {
            match self.order {
                Order::Random => log.scatter(self.grid),
                Order::Shuffle => log.shuffle(self.grid.area()),
            }
        }
        let shown = match self.order {
            Order::Random => log.first_hits[..log.known].partition_point(|&stamp| stamp < stamps),
            Order::Shuffle => log.known.min(stamps as usize),
        };
        read(&log.blocks[..log.known], shown)
    }
}

impl Log {
    fn scatter(&mut self, grid: Size) {
        let mut numbers = [[0; 2]; BATCH];
        self.numbers.fill(numbers.as_flattened_mut());
        let (hit, mut fresh, mut count) = (&mut self.hit[..], [[0; 2]; BATCH], 0);
        for (stamp, [col, row]) in numbers.into_iter().enumerate() {
            let block = pick(row, grid.height) * grid.width + pick(col, grid.width);
            let (word, bit) = (&mut hit[block as usize / 64], 1 << (block % 64));
            // Whether a block is new is a coin toss, which a branch would mispredict.
            fresh[count % BATCH] = [block, stamp as u32];
            count += usize::from(*word & bit == 0);
            *word |= bit;
        }
        let slots = self.blocks[self.known..].iter_mut().zip(&mut self.first_hits[self.known..]);
        for ((block, first_hit), &[fresh, stamp]) in slots.zip(&fresh[..count]) {
            (*block, *first_hit) = (fresh, self.drawn + stamp);
        }
        self.known += count;
        self.drawn = self.drawn.saturating_add(BATCH as u32);
    }

    /// The next steps of a Fisher-Yates shuffle.
    fn shuffle(&mut self, count: usize) {
        let mut numbers = [0; BATCH];
        self.numbers.fill(&mut numbers);
        let (blocks, end) = (&mut self.blocks[..], count.min(self.known + BATCH));
        for (slot, number) in (self.known..end).zip(numbers) {
            let other = slot + pick(number, (count - slot) as u32) as usize;
            let chosen = blocks[other] ^ other as u32;
            blocks[other] = blocks[slot] ^ slot as u32 ^ other as u32;
            blocks[slot] = chosen;
        }
        self.known = end;
        self.drawn = end as u32;
    }
}

impl std::fmt::Debug for Stamps {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stamps").field("grid", &self.grid).finish_non_exhaustive()
    }
}
