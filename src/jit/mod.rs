//! The native back end.
//!
//! ```text
//! survey -> region or pieces -> lower -> the passes of `optimise` -> codegen -> store
//! ```
//!
//! Native code keeps frames exactly where the interpreter would, so either can take over from the other.

mod abi;
mod anchors;
mod check_fusion;
mod codegen;
mod compiler;
mod constants;
mod dead_code;
mod dispatch;
mod exits;
mod function;
mod if_conversion;
mod interval;
mod ir;
mod lazy_zeroing;
mod loops;
mod lower;
mod native;
mod optimise;
mod pieces;
mod plan;
mod ranges;
mod redundancy;
mod region;
mod registers;
mod show;
mod stack;
mod store;
mod straighten;
mod survey;
#[cfg(test)]
mod tests;
mod zeroed_part;

pub(crate) use abi::{Host, Layout};
pub(crate) use compiler::{COMPILER_STACK, Compiler, Optimisation, Scratch};
pub(crate) use exits::{ExitFrame, Reason, SideExit};
pub(crate) use function::{Function, FunctionEnding};
pub(crate) use native::Native;
pub(crate) use plan::is_called_natively;
pub(crate) use show::{Stage, show};
pub(crate) use stack::{has_stack, on_native_stack};

use crate::pcode::Address;
use region::CodeRegion;

/// A point in a procedure at which one engine can take over from another, with all values in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Entry {
    pub address: Address,
    /// How many values the operand stack holds.
    pub depth: u32,
}

/// Something that can be optimised and then entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Task {
    /// A procedure, from its call to its return.
    Procedure(u32),
    /// The code from an entry to the end of the loop, or else the procedure, that it lies in.
    Continuation(Entry),
}

impl Task {
    pub fn of_loop(head: Address) -> Self {
        Self::Continuation(Entry { address: head, depth: 0 })
    }
}

/// Choices that never change a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    /// About the most bytes of P-code that one pass through a native function runs. At least 1.
    pub piece_size: u32,
    /// Baseline code leaves a loop, to ask for optimised code, once in about this many turns. At least 1.
    pub period: u16,
    /// Whether every counted loop is versioned and unrolled, however few its turns, and every local array is zeroed lazily.
    pub transform_all_loops: bool,
}

/// What one native function is made from.
#[derive(Debug)]
struct Unit {
    tier: Tier,
    region: CodeRegion,
    /// The task that runs this one's loop again and again, if this is an optimised loop.
    encloser: Option<Task>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tier {
    /// Variables in memory, no inlining and Cranelift's quickest settings. It runs in the interpreter's stead.
    Baseline {
        /// Whether it keeps a profile, which is no use for code that runs once.
        counts: bool,
    },
    Optimised {
        task: Task,
        /// How many earlier functions for this task it replaces.
        generation: u32,
    },
}

impl Tier {
    pub fn is_optimised(self) -> bool {
        matches!(self, Self::Optimised { .. })
    }

    /// Whether the function is called with arguments, and sets up its frame itself.
    pub fn is_procedure(self) -> bool {
        matches!(self, Self::Optimised { task: Task::Procedure(_), .. })
    }
}
