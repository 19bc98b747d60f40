//! What a session shows of its program where it stands: the position, the stack, the calls and their variables.

use std::fmt;

use super::owner::Debuggee;
use super::{Session, VariableKey};
use crate::debug::inspect::{NamedCells, ProcedureFrame, frames_seen_by};
use crate::debug::values::{Operand, ValueSpeller};
use crate::interp::Activation;
use crate::pcode::debug::Position;

/// About the most characters of an array's or struct's value.
const VALUE_WIDTH: usize = 100;

/// The main program, or a call that has not returned.
#[derive(Clone, Copy)]
pub struct StackFrame<'a> {
    pub(super) debuggee: &'a Debuggee<'a>,
    pub(super) activation: Activation,
    /// How many calls have come after it.
    index: usize,
}

/// A variable, a heap object, or an element or field of one.
#[derive(Clone)]
pub struct DebugVariable<'a> {
    pub(super) debuggee: &'a Debuggee<'a>,
    pub(super) cells: NamedCells,
}

impl Session {
    /// Where the next instruction is in its source file, unless the program was stripped.
    pub fn position(&self) -> Option<Position> {
        self.calls().next()?.position()
    }

    /// The address of the next instruction, as in a listing or a trace.
    pub fn address(&self) -> u32 {
        self.debuggee().stepper.address()
    }

    /// The next instruction, in the assembler's notation.
    pub fn instruction(&self) -> String {
        let Debuggee { stepper, inspector, .. } = self.debuggee();
        format!("{:#}", inspector.speller.instruction(stepper.instruction()))
    }

    /// The running subprogram's operand stack, with its top last.
    pub fn stack(&self) -> impl DoubleEndedIterator<Item = Operand> + ExactSizeIterator {
        let Debuggee { stepper, inspector, .. } = self.debuggee();
        Operand::all(inspector, stepper, 0..stepper.stack().len())
    }

    /// The running subprogram, and then each caller. The last is the main program, whose variables are the globals.
    pub fn calls(&self) -> impl Iterator<Item = StackFrame<'_>> {
        let debuggee = self.debuggee();
        debuggee.stepper.activations().enumerate().map(move |(index, activation)| StackFrame {
            debuggee,
            activation,
            index,
        })
    }
}

impl<'a> StackFrame<'a> {
    /// The subprogram's name. The main program has none, nor has any part of a stripped program.
    pub fn name(&self) -> Option<&'a str> {
        self.debuggee.inspector.declared_name(self.activation.procedure)
    }

    /// Where it goes on, or makes the call that it waits for, unless the program was stripped.
    pub fn position(&self) -> Option<Position> {
        let map = &self.debuggee.source_map;
        Some(map.in_file(map.position(self.activation.address)?).1)
    }

    /// The unit or included file that the position is in, by its path from the main file's folder. It is `None` in
    /// the main file.
    pub fn further_file(&self) -> Option<&'a str> {
        let map = &self.debuggee.source_map;
        Some(&map.in_file(map.position(self.activation.address)?).0?.name)
    }

    /// A variable that it sees, or a part of one: `a[3].x`, `a[i, j]`, `p^.next` or `p->.next`.
    pub fn find(&self, designator: &str) -> Option<DebugVariable<'a>> {
        let debuggee @ Debuggee { stepper, inspector, .. } = self.debuggee;
        let cells =
            inspector.designated(stepper.runtime(), &frames_seen_by(stepper, self.index), designator)?;
        Some(DebugVariable { debuggee, cells })
    }

    /// Its parameters and variables. A reference parameter stands for what it refers to. In a stripped program
    /// each cell is one variable, and its type is guessed from its bits.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = DebugVariable<'a>> + use<'a> {
        let debuggee @ Debuggee { stepper, inspector, .. } = self.debuggee;
        let frame = ProcedureFrame { procedure: self.activation.procedure, place: self.activation.frame };
        (0..inspector.variable_count(frame.procedure)).map(move |index| DebugVariable {
            debuggee,
            cells: inspector.variable(stepper.runtime(), frame, index),
        })
    }
}

impl<'a> DebugVariable<'a> {
    /// Its whole name, escaped for a terminal: `a[3].x`, or `@40.next` in the heap object at offset 40.
    pub fn name(&self) -> String {
        self.debuggee.inspector.name(&self.cells)
    }

    /// Its value as text: `7`, `2.5`, `true`, `null`, `@40`, `[1, 2]` or `{x: 1}`. A long one ends in `...`.
    pub fn value(&self) -> String {
        let Debuggee { stepper, inspector, .. } = self.debuggee;
        let speller = ValueSpeller { inspector, runtime: stepper.runtime(), changes: &[], room: VALUE_WIDTH };
        speller.spell(&self.cells).text()
    }

    /// The elements of an array, or the fields of a struct. Anything else has no parts.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Self> + use<'a> {
        let Self { debuggee, cells } = self.clone();
        let runtime = debuggee.stepper.runtime();
        (0..debuggee.inspector.part_count(runtime, &cells))
            .map(move |index| Self { debuggee, cells: debuggee.inspector.part(runtime, &cells, index) })
    }

    /// The live object that a pointer points to.
    pub fn target(&self) -> Option<Self> {
        let cells = self.debuggee.inspector.target(self.debuggee.stepper.runtime(), &self.cells)?;
        Some(Self { debuggee: self.debuggee, cells })
    }

    pub(crate) fn key(&self) -> VariableKey {
        VariableKey(self.cells.clone())
    }
}

impl fmt::Debug for StackFrame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StackFrame").field("name", &self.name()).field("position", &self.position()).finish()
    }
}

impl fmt::Debug for DebugVariable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DebugVariable").field("name", &self.name()).field("value", &self.value()).finish()
    }
}
