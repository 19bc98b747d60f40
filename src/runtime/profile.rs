//! How often each jump of a program went each way, for choosing what to optimise.

use std::io;
use std::sync::atomic::{AtomicU32, Ordering};

use super::Region;
use crate::pcode::Address;

/// Jumps lie at least this many addresses apart, so each has counters of its own.
const JUMP_SPACING: usize = 4;

/// One way out of a jump instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub jump: Address,
    pub taken: bool,
}

/// Counters that the running thread writes while the compiling thread reads them. They never decide a result, so a
/// stale or wrapped count is harmless.
#[derive(Debug)]
pub(crate) struct Profile {
    /// For each jump, how often it was not taken and how often it was.
    counters: Region,
    jumps: usize,
    /// The address of the code in memory.
    code: usize,
}

/// Finds a jump's counters from its address in memory, which takes the interpreter one register.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CounterMap {
    /// Where the counters of a jump at address 0 would be, wrapping. It is odd, so 0 can stand for no profile.
    origin: usize,
}

// SAFETY: the memory is reached only as atomics.
unsafe impl Send for Profile {}
// SAFETY: as for `Send`.
unsafe impl Sync for Profile {}

impl Edge {
    pub fn opposite(self) -> Self {
        Self { taken: !self.taken, ..self }
    }
}

impl CounterMap {
    #[inline(always)]
    pub fn exists(self) -> bool {
        self.origin != 0
    }

    /// The address of the counter for one way out of the jump at `jump`, in the profile's code.
    #[inline(always)]
    pub fn counter(self, jump: usize, taken: bool) -> usize {
        let pair = (jump / JUMP_SPACING).wrapping_mul(size_of::<[AtomicU32; 2]>());
        (self.origin - 1).wrapping_add(pair).wrapping_add(usize::from(taken) * size_of::<AtomicU32>())
    }
}

impl Profile {
    pub fn new(code: &[u8]) -> io::Result<Self> {
        let jumps = code.len() / JUMP_SPACING + 2;
        let counters = Region::new((jumps * size_of::<[AtomicU32; 2]>()) as u64)?;
        Ok(Self { counters, jumps, code: code.as_ptr().addr() })
    }

    pub fn map(&self) -> CounterMap {
        let first = self.counters.start::<AtomicU32>().expose_provenance();
        CounterMap {
            origin: first.wrapping_sub((self.code / JUMP_SPACING).wrapping_mul(size_of::<[AtomicU32; 2]>()))
                + 1,
        }
    }

    pub fn counter(&self, Edge { jump, taken }: Edge) -> &AtomicU32 {
        // SAFETY: the region is zeroed, aligned and this large.
        let counters: &[[AtomicU32; 2]] =
            unsafe { std::slice::from_raw_parts(self.counters.start(), self.jumps) };
        &counters[(self.code % JUMP_SPACING + jump as usize) / JUMP_SPACING][usize::from(taken)]
    }

    pub fn count(&self, edge: Edge) -> u32 {
        self.counter(edge).load(Ordering::Relaxed)
    }

    /// Records that an edge which had looked rare was just taken `times` times, and is now common.
    pub fn promote(&self, edge: Edge, times: u32) {
        let count = self.count(edge).saturating_add(times).max(self.count(edge.opposite()) / 4);
        self.counter(edge).store(count, Ordering::Relaxed);
    }
}
