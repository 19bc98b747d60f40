//! A native function that is ready to run, with what is known of it.

use std::mem::transmute;
use std::sync::Arc;

use super::store::Arena;
use super::{Entry, SideExit, Task, Tier, abi};
use crate::pcode::Address;
use crate::runtime::Handover;

pub(crate) struct Function {
    /// No other function of the run has it. They count from 0.
    pub id: u32,
    pub tier: Tier,
    pub procedure: u32,
    pub entries: Vec<Entry>,
    pub exits: Vec<SideExit>,
    /// The task that runs this one's loop again and again, if this is an optimised loop.
    pub encloser: Option<Task>,
    /// Whether compiling it again would make room for more.
    pub could_grow: bool,
    /// How many cells from the start of the frame must lie within the limit of frames.
    pub room: u64,
    /// Whether it is an optimised loop.
    pub is_loop: bool,
    /// Whether it calls no procedure.
    pub is_leaf: bool,
    /// Whether it does so little that interpreting it is quicker than switching engines.
    pub is_brief: bool,
    /// The size of the machine code.
    pub bytes: usize,
    pub(super) address: usize,
    /// Keeps the code in memory.
    pub(super) _arena: Arc<Arena>,
}

/// How a function that was entered in the middle of an activation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FunctionEnding {
    /// By this one of its side exits.
    Left(usize),
    /// A function's result is in the first cell of its frame.
    Returned,
    Stopped,
    Failed,
}

impl Function {
    /// Runs a function that is not a whole procedure.
    ///
    /// # Safety
    /// This must be on the native stack of the run that it was compiled for. `running` must have reached `entry`, which
    /// must be one of its entries, and its frame must have the function's room.
    pub unsafe fn run(&self, entry: Address, running: Handover) -> FunctionEnding {
        debug_assert!(!self.tier.is_procedure());
        // SAFETY: such a function has this signature, and the caller vouches for the rest.
        let code = unsafe { transmute::<usize, extern "C" fn(*mut u64, i64, u64) -> u64>(self.address) };
        abi::ending(code(running.frame, running.calls_left, entry.into()))
    }
}
