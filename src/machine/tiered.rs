//! Passes a running program between optimised code and the tier below it, which is the interpreter under `auto` and
//! baseline code under `jit`.

use std::sync::Arc;

use super::supply::Supply;
use super::{Engine, RunOptions, Stats, Tuning};
use crate::interp::{Interpreter, Tiers};
use crate::jit::{self, Entry, ExitFrame, FunctionEnding, Host, Native, Task};
use crate::pcode::{Address, MAIN, Op, StackType, Verified};
use crate::runtime::{CELL, Handover, Profile, Resumed, RunError, Runtime, zero_cells};

pub(super) struct Tiered<'a> {
    pub(super) module: &'a Arc<Verified>,
    pub(super) tuning: Tuning,
    pub(super) interpreter: Interpreter<'a>,
    pub(super) native: Native<'a>,
    pub(super) supply: Supply,
    /// Whether baseline code runs in the interpreter's stead.
    pub(super) has_baseline: bool,
}

/// Runs a program under `auto` or `jit`. The runtime then knows how it ended.
pub(super) fn run<'a>(
    module: &'a Arc<Verified>,
    runtime: &'a Runtime<'a>,
    &RunOptions { engine, tuning, .. }: &RunOptions,
    stats: &mut Stats,
) -> Result<(), RunError> {
    let (interpreter, native) = (Interpreter::new(runtime)?, Native::new(runtime));
    let machine = Tiered {
        module,
        tuning,
        interpreter,
        native,
        supply: Supply::default(),
        has_baseline: engine == Engine::Jit,
    };
    let mut timed = Stats::default();
    jit::on_native_stack(runtime, || {
        if machine.has_baseline {
            machine.compile_everything().map_err(RunError::Jit)?;
        }
        // SAFETY: this is the native stack, and the program has not started.
        timed.time_run(|| unsafe { machine.run_main() });
        Ok(())
    })??;
    machine.collect();
    *stats = Stats { run_time: timed.run_time, ..machine.supply.stats.take() };
    // Whoever chose a repeatable switch is testing the compiler, and wants to know that it failed.
    match &stats.jit_failure {
        Some(cause) if !tuning.background => Err(RunError::Jit(cause.clone())),
        _ => Ok(()),
    }
}

/// # Safety
/// Each method must be called on the native stack, with activations of this run that are where it says.
impl Tiered<'_> {
    fn runtime(&self) -> &Runtime<'_> {
        self.native.runtime
    }

    fn start_of(&self, procedure: u32) -> Entry {
        Entry { address: self.module.procedure(procedure).code.start, depth: 0 }
    }

    /// The instruction that ends a procedure.
    fn return_of(&self, procedure: u32) -> Op {
        match self.module.procedure(procedure).result {
            None => Op::Return,
            Some(StackType::Real) => Op::ReturnReal,
            Some(_) => Op::ReturnInt,
        }
    }

    unsafe fn run_main(&self) {
        let memory = &self.runtime().memory;
        let main = Handover { frame: memory.globals(), calls_left: memory.max_depth() as i64 };
        // SAFETY: the globals are the main program's frame, and they start as zero.
        unsafe {
            let mut resumed = self.run_natively(self.start_of(MAIN), main);
            while let Resumed::Failed = resumed
                && let Some(address) = self.runtime().land(main.frame)
            {
                resumed = self.run_natively(Entry { address, depth: 0 }, main);
            }
            if let Resumed::At(address, depth) = resumed {
                self.interpreter.finish_main(address, depth, self);
            }
        }
    }

    /// Goes from function to function, until the activation ends or reaches code that has none.
    unsafe fn run_natively(&self, mut entry: Entry, running: Handover) -> Resumed {
        while let Some(installed) = self.function_at(entry)
            && jit::has_stack(self.runtime(), installed.function.is_leaf)
            && (installed.function.room == 0 || self.fits(running.frame, installed.function.room))
        {
            // SAFETY: the activation has reached this entry.
            let index = match unsafe { installed.function.run(entry.address, running) } {
                FunctionEnding::Left(index) => index,
                FunctionEnding::Returned => {
                    return Resumed::Ended(self.return_of(installed.function.procedure));
                }
                FunctionEnding::Stopped => return Resumed::Ended(Op::Stop),
                FunctionEnding::Failed => return Resumed::Failed,
            };
            self.note_exit(&installed, index);
            let exit = &installed.function.exits[index];
            // SAFETY: the exit has brought these frames up to date.
            if !unsafe { self.finish_inlined(&exit.inlined, running.frame, running.calls_left) } {
                return Resumed::Failed;
            }
            entry = exit.own.entry;
        }
        Resumed::At(entry.address, entry.depth)
    }

    /// Runs the inlined calls that a side exit interrupted, from the innermost one out. `base` is the frame of the
    /// function's own procedure, and `calls_left` is that of the first one's caller. Tells whether all returned.
    unsafe fn finish_inlined(&self, calls: &[ExitFrame], base: *mut u64, calls_left: i64) -> bool {
        let Some((call, inner)) = calls.split_first() else { return true };
        // SAFETY: the caller vouches for the activations.
        let returned = unsafe { self.finish(call, inner, base, calls_left - 1) };
        if !returned {
            self.runtime().fail(call.called_at, 0);
        }
        returned
    }

    /// Runs the rest of a call, after the calls within it. Tells whether it returned.
    unsafe fn finish(&self, call: &ExitFrame, inner: &[ExitFrame], base: *mut u64, calls_left: i64) -> bool {
        let running = Handover { frame: base.wrapping_add(call.frame_offset as usize), calls_left };
        for cells in &call.unzeroed {
            // SAFETY: the frame lies within the limit, or in the slack after it.
            unsafe { zero_cells(running.frame.add(cells.start as usize), cells.len()) };
        }
        // SAFETY: the caller vouches for the activations.
        self.with_display(call.procedure, running, || unsafe {
            self.finish_inlined(inner, base, calls_left)
                && self.run_to_return(call.procedure, call.entry, running)
        })
    }

    unsafe fn run_to_return(&self, procedure: u32, entry: Entry, running: Handover) -> bool {
        // An inlined frame was never checked for room. If it has none, the interpreter finds some or reports that.
        // SAFETY: the caller vouches for the activation.
        unsafe {
            let mut resumed = Resumed::At(entry.address, entry.depth);
            if self.has_room(procedure, running) {
                resumed = self.run_natively(entry, running);
            }
            match resumed {
                Resumed::At(address, depth) => {
                    self.interpreter.finish_call(procedure, running, address, depth, self)
                }
                Resumed::Ended(_) => true,
                Resumed::Failed => false,
            }
        }
    }

    fn with_display(&self, procedure: u32, running: Handover, body: impl FnOnce() -> bool) -> bool {
        let display =
            &self.runtime().memory.shared().display[usize::from(self.module.facts(procedure).level)];
        let hidden_frame = display.replace(running.frame);
        let returned = body();
        display.set(hidden_frame);
        returned
    }

    fn has_room(&self, procedure: u32, new: Handover) -> bool {
        new.calls_left >= 0 && self.fits(new.frame, self.module.span(procedure))
    }

    fn fits(&self, frame: *mut u64, cells: u64) -> bool {
        frame as u64 + cells * CELL <= self.runtime().memory.shared().frame_limit.get()
    }

    /// Whether the interpreter should hand a hot task over. One without code counts a sample.
    fn is_worth_entering(&self, task: Task) -> bool {
        let verdict = || {
            let code = self.supply.code.borrow();
            let function = &code.optimised(task)?.function;
            let is_brief = function.is_brief && function.tier.is_procedure() && self.tuning.background;
            Some(!is_brief && jit::has_stack(self.runtime(), function.is_leaf))
        };
        verdict().unwrap_or_else(|| {
            self.sample(task);
            verdict().unwrap_or(false)
        })
    }

    /// Does for baseline code what an optimised procedure does itself on entry and on return.
    unsafe fn call_baseline(&self, index: u32, new: Handover) -> bool {
        let procedure = self.module.procedure(index);
        // SAFETY: the caller has checked that the frame has room.
        unsafe {
            zero_cells(
                new.frame.add(procedure.params.len()),
                procedure.cells as usize - procedure.params.len(),
            );
            self.with_display(index, new, || self.run_to_return(index, self.start_of(index), new))
        }
    }
}

