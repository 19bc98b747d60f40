//! The table through which procedures are called natively.

use std::mem::transmute;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Function, abi};
use crate::runtime::{Handover, Runtime};

pub(crate) struct Native<'a> {
    pub runtime: &'a Runtime<'a>,
    /// For each procedure, its latest function or 0.
    pub(super) entries: Arc<[AtomicUsize]>,
}

impl<'a> Native<'a> {
    pub fn new(runtime: &'a Runtime<'a>) -> Self {
        Self { runtime, entries: runtime.module.procedures.iter().map(|_| AtomicUsize::new(0)).collect() }
    }

    /// Has later calls of a procedure go to `function`.
    ///
    /// # Safety
    /// It must be compiled against the layout of this run's host, and live as long as the run.
    pub unsafe fn link(&self, function: &Function) {
        assert!(function.tier.is_procedure());
        self.entries[function.procedure as usize].store(function.address, Ordering::Relaxed);
    }

    /// Runs a call, if its procedure is linked. Tells whether it returned.
    ///
    /// # Safety
    /// This must be on the native stack, and `new` must be the frame of a verified call of `procedure`, with its
    /// arguments in place.
    pub unsafe fn call(&self, procedure: u32, new: Handover) -> Option<bool> {
        let entry = self.entries[procedure as usize].load(Ordering::Relaxed) as *const ();
        if entry.is_null() {
            return None;
        }
        let arguments = abi::procedure_arity(self.runtime.module, procedure) - 2;
        // SAFETY: the function has this signature, and the frame holds the arguments and has a cell for the result.
        unsafe {
            if self.runtime.module.procedure(procedure).result.is_none() {
                return Some(enter(entry, new, arguments));
            }
            let abi::Outcome { returned, result } = enter(entry, new, arguments);
            if returned {
                *new.frame = result;
            }
            Some(returned)
        }
    }
}

/// # Safety
/// `entry` must be a procedure's function that takes so many arguments in registers and gives a `T`. `new` must be as for
/// [`Native::call`].
unsafe fn enter<T>(entry: *const (), new: Handover, arguments: usize) -> T {
    // SAFETY: the caller vouches for the signature and the frame.
    unsafe {
        macro_rules! call {
            ($($cell:literal: $word:ty),*) => {
                transmute::<*const (), extern "C" fn(*mut u64, i64 $(, $word)*) -> T>(entry)(
                    new.frame, new.calls_left $(, *new.frame.add($cell))*
                )
            };
        }
        match arguments {
            0 => call!(),
            1 => call!(0: u64),
            2 => call!(0: u64, 1: u64),
            3 => call!(0: u64, 1: u64, 2: u64),
            _ => call!(0: u64, 1: u64, 2: u64, 3: u64),
        }
    }
}
