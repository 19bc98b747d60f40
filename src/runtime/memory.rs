//! The machine's memory for globals and frames, and the state that both engines keep in front of it.
//!
//! ```text
//! | Shared | globals | _ | main's operands | frame | _ | its operands | frame ...
//! ```
//!
//! A call's arguments, on top of the caller's operands, become the first cells of the new frame. The cell
//! marked `_` is the top of an empty operand stack. Both engines lay frames out this way.

use std::cell::Cell;
use std::io;

use super::budget::{self, LINK};
use super::region::{self, Region, reserve_shrinking};
use super::{Heap, Journal, SMALL_OBJECT, StackUse};
use crate::messages::run::Cause;
use crate::pcode::{MAIN, MAX_LEVEL, Verified};

/// The size of a cell, in bytes.
pub(crate) const CELL: u64 = 8;

/// The cells past the last frame that an engine may use without asking.
pub(crate) const FRAME_SLACK: u32 = 8 << 10;

/// The most memory that a run can have, which is what a heap pointer can reach. WebAssembly has no way to reserve
/// memory without filling it.
const MOST_MEMORY: u64 = if cfg!(target_family = "wasm") { 128 << 20 } else { super::GENERATION };

/// State that native code reads and writes at fixed distances before the globals. Zero bytes are a valid value.
#[repr(C)]
pub(crate) struct Shared {
    /// For each nesting level, the frame of the procedure of that level that encloses the running one.
    pub display: [Cell<*mut u64>; MAX_LEVEL as usize + 1],
    /// For each small size of object, the offset of a deleted one, or 0.
    pub free_lists: [Cell<u64>; SMALL_OBJECT as usize + 1],
    /// The [`StackUse`] at the routine that runs, if its row manages the heap. Its end is the slot of the top value.
    pub stack_end: Cell<u64>,
    pub calls_left: Cell<i64>,
    /// Copies of the heap's address and mask, which the interpreter reaches with fewer loads here.
    pub heap_base: Cell<u64>,
    pub heap_mask: Cell<u64>,
    /// The offset in the heap of the next object in memory that was never used, and of the end of the heap.
    pub heap_next: Cell<u64>,
    pub heap_end: Cell<u64>,
    /// 1 once deleted objects have been merged, and 0 until then.
    pub has_merged: Cell<u64>,
    /// The address of a bit for each cell of the heap, which is set where a header was merged away.
    pub former_headers: Cell<u64>,
    /// The bytes within the heap that have gone back to the system.
    pub heap_released: Cell<u64>,
    /// The size of the heap at which merging is next considered.
    pub heap_review: Cell<u64>,
    /// The address that a frame with its operands may reach without asking for room.
    pub frame_limit: Cell<u64>,
    /// The address of the lowest link that the interpreter may write without asking for room.
    pub link_limit: Cell<u64>,
    /// The address that the processor's stack must not pass.
    pub native_limit: Cell<u64>,
}

/// Where the globals start in their region: after [`Shared`], on a cache line.
const GLOBALS_AT: usize = size_of::<Shared>().next_multiple_of(64);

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

pub(crate) struct Memory {
    frames: Region,
    /// The interpreter's link for each active call, at the index of how many more calls that one may make.
    pub(super) links: Region,
    /// The bytes that globals, frames, links and heap may take together.
    budget: u64,
    /// How many bytes of frames, and of links, may be resident.
    pub(super) resident_frames: Cell<u64>,
    pub(super) resident_links: Cell<u64>,
    pub journal: Journal,
}

impl Memory {
    fn new(module: &Verified, budget: u64) -> io::Result<Self> {
        let calls = module.features().calls;
        // The main program's operands are not checked against the budget, and inlined frames come after them.
        let main = module.span(MAIN) * CELL;
        let operands = main - u64::from(module.procedure(MAIN).cells) * CELL;
        let frames = if calls { budget.next_multiple_of(CELL) + operands } else { main };
        let dense = dense_bytes(module, budget);
        let memory = Self {
            frames: Region::new(
                (GLOBALS_AT as u64 + frames + u64::from(FRAME_SLACK) * CELL).max(dense as u64),
            )?,
            links: Region::new(if calls { budget::max_depth(budget) * LINK } else { 0 })?,
            budget,
            resident_frames: Cell::new(0),
            resident_links: Cell::new(0),
            journal: Journal::default(),
        };
        if dense > 0 {
            memory.frames.expect_dense(0..dense);
        }
        memory.shared().display[0].set(memory.globals());
        memory.divide_budget(0, 0);
        Ok(memory)
    }

    #[inline(always)]
    pub fn shared(&self) -> &Shared {
        // SAFETY: the region has room for a `Shared` there, for which zero bytes are valid, and it is all `Cell`s.
        unsafe { &*self.globals().cast::<Shared>().sub(1) }
    }

