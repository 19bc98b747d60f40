//! A program under a debugger: moving it either way, breakpoints, and what it has read and written.
//!
//! A session knows no screen and no clock. `view` has what can be asked of the program where it stands.

mod owner;
mod streams;
mod view;

use std::collections::BTreeSet;
use std::fmt;
use std::io::ErrorKind;
use std::sync::Arc;

use super::values::number;
use crate::interp::Step;
use crate::pcode::debug::Position;
use crate::pcode::text::Mnemonics;
use crate::pcode::{Address, Op, Transfer, Verified};
use crate::runtime::{Fault, Location, RunError, RunSettings, Wanted};
pub(super) use owner::Debuggee;
use owner::OwnedDebuggee;
use streams::{Pipes, Transcript, TranscriptEntry};
pub use view::{DebugVariable, StackFrame};

/// How many of the latest writes are remembered, at least.
const CHANGES: usize = 256;

/// How far a [`Session`] moves. A breakpoint stops any stride.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stride {
    /// One P-code instruction.
    Instruction,
    /// To the start of a statement or condition, also inside a call.
    Statement,
    /// To the start of a statement or condition that is not inside a further call.
    Over,
    /// Out of the running subprogram.
    Out,
    /// As far as it goes.
    Continue,
}

/// Why a [`Session`] stopped moving.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The stride is complete.
    Arrived,
    /// The next instruction has a breakpoint.
    Breakpoint,
    /// The next instruction reads, and the input so far holds no whole word. A word ends at white space, or at the
    /// end of the input.
    NeedsInput,
    /// The program is at its end. It can still go back.
    Finished,
    /// The next instruction fails, or is beyond a limit of the run. It has changed nothing.
    Failed(Fault),
    /// Going back has reached the first instruction.
    AtStart,
    /// Going back has reached the oldest step that is remembered.
    HistoryEnds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forwards,
    Backwards,
}

/// A stride that has begun.
#[derive(Clone, Copy, Debug)]
pub(super) struct Movement {
    stride: Stride,
    direction: Direction,
    /// How many calls were active at its start.
    depth: usize,
}

/// A program that is run a little at a time, forwards or backwards, and can be looked into between steps.
///
/// [`Program::debug`](crate::Program::debug) starts one. It owns all that it needs, and stays on the thread that
/// made it. The last 500,000 instructions can be taken back, or fewer if they overwrite many cells.
///
/// ```
/// use pila::{CompileOptions, RunOptions, Source, StopReason, Stride};
///
/// let source = Source::new("twice.calc", "int n; in n; n = n * 2; out n;")?;
/// let mut session = pila::compile(&source, &CompileOptions::default())?.debug(&RunOptions::default())?;
/// session.give_input("21\n");
/// assert_eq!(session.step(Stride::Continue), StopReason::Finished);
/// assert_eq!(session.output(), "42\n");
///
/// session.step_back(Stride::Statement);
/// session.step_back(Stride::Statement);
/// let n = session.calls().flat_map(|call| call.variables()).next().unwrap();
/// assert_eq!((n.name(), n.value()), ("n".into(), "21".into()));
/// assert_eq!(session.output(), "");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session {
    debuggee: OwnedDebuggee,
    pipes: Pipes,
    transcript: Transcript,
    steps: u64,
    breakpoints: BTreeSet<Address>,
    /// The cells that the last stride wrote or restored, the latest last.
    changes: Vec<(Location, u32)>,
}

impl Session {
    pub(crate) fn new(
        module: Arc<Verified>,
        settings: &RunSettings,
        mnemonics: Mnemonics,
    ) -> Result<Self, RunError> {
        let pipes = Pipes::default();
        Ok(Self {
            debuggee: owner::start(module, settings, mnemonics, &pipes)?,
            pipes,
            transcript: Transcript::default(),
            steps: 0,
            breakpoints: BTreeSet::new(),
            changes: Vec::new(),
        })
    }

    /// Runs one stride. In an endless loop only a breakpoint or a limit of the run ends it.
    pub fn step(&mut self, stride: Stride) -> StopReason {
        self.complete(stride, Direction::Forwards)
    }

    /// Takes one stride back, with its output. Going forwards again replays the values that were read.
    pub fn step_back(&mut self, stride: Stride) -> StopReason {
        self.complete(stride, Direction::Backwards)
    }

    /// Adds to the program's input, unless that has ended.
    pub fn give_input(&mut self, bytes: impl AsRef<[u8]>) {
        self.pipes.give_input(bytes.as_ref());
    }

    /// Ends the input, so that a read beyond it is an error instead of [`StopReason::NeedsInput`].
    pub fn end_input(&mut self) {
        self.pipes.end_input();
    }

    /// Sets a breakpoint on the first statement that starts on this line, or else on a later one, and tells where
    /// that is. A stripped program has no such statement.
    pub fn set_breakpoint(&mut self, line: u32) -> Option<Position> {
        let mark = self.debuggee().source_map.statement_from(line)?;
        self.breakpoints.insert(mark.address);
        Some(mark.position)
    }

