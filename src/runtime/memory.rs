//! The machine's memory for globals and frames, and the state that both engines keep in front of it.
//!
//! ```text
//! | Shared | globals | _ | main's operands | frame | _ | its operands | frame ...
//! ```
//!
//! A call's arguments, on top of the caller's operands, become the first cells of the new frame. The cell
//! marked `_` is the top of an empty operand stack. Both engines lay frames out this way.

use std::cell::Cell;

use super::{Heap, Region, SMALL_OBJECT, reserve_shrinking};
use crate::messages::run::Cause;
use crate::pcode::{MAIN, MAX_LEVEL, Verified};

/// The size of a cell, in bytes.
pub(crate) const CELL: u64 = 8;

/// The cells past the last frame that an engine may use without asking.
pub(crate) const FRAME_SLACK: u32 = 8 << 10;

/// The most memory that a run can have, which is what a heap pointer can reach.
const MOST_MEMORY: u64 = super::GENERATION;

/// State that native code reads and writes at fixed distances before the globals. Zero bytes are a valid value.
#[repr(C, align(64))]
pub(crate) struct Shared {
    /// For each nesting level, the frame of the procedure of that level that encloses the running one.
    pub display: [Cell<*mut u64>; MAX_LEVEL as usize + 1],
    /// For each small size of object, the offset of a deleted one, or 0.
    pub free_lists: [Cell<u64>; SMALL_OBJECT as usize + 1],
    /// The offset in the heap of the next new object, and of the end of the heap's share of memory.
    pub heap_next: Cell<u64>,
    pub heap_end: Cell<u64>,
    /// The address that a frame with its operands must not pass. It falls as the heap grows.
    pub frame_limit: Cell<u64>,
    /// The address that the processor's stack must not pass.
    pub native_limit: Cell<u64>,
}

/// A cell, for showing to people: its number among the globals and frames, or in the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Location {
    Frames(u64),
    Heap(u64),
}

impl Location {
    pub fn offset(self, cells: u64) -> Self {
        match self {
            Self::Frames(cell) => Self::Frames(cell.saturating_add(cells)),
            Self::Heap(cell) => Self::Heap(cell.saturating_add(cells)),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Memory {
    region: Region,
    /// The bytes that globals, frames and heap may take together.
    budget: u64,
}

impl Memory {
    #[inline]
    pub fn shared(&self) -> &Shared {
        // SAFETY: the region starts with a `Shared`, for which zero bytes are valid, and it is all `Cell`s.
        unsafe { &*self.region.start() }
    }

    /// The main program's frame.
    #[inline]
    pub fn globals(&self) -> *mut u64 {
        self.region.start::<Shared>().wrapping_add(1).cast()
    }

    pub fn budget(&self) -> u64 {
        self.budget
    }

    /// How many calls may be active at once. A limit of its own makes endless recursion fail quickly.
    pub fn max_depth(&self) -> u64 {
        (self.budget / 512).max(1 << 21)
    }

    fn cells(&self) -> u64 {
        (self.region.size() - size_of::<Shared>()) as u64 / CELL
    }
}

/// Reserves the frames and the heap. Either may take the whole budget, so each has a region that large.
pub(super) fn reserve(module: &Verified, wanted: u64) -> Result<(Memory, Heap), Cause> {
    const LEAST_SHRUNK: u64 = 16 << 20;
    /// Globals up to this size may get large pages: little is wasted even if they are used sparsely.
    const DENSE_GLOBALS: std::ops::RangeInclusive<u64> = 2 << 20..=64 << 20;

    let globals = u64::from(module.procedure(MAIN).cells) * CELL;
    let wanted = wanted.min(MOST_MEMORY);
    if globals > wanted {
        return Err(Cause::GlobalsTooLarge { bytes: globals, budget: wanted });
    }
    let features = module.features();
    let spare = (u64::from(module.facts(MAIN).max_stack) + u64::from(FRAME_SLACK)) * CELL;
    let least = if features.calls || features.heap { wanted.min(globals + LEAST_SHRUNK) } else { wanted };
    let (memory, heap) = reserve_shrinking(wanted, least, |budget| {
        let frames = if features.calls { budget } else { globals };
        let memory = Memory { region: Region::new(size_of::<Shared>() as u64 + frames + spare)?, budget };
        Ok((memory, Heap::new(if features.heap { budget - globals } else { 0 })?))
    })
    .map_err(|error| Cause::NoRoomForMemory(error.to_string()))?;

    if DENSE_GLOBALS.contains(&globals) {
        memory.region.expect_dense(0..globals as usize);
    }
    let shared = memory.shared();
    shared.display[0].set(memory.globals());
    shared.frame_limit.set(memory.globals() as u64 + memory.budget);
    Heap::start(shared);
    Ok((memory, heap))
}

impl super::Runtime<'_> {
    /// The place that an address on the stack or in a reference parameter stands for.
    pub fn place(&self, address: u64) -> Location {
        let in_heap = address.wrapping_sub(self.heap.base() as u64) / CELL;
        if in_heap < self.heap.cells() {
            Location::Heap(in_heap)
        } else {
            Location::Frames(address.wrapping_sub(self.memory.globals() as u64) / CELL)
        }
    }

    /// The bits in a cell, if there is such a cell.
    pub fn peek(&self, place: Location) -> Option<u64> {
        let (start, cell, cells) = match place {
            Location::Frames(cell) => (self.memory.globals(), cell, self.memory.cells()),
            Location::Heap(cell) => (self.heap.base().cast(), cell, self.heap.cells()),
        };
        // SAFETY: the cell lies within its region.
        (cell < cells).then(|| unsafe { *start.add(cell as usize) })
    }

    /// The first cell of the object that `pointer` points to, unless it is null or the object is deleted.
    pub fn object(&self, pointer: u64) -> Option<Location> {
        self.heap.follow(pointer, 0).map(|cells| self.place(cells as u64))
    }
}