    /// The main program's frame.
    #[inline(always)]
    pub fn globals(&self) -> *mut u64 {
        self.frames.start::<u8>().wrapping_add(GLOBALS_AT).cast()
    }

    /// The link of a call that can make no further one. Each shallower call's comes after it.
    pub fn deepest_link<T>(&self) -> *mut T {
        const { assert!(size_of::<T>() as u64 == LINK) };
        self.links.start()
    }

    pub fn budget(&self) -> u64 {
        self.budget
    }

    /// How many calls may be active at once.
    pub fn max_depth(&self) -> u64 {
        budget::max_depth(self.budget)
    }

    /// Gives these bytes, counted from the globals, back to the system.
    pub(super) fn release_frames(&self, bytes: std::ops::Range<u64>) {
        self.frames.release(GLOBALS_AT + bytes.start as usize..GLOBALS_AT + bytes.end as usize);
    }

    fn cells(&self) -> u64 {
        (self.frames.size() - GLOBALS_AT) as u64 / CELL
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        region::forget_zeroed_runs();
    }
}

/// How many bytes from the start of the frames' region may get large pages. Those spare a loop over arrays its misses in
/// the TLB, and little is wasted on globals of these sizes even if they are used sparsely.
fn dense_bytes(module: &Verified, budget: u64) -> usize {
    const DENSE_GLOBALS: std::ops::RangeInclusive<u64> = 512 << 10..=64 << 20;
    let globals = u64::from(module.procedure(MAIN).cells) * CELL;
    if !DENSE_GLOBALS.contains(&globals) || !module.features().loops && !module.features().calls {
        return 0;
    }
    let whole_pages = (GLOBALS_AT + globals as usize).next_multiple_of(region::LARGE_PAGE);
    if whole_pages as u64 <= budget { whole_pages } else { globals as usize }
}

/// Reserves the frames and the heap. Either may take the whole budget, so each has a region at least that large.
pub(super) fn reserve(module: &Verified, wanted: u64) -> Result<(Memory, Heap), Cause> {
    /// Where address space is short, what is left to frames and heap before the allocator's share is given up, and at
    /// the very least.
    const MODEST: u64 = 8 << 20;
    const LEAST: u64 = 1 << 20;

    let globals = u64::from(module.procedure(MAIN).cells) * CELL;
    let wanted = wanted.min(MOST_MEMORY);
    if globals > wanted {
        return Err(Cause::GlobalsTooLarge { bytes: globals, budget: wanted });
    }
    let features = module.features();
    let reserve = |budget: u64, heap_spread: u64| {
        let memory = Memory::new(module, budget)?;
        let heap =
            if features.heap { Heap::new(&memory, heap_spread * (budget - globals))? } else { Heap::none()? };
        Ok((memory, heap))
    };
    // With twice the address space, the objects that remain seldom keep a large one from fitting between them.
    let roomy: io::Result<_> = reserve(wanted, if cfg!(unix) { 2 } else { 1 });
    let (memory, heap) = match roomy {
        Ok(reserved) if !(features.calls || features.heap) || region::leaves_headroom(wanted) => Ok(reserved),
        _ => {
            drop(roomy);
            reserve_shrinking(wanted, wanted.min(globals + MODEST), |budget| reserve(budget, 1))
                .or_else(|_| reserve(wanted.min(globals + LEAST), 1))
        }
    }
    .map_err(|error| Cause::NoRoomForMemory(error.to_string()))?;

    Ok((memory, heap))
}

impl super::Runtime<'_> {
    /// How far the calls reach, for a routine whose row manages the heap.
    #[inline(always)]
    pub fn stack_use(&self) -> StackUse {
        let shared = self.memory.shared();
        StackUse { end: shared.stack_end.get(), calls_left: shared.calls_left.get() }
    }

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
        if cell >= cells {
            return None;
        }
        // SAFETY: the cell lies within its region.
        Some(unsafe { *start.add(cell as usize) })
    }

    /// The first cell of the object that `pointer` points to, unless it is null or the object is deleted.
    pub fn object(&self, pointer: u64) -> Option<Location> {
        if !self.module.features().heap {
            return None;
        }
        self.memory.shared().follow(pointer, 0).map(|cells| self.place(cells as u64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::{Runtime, Streams};

    #[test]
    fn the_slack_follows_the_main_programs_operands_even_if_the_globals_take_the_whole_budget() {
        let text = ".main cells 1000\npush.i 1\ncall p\npop\nstop\n.procedure p\nreturn";
        let (program, mut input, mut output) =
            (crate::fuzzing::assemble_text(text).unwrap(), io::empty(), io::sink());
        let runtime =
            Runtime::new(program.module(), 1000 * CELL, Streams::new(&mut input, &mut output)).unwrap();
        // The globals, the spare cell and one operand come before the first inlined frame.
        let last = 1000 + 1 + 1 + u64::from(FRAME_SLACK) - 1;
        assert_eq!(runtime.peek(Location::Frames(last)), Some(0));
    }
}
