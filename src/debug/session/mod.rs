//! A program under a debugger: moving it either way, breakpoints, and what it has read and written.
//!
//! A session knows no screen and no clock. `view` has what can be asked of the program where it stands.

mod owner;
#[cfg(feature = "cli")]
mod paging;
#[cfg(feature = "cli")]
mod steering;
mod streams;
mod transcript;
mod view;
mod watchpoints;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::io::ErrorKind;
use std::ops::Range;
use std::sync::Arc;

use super::literals::decoded;
use super::values::number;
use crate::interp::Step;
use crate::pcode::debug::Position;
use crate::pcode::text::Mnemonics;
use crate::pcode::{Address, Op, Transfer, Verified};
use crate::runtime::{Fault, Location, RunError, RunSettings, Wanted};
pub(super) use owner::Debuggee;
use owner::OwnedDebuggee;
#[cfg(feature = "cli")]
pub(crate) use steering::OnRestart;
use streams::Pipes;
pub(super) use transcript::Flow;
use transcript::Transcript;
pub use view::{DebugVariable, StackFrame};
pub(crate) use watchpoints::VariableKey;
use watchpoints::Watchpoint;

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
    /// The instruction that was just run, or taken back, changes the watched variable of this name.
    Watchpoint(String),
    /// The next instruction reads, and the input so far is not enough. A word ends at white space, or at the end of
    /// the input.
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
pub(crate) enum Direction {
    Forwards,
    Backwards,
}

/// A stride that has begun.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Movement {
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
    #[cfg(feature = "cli")]
    mnemonics: Mnemonics,
    pipes: Pipes,
    transcript: Transcript,
    /// The part of the input that each step of a Pascal program was the first to see, to show again on a replay.
    lines_read: BTreeMap<u64, Range<usize>>,
    /// How much of the input those are.
    input_seen: usize,
    steps: u64,
    /// The most that `steps` has been. Up to there, going forwards is a replay.
    furthest_step: u64,
    /// What steps other than replays have written, if the caller collects that.
    fresh_output: Option<Vec<u8>>,
    breakpoints: BTreeSet<Address>,
    watchpoints: Vec<Watchpoint>,
    /// The cells that the last stride wrote or restored, the latest last.
    changes: Vec<(Location, u32)>,
}

impl Session {
    pub(crate) fn new(
        module: Arc<Verified>,
        settings: &RunSettings,
        mnemonics: Mnemonics,
    ) -> Result<Self, RunError> {
        Self::with_pipes(module, settings, mnemonics, Pipes::default())
    }

