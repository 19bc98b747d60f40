//! The stack that native code runs on.
//!
//! It is a small part of the machine's memory, and not sized for the deepest recursion: a native frame has no bound.
//! Once the stack is low, the interpreter makes the deeper calls, and those take none of it.

use corosensei::stack::{DefaultStack, Stack};

use crate::messages::run::Cause;
use crate::runtime::{RunError, Runtime, reserve_shrinking};

/// What lies past the limit, and is mostly never touched: the largest native frame, and then the runtime, the caller's
/// streams, or the compiler.
const RESERVE: u64 = 8 << 20;
/// How far past the limit a function that calls no procedure may still start.
const LEAF_ALLOWANCE: u64 = 256 << 10;
const LEAST_ROOM: u64 = 256 << 10;
/// The room is the machine's memory divided by this.
const SHARE: u64 = 16;

/// Runs `body` on a new stack. Native code may run only within it.
pub(crate) fn on_native_stack<T>(runtime: &Runtime<'_>, body: impl FnOnce() -> T) -> Result<T, RunError> {
    let room = if runtime.module.features().calls { runtime.memory.budget() / SHARE } else { 0 };
    let reserve = |bytes: u64| DefaultStack::new(bytes as usize);
    let mut stack = reserve_shrinking(RESERVE + room.max(LEAST_ROOM), RESERVE + LEAST_ROOM, reserve)
        .map_err(|error| runtime.cannot_start(&Cause::NoRoomForNativeStack(error.to_string())))?;
    runtime.memory.shared().native_limit.set(stack.limit().get() as u64 + RESERVE);
    Ok(corosensei::on_stack(&mut stack, body))
}

/// Whether the stack has room to start a function.
#[inline]
pub(crate) fn has_stack(runtime: &Runtime<'_>, is_leaf: bool) -> bool {
    let here = 0u8;
    &raw const here as u64 + if is_leaf { LEAF_ALLOWANCE } else { 0 }
        >= runtime.memory.shared().native_limit.get()
}
