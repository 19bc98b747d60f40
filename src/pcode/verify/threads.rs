//! Shares the work on a large module between two cores.

use std::{panic, thread};

/// Less code than this is checked before a thread would pay for itself, in bytes.
pub(super) const LEAST_SPLIT: usize = 256 << 10;

/// Runs `second` on another thread if the system gives one, and otherwise after `first`.
pub(super) fn in_parallel<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, &second);
        let first = first();
        match helper {
            Ok(helper) => (first, helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload))),
            Err(_) => (first, second()),
        }
    })
}
