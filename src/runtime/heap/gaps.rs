//! The stretches of free memory within the heap that are too large for a small object. None touches another.

use std::ops::Range;

use super::BLOCK;
use crate::runtime::Memory;
use crate::runtime::journal::PairSet;

#[derive(Default)]
pub(super) struct Gaps {
    /// Each gap's end and start.
    by_end: PairSet,
    /// Each gap's size and start.
    by_size: PairSet,
}

/// The blocks that lie wholly in a gap. They have gone back to the system, and do not count against the budget.
pub(super) fn whole_blocks(gap: &Range<u64>) -> Range<u64> {
    let start = gap.start.next_multiple_of(BLOCK);
    start..start.max(gap.end / BLOCK * BLOCK)
}

pub(super) fn released_bytes(gap: &Range<u64>) -> u64 {
    let blocks = whole_blocks(gap);
    blocks.end - blocks.start
}

impl Gaps {
    pub fn insert(&self, memory: &Memory, gap: &Range<u64>) {
        let (journal, released) = (&memory.journal, &memory.shared().heap_released);
        self.by_end.insert(journal, (gap.end, gap.start));
        self.by_size.insert(journal, (gap.end - gap.start, gap.start));
        journal.set(released, released.get() + released_bytes(gap));
    }

    pub fn remove(&self, memory: &Memory, gap: &Range<u64>) {
        let (journal, released) = (&memory.journal, &memory.shared().heap_released);
        self.by_end.remove(journal, (gap.end, gap.start));
        self.by_size.remove(journal, (gap.end - gap.start, gap.start));
        journal.set(released, released.get() - released_bytes(gap));
    }

    /// The smallest gap of at least this size.
    pub fn best_fit(&self, bytes: u64) -> Option<Range<u64>> {
        self.by_size.first_from((bytes, 0)).map(|(size, start)| start..start + size)
    }

    /// Removes the gaps that touch or overlap these bytes, and gives all of them together.
    pub fn absorb(&self, memory: &Memory, mut bytes: Range<u64>) -> Range<u64> {
        while let Some((end, start)) = self.by_end.first_from((bytes.start, 0))
            && start <= bytes.end
        {
            self.remove(memory, &(start..end));
            bytes = bytes.start.min(start)..bytes.end.max(end);
        }
        bytes
    }
}
