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
    /// One byte of the array or span that is the deepest value that it pops. The index comes next, and counts from the
    /// first operand.
    Byte,
    /// Any of the cells of these addresses and spans. They are numbered as the row writes them, from 0 for the deepest.
    /// [`Instruction::extent`](super::Instruction::extent) gives the cells of an address.
    Arguments(&'static [u8]),
}

/// Where the address that an instruction pushes comes from, which also decides its extent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AddressSource {
    /// The cells that its operands name. Other code can then read and write them without naming them.
    Variable,
    /// The reference or span parameter that its operands name.
    Parameter,
    /// The address that it pops, moved on by its `cells` operand.
    Field,
    /// The array whose address it pops. Its operands are both bounds and the size of an element.
    Element,
    /// The heap object whose pointer it pops, of as many cells as its `cells` operand says.
    Object,
    /// The span that it pops. It has as many cells as its `cells` operand says, or else one.
    Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeapUse {
    /// It pushes the pointer to a new object.
    Allocates,
    /// It deletes the object whose pointer it pops.
    Deletes,
    /// It only looks whether the object whose pointer it pops is alive.
    Follows,
    /// It reads counted objects, whose pointers it pops or finds in the cells that it reads.
    Reads,
    /// It may read, make, change and free any counted object. An engine first tells the runtime how far the calls reach.
    Manages,
}

/// How an instruction uses the program's streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transfer {
    /// It pushes a value that it reads.
    Input,
    Output,
    /// It uses Pascal's files, among them the input and the output, or the terminal or the clock. It notes in the journal
    /// what it changes.
    Files,
}

/// When an instruction fails. The operand that it refuses, if any, is the top of the stack unless said otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    ZeroDivisor,
    DivisorNotPositive,
    /// The real truncates to no 64-bit integer.
    NoSuchInteger,
    /// It refuses the index.
    IndexOutOfBounds,
    /// It refuses the index, together with the span's size. A part of a span has its first cell as the index.
    OutsideSpan,
    /// The integer is not within the bounds.
    OutOfRange,
    /// The unsigned integer is no signed one.
    TooLargeForSigned,
    /// The exact result does not fit in 64 bits with a sign. It refuses all that it pops, the deepest first. That includes
    /// a division by zero.
    Overflow(Wrapping),
    /// The same, without a sign.
    UnsignedOverflow(Wrapping),
    NegativeRoot,
    /// The pointer is null, or its object is deleted.
    DeadPointer,
    HeapFull,
    /// Or else the runtime has refused a procedure value, and knows why.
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
    /// The same, into the procedure whose value it pops.
    CallValue,
    /// To its target in an enclosing procedure. The calls in between end.
    JumpOut,
    Return,
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effects {
    pub reads: Option<Reach>,
    pub writes: Option<Reach>,
    /// Cells that it neither reads nor writes, though what it pushes may cover them. Every view that it pops is read.
    pub borrows: Option<Reach>,
    /// The cells of each address that it pops, where no operand tells.
    pub extent: Option<u32>,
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
        borrows: None,
        extent: None,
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
        let Self { writes, heap, transfer, control, .. } = self;
        writes.is_none()
            && matches!(heap, None | Some(HeapUse::Follows | HeapUse::Reads))
            && transfer.is_none()
            && matches!(control, Control::Next)
    }

    pub(super) const fn reads(self, reach: Reach) -> Self {
        Self { reads: Some(reach), ..self }
    }

    pub(super) const fn writes(self, reach: Reach) -> Self {
        Self { writes: Some(reach), ..self }
    }

    pub(super) const fn borrows(self, reach: Reach) -> Self {
        Self { borrows: Some(reach), ..self }
    }

    pub(super) const fn extent(self, cells: u32) -> Self {
        Self { extent: Some(cells), ..self }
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
