//! What a running program has, whichever engine runs it: memory, heap, input, output and failure.
//!
//! The engines call each other recursively, so all of this is reached through shared references.

mod budget;
mod environment;
mod environments;
mod explain;
mod fault;
mod files;
mod handover;
mod heap;
mod host;
mod input;
mod journal;
mod limits;
mod marks;
mod memory;
mod output;
mod profile;
mod region;
mod routines;
mod streams;
pub(crate) mod strings;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicU8;
use std::time::Duration;

pub(crate) use budget::StackUse;
pub use environment::Environment;
pub(crate) use fault::Shortage;
pub use fault::{ActiveCall, Fault, FaultKind, RunError};
pub(crate) use handover::{Handover, Resumed};
pub(crate) use heap::{GENERATION, Heap, SMALL_OBJECT};
pub(crate) use host::{Host, Keyboard, ScreenSize};
pub(crate) use input::Wanted;
pub(crate) use journal::Undo;
pub use limits::Cancel;
pub(crate) use memory::{CELL, FRAME_SLACK, Location, Memory, Shared};
#[cfg(feature = "cli")]
pub(crate) use output::LineSink;
pub(crate) use profile::{CounterMap, Edge, Profile};
pub(crate) use region::{Region, reserve_shrinking, zero_cells};
pub(crate) use routines::{EVERY_BYTE, MOST_ARGUMENTS, Span, View, routine};
pub(crate) use streams::Streams;

use crate::messages::Locale;
use crate::messages::pascal::files::{FileError, FileName, FileSummary, PastVariable};
use crate::messages::run::Cause;
use crate::pcode::{Address, Failure, MAIN, Verified};
use environments::Environments;
use fault::Trail;
use files::Files;
use journal::Journal;
use limits::Limits;
use streams::Console;

/// A failure that the failing instruction and its operand do not explain.
#[derive(Debug)]
pub(crate) enum Problem {
    InvalidInput(String, Wanted),
    EndOfInput(Wanted),
    /// A run-time error whose cause is known already, such as a limit.
    Fault(Cause),
    File(Box<FileError>),
    PastVariable(PastVariable),
    Error(RunError),
    /// The program ends here, with this exit status.
    Halt(u8),
    /// The caller's reader or writer panicked. Native code cannot unwind, so the panic is carried past it.
    Panic(Box<dyn Any + Send>),
}

impl Problem {
    fn is_refused_input(&self) -> bool {
        match self {
            Self::InvalidInput(..) => true,
            Self::File(error) => {
                error.file == FileName::Input && files::kind_of(&error.problem) == FaultKind::InvalidInput
            }
            _ => false,
        }
    }

    /// Calls the caller's reader or writer.
    fn guard<T>(wrap: fn(io::Error) -> RunError, call: impl FnOnce() -> io::Result<T>) -> Result<T, Self> {
        panic::catch_unwind(AssertUnwindSafe(call))
            .map_err(Self::Panic)?
            .map_err(|error| Self::Error(wrap(error)))
    }
}

/// What a caller chooses about a run, whichever engine it is on. [`crate::RunOptions`] describes each field.
#[derive(Clone, Debug)]
pub(crate) struct RunSettings {
    pub memory: u64,
    pub locale: Locale,
    pub time_limit: Option<Duration>,
    pub max_steps: Option<u64>,
    pub cancel: Option<Cancel>,
    pub environment: Environment,
}

pub(crate) struct Runtime<'a> {
    pub module: &'a Verified,
    pub memory: Memory,
    pub heap: Heap,
    pub limits: Limits,
    pub locale: Locale,
    console: Box<dyn Console + 'a>,
    host: &'a dyn Host,
    files: Files,
    /// Whether the latest run-time error is a word of the input that could not be read.
    has_refused_input: Cell<bool>,
    /// The outcomes of reads that were stepped back over, the next one last.
    unread: RefCell<Vec<Result<u64, Problem>>>,
    problem: Cell<Option<Problem>>,
    trail: RefCell<Trail>,
    /// The operand that the failing instruction refused.
    culprit: Cell<u64>,
    /// The other one, where its [`Failure`] has two.
    second_culprit: Cell<u64>,
    environments: Environments,
    exit_status: Cell<u8>,
    library: strings::State,
}

