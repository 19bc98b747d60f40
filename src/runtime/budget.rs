//! Divides a run's memory among frames, links and heap.
//!
//! A call or a `new` succeeds if the frames up to it, the links of its depth and the heap fit in the budget together.
//! That depends only on the program's state, so it is the same on every engine. The quick paths compare with limits in
//! [`Shared`](super::Shared) that are never too generous, and ask here before they fail. Memory that one part loses to
//! another goes back to the system, so the budget bounds the process too.

use super::{CELL, FRAME_SLACK, Memory, Runtime};

/// The size of what the interpreter keeps for each active call besides its frame, in bytes.
pub(super) const LINK: u64 = 4 * size_of::<usize>() as u64;

/// The links of this many calls lie outside the budget, so that a small budget still allows deep recursion.
const UNCHARGED_CALLS: u64 = 1 << 18;

/// Fewer bytes than this are not worth a system call to give back.
const LEAST_RELEASED: u64 = 256 << 10;

/// How many calls may be active at once. A limit of its own makes endless recursion fail quickly.
pub(super) fn max_depth(budget: u64) -> u64 {
    let affordable = UNCHARGED_CALLS + budget / (LINK + CELL);
    (budget / 512).max(1 << 21).min(affordable)
}

fn charged_links(depth: u64) -> u64 {
    depth.saturating_sub(UNCHARGED_CALLS) * LINK
}

/// How far the calls reach at some instruction.
#[derive(Clone, Copy)]
pub(crate) struct StackUse {
    /// The address after the frames and operands.
    pub end: u64,
    /// How many more calls may be made. Below 0, there are too many already.
    pub calls_left: i64,
}

impl Memory {
    pub(super) fn depth(&self, stack: StackUse) -> u64 {
        self.max_depth().saturating_sub_signed(stack.calls_left)
    }

    /// The bytes that the calls leave to the heap, if they fit in the budget themselves.
    pub fn left_by(&self, stack: StackUse) -> Option<u64> {
        let frames = stack.end - self.globals() as u64;
        self.budget().checked_sub(frames + charged_links(self.depth(stack)))
    }

    /// Sets the limits of frames and links, given the bytes of the heap and a depth that covers the active calls.
    pub(super) fn divide_budget(&self, heap: u64, depth: u64) {
        let (shared, journal) = (self.shared(), &self.journal);
        let depth = depth.max(UNCHARGED_CALLS).min(self.max_depth());
        let (frames, links) = (self.budget() - heap - charged_links(depth), depth * LINK);
        let all_links = self.max_depth() * LINK;
        journal.set(&shared.frame_limit, self.globals() as u64 + frames);
        journal.set(&shared.link_limit, self.links.start::<u8>() as u64 + all_links - links);
        if journal.is_on() || self.links.size() == 0 {
            return;
        }

        let (frames, before) = (frames + u64::from(FRAME_SLACK) * CELL, self.resident_frames.get());
        if before >= frames + LEAST_RELEASED {
            self.release_frames(frames..before);
            self.resident_frames.set(frames);
        } else {
            self.resident_frames.set(before.max(frames));
        }
        let before = self.resident_links.get();
        if before >= links + LEAST_RELEASED {
            self.links.release((all_links - before) as usize..(all_links - links) as usize);
            self.resident_links.set(links);
        } else {
            self.resident_links.set(before.max(links));
        }
    }
}

impl Runtime<'_> {
    /// Moves the limits so that a call fits, if the budget allows. `stack` includes the call. Tells whether it fits.
    #[cold]
    pub fn make_room_for_call(&self, stack: StackUse) -> bool {
        /// How many further calls get their links now, so that this is seldom needed.
        const CALLS_AHEAD: u64 = 4096;
        let (memory, heap) = (&self.memory, &self.heap);
        let Some(room) = memory.left_by(stack) else { return false };
        if stack.calls_left < 0 || !heap.shrink_to(memory, room) {
            return false;
        }
        let heap_size = heap.size(memory.shared());
        let ahead = CALLS_AHEAD.min((room - heap_size) / (2 * LINK));
        memory.divide_budget(heap_size, memory.depth(stack) + ahead);
        true
    }
}
