//! Side exits: where a native function stops short, and what another engine needs in order to go on.

use std::ops::Range;

use super::Entry;
use crate::pcode::Address;
use crate::runtime::Edge;

/// Why the code after an exit is not part of its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The profile showed that this edge is hardly ever taken.
    Cold(Edge),
    /// The function had grown too large.
    Full,
    /// It lies after the function's loop or piece, or before its entry.
    Outside,
    /// Baseline code has gone round this loop for a while.
    HotLoop,
}

/// A running procedure whose frame the exit has brought up to date: the function's own, or an inlined one.
#[derive(Clone, Debug)]
pub(crate) struct ExitFrame {
    pub procedure: u32,
    /// How many cells after the function's own frame its frame starts.
    pub frame_offset: u64,
    /// The instruction that called it, if it is inlined.
    pub called_at: Address,
    /// Where it goes on.
    pub entry: Entry,
    /// The variables that the function does not use, and so has not zeroed yet.
    pub unzeroed: Vec<Range<u32>>,
}

#[derive(Clone, Debug)]
pub(crate) struct SideExit {
    pub reason: Reason,
    pub own: ExitFrame,
    /// The inlined calls that are under way, outermost first.
    pub inlined: Vec<ExitFrame>,
}

impl SideExit {
    /// The first instruction that runs after the exit.
    pub fn target(&self) -> Entry {
        self.inlined.last().unwrap_or(&self.own).entry
    }
}
