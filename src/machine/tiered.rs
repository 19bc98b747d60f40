//! The `auto` engine: the interpreter, which hands what gets hot over to native code.

use std::cell::RefCell;
use std::sync::Arc;

use super::worker::Worker;
use super::{Stats, Tuning};
use crate::interp::{Interpreter, Tiers};
use crate::jit::{Host, Layout, Native, Task};
use crate::pcode::{Address, Verified};
use crate::runtime::{Handover, Resumed, RunError, Runtime};

pub(super) struct Tiered<'a> {
    module: &'a Arc<Verified>,
    tuning: Tuning,
    interpreter: Interpreter<'a>,
    native: Native<'a>,
    /// Started when the first thing gets hot, so that a short run pays nothing.
    worker: RefCell<Option<Worker>>,
    stats: RefCell<Stats>,
}

impl<'a> Tiered<'a> {
    pub fn run(
        module: &'a Arc<Verified>,
        runtime: &'a Runtime<'a>,
        tuning: Tuning,
        stats: &mut Stats,
    ) -> Result<(), RunError> {
        let (interpreter, native) = (Interpreter::new(runtime)?, Native::new(runtime));
        let machine = Self {
            module,
            tuning,
            interpreter,
            native,
            worker: RefCell::default(),
            stats: RefCell::default(),
        };
        let mut timed = Stats::default();
        machine.native.with_stack(|| timed.time_run(|| machine.interpreter.run_main(Some(&machine))))?;
        *stats = Stats { run_time: timed.run_time, ..machine.stats.take() };
        // Whoever chose a repeatable switch is testing the compiler, and wants to know that it failed.
        let failure = machine.worker.take().and_then(Worker::into_failure).filter(|_| !tuning.background);
        failure.map_or(Ok(()), |cause| Err(RunError::Jit(cause)))
    }

    /// Runs `task` natively if its code is ready, and otherwise asks for it.
    fn attempt<T>(&self, task: Task, run: impl Fn() -> Option<T>) -> Option<T> {
        run().or_else(|| {
            let mut worker = self.worker.borrow_mut();
            let start = || Worker::start(Arc::clone(self.module), Layout::of(self), self.tuning);
            worker.get_or_insert_with(start).request(task, |batch, took| {
                self.stats.borrow_mut().count(self.module, &batch, took);
                self.native.install(batch);
            });
            drop(worker);
            run()
        })
    }
}

impl Tiers for Tiered<'_> {
    fn threshold(&self) -> u16 {
        self.tuning.threshold
    }

    unsafe fn hot_loop(&self, head: Address, running: Handover) -> Option<Resumed> {
        // SAFETY: the interpreter runs on the native stack, and the caller vouches for the activation.
        self.attempt(Task::Loop(head), || unsafe { self.native.run_loop(head, running) })
    }

    unsafe fn hot_call(&self, procedure: u32, new: Handover) -> Option<bool> {
        // SAFETY: as above.
        self.attempt(Task::Procedure(procedure), || unsafe { self.native.call(procedure, new) })
    }
}

impl Host for Tiered<'_> {
    fn native(&self) -> &Native<'_> {
        &self.native
    }

    unsafe fn call_uncompiled(&self, procedure: u32, new: Handover) -> bool {
        // SAFETY: the caller vouches for the frame.
        unsafe { self.interpreter.run_call(procedure, new, self) }
    }
}