impl<'a> Runtime<'a> {
    /// Sets up a run with `memory` bytes for globals, frames and heap together, no other limit, and English messages.
    #[cfg(test)]
    pub fn new<'s: 'a>(module: &'a Verified, memory: u64, streams: Streams<'s>) -> Result<Self, RunError> {
        let settings = RunSettings {
            memory,
            locale: Locale::English,
            time_limit: None,
            max_steps: None,
            cancel: None,
            environment: Environment::default(),
        };
        Self::start(module, &settings, streams)
    }

    /// Sets up a run. Its time limit counts from here.
    pub fn start<'s: 'a>(
        module: &'a Verified,
        settings: &RunSettings,
        streams: Streams<'s>,
    ) -> Result<Self, RunError> {
        let (memory, heap) = memory::reserve(module, settings.memory)
            .map_err(|cause| fault_at_start(&cause, module, settings.locale))?;
        Ok(Self {
            module,
            memory,
            heap,
            limits: Limits::start(settings).map_err(RunError::Timer)?,
            locale: settings.locale,
            host: streams.host,
            files: Files::new(settings),
            has_refused_input: Cell::default(),
            console: Box::new(streams.buffered()),
            unread: RefCell::default(),
            problem: Cell::default(),
            trail: RefCell::default(),
            culprit: Cell::default(),
            second_culprit: Cell::default(),
            environments: Environments::default(),
            exit_status: Cell::default(),
            library: strings::State::default(),
        })
    }

    /// The next value of the input, as the bits of a cell.
    fn next_input(&self, wanted: Wanted) -> Result<u64, Problem> {
        let unread = self.unread.borrow_mut().pop();
        unread.unwrap_or_else(|| self.console.read(wanted, &self.limits))
    }

    /// Makes the next read give `value`, as the last one did.
    pub fn unread(&self, value: u64) {
        self.unread.borrow_mut().push(Ok(value));
    }

    /// After a word of the input was refused, drops the rest of its line, so that the read can be tried on the next.
    /// It tells whether that was the latest run-time error.
    pub fn discard_input_line(&self) -> bool {
        if !self.has_refused_input.take() {
            return false;
        }
        if self.unread.borrow_mut().pop_if(|outcome| outcome.is_err()).is_some() {
            self.console.discard_input_line();
        } else {
            self.files.discard_input_line();
        }
        true
    }

    /// What the file variable that holds `handle` is doing.
    pub fn describe_file(&self, handle: u64) -> FileSummary {
        self.files.summary(handle.cast_signed())
    }

    /// Whether the latest `buffer.fill` stored a component.
    pub fn has_just_filled_buffer(&self) -> bool {
        self.files.has_just_filled_buffer.get()
    }

    fn flush_errors(&self) -> Result<(), Problem> {
        Problem::guard(RunError::Output, || self.host.flush_errors())
    }

    fn note<T>(&self, outcome: Result<T, Problem>) -> Option<T> {
        outcome.map_err(|problem| self.problem.set(Some(problem))).ok()
    }

    /// Records that the instruction at `address` failed on the operand `culprit`. Once one has, further
    /// addresses are the calls that led to it, innermost first. A jump or call fails to say that the run is
    /// interrupted, and otherwise a call that fails by itself is an overflow.
    pub fn fail(&self, address: Address, culprit: u64) {
        let mut trail = self.trail.borrow_mut();
        if trail.first().is_none() {
            self.culprit.set(culprit);
        }
        trail.push(address);
    }

    /// For the instruction that is about to [fail](Self::fail) on two operands.
    #[inline(always)]
    pub fn note_second_culprit(&self, culprit: u64) {
        self.second_culprit.set(culprit);
    }

    #[cfg(feature = "jit")]
    pub fn fail_with(&self, address: Address, first: u64, second: u64) {
        self.note_second_culprit(second);
        self.fail(address, first);
    }

    /// A byte that stops being 0 when the run must stop, if it has a time limit or can be cancelled. It stays in place.
    pub fn interrupt_flag(&self) -> Option<&AtomicU8> {
        self.limits.flag()
    }

    /// Whether a limit keeps the next instruction from running. If so, that instruction must fail.
    #[inline]
    pub fn stops_at_limit(&self) -> bool {
        let Some(cause) = self.limits.reached() else { return false };
        self.problem.set(Some(Problem::Fault(cause)));
        true
    }

