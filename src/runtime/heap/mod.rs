//! The heap, whose pointers know when they are stale. This file has the quick paths, which native code has in line too.
//!
//! A pointer is an object's byte offset, with a generation in the bits above it. The cell at that offset is
//! the object's header, and its own cells follow. While the object lives, the header equals the pointer, so one
//! comparison finds null and stale pointers. A deleted object's header holds the next generation and, if it is small,
//! the offset of the next deleted object of its size. A new object takes the place of a deleted one of the same size, or
//! else memory that was never used.
//!
//! When much deleted memory lies idle, or memory runs out, [`merge`] joins the deleted objects into gaps, from which
//! [`supply`] then cuts objects of any size. A stale pointer may now lead to a cell of another object, which can hold
//! anything. So from the first merge on, following a pointer also asks the [`ledger`] whether its cell is still a header.
//!
//! Pointers sit in untyped cells, so a hand-written program can forge one, or spoil a header. Every offset is
//! therefore masked, and the region ends with room for a small object. Nothing else lives in the region.

mod gaps;
mod ledger;
mod merge;
mod supply;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::io;

use super::journal::PairSet;
use super::{CELL, Memory, Region, Shared, StackUse, zero_cells};
use gaps::Gaps;
use ledger::Ledger;

/// The step between generations. The bits below it hold the offset.
pub(crate) const GENERATION: u64 = 1 << 36;

/// Objects of up to this many cells have their free lists in [`Shared`], and need no check of their end.
pub(crate) const SMALL_OBJECT: u32 = 256;

/// The offset of the first object. The cells before it stay zero, so that null reads as a counted object of no length.
const FIRST_OBJECT: u64 = 4 * CELL;

/// The unit in which gaps go back to the system, and in which the ledger keeps generations, in bytes.
const BLOCK: u64 = 16 << 10;

/// The bytes that an object takes with its header.
#[inline(always)]
fn footprint(cells: u32) -> u64 {
    (u64::from(cells) + 1) * CELL
}

#[inline(always)]
fn generation(pointer: u64) -> u64 {
    pointer & !(GENERATION - 1)
}

impl Shared {
    /// The first of the `cells` cells of a live object. The program must be one that uses the heap.
    #[inline(always)]
    pub fn follow(&self, pointer: u64, cells: u32) -> Option<*mut u64> {
        let offset = pointer & self.heap_mask.get();
        if cells > SMALL_OBJECT && offset + u64::from(cells) * CELL > self.heap_mask.get() {
            std::hint::cold_path();
            return None;
        }
        let header = (self.heap_base.get() + offset) as *mut u64;
        // SAFETY: a masked offset lies in the heap's region, and the ledger has a bit for it. The cold path reads the
        // header anew, so that a handler of the interpreter need not save a register for its sake.
        unsafe {
            // The lowest bit of a pointer is clear, so after a merge this comparison always fails.
            if *header | self.has_merged.get() != pointer {
                std::hint::cold_path();
                let cell = offset / CELL;
                let former_headers = *(self.former_headers.get() as *const u64).add(cell as usize / 64);
                if former_headers >> (cell % 64) & 1 == 1 || header.read_volatile() != pointer {
                    return None;
                }
            }
        }
        Some(header.wrapping_add(1))
    }
}

pub(crate) struct Heap {
    region: Region,
    mask: u64,
    /// The cells and the offset of each deleted object that is not small.
    deleted_large: PairSet,
    gaps: Gaps,
    ledger: Ledger,
}

impl Heap {
    /// A heap with address space for at least `bytes`.
    pub(super) fn new(memory: &Memory, bytes: u64) -> io::Result<Self> {
        let span = bytes.clamp(BLOCK, GENERATION).next_power_of_two();
        let heap =
            Self::with_regions(Region::new(span + footprint(SMALL_OBJECT))?, span - CELL, Ledger::new(span)?);
        // No pointer with offset 0 can equal this header, so null never does.
        heap.header(0).set(u64::MAX);
        let shared = memory.shared();
        shared.heap_base.set(heap.base() as u64);
        shared.heap_mask.set(heap.mask);
        shared.heap_next.set(FIRST_OBJECT);
        shared.heap_end.set(FIRST_OBJECT);
        shared.heap_review.set(supply::first_review(memory));
        shared.former_headers.set(heap.ledger.former_headers() as u64);
        Ok(heap)
    }

    /// The heap of a program that has no instruction to use it.
    pub(super) fn none() -> io::Result<Self> {
        Ok(Self::with_regions(Region::new(0)?, 0, Ledger::new(0)?))
    }

    fn with_regions(region: Region, mask: u64, ledger: Ledger) -> Self {
        Self { region, mask, deleted_large: PairSet::default(), gaps: Gaps::default(), ledger }
    }

    #[inline(always)]
    pub fn base(&self) -> *mut u8 {
        self.region.start()
    }

    /// Takes the offset out of a pointer or header.
    pub fn mask(&self) -> u64 {
        self.mask
    }

    pub(super) fn cells(&self) -> u64 {
        self.region.size() as u64 / CELL
    }

    /// The bytes that count against the budget.
    pub(super) fn size(&self, shared: &Shared) -> u64 {
        shared.heap_end.get() - shared.heap_released.get()
    }

