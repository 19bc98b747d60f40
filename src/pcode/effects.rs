//! What an instruction does besides popping and pushing values.
//!
//! Whatever analyses code asks these questions of the instruction table, and matches the answers exhaustively. So a
//! new instruction is understood everywhere from its row, and a new kind of effect does not compile until it is.

/// Cells of a variable or a heap object that an instruction reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The cell that its operands name.
    Named,
    /// One cell, at the address that lies this many values under the top of the stack.
    Indirect(u8),
    /// As many cells as its `cells` operand says, at the address that lies this many values under the top.
    Block(u8),
}

/// Where the address that an instruction pushes comes from, which also decides its extent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AddressSource {
    /// The cells that its operands name. Other code can then read and write them without naming them.
    Variable,
    /// The reference parameter that its operands name.
    Parameter,
    /// The address that it pops, moved on by its `cells` operand.
    Field,
    /// The array whose address it pops. Its operands are both bounds and the size of an element.
    Element,
    /// The heap object whose pointer it pops, of as many cells as its `cells` operand says.
    Object,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeapUse {
    /// It pushes the pointer to a new object.
    Allocates,
    /// It deletes the object whose pointer it pops.
    Deletes,
    /// It only looks whether the object whose pointer it pops is alive.
    Follows,
}

/// How an instruction uses the program's streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transfer {
    /// It pushes a value that it reads.
    Input,
    Output,
}

/// When an instruction fails. The operand that it refuses, if any, is the top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    ZeroDivisor,
    DivisorNotPositive,
    /// The real truncates to no 64-bit integer.
    NoSuchInteger,
    IndexOutOfBounds,
    /// The pointer is null, or its object is deleted.
    DeadPointer,
    HeapFull,
    StackFull,
    /// A routine fails, and tells the runtime why.
    Reported,
}

/// Integer arithmetic whose exact result may not fit in 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wrapping {
    Sum,
    Difference,
    Product,
    Quotient,
    Negation,
}

/// How control leaves an instruction that does not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    Next,
    /// To its target.
    Jump,
    /// To its target or to the next instruction.
    Branch,
    /// Into a procedure, which may have any effect, and then to the next instruction.
    Call,
    Return,
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effects {
    pub reads: Option<Reach>,
    pub writes: Option<Reach>,
    pub address: Option<AddressSource>,
    pub heap: Option<HeapUse>,
    pub transfer: Option<Transfer>,
    pub failure: Option<Failure>,
    pub wraps: Option<Wrapping>,
    pub control: Control,
}

/// The words that a row of the instruction table or the routine table states its effects in.
pub(super) mod words {
    pub(in crate::pcode) use super::{
        AddressSource::*, Control::*, Failure::*, HeapUse::*, Reach::*, Transfer::*, Wrapping::*,
    };
}

impl Effects {
    /// Those of an instruction that only computes values from values.
    pub const NONE: Self = Self {
        reads: None,
        writes: None,
        address: None,
        heap: None,
        transfer: None,
        failure: None,
        wraps: None,
        control: Control::Next,
    };

    /// Whether the instruction changes nothing but the operand stack, and goes on to the next one. It may still read
    /// memory, and fail.
    pub const fn changes_only_the_stack(self) -> bool {
        let Self { reads: _, writes, address: _, heap, transfer, failure: _, wraps: _, control } = self;
        writes.is_none()
            && matches!(heap, None | Some(HeapUse::Follows))
            && transfer.is_none()
            && matches!(control, Control::Next)
    }

    pub(super) const fn reads(self, reach: Reach) -> Self {
        Self { reads: Some(reach), ..self }
    }

    pub(super) const fn writes(self, reach: Reach) -> Self {
        Self { writes: Some(reach), ..self }
    }

    pub(super) const fn address(self, source: AddressSource) -> Self {
        Self { address: Some(source), ..self }
    }

    pub(super) const fn heap(self, heap_use: HeapUse) -> Self {
        Self { heap: Some(heap_use), ..self }
    }

    pub(super) const fn does(self, transfer: Transfer) -> Self {
        Self { transfer: Some(transfer), ..self }
    }

    pub(super) const fn fails(self, failure: Failure) -> Self {
        Self { failure: Some(failure), ..self }
    }

    pub(super) const fn wraps(self, arithmetic: Wrapping) -> Self {
        Self { wraps: Some(arithmetic), ..self }
    }

    pub(super) const fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