    /// The error of a run that cannot even start.
    pub fn cannot_start(&self, cause: &Cause) -> RunError {
        fault_at_start(cause, self.module, self.locale)
    }

    /// A run-time error that a watcher finds, and has worded in [`Self::locale`]. `trail` is the instruction at fault,
    /// and then each call that led to it.
    pub fn fault(&self, kind: FaultKind, message: String, trail: impl IntoIterator<Item = Address>) -> Fault {
        Fault::worded(kind, message, self.module, self.locale, &trail.into_iter().collect())
    }

    /// Flushes the output, and tells how the run ended. After an error the failing instruction may be tried
    /// again, and fails again.
    pub fn conclude(&self) -> Result<(), RunError> {
        let flushed = self.console.flush().and(self.flush_errors()).and(self.files.flush());
        let unflushed = flushed.err().map(|problem| self.recognise_limit(problem));
        let problem = self.problem.take().map(|problem| self.recognise_limit(problem));
        let mut trail = self.trail.take();
        let problem = match (problem, unflushed) {
            (Some(Problem::Panic(payload)), _) | (_, Some(Problem::Panic(payload))) => {
                panic::resume_unwind(payload)
            }
            (Some(Problem::Error(error)), _) | (_, Some(Problem::Error(error))) => return Err(error),
            (Some(Problem::Halt(status)), None) => {
                self.end_with(status);
                return Ok(());
            }
            (Some(Problem::Halt(_)), limit) => limit,
            (None, Some(limit)) if trail.first().is_none() => {
                let (last, _) = self.module.instructions(MAIN).last().expect("the main program is not empty");
                trail.push(last);
                Some(limit)
            }
            (problem, _) => problem,
        };
        let Some(address) = trail.first() else {
            self.end_with(self.files.exit_status());
            return Ok(());
        };
        self.has_refused_input.set(problem.as_ref().is_some_and(Problem::is_refused_input));
        let worded = |kind, message| Fault::worded(kind, message, self.module, self.locale, &trail);
        let caused_by = |cause| Fault::caused_by(&cause, self.module, self.locale, &trail);
        Err(RunError::Fault(match problem {
            Some(Problem::File(error)) => worded(files::kind_of(&error.problem), error.text(self.locale))
                .lacking(files::shortage_of(&error.problem)),
            Some(Problem::PastVariable(error)) => worded(FaultKind::OutOfRange, error.text(self.locale)),
            Some(problem) => caused_by(self.explain_problem(problem)),
            None => caused_by(self.explain_failure(address)),
        }))
    }

    fn end_with(&self, status: u8) {
        self.exit_status.set(status);
        self.host.note_exit_status(status);
    }

    /// What `halt` was given or `exitcode` was left at, once the run is concluded.
    pub fn exit_status(&self) -> u8 {
        self.exit_status.get()
    }

    fn recognise_limit(&self, problem: Problem) -> Problem {
        match &problem {
            Problem::Error(RunError::Input(error) | RunError::Output(error)) => {
                self.limits.behind(error).map_or(problem, Problem::Fault)
            }
            _ => problem,
        }
    }

    fn explain_problem(&self, problem: Problem) -> Cause {
        let cause = match problem {
            Problem::Fault(cause) => return cause,
            Problem::InvalidInput(ref word, wanted) => explain::invalid_input(word, wanted),
            Problem::EndOfInput(wanted) => Cause::EndOfInput(wanted.into()),
            Problem::File(_)
            | Problem::PastVariable(_)
            | Problem::Error(_)
            | Problem::Panic(_)
            | Problem::Halt(_) => {
                unreachable!("`conclude` deals with these")
            }
        };
        self.unread.borrow_mut().push(Err(problem));
        cause
    }

    fn explain_failure(&self, address: Address) -> Cause {
        let instruction = self.module.instruction_at(address);
        if let None | Some(Failure::StackFull) = instruction.op.effects().failure
            && let Some(interruption) = self.limits.interruption()
        {
            return interruption;
        }
        explain::refusal(instruction, [self.culprit.get(), self.second_culprit.get()], self.memory.budget())
            .expect("an instruction fails only as its row says, and a routine tells why")
    }
}

fn fault_at_start(cause: &Cause, module: &Verified, locale: Locale) -> RunError {
    let trail = Trail::from_iter([module.procedure(MAIN).code.start]);
    RunError::Fault(Fault::caused_by(cause, module, locale, &trail))
}