    /// The cell that a pointer, or a link in a free list, leads to. A small object there lies in the region too.
    #[inline(always)]
    fn cell_at(&self, pointer: u64) -> *mut u64 {
        self.base().wrapping_add((pointer & self.mask) as usize).cast()
    }

    #[inline(always)]
    fn header(&self, pointer: u64) -> &Cell<u64> {
        // SAFETY: a masked offset lies in the region, which a program that uses the heap has.
        unsafe { &*self.cell_at(pointer).cast() }
    }

    /// Makes a zeroed object, unless memory is full. The size need not be known before the run.
    #[inline(always)]
    pub fn allocate(&self, memory: &Memory, cells: u32, stack: StackUse) -> Option<u64> {
        if let Some(pointer) = self.reuse(memory, cells) {
            return Some(pointer);
        }
        if let Some(pointer) = self.take_unused(memory, cells) {
            return Some(pointer);
        }
        self.allocate_slowly(memory, cells, stack)
    }

    #[cold]
    #[inline(never)]
    fn allocate_slowly(&self, memory: &Memory, cells: u32, stack: StackUse) -> Option<u64> {
        self.supply(memory, cells, stack)?;
        self.reuse(memory, cells).or_else(|| self.take_unused(memory, cells))
    }

    /// Takes the place of a deleted object of this size.
    #[inline(always)]
    fn reuse(&self, memory: &Memory, cells: u32) -> Option<u64> {
        let offset = self.take_deleted(memory, cells)?;
        let header = self.cell_at(offset);
        // SAFETY: the object ends within the region. That was checked when a large one was deleted or cut.
        unsafe {
            memory.journal.save(header, cells as usize + 1);
            *header = generation(*header) | offset;
            match cells as usize {
                0 => {}
                // Four stores, which may overlap, are much quicker than a call.
                count @ 1..=4 => [1, count.div_ceil(2), count / 2 + 1, count]
                    .into_iter()
                    .for_each(|cell| *header.add(cell) = 0),
                count => zero_cells(header.add(1), count),
            }
            Some(*header)
        }
    }

    /// The offset of a deleted object of this size, which is then no longer listed.
    #[inline(always)]
    fn take_deleted(&self, memory: &Memory, cells: u32) -> Option<u64> {
        let Some(list) = memory.shared().free_lists.get(cells as usize) else {
            return self.take_deleted_large(memory, cells);
        };
        let offset = list.get();
        if offset == 0 {
            return None;
        }
        memory.journal.set(list, self.header(offset).get() & self.mask);
        Some(offset)
    }

    #[inline(never)]
    fn take_deleted_large(&self, memory: &Memory, cells: u32) -> Option<u64> {
        let found @ (found_cells, offset) = self.deleted_large.first_from((cells.into(), 0))?;
        if found_cells != u64::from(cells) {
            return None;
        }
        self.deleted_large.remove(&memory.journal, found);
        Some(offset)
    }

    /// Takes memory that was never used, and so is zero. There is none after the first merge.
    #[inline(always)]
    fn take_unused(&self, memory: &Memory, cells: u32) -> Option<u64> {
        let shared = memory.shared();
        let pointer = shared.heap_next.get();
        let end = pointer + footprint(cells);
        if end > shared.heap_end.get() {
            return None;
        }
        memory.journal.set(&shared.heap_next, end);
        memory.journal.set(self.header(pointer), pointer);
        Some(pointer)
    }

    /// Deletes a live object, whose size must be the one that it was made with.
    #[inline]
    pub fn delete(&self, memory: &Memory, pointer: u64, cells: u32) -> Option<()> {
        memory.shared().follow(pointer, cells)?;
        match generation(pointer).checked_add(GENERATION) {
            Some(next) => self.list_as_deleted(memory, pointer & self.mask, cells, next),
            None => self.retire(memory, pointer & self.mask, cells),
        }
        Some(())
    }

    /// Has the next object of this size at this offset be of this generation.
    #[inline(always)]
    fn list_as_deleted(&self, memory: &Memory, offset: u64, cells: u32, generation: u64) {
        let journal = &memory.journal;
        if let Some(list) = memory.shared().free_lists.get(cells as usize) {
            journal.set(self.header(offset), generation | list.get());
            journal.set(list, offset);
        } else {
            journal.set(self.header(offset), generation);
            self.deleted_large.insert(journal, (cells.into(), offset));
        }
    }

    /// Deletes an object whose generations are used up. Its header is never used again, so that no stale pointer comes
    /// back to life. Nor are its cells if it is small, as in native code.
    #[cold]
    fn retire(&self, memory: &Memory, offset: u64, cells: u32) {
        memory.journal.set(self.header(offset), 0);
        if cells > SMALL_OBJECT {
            self.place_deleted(memory, offset + CELL..offset + footprint(cells));
        }
    }

    /// Turns free memory into one deleted object, of a generation that no pointer to its place has had.
    fn place_deleted(&self, memory: &Memory, bytes: std::ops::Range<u64>) {
        let generation = self.ledger.add_header(&memory.journal, bytes.start);
        self.list_as_deleted(memory, bytes.start, ((bytes.end - bytes.start) / CELL - 1) as u32, generation);
    }
}
