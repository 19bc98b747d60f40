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
        // SAFETY: the function has this signature, and the frame holds the arguments.
        unsafe {
            macro_rules! call {
                ($($cell:literal: $word:ty),*) => {
                    transmute::<*const (), extern "C" fn(*mut u64, i64 $(, $word)*) -> bool>(entry)(
                        new.frame, new.calls_left $(, *new.frame.add($cell))*
                    )
                };
            }
            Some(match abi::procedure_arity(self.runtime.module, procedure) - 2 {
                0 => call!(),
                1 => call!(0: u64),
                2 => call!(0: u64, 1: u64),
                3 => call!(0: u64, 1: u64, 2: u64),
                _ => call!(0: u64, 1: u64, 2: u64, 3: u64),
            })
        }
    }
}
