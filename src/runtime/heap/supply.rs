//! Finds memory for an object that the quick paths have none for.

use super::gaps::released_bytes;
use super::{Heap, SMALL_OBJECT, footprint};
use crate::runtime::{Memory, StackUse};

/// A heap below this size is merged only when memory runs out, since pointers are slower to follow after a merge.
pub(super) fn first_review(memory: &Memory) -> u64 {
    (memory.budget() / 8).max(32 << 20)
}

/// Small objects are cut from free memory this many bytes at a time.
const BATCH: u64 = 4 << 10;

impl Heap {
    /// Makes the next quick allocation of this size succeed, unless memory is full.
    pub(super) fn supply(&self, memory: &Memory, cells: u32, stack: StackUse) -> Option<()> {
        let room = memory.left_by(stack)?;
        self.review(memory, footprint(cells));
        if !self.supply_within(memory, cells, room) {
            self.merge(memory);
            if !self.supply_within(memory, cells, room) {
                return None;
            }
        }
        // The frames can be past their share already, where an engine need not check. They then keep their limit.
        let size = self.size(memory.shared());
        if size <= room {
            memory.divide_budget(size, memory.depth(stack));
        }
        Some(())
    }

    /// Merges if a quarter of the heap would be deleted objects. It looks again when the heap has grown by half, so the
    /// work is in proportion to the growth.
    fn review(&self, memory: &Memory, wanted: u64) {
        let shared = memory.shared();
        let grown = || self.size(shared) + wanted;
        if grown() > shared.heap_review.get() {
            if self.has_deleted(shared, grown().min(memory.budget()) / 4) {
                self.merge(memory);
            }
            memory.journal.set(&shared.heap_review, first_review(memory).max(grown() + grown() / 2));
        }
    }

    /// Tells whether it found memory without growing the heap past `room` bytes.
    fn supply_within(&self, memory: &Memory, cells: u32, room: u64) -> bool {
        let shared = memory.shared();
        if shared.has_merged.get() == 0 {
            return self.extend_unused(memory, cells, room);
        }
        if shared.free_lists.get(cells as usize).is_some_and(|list| list.get() != 0) {
            return true;
        }
        let spare = room.saturating_sub(self.size(shared));
        let batch = (BATCH / footprint(cells)).max(1);
        self.cut_from_small_objects(memory, cells, batch)
            || [batch, 1].into_iter().any(|count| {
                self.cut_from_gap(memory, cells, count, spare)
                    || self.cut_from_end(memory, cells, count, spare)
            })
    }

    fn extend_unused(&self, memory: &Memory, cells: u32, room: u64) -> bool {
        const LARGE_PAGE: u64 = crate::runtime::region::LARGE_PAGE as u64;
        let shared = memory.shared();
        let (needed, most) = (shared.heap_next.get() + footprint(cells), room.min(self.mask));
        if needed > most {
            return false;
        }
        let end = most.min(needed + (memory.budget() / 64).min(64 << 10));
        // Many small objects fill the heap densely. A large one may be mostly untouched.
        let stretch = |end: u64| (end / LARGE_PAGE + 1).ilog2();
        if cells <= SMALL_OBJECT && stretch(end) > stretch(shared.heap_end.get()) {
            let start = (end - end % LARGE_PAGE) as usize;
            self.region.expect_dense(start..2 * start + LARGE_PAGE as usize);
        }
        memory.journal.set(&shared.heap_end, end);
        true
    }

    /// Uses small deleted objects that are large enough, until about `wanted` new ones are made.
    fn cut_from_small_objects(&self, memory: &Memory, cells: u32, wanted: u64) -> bool {
        let shared = memory.shared();
        let mut made = 0;
        for larger in cells.saturating_add(1)..=SMALL_OBJECT {
            while made < wanted
                && let Some(start) = self.take_deleted(memory, larger)
                && start + footprint(larger) <= shared.heap_end.get()
            {
                let count = footprint(larger) / footprint(cells);
                self.remove_header(memory, start);
                self.keep_free(memory, start + count * footprint(cells)..start + footprint(larger));
                self.cut(memory, start, cells, count);
                made += count;
            }
        }
        made > 0
    }

    fn cut_from_gap(&self, memory: &Memory, cells: u32, most: u64, spare: u64) -> bool {
        let Some(gap) = self.gaps.best_fit(footprint(cells)) else { return false };
        let count = most.min((gap.end - gap.start) / footprint(cells));
        let rest = gap.start + count * footprint(cells)..gap.end;
        if released_bytes(&gap) - released_bytes(&rest) > spare {
            return false;
        }
        self.gaps.remove(memory, &gap);
        self.keep_free(memory, rest);
        self.cut(memory, gap.start, cells, count);
        true
    }

    fn cut_from_end(&self, memory: &Memory, cells: u32, count: u64, spare: u64) -> bool {
        let (start, bytes) = (memory.shared().heap_end.get(), count * footprint(cells));
        if bytes > spare || start + bytes > self.mask {
            return false;
        }
        self.move_end(memory, start + bytes);
        self.cut(memory, start, cells, count);
        true
    }

    /// Turns free memory into deleted objects, which are then taken in the order of their addresses.
    fn cut(&self, memory: &Memory, start: u64, cells: u32, count: u64) {
        for offset in (0..count).rev().map(|index| start + index * footprint(cells)) {
            self.place_deleted(memory, offset..offset + footprint(cells));
        }
    }
}
