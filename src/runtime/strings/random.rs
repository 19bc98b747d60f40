//! Free Pascal's random numbers, which come from the Mersenne Twister MT19937.
//!
//! The state is in words that the journal can restore, and each number changes only two of them.

use std::cell::{Cell, OnceCell};

use crate::runtime::{Journal, Problem, Runtime};

const WORDS: usize = 624;

#[derive(Default)]
pub(super) struct Generator {
    /// What the program sees as `randseed`.
    seed: Cell<u64>,
    /// One more than what `seed` was after the words were last filled, or 0. A program reseeds by making them differ.
    seed_in_use: Cell<u64>,
    next: Cell<u64>,
    words: OnceCell<Box<[Cell<u64>; WORDS]>>,
}

impl Generator {
    fn words(&self) -> &[Cell<u64>; WORDS] {
        self.words.get_or_init(|| Box::new([const { Cell::new(0) }; WORDS]))
    }

    #[cold]
    fn reseed(&self, journal: &Journal) {
        let mut value = self.seed.get() as u32;
        for (index, word) in (1..).zip(self.words()) {
            journal.set(word, value.into());
            value = (value ^ value >> 30).wrapping_mul(1_812_433_253).wrapping_add(index);
        }
        journal.set(&self.next, 0);
        // With the bits turned over, assigning the same seed again starts the sequence again.
        journal.set(&self.seed, (!(self.seed.get() as u32)).into());
        journal.set(&self.seed_in_use, self.seed.get() + 1);
    }

    fn next(&self, journal: &Journal) -> u32 {
        if self.seed_in_use.get() != self.seed.get() + 1 {
            self.reseed(journal);
        }
        let (words, index) = (self.words(), self.next.get() as usize);
        let word = |ahead: usize| words[(index + ahead) % WORDS].get() as u32;
        let joined = word(0) & 1 << 31 | word(1) & !(1 << 31);
        let mut value = word(397) ^ joined >> 1 ^ ((joined & 1) * 0x9908_b0df);
        journal.set(&words[index], value.into());
        journal.set(&self.next, ((index + 1) % WORDS) as u64);
        value ^= value >> 11;
        value ^= value << 7 & 0x9d2c_5680;
        value ^= value << 15 & 0xefc6_0000;
        value ^ value >> 18
    }
}

fn next(runtime: &Runtime<'_>) -> u32 {
    runtime.library.random.next(&runtime.memory.journal)
}

pub fn seed(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    Ok(runtime.library.random.seed.get().cast_signed())
}

pub fn set_seed(runtime: &Runtime<'_>, seed: i64) -> Result<(), Problem> {
    runtime.memory.journal.set(&runtime.library.random.seed, (seed as u32).into());
    Ok(())
}

pub fn random_int(runtime: &Runtime<'_>, bound: i64) -> Result<i64, Problem> {
    Ok(i64::from(next(runtime)).wrapping_mul(bound + i64::from(bound < 0)) >> 32)
}

pub fn random_wide(runtime: &Runtime<'_>, bound: i64) -> Result<i64, Problem> {
    let bits = (i64::from(next(runtime)) | i64::from(next(runtime)) << 32) & i64::MAX;
    Ok(bits.checked_rem(bound).unwrap_or(0))
}

pub fn random_between(runtime: &Runtime<'_>, from: i64, to: i64) -> Result<i64, Problem> {
    Ok(random_wide(runtime, from.wrapping_sub(to))?.wrapping_add(from.min(to)))
}

pub fn random_real(runtime: &Runtime<'_>) -> Result<f64, Problem> {
    Ok(f64::from(next(runtime)) / (1u64 << 32) as f64)
}

/// Marsaglia's polar method.
pub fn random_normal(runtime: &Runtime<'_>, mean: f64, deviation: f64) -> Result<f64, Problem> {
    loop {
        let (x, y) = (2.0 * random_real(runtime)? - 1.0, 2.0 * random_real(runtime)? - 1.0);
        let square = x * x + y * y;
        if square < 1.0 && square > 0.0 {
            return Ok((-2.0 * square.ln() / square).sqrt() * x * deviation + mean);
        }
    }
}
