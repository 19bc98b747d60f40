//! The program under the debugger: moving it either way, breakpoints, and what it has read and written.

use std::collections::{BTreeMap, VecDeque};
use std::io::ErrorKind;
use std::time::{Duration, Instant};

use super::console::Console;
use crate::debug::places::Places;
use crate::debug::values::number;
use crate::interp::{Rewinder, Step, Stepper};
use crate::pcode::{Address, Op};
use crate::runtime::{Location, RunError, Wanted};
use crate::source::escaped;

/// How many instructions can be taken back. Half as many lines of input and output are kept.
const HISTORY: usize = 500_000;
/// How many of the latest writes are highlighted.
const CHANGES: usize = 256;
/// How long the program runs between two looks at the keyboard.
const SLICE: Duration = Duration::from_millis(40);

/// How far a command moves. A breakpoint stops any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stride {
    Instruction,
    Statement,
    /// To a statement that is not within a call.
    Over,
    /// Out of the running procedure.
    Out,
    Continue,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    stride: Stride,
    forward: bool,
    /// How many calls were active at the start.
    depth: usize,
}

#[derive(Debug)]
pub(super) enum State {
    /// With a word on why, or on what a key just did.
    Paused(String),
    Running(Goal),
    /// The next instruction reads, and its input has not come.
    Waiting(Goal, Wanted),
    Finished,
    /// The next instruction fails, with this message.
    Failed(String),
}

/// A value that the program read or a line that it wrote, ready for a terminal.
pub(super) struct Exchange {
    pub is_input: bool,
    pub text: String,
}

pub(super) struct Session<'a> {
    pub machine: Rewinder<'a>,
    pub places: Places<'a>,
    pub console: &'a Console,
    pub state: State,
    /// How many instructions have run.
    pub steps: u64,
    /// Each with its source line.
    pub breakpoints: BTreeMap<Address, Option<u32>>,
    /// The cells that the last command wrote or restored, the latest last.
    pub changes: Vec<(Location, u32)>,
    pub transcript: VecDeque<Exchange>,
}

fn reads(op: Op) -> bool {
    matches!(op, Op::ReadInt | Op::ReadReal | Op::ReadBool)
}

fn writes(op: Op) -> bool {
    matches!(op, Op::WriteInt | Op::WriteReal | Op::WriteBool | Op::ListReal | Op::ListBool)
}

impl<'a> Session<'a> {
    pub fn new(stepper: Stepper<'a>, console: &'a Console) -> Self {
        Self {
            places: Places::new(stepper.runtime().module),
            machine: Rewinder::new(stepper, HISTORY),
            console,
            state: State::Paused("at the start".to_owned()),
            steps: 0,
            breakpoints: BTreeMap::new(),
            changes: Vec::new(),
            transcript: VecDeque::new(),
        }
    }

    pub fn start(&mut self, stride: Stride, forward: bool) {
        self.changes.clear();
        self.state = State::Running(Goal { stride, forward, depth: self.machine.depth() });
    }

    pub fn pause(&mut self, note: impl Into<String>) {
        self.state = State::Paused(note.into());
    }

    /// Sets a breakpoint, or clears the one that is there. Tells whether it set one.
    pub fn toggle_breakpoint(&mut self, address: Address) -> bool {
        let line = self.places.position(address).map(|position| position.line);
        self.breakpoints.remove(&address).is_none() && self.breakpoints.insert(address, line).is_none()
    }

    /// Moves toward the goal for one slice of time.
    pub fn advance(&mut self) {
        let (State::Running(goal) | State::Waiting(goal, _)) = self.state else { return };
        let deadline = Instant::now() + SLICE;
        self.state = loop {
            if let Some(stop) = (0..256).find_map(|_| self.step(goal).err()) {
                break stop;
            } else if Instant::now() >= deadline {
                break State::Running(goal);
            }
        };
    }

    /// Takes one step. The error is the state to stop in.
    fn step(&mut self, goal: Goal) -> Result<(), State> {
        let written = if goal.forward { self.forward(goal)? } else { self.backward()? };
        if self.changes.len() == 2 * CHANGES {
            self.changes.drain(..CHANGES);
        }
        self.changes.extend(written);

        let depth = self.machine.depth();
        let arrived = match goal.stride {
            Stride::Instruction => true,
            Stride::Statement => self.at_statement(),
            Stride::Over => depth <= goal.depth && self.at_statement(),
            Stride::Out => depth < goal.depth,
            Stride::Continue => false,
        };
        if self.breakpoints.contains_key(&self.machine.address()) {
            Err(State::Paused("at a breakpoint".to_owned()))
        } else if arrived {
            Err(State::Paused(String::new()))
        } else {
            Ok(())
        }
    }

    /// Without positions, a statement is taken to start wherever the stack is empty.
    fn at_statement(&self) -> bool {
        match self.places.is_empty() {
            true => self.machine.stack().len() == 0,
            false => self.places.starts_statement(self.machine.address()),
        }
    }

    fn forward(&mut self, goal: Goal) -> Result<Option<(Location, u32)>, State> {
        let (op, written) = (self.machine.instruction().op, self.machine.access().writes);
        match self.machine.step() {
            Step::Ran => self.steps += 1,
            Step::Finished => return Err(State::Finished),
            Step::Failed(RunError::Input(cause)) if cause.kind() == ErrorKind::WouldBlock => {
                return Err(State::Waiting(goal, Wanted::by(op)));
            }
            Step::Failed(RunError::Fault(fault)) => return Err(State::Failed(fault.message().to_owned())),
            Step::Failed(error) => return Err(State::Failed(error.to_string())),
        }
        if reads(op) || writes(op) {
            let text = match op {
                Op::ReadBool => (self.machine.operand(0) != 0).to_string(),
                _ if reads(op) => number(op.describe().pushes[0], self.machine.operand(0)),
                _ => {
                    let line = self.console.written.take();
                    escaped(String::from_utf8_lossy(&line[..line.len().min(256)]).trim_end()).into_owned()
                }
            };
            if self.transcript.len() == HISTORY / 2 {
                self.transcript.pop_front();
            }
            self.transcript.push_back(Exchange { is_input: reads(op), text });
        }
        Ok(written)
    }

    fn backward(&mut self) -> Result<Option<(Location, u32)>, State> {
        let Some(undone) = self.machine.step_back() else {
            let note = if self.steps == 0 { "at the start" } else { "the history goes no further back" };
            return Err(State::Paused(note.to_owned()));
        };
        self.steps -= 1;
        if reads(undone.op) || writes(undone.op) {
            self.transcript.pop_back();
        }
        Ok(self.machine.access().writes)
    }
}
