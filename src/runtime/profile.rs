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
}

// SAFETY: the memory is reached only as atomics.
unsafe impl Send for Profile {}
// SAFETY: as for `Send`.
unsafe impl Sync for Profile {}

impl Edge {
    pub fn opposite(self) -> Self {
        Self { taken: !self.taken, ..self }
    }

    /// Which of the profile's counters is this edge's.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.jump as usize / JUMP_SPACING * 2 + usize::from(self.taken)
    }
}

impl Profile {
    pub fn new(code_size: usize) -> io::Result<Self> {
        let jumps = code_size / JUMP_SPACING + 1;
        Ok(Self { counters: Region::new((jumps * size_of::<[AtomicU32; 2]>()) as u64)?, jumps })
    }

    /// The counters, by [`Edge::index`].
    pub fn counters(&self) -> &[AtomicU32] {
        // SAFETY: the region is zeroed, aligned and this large.
        unsafe { std::slice::from_raw_parts(self.counters.start(), 2 * self.jumps) }
    }

    pub fn count(&self, edge: Edge) -> u32 {
        self.counters()[edge.index()].load(Ordering::Relaxed)
    }

    /// Records that an edge which had looked rare was just taken `times` times, and is now common.
    pub fn promote(&self, edge: Edge, times: u32) {
        let count = self.count(edge).saturating_add(times).max(self.count(edge.opposite()) / 4);
        self.counters()[edge.index()].store(count, Ordering::Relaxed);
    }
}
