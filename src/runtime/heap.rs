//! The heap: objects that keep their size for ever, and pointers that know when they are stale.
//!
//! A pointer is an object's byte offset, with a generation in the bits above it. The cell at that offset is
//! the object's header, and its own cells follow. While the object lives, the header equals the pointer, so one
//! comparison finds null and stale pointers. A deleted object's header holds the next generation and the
//! offset of the next deleted object of its size.
//!
//! Pointers sit in untyped cells, so a hand-written program can forge one, or spoil a header. Every offset is
//! therefore masked, and the region ends with room for a small object. Nothing else lives in the region.

use std::cell::{Cell, RefCell};
use std::io;

use rustc_hash::FxHashMap;

use super::{CELL, Memory, Region, Shared, zero_cells};

/// The step between generations. The bits below it hold the offset.
pub(crate) const GENERATION: u64 = 1 << 36;

/// Objects of up to this many cells have their free lists in [`Shared`], and need no check of their end.
pub(crate) const SMALL_OBJECT: u32 = 256;

#[derive(Debug)]
pub(crate) struct Heap {
    region: Region,
    mask: u64,
    /// Boxed, so that a list's head stays in place.
    large_free_lists: RefCell<FxHashMap<u32, Box<Cell<u64>>>>,
}

impl Heap {
    pub(super) fn new(bytes: u64) -> io::Result<Self> {
        let span = bytes.max(CELL).next_power_of_two();
        let region = Region::new(span + (u64::from(SMALL_OBJECT) + 1) * CELL)?;
        // SAFETY: the region is not empty. No pointer with offset 0 can equal this header, so null never does.
        unsafe { region.start::<u64>().write(u64::MAX) };
        Ok(Self { region, mask: span - CELL, large_free_lists: RefCell::default() })
    }

    /// Sets the first object after null's header.
    pub(super) fn start(shared: &Shared) {
        shared.heap_next.set(CELL);
    }

    #[inline]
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

    /// The header that a pointer, or a link in a free list, leads to. Small objects lie in the region too.
    #[inline(always)]
    pub fn header(&self, pointer: u64) -> *mut u64 {
        self.base().wrapping_add((pointer & self.mask) as usize).cast()
    }

    /// Whether an object of this size at this pointer ends within the region.
    #[inline(always)]
    fn holds(&self, pointer: u64, cells: u32) -> bool {
        cells <= SMALL_OBJECT || (pointer & self.mask) + u64::from(cells) * CELL <= self.mask
    }

    /// The first of the `cells` cells of a live object.
    #[inline(always)]
    pub fn follow(&self, pointer: u64, cells: u32) -> Option<*mut u64> {
        let header = self.header(pointer);
        // SAFETY: a masked offset lies in the region.
        (unsafe { *header } == pointer && self.holds(pointer, cells)).then(|| header.wrapping_add(1))
    }

    /// The head of the list of deleted objects of this size.
    #[inline]
    pub fn free_list<'a>(&'a self, memory: &'a Memory, cells: u32) -> &'a Cell<u64> {
        memory.shared().free_lists.get(cells as usize).unwrap_or_else(|| {
            std::hint::cold_path();
            let head: *const Cell<u64> =
                &raw const **self.large_free_lists.borrow_mut().entry(cells).or_default();
            // SAFETY: no box is removed from the map while the heap lives.
            unsafe { &*head }
        })
    }

    /// The header of the deleted object that a free list's head names, if any. A head is always masked.
    #[inline]
    pub fn follow_free_list(&self, head: u64, cells: u32) -> Option<*mut u64> {
        (head != 0 && self.holds(head, cells)).then(|| self.header(head))
    }

    /// Makes a zeroed object, unless memory is full. Frames and operands reach up to `stack_top`.
    #[inline]
    pub fn allocate(&self, memory: &Memory, cells: u32, stack_top: *mut u64) -> Option<u64> {
        let free_list = self.free_list(memory, cells);
        let offset = free_list.get();
        let Some(header) = self.follow_free_list(offset, cells) else {
            return self.allocate_fresh(memory, cells, stack_top);
        };
        // SAFETY: the object ends within the region.
        unsafe {
            free_list.set(*header & self.mask);
            *header = *header & !(GENERATION - 1) | offset;
            zero_cells(header.add(1), cells as usize);
            Some(*header)
        }
    }

    /// Takes memory that was never used, and so is zero.
    #[inline]
    fn allocate_fresh(&self, memory: &Memory, cells: u32, stack_top: *mut u64) -> Option<u64> {
        let shared = memory.shared();
        let pointer = shared.heap_next.get();
        let end = pointer + (u64::from(cells) + 1) * CELL;
        if end > shared.heap_end.get() {
            self.grow(memory, cells, end, stack_top)?;
        }
        shared.heap_next.set(end);
        // SAFETY: a masked offset lies in the region.
        unsafe { *self.header(pointer) = pointer };
        Some(pointer)
    }

    /// Moves the heap's share of memory up to at least `end`, at the cost of the frames' share.
    #[cold]
    fn grow(&self, memory: &Memory, cells: u32, end: u64, stack_top: *mut u64) -> Option<()> {
        const LARGE_PAGE: u64 = 2 << 20;
        let shared = memory.shared();
        let most = memory.budget().checked_sub(stack_top as u64 - memory.globals() as u64)?.min(self.mask);
        let step = (memory.budget() / 64).min(64 << 10);
        let new_end = (end <= most).then(|| most.min(end + step))?;
        // Many small objects fill the heap densely. A large one may be mostly untouched.
        let stretch = |end: u64| (end / LARGE_PAGE + 1).ilog2();
        if cells <= SMALL_OBJECT && stretch(new_end) > stretch(shared.heap_end.get()) {
            let start = (new_end - new_end % LARGE_PAGE) as usize;
            self.region.expect_dense(start..self.region.size().min(2 * start + LARGE_PAGE as usize));
        }
        shared.heap_end.set(new_end);
        shared.frame_limit.set(memory.globals() as u64 + memory.budget() - new_end);
        Some(())
    }

    /// Deletes a live object.
    #[inline]
    pub fn delete(&self, memory: &Memory, pointer: u64, cells: u32) -> Option<()> {
        self.follow(pointer, cells)?;
        let free_list = self.free_list(memory, cells);
        let generation = (pointer & !(GENERATION - 1)).wrapping_add(GENERATION);
        // SAFETY: a masked offset lies in the region.
        unsafe { *self.header(pointer) = generation | free_list.get() };
        // An object whose generations are used up is never reused, so no stale pointer comes back to life.
        if generation != 0 {
            free_list.set(pointer & self.mask);
        }
        Some(())
    }
}
