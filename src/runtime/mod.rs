//! What a running program has, whichever engine runs it: memory, heap, input, output and failure.
//!
//! The engines call each other recursively, so all of this is reached through shared references.

mod fault;
mod handover;
mod heap;
mod input;
mod memory;
mod output;
mod region;
mod routines;
mod streams;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::io;
use std::panic::{self, AssertUnwindSafe};

pub use fault::{Fault, FaultKind, RunError};
pub(crate) use handover::{Handover, Resumed};
pub(crate) use heap::{GENERATION, Heap, SMALL_OBJECT};
pub(crate) use input::Wanted;
pub(crate) use memory::{CELL, FRAME_SLACK, Location, Memory, Shared};
#[cfg(feature = "cli")]
pub(crate) use output::LineSink;
pub(crate) use region::{Region, reserve_shrinking, zero_cells};
pub(crate) use routines::{MOST_ARGUMENTS, routine};
pub(crate) use streams::Streams;

use crate::pcode::{Address, Op, Verified};
use streams::Console;

/// A failure that the failing instruction and its operand do not explain.
#[derive(Debug)]
pub(crate) enum Problem {
    InvalidInput(String, Wanted),
    EndOfInput(Wanted),
    Error(RunError),
    /// The caller's reader or writer panicked. Native code cannot unwind, so the panic is carried past it.
    Panic(Box<dyn Any + Send>),
}

impl Problem {
    /// Calls the caller's reader or writer.
    fn guard<T>(wrap: fn(io::Error) -> RunError, call: impl FnOnce() -> io::Result<T>) -> Result<T, Self> {
        panic::catch_unwind(AssertUnwindSafe(call))
            .map_err(Self::Panic)?
            .map_err(|error| Self::Error(wrap(error)))
    }
}

pub(crate) struct Runtime<'a> {
    pub module: &'a Verified,
    pub memory: Memory,
    pub heap: Heap,
    console: Box<dyn Console + 'a>,
    /// The outcomes of reads that were stepped back over, the next one last.
    unread: RefCell<Vec<Result<u64, Problem>>>,
    problem: Cell<Option<Problem>>,
    /// The failing instruction, and then each call that led to it.
    trail: RefCell<Vec<Address>>,
    /// The operand that the failing instruction refused.
    culprit: Cell<u64>,
}

impl<'a> Runtime<'a> {
    /// Sets up a run with `memory` bytes for globals, frames and heap together.
    pub fn new<'s: 'a>(module: &'a Verified, memory: u64, streams: Streams<'s>) -> Result<Self, RunError> {
        let (memory, heap) = memory::reserve(module, memory)?;
        Ok(Self {
            module,
            memory,
            heap,
            console: Box::new(streams.buffered()),
            unread: RefCell::default(),
            problem: Cell::default(),
            trail: RefCell::default(),
            culprit: Cell::default(),
        })
    }

    /// Reads a value as the bits of a cell. After `None` the instruction must fail.
    pub fn read(&self, wanted: Wanted) -> Option<u64> {
        self.note(self.next_input(wanted))
    }

    /// The next value of the input, as the bits of a cell.
    fn next_input(&self, wanted: Wanted) -> Result<u64, Problem> {
        let unread = self.unread.borrow_mut().pop();
        unread.unwrap_or_else(|| self.console.read(wanted))
    }

    /// Makes the next read give `value`, as the last one did.
    pub fn unread(&self, value: u64) {
        self.unread.borrow_mut().push(Ok(value));
    }

    /// Does the work of a `write` instruction. After `None` it must fail.
    pub fn write(&self, op: Op, value: u64) -> Option<()> {
        self.note(self.console.write(op, None, value))
    }

    /// Does the work of a `list` instruction. After `None` it must fail.
    pub fn list(&self, op: Op, text: u32, value: u64) -> Option<()> {
        self.note(self.console.write(op, Some(&self.module.texts[text as usize]), value))
    }

    fn note<T>(&self, outcome: Result<T, Problem>) -> Option<T> {
        outcome.map_err(|problem| self.problem.set(Some(problem))).ok()
    }

    /// Records that the instruction at `address` failed on the operand `culprit`. Once one has, further
    /// addresses are the calls that led to it, innermost first. So a call that fails by itself is an overflow.
    pub fn fail(&self, address: Address, culprit: u64) {
        let mut trail = self.trail.borrow_mut();
        if trail.is_empty() {
            self.culprit.set(culprit);
        }
        trail.push(address);
    }

    /// Flushes the output, and tells how the run ended. After an error the failing instruction may be tried
    /// again, and fails again.
    pub fn conclude(&self) -> Result<(), RunError> {
        let flushed = self.console.flush();
        let trail = self.trail.take();
        let problem = match (self.problem.take(), flushed) {
            (Some(Problem::Panic(payload)), _) | (_, Err(Problem::Panic(payload))) => {
                panic::resume_unwind(payload)
            }
            (Some(Problem::Error(error)), _) | (_, Err(Problem::Error(error))) => return Err(error),
            (problem, _) => problem,
        };
        let Some(&address) = trail.first() else { return Ok(()) };
        let (kind, message) = match problem {
            Some(problem) => {
                let explained = fault::explain_input(&problem);
                self.unread.borrow_mut().push(Err(problem));
                explained
            }
            None => fault::explain(self.module.instruction_at(address), self.culprit.get(), &self.memory),
        };
        Err(RunError::Fault(Fault::new(self.module, kind, message, &trail)))
    }
}
