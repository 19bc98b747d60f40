//! How one engine passes a running program to another.

use crate::pcode::{Address, Op};

/// A procedure's activation.
#[derive(Clone, Copy)]
pub(crate) struct Handover {
    pub frame: *mut u64,
    /// How many more calls may be made from it. Below 0, it is one too many itself.
    pub calls_left: i64,
}

/// How a part of an activation ended.
pub(crate) enum Resumed {
    /// It goes on at this address, with this many values on the operand stack, all in memory.
    At(Address, u32),
    /// It reached `stop` or a return. A function's result is in the first cell of its frame.
    Ended(Op),
    Failed,
}