impl Tiers for Tiered<'_> {
    fn period(&self) -> u16 {
        self.tuning.period
    }

    fn profile(&self) -> Option<&Profile> {
        self.supply.wanted_profile()
    }

    unsafe fn hot_loop(&self, head: Address, running: Handover) -> Option<Resumed> {
        if !self.is_worth_entering(Task::of_loop(head)) {
            return None;
        }
        // SAFETY: the interpreter runs on the native stack, and the caller vouches for the activation.
        Some(unsafe { self.run_natively(Entry { address: head, depth: 0 }, running) })
    }

    unsafe fn hot_call(&self, procedure: u32, new: Handover) -> Option<bool> {
        if !jit::is_called_natively(self.module, procedure)
            || !self.is_worth_entering(Task::Procedure(procedure))
            || !self.has_room(procedure, new)
        {
            return None;
        }
        // SAFETY: as above.
        unsafe { self.native.call(procedure, new) }
    }
}

impl Host for Tiered<'_> {
    fn native(&self) -> &Native<'_> {
        &self.native
    }

    unsafe fn call(&self, procedure: u32, new: Handover) -> bool {
        // SAFETY: the caller vouches for the frame, and native code runs on the native stack.
        unsafe {
            if !jit::is_called_natively(self.module, procedure)
                || !jit::has_stack(self.runtime(), false)
                || !self.has_room(procedure, new)
            {
                return self.interpret(procedure, new);
            } else if let Some(returned) = self.native.call(procedure, new) {
                return returned;
            }
            if self.interpreter.count_call(procedure, self) {
                self.sample(Task::Procedure(procedure));
            }
            if self.has_baseline {
                self.call_baseline(procedure, new)
            } else {
                self.interpret(procedure, new)
            }
        }
    }

    unsafe fn interpret(&self, procedure: u32, new: Handover) -> bool {
        // SAFETY: the caller vouches for the frame.
        unsafe { self.interpreter.run_call(procedure, new, self) }
    }

    unsafe fn finish_call(&self, function: u32, exit: usize, running: Handover) -> bool {
        let installed = self.supply.code.borrow().by_id(function);
        self.note_exit(&installed, exit);
        let exit = &installed.function.exits[exit];
        // SAFETY: the exit has brought these frames up to date.
        unsafe { self.finish(&exit.own, &exit.inlined, running.frame, running.calls_left) }
    }
}
