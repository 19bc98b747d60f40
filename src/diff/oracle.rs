//! Ways to run a program, and what counts as the same result.

use std::any::Any;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{fmt, thread};

use super::Setting;
use crate::interp::{Interpreter, Step, Stepper};
use crate::pcode::Op;
use crate::runtime::{Runtime, Streams};
use crate::{Fault, FaultKind, Program, RunError};

/// Something that runs programs. It displays as its name.
pub(crate) trait Oracle: fmt::Display + Send + Sync {
    fn run(
        &self,
        program: &Program,
        memory: u64,
        input: &[u8],
        output: &mut dyn Write,
    ) -> Result<(), RunError>;
}

/// What a run wrote: its start, and a summary of any more.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Output {
    pub start: Vec<u8>,
    more_bytes: u64,
    more_checksum: u32,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const KEPT: usize = 16 << 20;
        let (kept, more) = bytes.split_at(bytes.len().min(KEPT - self.start.len()));
        self.start.extend_from_slice(kept);
        let mut hasher = crc32fast::Hasher::new_with_initial(self.more_checksum);
        hasher.update(more);
        self.more_checksum = hasher.finalize();
        self.more_bytes += more.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes of output", self.start.len() as u64 + self.more_bytes)?;
        if self.more_bytes > 0 {
            write!(f, " (checksum {:08x})", self.more_checksum)?;
        }
        Ok(())
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum End {
    Finished,
    Fault(Fault),
    /// The engine itself went wrong, as described.
    Broke(String),
}

#[derive(Debug)]
pub(crate) struct Outcome {
    pub output: Output,
    pub end: End,
}

impl Outcome {
    fn broke(how: String) -> Self {
        Self { output: Output::default(), end: End::Broke(how) }
    }

    pub fn is_broken(&self) -> bool {
        matches!(self.end, End::Broke(_))
    }

    fn fault_kind(&self) -> Option<FaultKind> {
        if let End::Fault(fault) = &self.end { Some(fault.kind()) } else { None }
    }

    /// An inlined call is not checked for room, so a run that overflows its stack need only have been right
    /// until then.
    pub fn agrees_with(&self, other: &Self) -> bool {
        use FaultKind::StackOverflow;
        let is_start_of = |one: &Self, another: &Self| another.output.start.starts_with(&one.output.start);
        match (self.fault_kind(), other.fault_kind()) {
            _ if self.is_broken() || other.is_broken() => false,
            (Some(StackOverflow), Some(StackOverflow)) => {
                is_start_of(self, other) || is_start_of(other, self)
            }
            (Some(StackOverflow), _) => is_start_of(self, other),
            (_, Some(StackOverflow)) => is_start_of(other, self),
            _ => self.output == other.output && self.end == other.end,
        }
    }
}

/// A program with all that a run of it needs.
#[derive(Clone)]
pub(crate) struct Trial {
    program: Program,
    input: Arc<[u8]>,
    memory: u64,
    /// How long to wait for a run. One that takes longer is left behind on its thread.
    patience: Option<Duration>,
}

impl Trial {
    pub fn new(program: &Program, input: &[u8], memory: u64, patience: Option<Duration>) -> Self {
        Self { program: program.clone(), input: input.into(), memory, patience }
    }

    pub fn run(&self, oracle: &Arc<dyn Oracle>) -> Outcome {
        let Some(patience) = self.patience else { return self.run_here(&**oracle) };
        let (sender, receiver) = mpsc::channel();
        let (trial, moved) = (self.clone(), Arc::clone(oracle));
        if thread::Builder::new().spawn(move || sender.send(trial.run_here(&*moved)).is_ok()).is_err() {
            return self.run_here(&**oracle);
        }
        let late = |_| Outcome::broke(format!("was still running after {patience:?}"));
        receiver.recv_timeout(patience).unwrap_or_else(late)
    }

    fn run_here(&self, oracle: &dyn Oracle) -> Outcome {
        let mut output = Output::default();
        let run = AssertUnwindSafe(|| oracle.run(&self.program, self.memory, &self.input, &mut output));
        let end = match panic::catch_unwind(run) {
            Ok(Ok(())) => End::Finished,
            Ok(Err(RunError::Fault(fault))) => End::Fault(fault),
            Ok(Err(error)) => End::Broke(format!("failed: {error}")),
            Err(payload) => End::Broke(format!("panicked: {}", panic_message(&*payload))),
        };
        Outcome { output, end }
    }

    /// The outcomes of the reference and of `suspect`, if they differ.
    pub fn disagreement(&self, suspect: &Arc<dyn Oracle>) -> Option<[Outcome; 2]> {
        let (expected, found) = (self.run(&Setting::REFERENCE.into_oracle()), self.run(suspect));
        (!found.agrees_with(&expected)).then_some([expected, found])
    }

    /// How many instructions the program runs, if it ends or fails within `limit`. `watch` sees each.
    pub fn steps(&self, limit: u64, mut watch: impl FnMut(Op)) -> Option<u64> {
        let (mut input, mut output) = (&*self.input, io::sink());
        let runtime =
            Runtime::new(self.program.module(), self.memory, Streams::new(&mut input, &mut output)).ok()?;
        let interpreter = Interpreter::new(&runtime).ok()?;
        let mut stepper = Stepper::new(&interpreter);
        (0..limit).find(|_| {
            watch(stepper.instruction().op);
            !matches!(stepper.step(), Step::Ran)
        })
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
