//! Joins deleted objects with their free neighbours, so that their memory can serve any size, and frames.
//!
//! Free lists run through the heap, where hand-written code or a dangling reference can spoil them. So every walk here
//! is bounded, and takes nothing from a list but offsets within the heap.

use std::ops::Range;

use super::gaps::whole_blocks;
use super::{BLOCK, Heap, SMALL_OBJECT, footprint, generation};
use crate::runtime::{Memory, Shared};

impl Heap {
    /// Makes the heap take at most `room` bytes of the budget, if it can. Tells whether it does.
    pub(in crate::runtime) fn shrink_to(&self, memory: &Memory, room: u64) -> bool {
        let fits = || self.size(memory.shared()) <= room;
        if !fits() {
            self.give_up_unused(memory);
        }
        if !fits() {
            self.merge(memory);
        }
        fits()
    }

    fn give_up_unused(&self, memory: &Memory) {
        let shared = memory.shared();
        memory.journal.set(&shared.heap_end, shared.heap_next.get());
    }

    /// Whether the deleted objects take at least this many bytes.
    pub(super) fn has_deleted(&self, shared: &Shared, wanted: u64) -> bool {
        let mut bytes: u64 =
            self.deleted_large.pairs().iter().map(|&(cells, _)| footprint(cells as u32)).sum();
        for (cells, list) in (0..).zip(&shared.free_lists) {
            let mut offset = list.get();
            while offset != 0 && bytes < wanted {
                bytes += footprint(cells);
                offset = self.header(offset).get() & self.mask;
            }
        }
        bytes >= wanted
    }

    /// It takes time in proportion to the deleted objects.
    #[cold]
    pub(super) fn merge(&self, memory: &Memory) {
        let (shared, journal) = (memory.shared(), &memory.journal);
        if !self.has_deleted(shared, 1) {
            return;
        }
        if shared.has_merged.get() == 0 {
            self.give_up_unused(memory);
            self.region.expect_sparse();
            journal.set(&shared.has_merged, 1);
        }
        let marked = self.mark_small_objects(memory);
        while let Some(large @ (cells, offset)) = self.deleted_large.first_from((0, 0)) {
            self.deleted_large.remove(journal, large);
            self.remove_header(memory, offset);
            self.free(memory, offset..offset + footprint(cells as u32));
        }
        self.ledger.drain_marked(marked, |run| self.free(memory, run));
    }

    /// Empties the free lists, and marks their objects' cells. Gives a range that holds all of those.
    fn mark_small_objects(&self, memory: &Memory) -> Range<u64> {
        let shared = memory.shared();
        let (mut start, mut end) = (shared.heap_end.get(), 0);
        for (cells, list) in (0..).zip(&shared.free_lists).filter(|(_, list)| list.get() != 0) {
            let mut offset = list.get();
            memory.journal.set(list, 0);
            while offset != 0
                && offset + footprint(cells) <= shared.heap_end.get()
                && !self.ledger.is_marked_free(offset)
            {
                self.remove_header(memory, offset);
                self.ledger.mark_free(offset..offset + footprint(cells));
                (start, end) = (start.min(offset), end.max(offset + footprint(cells)));
                offset = self.header(offset).get() & self.mask;
            }
        }
        start.min(end)..end
    }

    pub(super) fn remove_header(&self, memory: &Memory, offset: u64) {
        self.ledger.remove_header(&memory.journal, offset, generation(self.header(offset).get()));
    }

    /// Takes in bytes that hold no header any more.
    fn free(&self, memory: &Memory, bytes: Range<u64>) {
        let shared = memory.shared();
        let heap_end = shared.heap_end.get();
        if bytes.start >= heap_end {
            return;
        }
        let gap = self.gaps.absorb(memory, bytes.clone());
        let unused = if gap.end >= heap_end {
            self.move_end(memory, gap.start);
            gap.start..heap_end.next_multiple_of(BLOCK)
        } else {
            self.keep_free(memory, gap.clone());
            whole_blocks(&gap)
        };
        if !memory.journal.is_on() {
            // What lies further from the new bytes went back when it became a gap.
            let start = unused.start.max(bytes.start.saturating_sub(BLOCK));
            self.region.release(start as usize..unused.end.min(bytes.end + BLOCK) as usize);
        }
    }

    /// Keeps free bytes that touch no gap for later objects. A short stretch becomes a deleted object, which takes no
    /// memory outside the heap.
    pub(super) fn keep_free(&self, memory: &Memory, bytes: Range<u64>) {
        if bytes.end - bytes.start > footprint(SMALL_OBJECT) {
            self.gaps.insert(memory, &bytes);
        } else if !bytes.is_empty() {
            self.place_deleted(memory, bytes);
        }
    }

    /// Moves the end of a heap that has been merged.
    pub(super) fn move_end(&self, memory: &Memory, end: u64) {
        memory.journal.set(&memory.shared().heap_next, end);
        memory.journal.set(&memory.shared().heap_end, end);
    }
}
