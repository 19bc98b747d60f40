//! Seeded generators of large programs, each in Pila's languages and in its peers'.

pub mod cliffs;
pub mod flat;
pub mod hot;
pub mod pascal;
pub mod procs;

/// The language that a generated program is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// calc, guarded or Pascal, whichever the workload is in.
    Pila,
    /// C99.
    C,
    /// Lua 5.4, which has integers.
    Lua,
    /// Lua 5.1, where every number is a real.
    LuaJit,
}

/// SplitMix64, so that a workload is the same text on every machine.
pub struct Random(u64);

impl Random {
    /// Starts the sequence that `seed` names.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