    /// Removes every breakpoint.
    pub fn clear_breakpoints(&mut self) {
        self.breakpoints.clear();
    }

    /// How many instructions have run and not been taken back.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// What the program has written so far. Beyond 250,000 values read or written, or 64 MiB, the oldest are
    /// forgotten.
    pub fn output(&self) -> String {
        let written = self.transcript.entries().iter().filter(|entry| entry.transfer == Transfer::Output);
        written.map(|entry| entry.text.as_str()).collect()
    }

    pub(super) fn debuggee(&self) -> &Debuggee<'_> {
        self.debuggee.borrow_dependent()
    }

    fn complete(&mut self, stride: Stride, direction: Direction) -> StopReason {
        let movement = self.begin(stride, direction);
        loop {
            if let Some(reason) = self.advance(movement) {
                return reason;
            }
        }
    }

    /// Begins a stride that the caller takes with [`Self::advance`], and may give up at any instruction.
    pub(super) fn begin(&mut self, stride: Stride, direction: Direction) -> Movement {
        self.changes.clear();
        Movement { stride, direction, depth: self.debuggee().stepper.depth() }
    }

    /// Moves by one instruction, and tells if that ends the movement.
    pub(super) fn advance(&mut self, movement: Movement) -> Option<StopReason> {
        let moved = match movement.direction {
            Direction::Forwards => self.run_instruction(),
            Direction::Backwards => self.undo_instruction(),
        };
        if let Err(obstacle) = moved {
            return Some(obstacle);
        }
        let stepper = &self.debuggee().stepper;
        if self.breakpoints.contains(&stepper.address()) {
            return Some(StopReason::Breakpoint);
        }
        let has_arrived = match movement.stride {
            Stride::Instruction => true,
            Stride::Statement => self.is_at_statement(),
            Stride::Over => stepper.depth() <= movement.depth && self.is_at_statement(),
            Stride::Out => stepper.depth() < movement.depth,
            Stride::Continue => false,
        };
        if has_arrived { Some(StopReason::Arrived) } else { None }
    }

    /// Without positions, a statement is taken to start wherever the stack is empty.
    fn is_at_statement(&self) -> bool {
        let Debuggee { stepper, source_map, .. } = self.debuggee();
        if source_map.is_empty() {
            stepper.stack().len() == 0
        } else {
            source_map.starts_statement(stepper.address())
        }
    }

    fn run_instruction(&mut self) -> Result<(), StopReason> {
        let stepper = &self.debuggee().stepper;
        let (op, written) = (stepper.instruction().op, stepper.access().writes);
        match self.debuggee.with_dependent_mut(|_, debuggee| debuggee.stepper.step()) {
            Step::Ran => self.steps += 1,
            Step::Finished => return Err(StopReason::Finished),
            Step::Failed(RunError::Fault(fault)) => return Err(StopReason::Failed(fault)),
            Step::Failed(RunError::Input(cause)) if cause.kind() == ErrorKind::WouldBlock => {
                return Err(StopReason::NeedsInput);
            }
            Step::Failed(error) => unreachable!("a session's own streams do not fail: {error}"),
        }
        if let Some(transfer) = op.effects().transfer {
            let text = match transfer {
                Transfer::Input => self.value_read_by(op),
                Transfer::Output | Transfer::Files => self.pipes.take_output(),
            };
            self.transcript.record(TranscriptEntry { transfer, text });
        }
        self.note_change(written);
        Ok(())
    }

    fn value_read_by(&self, op: Op) -> String {
        let bits = self.debuggee().stepper.operand(0);
        match Wanted::by(op) {
            Wanted::Bool => (bits != 0).to_string(),
            Wanted::Int | Wanted::Real => number(op.describe().pushes[0], bits),
        }
    }

    fn undo_instruction(&mut self) -> Result<(), StopReason> {
        let Some(undone) = self.debuggee.with_dependent_mut(|_, debuggee| debuggee.stepper.step_back())
        else {
            return Err(if self.steps == 0 { StopReason::AtStart } else { StopReason::HistoryEnds });
        };
        self.steps -= 1;
        if undone.op.effects().transfer.is_some() {
            self.transcript.take_back();
        }
        self.note_change(self.debuggee().stepper.access().writes);
        Ok(())
    }

    fn note_change(&mut self, written: Option<(Location, u32)>) {
        if self.changes.len() == 2 * CHANGES {
            self.changes.drain(..CHANGES);
        }
        self.changes.extend(written);
    }
}

/// What the screen needs beyond the public methods.
#[cfg(feature = "cli")]
impl Session {
    pub(super) fn breakpoints(&self) -> &BTreeSet<Address> {
        &self.breakpoints
    }

    pub(super) fn breakpoints_mut(&mut self) -> &mut BTreeSet<Address> {
        &mut self.breakpoints
    }

    pub(super) fn changes(&self) -> &[(Location, u32)] {
        &self.changes
    }

    pub(super) fn transcript(&self) -> &std::collections::VecDeque<TranscriptEntry> {
        self.transcript.entries()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session")
            .field("steps", &self.steps)
            .field("position", &self.position())
            .finish_non_exhaustive()
    }
}
