//! What the screen and an editor do with a session beyond its public methods.

use std::collections::{BTreeSet, VecDeque};

use super::streams::Pipes;
use super::transcript::TranscriptLine;
use super::{Session, VariableKey};
use crate::debug::inspect::NamedCells;
use crate::debug::literals::decoded;
use crate::messages::run::InputType;
use crate::pcode::{Address, Transfer};
use crate::runtime::{Location, RunError, Wanted};

/// What becomes of the input so far when a program starts again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OnRestart {
    KeepInput,
    ForgetInput,
}

impl Session {
    /// Goes back before the first instruction, with the same breakpoints and watchpoints. From then on the program
    /// changes only copies of its files, so that no effect on a real one is repeated.
    pub(crate) fn restart(&mut self, input: OnRestart) -> Result<(), RunError> {
        let (module, mut settings) = self.debuggee.origin();
        settings.environment.keep_changes_in_memory();
        let pipes = if input == OnRestart::KeepInput { self.pipes.rewound() } else { Pipes::default() };
        let fresh = Self::with_pipes(module, &settings, self.mnemonics, pipes)?;
        let old = std::mem::replace(self, fresh);
        (self.breakpoints, self.watchpoints) = (old.breakpoints, old.watchpoints);
        self.fresh_output = old.fresh_output.map(|_| Vec::new());
        let debuggee = self.debuggee.borrow_dependent();
        self.watchpoints.iter_mut().for_each(|watchpoint| watchpoint.reset(debuggee));
        Ok(())
    }

    /// If the program has just failed on a word of its input, drops that line so that the read can be tried again.
    pub(crate) fn ask_again(&mut self) -> bool {
        let has_dropped = self.debuggee().stepper.runtime().discard_input_line();
        if has_dropped {
            self.input_seen = self.pipes.delivered();
        }
        has_dropped
    }

    /// The type of value that the next instruction reads, if it reads a whole one.
    pub(crate) fn wanted(&self) -> Option<InputType> {
        let op = self.debuggee().stepper.instruction().op;
        if op.effects().transfer == Some(Transfer::Input) { Some(Wanted::by(op).into()) } else { None }
    }

    /// What the program has written since the last call, without what it wrote again in a replay. The first call
    /// starts the collecting.
    pub(crate) fn take_fresh_output(&mut self) -> String {
        let bytes = self.fresh_output.get_or_insert_default();
        // The rest of a character may come with the next write.
        let whole = match str::from_utf8(bytes) {
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            _ => bytes.len(),
        };
        decoded(bytes.drain(..whole).as_slice())
    }

    pub(in crate::debug) fn is_watching(&self, item: &NamedCells) -> bool {
        self.watchpoints.iter().any(|watchpoint| watchpoint.item.is_same_as(item))
    }

    /// Tells whether the item is watched from now on.
    pub(in crate::debug) fn toggle_watchpoint(&mut self, item: NamedCells) -> bool {
        let was_set = self.is_watching(&item);
        self.watchpoints.retain(|watchpoint| !watchpoint.item.is_same_as(&item));
        if !was_set {
            self.watch(VariableKey(item));
        }
        !was_set
    }

    pub(in crate::debug) fn breakpoints(&self) -> &BTreeSet<Address> {
        &self.breakpoints
    }

    pub(in crate::debug) fn breakpoints_mut(&mut self) -> &mut BTreeSet<Address> {
        &mut self.breakpoints
    }

    pub(in crate::debug) fn changes(&self) -> &[(Location, u32)] {
        &self.changes
    }

    pub(in crate::debug) fn transcript(&self) -> &VecDeque<TranscriptLine> {
        self.transcript.lines()
    }
}

impl NamedCells {
    /// Whether both are the same variable, by whatever names.
    fn is_same_as(&self, other: &Self) -> bool {
        (self.place, self.ty, self.extent) == (other.place, other.ty, other.extent)
    }
}