    fn with_pipes(
        module: Arc<Verified>,
        settings: &RunSettings,
        mnemonics: Mnemonics,
        pipes: Pipes,
    ) -> Result<Self, RunError> {
        Ok(Self {
            debuggee: owner::start(module, settings, mnemonics, &pipes)?,
            #[cfg(feature = "cli")]
            mnemonics,
            pipes,
            transcript: Transcript::default(),
            lines_read: BTreeMap::new(),
            input_seen: 0,
            steps: 0,
            furthest_step: 0,
            fresh_output: None,
            breakpoints: BTreeSet::new(),
            watchpoints: Vec::new(),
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

    /// Sets a breakpoint on the first statement that starts on this line of the main file, or else on a later one,
    /// and tells where that is. A stripped program has no such statement.
    pub fn set_breakpoint(&mut self, line: u32) -> Option<Position> {
        self.set_breakpoint_in(None, line)
    }

    /// As [`Self::set_breakpoint`], in the unit or included file that [`StackFrame::further_file`] calls so.
    pub fn set_breakpoint_in(&mut self, further_file: Option<&str>, line: u32) -> Option<Position> {
        let map = &self.debuggee().source_map;
        let file = match further_file {
            Some(name) => Some(map.further_files().iter().find(|file| file.name == name)?),
            None => None,
        };
        let mark =
            map.statement_from(file.map_or(1, |file| file.first_line).checked_add(line.saturating_sub(1))?)?;
        let (found_in, position) = map.in_file(mark.position);
        if found_in != file {
            return None;
        }
        self.breakpoints.insert(mark.address);
        Some(position)
    }

    /// Sets a watchpoint on a variable that the running subprogram sees, or on a part of one, such as `a[3].x` or
    /// `p^.next`. Tells whether there is such a variable.
    pub fn set_watchpoint(&mut self, designator: &str) -> bool {
        let key = self.calls().next().and_then(|call| call.find(designator)).map(|variable| variable.key());
        key.map(|key| self.watch(key)).is_some()
    }

    pub(crate) fn watch(&mut self, VariableKey(item): VariableKey) {
        self.watchpoints.push(Watchpoint::new(self.debuggee(), item));
    }

    /// Removes every breakpoint.
    pub fn clear_breakpoints(&mut self) {
        self.breakpoints.clear();
    }

    /// Removes every watchpoint.
    pub fn clear_watchpoints(&mut self) {
        self.watchpoints.clear();
    }

    /// How many instructions have run and not been taken back.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The status that the program ends with, once it is [finished](StopReason::Finished): 0, or what it gave `halt`.
    pub fn exit_status(&self) -> u8 {
        self.debuggee().stepper.runtime().exit_status()
    }

    /// What the program has written so far. Beyond 250,000 lines read or written, or 64 MiB, the oldest are forgotten.
    pub fn output(&self) -> String {
        let written = self.transcript.lines().iter().filter(|line| line.flow == Flow::Written);
        written.map(|line| decoded(&line.bytes)).collect()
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
    pub(crate) fn begin(&mut self, stride: Stride, direction: Direction) -> Movement {
        self.changes.clear();
        Movement { stride, direction, depth: self.debuggee().stepper.depth() }
    }

    /// Moves by one instruction, and tells if that ends the movement.
    pub(crate) fn advance(&mut self, movement: Movement) -> Option<StopReason> {
        let depth = self.debuggee().stepper.depth();
        let moved = match movement.direction {
            Direction::Forwards => self.run_instruction(),
            Direction::Backwards => self.undo_instruction(),
        };
        let written = match moved {
            Ok(written) => written,
            Err(obstacle) => return Some(obstacle),
        };
        if let Some(name) = self.note_change(written, depth) {
            return Some(StopReason::Watchpoint(name));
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

    /// Gives the cells that it wrote.
    fn run_instruction(&mut self) -> Result<Option<(Location, u32)>, StopReason> {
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
        self.record_transfers(op);
        Ok(written)
    }

    /// Adds what the step that has just run read and wrote to the transcript.
    fn record_transfers(&mut self, op: Op) {
        let is_fresh = self.steps > self.furthest_step;
        self.furthest_step = self.furthest_step.max(self.steps);
        let Some(transfer) = op.effects().transfer else { return };
        let output = self.pipes.take_output();
        self.transcript.record(self.steps, Flow::Written, &output);
        if is_fresh && let Some(fresh) = &mut self.fresh_output {
            fresh.extend(output);
        }
        let seen = std::mem::replace(&mut self.input_seen, self.pipes.delivered())..self.input_seen;
        if transfer == Transfer::Input {
            let line = self.value_read_by(op) + "\n";
            return self.transcript.record(self.steps, Flow::Read, line.as_bytes());
        }
        if !seen.is_empty() {
            self.lines_read.insert(self.steps, seen);
        }
        if let Some(range) = self.lines_read.get(&self.steps) {
            self.transcript.record(self.steps, Flow::Read, &self.pipes.input(range.clone()));
        }
    }

    fn value_read_by(&self, op: Op) -> String {
        let bits = self.debuggee().stepper.operand(0);
        match Wanted::by(op) {
            Wanted::Bool => (bits != 0).to_string(),
            Wanted::Int | Wanted::Real => number(op.describe().pushes[0], bits),
        }
    }

    /// Gives the cells that it restored.
    fn undo_instruction(&mut self) -> Result<Option<(Location, u32)>, StopReason> {
        if self.debuggee.with_dependent_mut(|_, debuggee| debuggee.stepper.step_back()).is_none() {
            return Err(if self.steps == 0 { StopReason::AtStart } else { StopReason::HistoryEnds });
        }
        self.transcript.take_back(self.steps);
        self.steps -= 1;
        Ok(self.debuggee().stepper.access().writes)
    }

    /// Notes the cells that a move from `old_depth` calls wrote, and names a watched variable that changed.
    fn note_change(&mut self, written: Option<(Location, u32)>, old_depth: usize) -> Option<String> {
        let debuggee = self.debuggee.borrow_dependent();
        if debuggee.stepper.depth() > old_depth {
            self.watchpoints.iter_mut().for_each(|watchpoint| watchpoint.follow_call(debuggee));
        }
        let written = written?;
        if self.changes.len() == 2 * CHANGES {
            self.changes.drain(..CHANGES);
        }
        self.changes.push(written);
        let mut changed = None;
        for watchpoint in &mut self.watchpoints {
            if watchpoint.has_changed(debuggee, written) {
                changed = Some(debuggee.inspector.name(&watchpoint.item));
            }
        }
        changed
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
