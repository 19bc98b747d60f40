//! A whole P-code program, before it is verified.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::debug::DebugInfo;
use super::{Address, Control, Instruction, Layout, StackType};
use crate::bytes::Bytes;

/// The index of the main program in the procedure table.
pub(crate) const MAIN: u32 = 0;

/// The deepest nesting level. The main program is level 0, and its subprograms are level 1.
pub(crate) const MAX_LEVEL: u8 = u8::MAX;

#[derive(Clone, Debug, Default)]
pub(crate) struct Module {
    pub code: Section,
    /// The main program, and then the procedures, each after the one that encloses it.
    pub procedures: Vec<Procedure>,
    /// The constants that `list` instructions write.
    pub texts: Vec<String>,
    /// Constant bytes: strings, and the first values of variables.
    pub data: Vec<Vec<u8>>,
    pub layouts: Vec<Layout>,
    /// What `call.value` instructions expect of a procedure.
    pub signatures: Vec<Signature>,
    pub debug: Option<DebugInfo>,
}

impl Module {
    /// How many slots an instruction takes from the stack. Its operands must name what the module has.
    pub fn pops(&self, instruction: Instruction) -> usize {
        instruction.op.describe().pops.len() + self.callee(instruction).map_or(0, |(params, _)| params.len())
    }

    /// The slots that an instruction leaves on the stack, after its call has returned if it makes one.
    pub fn pushes(&self, instruction: Instruction) -> &[StackType] {
        self.callee(instruction).map_or(instruction.op.describe().pushes, |(_, result)| result.as_slice())
    }

    /// The parameters and the result of what an instruction calls.
    fn callee(
        &self,
        Instruction { op, operands: [index, ..] }: Instruction,
    ) -> Option<(&[Param], &Option<StackType>)> {
        match op.effects().control {
            Control::Call => self.procedures.get(index as usize).map(|it| (&it.params[..], &it.result)),
            Control::CallValue => self.signatures.get(index as usize).map(|it| (&it.params[..], &it.result)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Procedure {
    /// The procedure that encloses this one. The main program names itself.
    pub parent: u32,
    /// The procedures' ranges cover the code, in any order, with no gap and no overlap.
    pub code: Range<Address>,
    /// The size of the frame, with the parameters. The main program's frame holds the globals.
    pub cells: u32,
    /// Each takes one cell, from cell 0 on.
    pub params: Vec<Param>,
    /// `Int` or `Real`, for a function. It takes the place of the frame's first cell on the caller's stack.
    pub result: Option<StackType>,
}

/// The parameters and the result of a [`Procedure`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub params: Vec<Param>,
    pub result: Option<StackType>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Param {
    Int,
    Real,
    /// The address of at least `extent` cells. Only `ref` and `ref.outer` may name such a cell.
    Reference {
        extent: u32,
    },
    /// Where a span starts. A `Size` must follow. Only `span.param` and `span.outer` may name this cell.
    Span,
    /// The bytes of the span before it. No instruction may name this cell.
    Size,
}

/// A run of bytes that is either owned or part of a loaded file.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    bytes: Arc<Bytes>,
    range: Range<usize>,
}

impl Section {
    pub(super) fn slice(&self, range: Range<usize>) -> Self {
        assert!(range.end <= self.len());
        let start = self.range.start;
        Self { bytes: Arc::clone(&self.bytes), range: start + range.start..start + range.end }
    }
}

impl From<Bytes> for Section {
    fn from(bytes: Bytes) -> Self {
        Self { range: 0..bytes.len(), bytes: Arc::new(bytes) }
    }
}

impl From<Vec<u8>> for Section {
    fn from(bytes: Vec<u8>) -> Self {
        Bytes::Owned(bytes).into()
    }
}

impl Default for Section {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl Deref for Section {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[self.range.clone()]
    }
}
