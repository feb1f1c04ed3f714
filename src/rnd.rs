//! Random numbers that match FreeBASIC's `Rnd`.
//!
//! The three generators implement `rand`'s traits, and `seed_from_u64(n)` is `Randomize n`.
//! None of them is fit for cryptography.
//!
//! ```
//! use veilfx::rnd::{Fast, Rnd};
//!
//! let mut rnd = Rnd::new();
//! assert_eq!(rnd.number(), 0.33009954099543393);
//! assert_eq!(rnd.last(), 0.33009954099543393);
//!
//! let mut fast = Rnd::<Fast>::default();
//! fast.reseed(42);
//! assert_eq!(fast.number(), 0.25234517478384078);
//! ```

use std::convert::Infallible;
use std::hash::{BuildHasher, RandomState};

pub use rand_core;
use rand_core::{Rng, SeedableRng, TryRng, utils};

/// Numbers in [0, 1) from a generator, with a memory of the last one.
#[derive(Clone, Debug, Default)]
pub struct Rnd<G = Mt> {
    generator: G,
    last: f64,
}

impl Rnd {
    /// The default generator, [`Mt`], at seed 0. For another, use `Rnd::<Fast>::default()`.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<G: Rng> Rnd<G> {
    /// The next number: `Rnd` in FreeBASIC.
    pub fn number(&mut self) -> f64 {
        self.last = f64::from(self.generator.next_u32()) / 4_294_967_296.0;
        self.last
    }

    /// The last number again, or 0 before the first: `Rnd(0)`.
    pub fn last(&self) -> f64 {
        self.last
    }
}

impl<G: SeedableRng> Rnd<G> {
    /// Starts the sequence of `seed`: `Randomize seed`.
    pub fn reseed(&mut self, seed: u64) {
        self.generator = G::seed_from_u64(seed);
    }

    /// Starts a sequence that differs from run to run: `Randomize`.
    pub fn reseed_from_entropy(&mut self) {
        // The standard library keys its hashers from the system's entropy, but has none in a page.
        #[cfg(all(target_family = "wasm", target_os = "unknown"))]
        let extra = js_sys::Math::random().to_bits();
        #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
        let extra = 0_u64;
        self.reseed(RandomState::new().hash_one(extra));
    }
}

impl Rnd<Qb> {
    /// QuickBASIC's `Rnd(argument)`: a negative argument reseeds first, and zero repeats.
    pub fn number_with(&mut self, argument: f32) -> f64 {
        if argument < 0.0 {
            let bits = argument.to_bits();
            self.generator = Qb(bits.wrapping_add(bits >> 24));
        }
        if argument == 0.0 { self.last() } else { self.number() }
    }
}

impl<G: Rng> From<G> for Rnd<G> {
    fn from(generator: G) -> Self {
        Self { generator, last: 0.0 }
    }
}

/// FreeBASIC's fast generator, a 32-bit linear congruential one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fast(u32);

impl Fast {
    fn step(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0
    }
}

/// QuickBASIC's generator. It has 24 bits, which come as the top of each `u32`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Qb(u32);

impl Qb {
    fn step(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(0xFD_43FD).wrapping_add(0xC3_9EC3) & 0xFF_FFFF;
        self.0 << 8
    }

    /// QuickBASIC seeds from the high word of the number as a double.
    fn randomized(seed: u32) -> Self {
        let high = (f64::from(seed).to_bits() >> 32) as u32;
        Self(((high ^ (high >> 16)) & 0xFFFF) << 8)
    }
}

impl Default for Qb {
    fn default() -> Self {
        Self(327_680)
    }
}

const WORDS: usize = 624;
const SHIFT: usize = 397;

/// MT19937 with FreeBASIC's seeding, which differs from the usual one.
#[derive(Clone, PartialEq, Eq)]
pub struct Mt {
    state: [u32; WORDS],
    /// The state, tempered in one run because that vectorises.
    output: [u32; WORDS],
    next: usize,
}

impl Mt {
    fn seeded(seed: u32) -> Self {
        let mut fast = Fast(seed);
        let state = std::array::from_fn(|word| if word == 0 { seed } else { fast.step() });
        Self { state, output: [0; WORDS], next: WORDS }
    }

    #[inline]
    fn step(&mut self) -> u32 {
        if self.next >= WORDS {
            self.twist();
        }
        self.next += 1;
        self.output[self.next - 1]
    }

    /// The same numbers as one step after another, copied in runs.
    pub(crate) fn fill(&mut self, mut numbers: &mut [u32]) {
        while !numbers.is_empty() {
            if self.next >= WORDS {
                self.twist();
            }
            let (run, rest) = numbers.split_at_mut(numbers.len().min(WORDS - self.next));
            run.copy_from_slice(&self.output[self.next..][..run.len()]);
            self.next += run.len();
            numbers = rest;
        }
    }

    fn twist(&mut self) {
        let twisted = |this: u32, next: u32, far: u32| {
            let joined = (this & 0x8000_0000) | (next & 0x7FFF_FFFF);
            far ^ (joined >> 1) ^ ((joined & 1).wrapping_neg() & 0x9908_B0DF)
        };
        let state = &mut self.state;
        for i in 0..WORDS - SHIFT {
            state[i] = twisted(state[i], state[i + 1], state[i + SHIFT]);
        }
        for i in WORDS - SHIFT..WORDS - 1 {
            state[i] = twisted(state[i], state[i + 1], state[i + SHIFT - WORDS]);
        }
        state[WORDS - 1] = twisted(state[WORDS - 1], state[0], state[SHIFT - 1]);
        for (output, &word) in self.output.iter_mut().zip(&self.state) {
            let word = word ^ (word >> 11);
            let word = word ^ ((word << 7) & 0x9D2C_5680);
            let word = word ^ ((word << 15) & 0xEFC6_0000);
            *output = word ^ (word >> 18);
        }
        self.next = 0;
    }
}

impl Default for Mt {
    fn default() -> Self {
        Self::seeded(0)
    }
}

impl std::fmt::Debug for Mt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mt").finish_non_exhaustive()
    }
}

macro_rules! rand_traits {
    ($generator:ty, $seeded:expr) => {
        impl TryRng for $generator {
            type Error = Infallible;

            #[inline]
            fn try_next_u32(&mut self) -> Result<u32, Infallible> {
                Ok(self.step())
            }

            fn try_next_u64(&mut self) -> Result<u64, Infallible> {
                utils::next_u64_via_u32(self)
            }

            fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
                utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
            }
        }

        impl SeedableRng for $generator {
            type Seed = [u8; 4];

            fn from_seed(seed: [u8; 4]) -> Self {
                $seeded(u32::from_le_bytes(seed))
            }

            /// Seeds that fit 32 bits are FreeBASIC's. Higher bits are folded in.
            fn seed_from_u64(seed: u64) -> Self {
                $seeded((seed ^ (seed >> 32)) as u32)
            }
        }
    };
}

rand_traits!(Fast, Fast);
rand_traits!(Qb, Qb::randomized);
rand_traits!(Mt, Mt::seeded);
